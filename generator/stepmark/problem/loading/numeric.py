"""Turns equations that have no closed form into a search for one unknown, from which the others follow."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from stepmark.algebra import symbolic
from stepmark.algebra.arrange import isolate, tidy
from stepmark.algebra.structure import has_one_root, is_linear
from stepmark.algebra.tree import AlgebraError, Expr
from stepmark.problem.solving.methods import Bracketed, Solved

Bounds = Mapping[str, tuple[Expr, Expr]]
MAX_NESTING = 3  # searches inside one another, each of which multiplies the work by thirty


def bracketed(unknown: str, laws: Sequence[Expr], others: Sequence[str], bounds: Bounds) -> Bracketed:
    """Search for `unknown` between its bounds. There is one law for it, and one for each of the `others`."""
    left, open_, inner = list(laws), list(others), list[Solved | Bracketed]()
    while open_:
        methods, spent = _alone(left, open_, bounds) or _together(left, open_, bounds)
        inner += methods
        found = {
            n for each in methods for n in (each.unknowns if isinstance(each, Bracketed) else [each.unknown])
        }
        left, open_ = [law for law in left if law not in spent], [n for n in open_ if n not in found]
    if len(left) != 1:
        raise AlgebraError("an equation is given twice; the unknowns need one each")
    method = Bracketed(unknown, left[0], *bounds[unknown], inner=tuple(inner))
    if method.nesting > MAX_NESTING:
        raise AlgebraError(
            f"more than {MAX_NESTING} unknowns would have to be searched for at once; rearrange an equation "
            "so that it gives one of them"
        )
    return replace(method, laws=tuple(laws)) if others else method


_Found = tuple[list[Solved | Bracketed], list[Expr]]  # methods, and the laws that they use up


def _alone(laws: list[Expr], open_: list[str], bounds: Bounds) -> _Found | None:
    """An unknown that one law gives by itself: exactly if it can, else by a search or as a principal root."""
    lone = [(law, held[0]) for law in laws if len(held := [n for n in law.names if n in open_]) == 1]
    for law, unknown in lone:
        if has_one_root(law, unknown) and (root := isolate(law, unknown)):
            return [Solved(unknown, (law,), (root,))], [law]
        if is_linear(law, [unknown]):
            return _linear([law], [unknown])
    for law, unknown in lone:
        if unknown in bounds:
            return [Bracketed(unknown, law, *bounds[unknown])], [law]
    for law, unknown in lone:
        if root := isolate(law, unknown):
            return [Solved(unknown, (law,), (root,))], [law]
    return None


def _together(laws: list[Expr], open_: list[str], bounds: Bounds) -> _Found:
    holding = [law for law in laws if any(n in open_ for n in law.names)]
    holding = sorted(holding, key=lambda law: not is_linear(law, open_))[: len(open_)]
    if len(holding) < len(open_) or not {n for law in holding for n in law.names}.issuperset(open_):
        raise AlgebraError(f"the equations do not fix {', '.join(open_)}; check them")
    if all(is_linear(law, open_) for law in holding):
        return _linear(holding, open_)
    for unknown in (n for n in open_ if n in bounds):
        return [bracketed(unknown, holding, [n for n in open_ if n != unknown], bounds)], holding
    stuck = next(
        (held[0] for law in holding if len(held := [n for n in law.names if n in open_]) == 1), open_[0]
    )
    raise AlgebraError(
        f"{stuck} must be searched for too, so it needs bounds: under symbols:, write "
        f"{stuck}: {{unit: ..., between: [low, high]}}"
    )


def _linear(laws: list[Expr], unknowns: list[str]) -> _Found:
    for solution in symbolic.solve(laws, unknowns, ()):
        if solution.keys() == set(unknowns):
            return [Solved(n, tuple(laws), (tidy(solution[n]),)) for n in unknowns], laws
    raise AlgebraError(f"the equations do not fix {', '.join(unknowns)}; check them")
