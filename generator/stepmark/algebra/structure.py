"""What the shape of a system shows: where it is linear, and which of its equations fix an unknown."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from stepmark.algebra.tree import Expr

_ONE_TO_ONE = ("=", "+", "-", "*", "/", "neg", "sqrt", "exp", "ln", "log10", "sinh", "tanh")


def is_linear(expr: Expr, unknowns: Collection[str]) -> bool:
    holders = [arg for arg in expr.args if any(n in unknowns for n in arg.names)]
    if expr.op in ("=", "+", "-", "neg") or (expr.op in ("*", "/") and len(holders) == 1):
        divides = expr.op == "/" and holders[0] is expr.args[1]
        return not divides and all(is_linear(arg, unknowns) for arg in holders)
    return not holders


def has_one_root(expr: Expr, unknown: str) -> bool:
    """Whether the unknown stands once, under operations that can each be undone in one way only."""
    holders = [arg for arg in expr.args if unknown in arg.names]
    if len(holders) != 1:
        return expr.op == "name"
    in_exponent = expr.op == "^" and holders[0] is expr.args[1]
    return (expr.op in _ONE_TO_ONE or in_exponent) and has_one_root(holders[0], unknown)


def fixing(laws: Sequence[Expr], unknown: str, others: Collection[str]) -> Iterator[tuple[int, ...]]:
    """The least sets of laws, smallest first, that hold an unknown and as many unknowns as laws."""
    held = [{n for n in law.names if n == unknown or n in others} for law in laws]
    found: list[set[int]] = []
    for size in range(1, len(others) + 2):
        for chosen in combinations([n for n, names in enumerate(held) if names], size):
            names = set().union(*(held[n] for n in chosen))
            if unknown in names and len(names) == size and not any(each <= set(chosen) for each in found):
                found.append(set(chosen))
                yield chosen
