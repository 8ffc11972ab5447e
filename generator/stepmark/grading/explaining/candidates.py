"""The slips that could lie behind an answer. They come from the problem's graph, with nothing to write."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from stepmark.algebra.functions import NoValue
from stepmark.grading.causes import Cause
from stepmark.grading.explaining.tables import At, Place, moved, places, reading, where, wrong_places
from stepmark.grading.matching import Followed, second_methods
from stepmark.grading.model import Slip
from stepmark.grading.recompute import Plan, Way
from stepmark.grading.verdicts import Sound
from stepmark.problem.model import Step
from stepmark.problem.solving.methods import Lookup
from stepmark.problem.solving.signs import never_negative


class Unknown(NamedTuple):
    """A slip with one unknown in it: some other value for a quantity, or some other place in a table."""

    names: tuple[str, ...]  # the values that it changes
    right: float
    cause: Callable[[float], Cause]  # raises NoValue for a value that cannot have been taken


class Candidates:
    """All that goes into one answer, with the values that the student would have had but for a new slip."""

    def __init__(self, script: Followed, step: Step, plan: Plan, assumed: Way) -> None:
        work = script.work
        self.script, self.step, self.plan, self.problem = script, step, plan, work.problem
        self.values: dict[str, Any] = {**work.values, **assumed.taken}
        for name, method in plan.chain.items():
            try:
                self.values[name] = method.compute(self.values)
            except NoValue:
                self.values[name] = work.key[name]
        self.quantities = [n for n in plan.names if isinstance(self.values[n], float) and self.values[n]]
        # Where each table is read rightly.
        self.places: dict[Place, At] = {}
        for name in places(self.problem).keys() & plan.chain.keys():
            place = places(self.problem)[name]
            with suppress(NoValue):
                self.places[place] = where(place.lookup, self.values)
        self.places = dict(sorted(self.places.items(), key=lambda each: list(each[0].columns)))

    def fixed(self) -> Iterator[Cause]:
        """The slips that say what the student's numbers would be."""
        yield from self._known_mistakes()
        yield from self._unconverted()
        yield from self._misread_tables()
        one_signed = never_negative(self.problem)
        for name in self.quantities:
            if name in self.problem.constants:
                continue
            value, unit = self.values[name], self.problem.units[name]
            if not unit.is_temperature:
                yield _taken(Slip.DOUBLED, name, 2 * value)
                yield _taken(Slip.HALVED, name, value / 2)
            if name not in one_signed:
                yield _taken(Slip.SIGN, name, -value)
            elif unit.offset and name != self.step.name:
                yield _taken(Slip.SIGN, name, unit.to_si(-unit.from_si(value)))

    def unknown(self) -> Iterator[Unknown]:
        """The slips whose size has to be fitted from an answer."""
        for name in self.quantities:
            if name != self.step.name:
                yield Unknown((name,), self.values[name], partial(_taken, Slip.MISCOPIED, name))
        for place, right in self.places.items():
            for axis, value in enumerate(() if place.lookup.table.ends else right):
                yield Unknown(tuple(place.columns), value, partial(self._read_at, place, axis))

    def _known_mistakes(self) -> Iterator[Cause]:
        work = self.script.work
        for turn in ({}, *({name: other} for name, other in second_methods(self.script, self.step))):
            for name in (work.plan(self.step, Way(work.known | turn)) if turn else self.plan).chain:
                for mistake in self.problem.steps[name].rubric.mistakes if name not in turn else ():
                    beside, wrong = {}, mistake.method
                    if isinstance(wrong, Lookup) and (place := places(self.problem).get(name)):
                        with suppress(NoValue):
                            beside = self._open(place.read(wrong.table, where(wrong, self.values)))
                            beside.pop(name, None)
                    yield Cause((name,), Way({**turn, name: mistake}, beside), mistake=mistake)

    def _unconverted(self) -> Iterator[Cause]:
        """A number used as it is printed: alone, or with the others that are in the same unit."""
        problem = self.problem
        alike: dict[str, dict[str, float]] = defaultdict(dict)
        for name in self.quantities:
            unit, value = problem.units[name], self.values[name]
            if unit.scale == 1 and not unit.offset:
                continue
            if name == self.step.name:
                yield _taken(Slip.UNCONVERTED, name, unit.to_si(value))
            else:
                yield _taken(Slip.UNCONVERTED, name, unit.from_si(value))
                alike[unit.text][name] = unit.from_si(value)
        for text, taken in alike.items():
            givens = [n for n, given in problem.givens.items() if given.unit and given.unit.text == text]
            printed = {name: problem.units[name].from_si(self.values[name]) for name in givens}
            for group in (printed, printed | taken) if taken.keys() - printed else (printed,):
                if len(group) > 1 and (names := tuple(name for name in group if name in taken)):
                    yield Cause(names, Way(taken=group), Slip.UNCONVERTED)

    def _misread_tables(self) -> Iterator[Cause]:
        for place, right in self.places.items():
            for table, at in wrong_places(self.problem, place, right, self.values):
                row = reading(place, table, at)
                if row and (cause := self._misread(row, at if table is place.lookup.table else None)):
                    yield cause

    def _read_at(self, place: Place, axis: int, value: float) -> Cause:
        at = moved(self.places[place], axis, value)
        if cause := self._misread(place.read(place.lookup.table, at), at):
            return cause
        raise NoValue("the table does not reach there")

    def _misread(self, row: dict[str, float], at: At | None) -> Cause | None:
        names = tuple([name for name in row if name in self.plan.chain])
        return Cause(names, Way({}, self._open(row)), Slip.MISREAD_TABLE, read_at=at) if names else None

    def _open(self, row: dict[str, float]) -> dict[str, float]:
        """A row without the values that the paper supplies, or that the student is known to have right."""
        verdicts = self.script.verdicts
        return {n: value for n, value in row.items() if n in verdicts and not isinstance(verdicts[n], Sound)}


def _taken(slip: Slip, name: str, value: float) -> Cause:
    return Cause((name,), Way({}, {name: value}), slip)
