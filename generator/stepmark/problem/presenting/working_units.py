"""Chooses the units in which a key works an equation: the author's own, with as few changed as will do."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, islice, product

from stepmark.algebra.functions import COMPARISONS, INTEGRALS, NoValue
from stepmark.algebra.tree import Expr, evaluate
from stepmark.problem.model import Problem
from stepmark.units import Unit, read_unit
from stepmark.units.dimension import spell
from stepmark.units.unit import compose

_DEGREE = math.pi / 180
# Past this many choices of units, an equation is worked in SI.
_MOST_TRIALS = 2000
_EVERYDAY = ("L", "g", "h", "kPa", "MPa", "kJ", "kW", "kN", "N mm")
_CUSTOMARY = re.compile(r"in|ft|yd|mi|mph|fps|lb.*|oz|slug|kip|[pk]s[if].?|gal|gpm|cf[ms]|hp|.*Btu|°[FR]")
# What may stand for each SI unit in a problem in US customary units.
_COUNTERPARTS: dict[str, Sequence[Mapping[str, int]]] = {
    "m": ({"ft": 1}, {"in": 1}),
    "s": ({"s": 1}, {"h": 1}),
    "kg": ({"lbm": 1}, {"slug": 1}),
    "mol": ({"lbmol": 1},),
    "K": ({"°R": 1},),
    "N": ({"lbf": 1}, {"kip": 1}),
    "Pa": ({"lbf": 1, "ft": -2}, {"lbf": 1, "in": -2}),
    "J": ({"Btu": 1}, {"ft": 1, "lbf": 1}),
    "W": ({"Btu": 1, "h": -1}, {"Btu": 1, "s": -1}, {"ft": 1, "lbf": 1, "s": -1}),
}
# A unit of one of these names says where its zero lies, so no other pressure is put into it.
_REFERRED = re.compile(r"(psi|bar|kPa)[ag]")


class _Unlike(Exception):
    """Numbers in different units are added or compared, or a function is given one that is not pure."""


@lru_cache(maxsize=4096)
def working_units(
    problem: Problem, equation: Expr, own: tuple[tuple[str, Unit], ...], unknown: str, shiftable: bool
) -> Mapping[str, Unit]:
    """A unit for each name in `own`, such that the equation holds between their bare numbers.

    Names that share a unit are converted together. `shiftable` says that the equation holds whatever the zero
    of the temperature scale is. Angles are in degrees where a calculator in that mode would serve.
    """
    written = dict(own)
    if _holds(equation, written, shiftable):
        return written
    groups: dict[tuple[Unit, bool], list[str]] = {}
    for name, unit in own:
        groups.setdefault((unit, name == unknown), []).append(name)
    # A law that holds only between bare numbers says which unit they are in.
    bare = {unit.dimension: unit for unit in (read_unit(p.text) for p in equation.walk() if p.op == "unit")}
    others = {group: _other_units(problem, group[0], [*bare.values(), *written.values()]) for group in groups}

    def trials(count: int) -> Iterator[tuple[int, dict[str, Unit]]]:
        for changed in combinations(groups, count):
            for choice in product(*(others[group] for group in changed)):
                units = dict(written)
                for group, (_, unit) in zip(changed, choice, strict=True):
                    units |= dict.fromkeys(groups[group], unit)
                yield sum(rank for rank, _ in choice) + (units[unknown] != written[unknown]), units

    for count in range(1, len(groups) + 1):
        tried = islice(trials(count), _MOST_TRIALS)
        fitting = [each for each in tried if _holds(equation, each[1], shiftable) and _is_tidy(each[1])]
        if fitting:
            return min(fitting, key=lambda each: each[0])[1]
    return {name: bare.get(unit.dimension, unit.in_si) for name, unit in own}


def _other_units(problem: Problem, unit: Unit, beside: Sequence[Unit]) -> list[tuple[int, Unit]]:
    """What a unit might be converted to, each with its rank: 0 for the most natural unit of its kind."""
    found = [unit.in_si]
    if not unit.dimension.is_one:
        authors = [*beside, *problem.units.values()]
        atoms = [compose(atom.symbol, [(atom, Fraction(1))]) for each in beside for atom, _ in each.factors]
        # SI comes first, as the author spells it.
        spelt = [each for each in authors if (each.scale, each.offset) == (1, 0)]
        found = [*spelt, *found, *authors, *atoms, *map(read_unit, _EVERYDAY)]
    found = [each.as_difference() if unit.difference else each for each in found]
    found = [each for each in found if each.in_si == unit.in_si and not _REFERRED.fullmatch(each.plain)]
    if any(_CUSTOMARY.fullmatch(atom.symbol) for each in beside for atom, _ in each.factors):
        found[:0] = [each.as_difference() if unit.difference else each for each in _customary(unit)]
    sizes: dict[tuple[float, float], Unit] = {}
    for other in found:
        sizes.setdefault((other.scale, other.offset), other)
    return [(rank, sizes[size]) for rank, size in enumerate(sizes) if size != (unit.scale, unit.offset)]


def _customary(unit: Unit) -> Iterator[Unit]:
    factors = unit.in_si.factors
    if not factors:
        return
    for words in product(*(_COUNTERPARTS.get(atom.symbol, ({atom.symbol: 1},)) for atom, _ in factors)):
        powers: dict[str, Fraction] = {}
        for counterpart, (_, power) in zip(words, factors, strict=True):
            for word, times in counterpart.items():
                powers[word] = powers.get(word, Fraction(0)) + times * power
        yield read_unit(spell(tuple((word, power) for word, power in powers.items() if power)))


def _is_tidy(units: Mapping[str, Unit]) -> bool:
    """Whether there is one unit of each kind, so that no conversion is made only to cancel a prefix."""
    atoms = {(a.dimension, a.scale) for unit in units.values() for a, _ in unit.factors}
    return all(count == 1 or kind.is_one for kind, count in Counter(kind for kind, _ in atoms).items())


def _holds(equation: Expr, units: Mapping[str, Unit], shiftable: bool) -> bool:
    zeros = {unit.offset for unit in units.values() if unit.is_temperature}
    if len(zeros) > 1 or (any(zeros) and not shiftable):
        return False
    for angle in (1.0, _DEGREE):
        try:
            _scale(equation, {name: unit.scale for name, unit in units.items()}, angle)
        except _Unlike:
            continue
        return True
    return False


def _scale(expr: Expr, scales: Mapping[str, float], angle: float) -> float | None:
    """The size in SI of one unit of an expression's bare number; None for zero and infinity."""
    op = expr.op
    if op == "name":
        return scales[expr.text]
    if op == "unit":
        return expr.value
    if op == "number" and (expr.value == 0 or math.isinf(expr.value)):
        return None
    if op in INTEGRALS:
        body, variable, *limits = expr.args
        along = _common([_scale(limit, scales, angle) for limit in limits]) or 1.0
        return (_scale(body, {**scales, variable.text: along}, angle) or 1.0) * along
    inner = [_scale(arg, scales, angle) for arg in expr.args]
    if op in ("+", "-", "neg", "abs", "min", "max"):
        return _common(inner)
    if op in ("*", "/"):
        first, second = inner
        return first and second and (first * second if op == "*" else first / second)
    if op == "sqrt":
        return inner[0] and math.sqrt(inner[0])
    if op == "^":
        return _raised(expr.args[1], inner[0] or 1.0, inner[1])
    if op in (*COMPARISONS, "atan2", "sign", "step"):
        _common(inner)
    else:
        _common([*inner, angle if op in ("sin", "cos", "tan", "cot") else 1.0])
    return angle if op in ("asin", "acos", "atan", "atan2") else 1.0


def _raised(exponent: Expr, base: float, scale: float | None) -> float:
    _common([scale, 1.0])
    try:
        return math.pow(base, evaluate(exponent, {}))
    except (KeyError, NoValue, OverflowError):
        _common([base, 1.0])
        return 1.0


def _common(scales: Sequence[float | None]) -> float | None:
    found = [scale for scale in scales if scale is not None]
    if not all(math.isclose(scale, found[0], rel_tol=1e-9) for scale in found):
        raise _Unlike
    return found[0] if found else None
