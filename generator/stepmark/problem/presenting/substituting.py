"""The numbers that a key puts into an equation: their units, their figures and their conversions."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, Values, evaluate, name, node, rewrite
from stepmark.problem.model import Problem, Step
from stepmark.problem.presenting.working_units import working_units
from stepmark.units import Unit, read_unit, round_figures, si_unit

FIGURES = 4
_MOST_EXTRA_FIGURES = 7
_NEAR, _NEAR_HUNDREDTHS = 1e-3, 0.02
_SHIFT = 17.0


def in_unit(value: float, unit: Unit) -> float:
    """Rounded so that 0 °F comes back from kelvin as 0."""
    return round(unit.from_si(value), 9) if unit.offset else unit.from_si(value)


def as_printed(value: float, unit: Unit, extra: int = 0) -> float:
    """The number that a result in SI is printed as, perhaps with more figures."""
    number = in_unit(value, unit)
    figures, places = unit.digits(number, FIGURES)
    if places is None:
        return round_figures(number, (figures or 12) + extra)
    return round(number + math.copysign(1e-9, number), places + extra)


def _is_short(number: float) -> bool:
    return abs(round_figures(number, 7) - number) <= 1e-11 * abs(number)


@dataclass(frozen=True)
class Term:
    """One number of a line: as it was last printed, in its `own` unit, and as it is `put` in."""

    own: Unit
    stated: float
    unit: Unit
    put: float

    @property
    def is_converted(self) -> bool:
        return self.unit != self.own


@dataclass(frozen=True)
class Substitution:
    """An expression's numbers, and the unit that they give its result in.

    In `expr`, a number that was written with a unit is a name too.
    """

    expr: Expr
    terms: Mapping[str, Term]
    unit: Unit
    exact: bool = True  # whether a calculator gives the printed result to its last figure
    others: Mapping[str, Unit] = field(default_factory=dict)  # a system's other unknowns, and their units


@lru_cache(maxsize=4096)
def _with_named_literals(expr: Expr) -> tuple[Expr, Mapping[str, tuple[float, Unit]]]:
    literals = {}

    def rule(part: Expr) -> Expr:
        if part.op != "number" or not part.text or math.isinf(part.value):
            return part
        key, unit = f"{part.value} {part.text}", read_unit(part.text)
        literals[key] = part.value, unit if unit.tex else si_unit(unit.dimension)
        return name(key)

    return rewrite(expr, rule), literals


class _Inputs:
    """The values that an expression reads, each with its author's unit."""

    def __init__(
        self, problem: Problem, step: Step, expr: Expr, values: Values, others: Sequence[str] = ()
    ) -> None:
        self.problem, self.step, self.others = problem, step, others
        self.expr, literals = _with_named_literals(expr)
        names = [key for key in self.expr.names if key != step.name and key not in others]
        self.values = {key: literals[key][0] if key in literals else values[key] for key in names}
        self.own = {key: literals[key][1] if key in literals else problem.units[key] for key in names}

    def units(self, equation: Expr, shiftable: bool) -> Mapping[str, Unit]:
        unknown = ((key, self.problem.units[key]) for key in (*self.others, self.step.name))
        own = (*self.own.items(), *unknown)
        return working_units(self.problem, equation, own, self.step.name, shiftable)

    def term(self, key: str, unit: Unit, extra: int = 0) -> Term:
        """An earlier result is taken as it was printed, and anything else in full."""
        value, own = self.values[key], self.own[key]
        stated = in_unit(value, own)
        whole = key not in self.problem.steps and _is_short(stated)
        stated = round_figures(stated, 7) if whole else as_printed(value, own, extra)
        if unit == own:
            return Term(own, stated, own, stated)
        value = own.to_si(stated)
        put = in_unit(value, unit)
        return Term(
            own, stated, unit, round_figures(put, 7) if _is_short(put) else as_printed(value, unit, extra)
        )

    def is_shiftable(self, result: float) -> bool:
        """Whether the formula holds on the Celsius or Fahrenheit scale, where one of those is in use."""
        if not any(unit.offset for unit in (*self.own.values(), self.step.unit)):
            return False
        moved = {key: x + _SHIFT * self.own[key].is_temperature for key, x in self.values.items()}
        with suppress(NoValue):
            expected = result + _SHIFT * self.step.unit.is_temperature
            return math.isclose(evaluate(self.expr, moved), expected, rel_tol=1e-9, abs_tol=1e-12)
        return False


def _near(own: Unit, unit: Unit, printed: float) -> float:
    """How near a calculator must come to a result in `unit`: three figures, and inside its tolerance."""
    share, width = own.leeway
    if unit.is_temperature or unit.is_money:
        return min(_NEAR_HUNDREDTHS, width) / unit.scale
    return min(min(_NEAR, share) * abs(printed), width / unit.scale)


def into_formula(problem: Problem, step: Step, formula: Expr, values: Values) -> Substitution:
    """The numbers for a step's formula.

    Each is the one that the key has printed before. Only where those would take a calculator wide of the
    result, as in a small difference of large numbers, do the ones that matter get more figures.
    """
    inputs, result = _Inputs(problem, step, formula, values), evaluate(formula, values)
    units = inputs.units(node("=", name(step.name), inputs.expr), inputs.is_shiftable(result))
    unit, terms = units[step.name], {key: inputs.term(key, units[key]) for key in inputs.own}
    printed = as_printed(result, unit)
    near = _near(step.unit, unit, printed)

    def redone(terms: Mapping[str, Term]) -> float:
        try:
            return evaluate(inputs.expr, {key: term.unit.to_si(term.put) for key, term in terms.items()})
        except NoValue:
            return math.inf

    def miss(terms: Mapping[str, Term]) -> float:
        return abs(unit.from_si(redone(terms)) - printed)

    for extra in range(1, _MOST_EXTRA_FIGURES + 1):
        if miss(terms) <= near:
            break
        finer = {key: inputs.term(key, units[key], extra) for key in terms}
        for key in sorted(terms, key=lambda key: miss({**terms, key: finer[key]})):
            if miss(terms) > near:
                terms[key] = finer[key]
    return Substitution(inputs.expr, terms, unit, as_printed(redone(terms), unit) == printed)


def into_relation(
    problem: Problem, step: Step, relation: Expr, values: Values, others: Sequence[str] = ()
) -> Substitution:
    """The numbers for an equation, or for several conditions, in which the step and `others` are unknown."""
    inputs = _Inputs(problem, step, relation, values, others)
    units = inputs.units(inputs.expr, shiftable=False)
    terms = {key: inputs.term(key, units[key]) for key in inputs.own}
    return Substitution(inputs.expr, terms, units[step.name], others={key: units[key] for key in others})
