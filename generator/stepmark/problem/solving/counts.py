"""The counts that right working can lead to. A count is exact, but the values behind it may be rounded."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from stepmark.algebra.functions import ROUNDINGS, NoValue
from stepmark.algebra.tree import Values
from stepmark.problem.loading.values import rounded
from stepmark.problem.model import Kind, Problem, Step
from stepmark.problem.solving.methods import Method, Solved
from stepmark.problem.solving.tolerance import is_count


def as_asked(step: Step, value: float, figures: int = 3) -> float:
    """A value as a student writes it: to so many figures, a tenth of a degree or a cent; a count in full."""
    if is_count(step):
        return value
    multiple = 0.1 if step.unit.is_temperature else 0.01 if step.unit.is_money and abs(value) >= 1 else None
    return rounded(value, step.unit, figures, multiple)


def rounded_up_or_down(step: Step) -> set[str]:
    """The names that a count is made from directly. Nobody rounds 1067.1 to 1070 and then rounds that up."""
    roots = step.method.roots if isinstance(step.method, Solved) and is_count(step) else ()
    parts = (part for root in roots for part in root.walk() if part.op in ROUNDINGS)
    return {part.args[0].text for part in parts if part.args[0].op == "name"}


def counts_from_rounding(
    problem: Problem, step: Step, chain: Mapping[str, Method], values: Values
) -> Iterator[float]:
    """What a count comes to when the steps before it in a chain are rounded to three figures, or to four."""
    kept = rounded_up_or_down(step)
    for figures in (3, 4):
        own = dict(values)
        with suppress(NoValue):
            for name, method in chain.items():
                own[name] = method.compute(own)
                if name not in kept and problem.steps[name].kind is Kind.NUMBER:
                    own[name] = as_asked(problem.steps[name], own[name], figures)
            yield own[step.name]
