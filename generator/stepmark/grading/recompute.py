"""Works a step again from a student's own answers, filling in the steps that they left blank."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Protocol

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.problem.model import Alternative, Kind, Mistake, Problem, Step
from stepmark.problem.solving.counts import counts_from_rounding
from stepmark.problem.solving.methods import Method
from stepmark.problem.solving.tolerance import half_width, is_count, miss

_MOST_COUNTS = 100


class OtherMethod(Protocol):
    """A second method, a known mistake, a changed formula, or an equation that the student typed."""

    @property
    def method(self) -> Method: ...


# The steps that are worked otherwise than in the key.
Route = Mapping[str, OtherMethod]


# Not frozen, since a search makes thousands.
@dataclass(slots=True)
class Way:
    """How a student's working departs from the key's: by other methods, and by values that they took."""

    route: Route = field(default_factory=dict)
    taken: Mapping[str, float] = field(default_factory=dict)

    def __or__(self, other: "Way") -> "Way":
        return Way({**self.route, **other.route}, {**self.taken, **other.taken})


AS_THE_KEY = Way()


@dataclass(slots=True)
class Carried:
    """A student's answer, as later steps take it up."""

    value: Value
    rounding: float = 0.0  # half a unit in its last place
    slips: tuple[str, ...] = ()  # the wrong answers that it is, or rests on
    other: float | None = None  # what else its spelling may have meant
    signed: float | None = None  # as it was written, where either sign is right and the key's is carried


@dataclass(slots=True)
class Plan:
    """What working a step takes."""

    own: list[str] = field(default_factory=list)  # the student's answers
    stated: list[str] = field(default_factory=list)  # values from the paper, and those taken otherwise
    chain: dict[str, Method] = field(default_factory=dict)  # the calculations in order, the step's own last

    @property
    def names(self) -> list[str]:
        return [*self.stated, *self.own, *self.chain]


@dataclass(slots=True)
class Target:
    """A value that an answer is compared against, and where it comes from."""

    value: Value
    width: float = 0.0
    inputs: Mapping[str, Value] | None = None  # None where they are the key's
    plan: Plan | None = None
    slips: tuple[str, ...] = ()
    route: Route = field(default_factory=dict)
    rounding: float = 0.0  # the part of the width that comes from the rounding of the student's inputs
    # What it becomes across a threshold or a table's band that lies within the rounding of an input.
    across: tuple["Target", ...] = ()
    wrong_inputs: tuple[str, ...] = ()  # the values that it starts from which are wrong, or rest on a slip
    rounded: bool = False  # the answer lies outside the tolerance, and only rounding makes it right

    def accepts(self, step: Step, value: Value) -> bool:
        if self.across and any(other.accepts(step, value) for other in self.across):
            return True
        if not isinstance(value, float) or not isinstance(self.value, float):
            return value == self.value
        # The edges count, whatever noise a unit's conversion leaves in the last bits.
        return miss(step, value, self.value) <= self.width * (1 + 1e-9) + 1e-13 * abs(self.value)


@dataclass
class Work:
    """One student's way through one question, as far as it has been followed."""

    problem: Problem
    key: Mapping[str, Value]
    worked: frozenset[str]  # the steps that the paper leaves to the student
    tolerance: float
    carried: dict[str, Carried] = field(default_factory=dict)
    # Second methods in blank steps, as earlier answers have shown them.
    known: dict[str, OtherMethod] = field(default_factory=dict)
    values: dict[str, Any] = field(init=False)  # the key's, with the student's in their place

    def __post_init__(self) -> None:
        self.values = dict(self.key)

    def carry(self, name: str, carried: Carried) -> None:
        self.carried[name], self.values[name] = carried, carried.value

    def plan(self, step: Step, way: Way = AS_THE_KEY) -> Plan:
        plan = Plan()
        if step.name in way.taken:
            plan.stated.append(step.name)
        else:
            self._add_to(plan, step.name, way)
        return plan

    def _add_to(self, plan: Plan, name: str, way: Way) -> None:
        """Add a step to a plan, after the blank steps that it rests on."""
        method = way.route[name].method if name in way.route else self.problem.steps[name].method
        for used in method.uses:
            if used in self.carried:
                if used not in plan.own:
                    plan.own.append(used)
            elif used in way.taken or used not in self.worked:
                if used not in plan.stated:
                    plan.stated.append(used)
            elif used not in plan.chain:
                self._add_to(plan, used, way)
        plan.chain[name] = method

    def run(self, plan: Plan, taken: Mapping[str, Value]) -> dict[str, Any]:
        """Every value along a plan. Raises NoValue, with the reason, where one cannot be had."""
        values = {**self.values, **taken}
        for name, method in plan.chain.items():
            values[name] = method.compute(values)
        return values

    def from_key(self, step: Step, other: Alternative | Mistake | None = None) -> Target:
        """The key's value, or what another method for this step gives from the key's inputs."""
        value = other.method.compute(self.key) if other else self.key[step.name]
        width = 0.0
        if step.kind is Kind.NUMBER:
            width = half_width(self.problem, step, float(value), self.key, self.tolerance)
        if not other:
            return Target(value, width)
        plan = Plan(chain={step.name: other.method})
        return Target(value, width, {**self.key, step.name: value}, plan, route={step.name: other})

    def from_own(self, step: Step, way: Way = AS_THE_KEY) -> Target:
        """The step from the student's own answers. Raises NoValue, with the reason, where there is none."""
        plan = self.plan(step, way)
        route = {name: other for name, other in way.route.items() if name in plan.chain}
        if not (plan.own or route or way.taken or (is_count(step) and len(plan.chain) > 1)):
            return self.from_key(step)
        values = self.run(plan, way.taken)
        value = values[step.name]
        own = [name for name in plan.own if name not in way.taken]
        slips = tuple(dict.fromkeys(slip for name in plan.own for slip in self.carried[name].slips))
        shifted = [self._shifted(step, plan, way, name) for name in own]
        width = rounding = 0.0
        if step.kind is Kind.NUMBER:
            # The smaller side, so that a pole or a table's next band does not open the interval.
            rounding = sum(min((abs(end - value) for end in ends), default=0.0) for ends in shifted)
            width = half_width(self.problem, step, value, values, self.tolerance, key=self.key) + rounding
        across = tuple(
            Target(end, width) for ends in shifted if value in ends for end in ends if end != value
        )
        if is_count(step):
            width, rounding = width - rounding, 0.0
            across = tuple(
                Target(each, width) for each in self._counts(step, plan, way, own) if each != value
            )
        wrong_inputs = [name for name in own if self.carried[name].slips]
        wrong_inputs += [
            name for name in (*plan.own, *plan.stated) if name in way.taken and name != step.name
        ]
        wrong_inputs += [
            name for name, other in route.items() if not isinstance(other, Alternative) and name != step.name
        ]
        return Target(value, width, values, plan, slips, route, rounding, across, tuple(wrong_inputs))

    def _counts(self, step: Step, plan: Plan, way: Way, own: list[str]) -> set[float]:
        """The counts that a student may rightly get, by keeping more figures than they wrote or fewer."""
        found = set(counts_from_rounding(self.problem, step, plan.chain, {**self.values, **way.taken}))
        unrounded: dict[str, Value] = {}
        for name in own:
            carried = self.carried[name]
            with suppress(NoValue):
                full: Any = self.from_own(self.problem.steps[name]).value if carried.rounding else None
                if full is not None and abs(full - self.values[name]) <= carried.rounding:
                    unrounded[name] = full
            # Nothing shows what a wrong value was before it was rounded.
            ends = self._shifted(step, plan, way, name) if name not in unrounded and carried.slips else []
            found.update(ends)
            if ends and step.unit.dimension.is_one and max(ends) - min(ends) <= _MOST_COUNTS:
                found.update(map(float, range(round(min(ends)), round(max(ends)))))
        with suppress(NoValue):
            found.add(self.run(plan, {**way.taken, **unrounded})[step.name])
        return found

    def _shifted(self, step: Step, plan: Plan, way: Way, name: str) -> list[Any]:
        """The results at the two ends of the rounding of one answer."""
        rounding, ends = self.carried[name].rounding, []
        for shift in (rounding, -rounding) if rounding else ():
            with suppress(NoValue):
                ends.append(self.run(plan, {**way.taken, name: self.values[name] + shift})[step.name])
        return ends


def half_last_place(written: float, figures: int) -> float:
    """The most by which rounding to so many figures can have changed a number."""
    return 0.5 * 10.0 ** (math.floor(math.log10(abs(written))) - figures + 1) if written else 0.0
