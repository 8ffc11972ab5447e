"""Works one answer out many times over, and bounds how often.

It counts calculations and not seconds, so that marks are the same on any computer.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from stepmark.algebra.functions import INTEGRALS, NoValue
from stepmark.grading.recompute import Way, Work
from stepmark.problem.model import Step
from stepmark.problem.solving.methods import Bracketed, Method, Solved

MAX_EFFORT = 20_000  # formulas worked out, for one question of one script
_NUMERICAL = 30  # what a numeric root or an integral counts as


class Exhausted(Exception):
    """The search has done as much as it may, and makes no claim."""


@dataclass(slots=True)
class Effort:
    """What the search of one question has used."""

    spent: int = 0

    def spend(self, cost: int) -> None:
        self.spent += cost
        if self.spent > MAX_EFFORT:
            raise Exhausted


class Calculation:
    """The working of one answer, ready to be done again with some of its values taken otherwise."""

    def __init__(self, work: Work, step: Step, way: Way, effort: Effort) -> None:
        self.name, self.plan, self.effort = step.name, work.plan(step, way), effort
        self.names = set(self.plan.names)
        # Every value with no new slip. The key's stands in for one that the student's values do not give.
        self.values: dict[str, Any] = {n: way.taken.get(n, work.values[n]) for n in self.names}
        self.stuck: set[str] = set()
        effort.spend(sum(map(cost_of, self.plan.chain.values())))
        for name, method in self.plan.chain.items():
            try:
                self.values[name] = method.compute(self.values)
            except NoValue:
                self.stuck.add(name)
        self._affected: dict[tuple[str, ...], tuple[list[tuple[str, Method]], int]] = {}

    def result(self, taken: Mapping[str, float]) -> float:
        """Raises NoValue where there is none."""
        if (key := tuple(taken)) not in self._affected:
            steps = self._steps_after(key)
            self._affected[key] = steps, 1 + sum(cost_of(method) for _, method in steps)
        steps, cost = self._affected[key]
        self.effort.spend(cost)
        values = {**self.values, **taken}
        for name, method in steps:
            values[name] = method.compute(values)
        result: float = values[self.name]
        return result

    def _steps_after(self, taken: Collection[str]) -> list[tuple[str, Method]]:
        """The steps that have to be worked again when some values change."""
        if self.name in taken:
            return []
        changed, steps = set(taken), []
        for name, method in self.plan.chain.items():
            if name not in taken and (name in self.stuck or not changed.isdisjoint(method.uses)):
                changed.add(name)
                steps.append((name, method))
        return steps


@lru_cache(maxsize=4096)
def cost_of(method: Method) -> int:
    if isinstance(method, Bracketed):
        return int(_NUMERICAL**method.nesting)
    roots = method.roots if isinstance(method, Solved) else ()
    integrates = any(part.op in INTEGRALS for root in roots for part in root.walk())
    return _NUMERICAL if integrates else 1
