"""Finds how a system gives its first unknown, and the ways in which each other follows from those before."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from stepmark.algebra.structure import fixing, has_one_root, is_linear
from stepmark.algebra.tree import AlgebraError
from stepmark.problem.loading.calculations import Calculation, Calculator
from stepmark.problem.loading.schema import MethodEntry, StepEntry
from stepmark.problem.solving.methods import Solved

MAX_UNKNOWNS = 12
_MAX_WAYS = 8


def first_entry(names: Sequence[str], entries: Sequence[StepEntry]) -> StepEntry:
    """The first unknown is found from all the equations, with the others eliminated."""
    signs = {"positive": "> 0", "negative": "< 0"}
    roots = [
        f"{n} {signs[e.root]}" if e.root in signs else e.root for n, e in zip(names, entries, strict=True)
    ]
    conditions = [f"({root})" for root in dict.fromkeys(roots) if root not in ("", "smallest", "largest")]
    first = entries[0]
    root = first.root if first.root in ("smallest", "largest") else " and ".join(conditions)
    return first.model_copy(update={"eliminate": [*names[1:], *first.eliminate], "root": root})


def later_ways(
    calculator: Calculator, name: str, entry: StepEntry, later: Sequence[str]
) -> list[Calculation]:
    """How an unknown follows from those before it, the shortest way first. A student may take any."""
    laws, others = calculator.laws(entry.solve)[0], [*later, *entry.eliminate]
    plain, ways = [], list[Calculation]()
    for chosen in islice(fixing(laws, name, others), 4 * _MAX_WAYS):
        held = [n for n in others if any(n in laws[index].names for index in chosen)]
        keys = {"solve": [entry.solve[index] for index in chosen], "eliminate": held}
        plain.append(MethodEntry.model_validate(keys))
        linear = all(is_linear(laws[index], [name, *held]) for index in chosen)
        if len(ways) < _MAX_WAYS and (linear or (not held and has_one_root(laws[chosen[0]], name))):
            with suppress(AlgebraError):
                ways.append(calculator.load(name, plain[-1]))
    if ways:
        return ways
    if not plain:
        raise AlgebraError(f"the equations do not fix {name}; check them")
    return [calculator.load(name, plain[0].model_copy(update={"root": entry.root, "between": entry.between}))]


def from_the_start(first: object, name: str) -> list[Solved]:
    """An unknown without those before it, where the first was found in closed form and has one root."""
    if isinstance(first, Solved) and len(first.roots) == 1 and name in first.eliminated[0]:
        return [Solved(name, first.laws, (first.eliminated[0][name],))]
    return []
