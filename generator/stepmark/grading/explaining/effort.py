"""Works one answer out many times over, and bounds how often.

It counts calculations and not seconds, so that marks are the same on any computer.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from stepmark.algebra.functions import INTEGRALS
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


class Calculation:
    """The working of one answer, ready to be done again with some of its values taken otherwise."""

    def __init__(self, work: Work, step: Step, way: Way, effort: Effort) -> None:
        self.name, self.plan, self.effort = step.name, work.plan(step, way), effort
        self.names = set(self.plan.names)
        self.start: dict[str, Any] = {n: way.taken.get(n, work.values[n]) for n in self.names}
        self.cost = 1 + sum(map(_cost, self.plan.chain.values()))

    def result(self, taken: Mapping[str, float]) -> float:
        """Raises NoValue where there is none."""
        self.effort.spent += self.cost
        if self.effort.spent > MAX_EFFORT:
            raise Exhausted
        if self.name in taken:
            return taken[self.name]
        values = {**self.start, **taken}
        for name, method in self.plan.chain.items():
            if name not in taken:
                values[name] = method.compute(values)
        result: float = values[self.name]
        return result


@lru_cache(maxsize=4096)
def _cost(method: Method) -> int:
    if isinstance(method, Bracketed):
        return int(_NUMERICAL**method.nesting)
    roots = method.roots if isinstance(method, Solved) else ()
    integrates = any(part.op in INTEGRALS for root in roots for part in root.walk())
    return _NUMERICAL if integrates else 1
