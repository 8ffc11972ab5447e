"""The slips that could lie behind an answer. They come from the problem's graph, with nothing to write."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

from stepmark.algebra.functions import NoValue
from stepmark.grading.causes import Cause
from stepmark.grading.explaining.calculations import Calculation
from stepmark.grading.explaining.changed_formulas import changed_formulas
from stepmark.grading.explaining.evidence import WrongNumber
from stepmark.grading.explaining.tables import At, Place, moved, places, reading, where, wrong_places
from stepmark.grading.matching import Followed, second_methods
from stepmark.grading.model import Slip
from stepmark.grading.recompute import Way
from stepmark.grading.verdicts import Sound
from stepmark.problem.solving.methods import Lookup, Solved
from stepmark.problem.solving.signs import never_negative

_POWERS = (1, -1, 2, -2, 3, -3)


class Unknown(NamedTuple):
    """A slip with one unknown in it: some other value for a quantity, or some other place in a table."""

    names: tuple[str, ...]  # the values that it changes
    right: float
    cause: Callable[[float], Cause]  # raises NoValue for a value that cannot have been taken


class Candidates:
    """The slips that could lie behind one wrong answer."""

    def __init__(self, script: Followed, seen: WrongNumber, calculation: Calculation) -> None:
        self.script, self.seen, self.step, self.problem = script, seen, seen.step, script.work.problem
        # The values that the student would have had but for a new slip.
        self.plan, self.values = calculation.plan, {**script.work.values, **calculation.values}
        formulas = script.attempt.formulas
        # What a typed formula has right is no place for a slip.
        spelt_out = formulas.spelt_out_in(self.plan.chain)
        self.right_formulas = formulas.right_among(self.plan.chain) | spelt_out
        self.quantities = [
            name
            for name in self.plan.names
            if isinstance(self.values[name], float) and self.values[name] and name not in spelt_out
        ]
        # Where each table is read rightly.
        self.places: dict[Place, At] = {}
        for name in self.plan.chain:
            if place := places(self.problem).get(name):
                with suppress(NoValue):
                    self.places[place] = where(place.lookup, self.values)

    def fixed(self) -> Iterator[Cause]:
        """The slips that say what the student's numbers would be."""
        yield from self._known_mistakes()
        yield from self._unconverted()
        yield from self._misread_tables()
        yield from self._changed_formulas()
        for name in self.quantities:
            if name not in self.problem.constants:
                yield from self._scaled(name)
            if name in self.problem.givens:
                unit = self.problem.units[name]
                for printed in _with_digits_exchanged(unit.from_si(self.values[name])):
                    yield _taken(Slip.DIGITS_EXCHANGED, name, unit.to_si(printed))

    def unknowns(self) -> Iterator[Unknown]:
        """The slips whose size has to be fitted from an answer."""
        for name in self.quantities:
            if name != self.step.name:
                yield Unknown((name,), self.values[name], partial(_taken, Slip.MISCOPIED, name))
        for place, right in self.places.items():
            for axis, value in enumerate(() if place.lookup.table.ends else right):
                yield Unknown(tuple(place.columns), value, partial(self._read_at, place, axis))

    def _scaled(self, name: str) -> Iterator[Cause]:
        """A value doubled, halved, with the wrong sign, or out by a power of ten."""
        value, unit = self.values[name], self.problem.units[name]
        if not unit.is_temperature:
            yield _taken(Slip.DOUBLED, name, 2 * value)
            yield _taken(Slip.HALVED, name, value / 2)
            if self.seen.is_far_out:
                yield from (_taken(Slip.POWER_OF_TEN, name, value * 10.0**power) for power in _POWERS)
        if name not in never_negative(self.problem):
            yield _taken(Slip.SIGN, name, -value)
        elif unit.offset and name != self.step.name:
            yield _taken(Slip.SIGN, name, unit.to_si(-unit.from_si(value)))

    def _changed_formulas(self) -> Iterator[Cause]:
        for name, method in self.plan.chain.items():
            if isinstance(method, Solved) and name not in self.right_formulas:
                try:
                    solved, index = method.branch(self.values)
                except NoValue:
                    continue
                for changed in changed_formulas(self.problem, solved, index):
                    yield Cause((name,), Way({name: changed}), Slip.CHANGED_FORMULA, formula=changed)

    def _known_mistakes(self) -> Iterator[Cause]:
        work = self.script.work
        for turn in ({}, *({name: other} for name, other in second_methods(self.script, self.step))):
            for name in (work.plan(self.step, Way(work.known | turn)) if turn else self.plan).chain:
                for mistake in self.problem.steps[name].rubric.mistakes if name not in turn else ():
                    if name in self.right_formulas:
                        continue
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


@lru_cache(maxsize=4096)
def _with_digits_exchanged(printed: float) -> tuple[float, ...]:
    """0.52 as 0.25, or 125 as 215 and 152."""
    text = f"{printed:.6g}"
    places = [place for place, character in enumerate(text.partition("e")[0]) if character.isdigit()]
    found = set()
    for first, second in pairwise(places):
        digits = list(text)
        digits[first], digits[second] = digits[second], digits[first]
        if "0" not in (digits[first], digits[second]) or text[: first + 1].strip("-0."):
            found.add(float("".join(digits)))
    return tuple(sorted(found - {float(text)}))


def _taken(slip: Slip, name: str, value: float) -> Cause:
    return Cause((name,), Way({}, {name: value}), slip)
