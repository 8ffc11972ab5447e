"""Works a step again from a student's own answers, filling in the steps that they left blank."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.problem.model import Alternative, Kind, Mistake, Problem, Step
from stepmark.problem.solving.methods import Method
from stepmark.problem.solving.tolerance import half_width

MAX_ROUTES = 64
# Steps that are worked otherwise than in the key, each by a second method or a known mistake.
Route = Mapping[str, Alternative | Mistake]


@dataclass(slots=True)
class Carried:
    """A student's answer, as later steps take it up."""

    value: Value
    rounding: float = 0.0  # half a unit in its last place
    slips: tuple[str, ...] = ()  # the wrong answers that it is, or rests on
    barred: str = ""  # why nothing follows through from it
    other: float | None = None  # what else they may have meant, and gone on with


@dataclass(slots=True)
class Target:
    """A value that an answer is compared against, and where it comes from."""

    value: Value
    width: float = 0.0
    inputs: Mapping[str, Value] | None = None  # None where they are the key's
    method: Method | None = None
    slips: tuple[str, ...] = ()
    route: Route = field(default_factory=dict)
    # What it becomes across a threshold or a table's band that lies within the rounding of an input.
    across: tuple["Target", ...] = ()

    def accepts(self, value: Value, either_sign: bool) -> bool:
        if self.across and any(other.accepts(value, either_sign) for other in self.across):
            return True
        if not isinstance(value, float) or not isinstance(self.value, float):
            return value == self.value
        miss = abs(abs(value) - abs(self.value)) if either_sign else abs(value - self.value)
        # The edges count, whatever noise a unit's conversion leaves in the last bits.
        return miss <= self.width * (1 + 1e-9) + 1e-13 * abs(self.value)


@dataclass(slots=True)
class Plan:
    """What working a step takes: the student's answers, and the calculations in order, its own the last."""

    own: list[str] = field(default_factory=list)
    chain: dict[str, Method] = field(default_factory=dict)


@dataclass
class Work:
    """One student's way through one question, as far as it has been followed."""

    problem: Problem
    key: Mapping[str, Value]
    worked: frozenset[str]  # the steps that the paper leaves to the student
    tolerance: float
    carried: dict[str, Carried] = field(default_factory=dict)

    def plan(self, step: Step, route: Route) -> Plan:
        plan = Plan()

        def visit(name: str) -> None:
            method = route[name].method if name in route else self.problem.steps[name].method
            for used in method.uses:
                if used in self.carried:
                    if used not in plan.own:
                        plan.own.append(used)
                elif used in self.worked and used not in plan.chain:
                    visit(used)
            plan.chain[name] = method

        visit(step.name)
        return plan

    def routes(self, step: Step, known: Route) -> Iterator[Route]:
        """Other ways to a step, simplest first: what is `known` of this student, and up to two more turns."""
        reach = dict(self.plan(step, {}).chain)
        for name in list(reach):
            for other in self.problem.steps[name].rubric.also:
                reach |= self.plan(self.problem.steps[name], {name: other}).chain
        rubrics = [(name, self.problem.steps[name].rubric) for name in reversed(reach)]
        turns: list[tuple[str, Alternative | Mistake]] = [
            (n, way) for n, rubric in rubrics for way in rubric.also
        ]
        turns += [(n, way) for n, rubric in rubrics for way in rubric.mistakes]
        known = {name: way for name, way in known.items() if name in reach}
        routes: list[Route] = [known] if known else []
        for picked in (*combinations(turns, 1), *combinations(turns, 2)):
            new = dict(picked)
            # Two unseen mistakes at once would fit too many answers by chance.
            if len(new) == len(picked) and sum(isinstance(way, Mistake) for way in new.values()) < 2:
                routes += [{**known, **new}, new] if known else [new]
        yield from routes[:MAX_ROUTES]

    def from_key(self, step: Step, route: Route | None = None) -> Target:
        """The key's value, or what another method for this step gives from the key's inputs."""
        value = route[step.name].method.compute(self.key) if route else self.key[step.name]
        if step.kind is not Kind.NUMBER:
            return Target(value, route=route or {})
        width = half_width(self.problem, step, float(value), self.key, self.tolerance)
        if not route:
            return Target(value, width)
        return Target(value, width, {**self.key, step.name: value}, route[step.name].method, (), route)

    def from_own(self, step: Step, route: Route, instead: Mapping[str, Value] | None = None) -> Target:
        """The step from the student's own answers. Raises NoValue, with the reason, where there is none."""
        plan = self.plan(step, route)
        route = {name: way for name, way in route.items() if name in plan.chain}
        if not plan.own and not route:
            return self.from_key(step)
        values: dict[str, Any] = dict(self.key)
        for name, carried in self.carried.items():
            values[name] = carried.value
        values.update(instead or {})
        for name in plan.own:
            if self.carried[name].barred and name not in (instead or ()):
                raise NoValue(f"your {name} {self.carried[name].barred}")
        try:
            value = _run(plan, values)
        except NoValue as error:
            raise NoValue(f"with your earlier answers, {error}") from None
        slips = tuple(dict.fromkeys(slip for name in plan.own for slip in self.carried[name].slips))
        shifted = [self._shifted(plan, values, name) for name in plan.own]
        width = 0.0
        if step.kind is Kind.NUMBER:
            width = half_width(self.problem, step, value, values, self.tolerance)
            # The smaller side, so that a pole or a table's next band does not open the interval.
            width += sum(min((abs(end - value) for end in ends), default=0.0) for ends in shifted)
        across = tuple(
            Target(end, width) for ends in shifted if value in ends for end in ends if end != value
        )
        return Target(value, width, values, plan.chain[step.name], slips, route, across)

    def _shifted(self, plan: Plan, values: Mapping[str, Any], name: str) -> list[Any]:
        """The results at the two ends of the rounding of one answer."""
        rounding, ends = self.carried[name].rounding, []
        for shift in (rounding, -rounding) if rounding else ():
            with suppress(NoValue):
                ends.append(_run(plan, {**values, name: values[name] + shift}))
        return ends


def _run(plan: Plan, values: dict[str, Any]) -> Any:
    value = None
    for name, method in plan.chain.items():
        value = values[name] = method.compute(values)
    return value


def half_last_place(written: float, figures: int) -> float:
    """The most by which rounding to so many figures can have changed a number."""
    return 0.5 * 10.0 ** (math.floor(math.log10(abs(written))) - figures + 1) if written else 0.0
