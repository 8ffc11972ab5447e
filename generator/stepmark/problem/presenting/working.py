"""The lines of a worked step: law, formula, numbers and result, from any set of values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from stepmark.algebra.functions import COMPARISONS, NoValue
from stepmark.algebra.latex import Printer, with_numbers
from stepmark.algebra.parse import parse_expression
from stepmark.algebra.tree import Expr, Value, Values, evaluate, holds, name, node, number, substitute
from stepmark.problem.model import Problem, Step
from stepmark.problem.presenting.wording import Slot, Wording
from stepmark.problem.solving.methods import Bracketed, Cases, Decision, Lookup, Method, Role, Solved, Stated
from stepmark.text import Fill, Prose
from stepmark.units import Unit, plain_number, round_figures, tex_number, tex_quantity

FIGURES = 4
_MOST_FIGURES = 11
# Many of a class's papers share a text or a step, so results are kept under the values that they read.
_REMEMBERED = 8192
_OPPOSITE = {"<": ">=", ">": "<=", "<=": ">", ">=": "<", "=": "!=", "!=": "="}
_INTERPOLATION = parse_expression("y0 + (x - x0)/(x1 - x0)*(y1 - y0)")
_SIDES = name("a"), name("b")
_Read = tuple[tuple[str, Value], ...]


class Line(NamedTuple):
    """Math-mode TeX, in pieces between which the line may break."""

    role: Role
    pieces: tuple[str, ...]


@lru_cache(maxsize=_REMEMBERED)
def shown(value: float, unit: Unit, decimal: str = "point", *, exact: bool = False) -> Fill:
    """A value in SI, printed in a unit: in full, or as a result is.

    A result has four figures, or hundredths of a degree; one that needs fewer gets no trailing zeros.
    """
    printed = _in_unit(value, unit)
    figures = places = None
    if not (exact or abs(round_figures(printed, FIGURES) - printed) <= 1e-11 * abs(printed)):
        figures, places = (None, 2) if unit.is_temperature else (FIGURES, None)
    tex = tex_number(printed, figures, decimal=decimal, places=places)
    plain = plain_number(printed, figures, decimal=decimal, places=places)
    return Fill(tex_quantity(tex, unit), f"{plain}{' ' * (unit.plain != '°')}{unit.plain}".strip(), math=True)


def say(problem: Problem, wording: Wording, values: Values, decimal: str = "point") -> Prose:
    """An author's text, with one variant's values in it."""
    return wording.fixed or _said(problem, wording, _read(wording.uses, values), decimal)


def _read(names: Iterable[str], values: Values) -> _Read:
    return tuple([(key, values[key]) for key in names if key in values])


@lru_cache(maxsize=_REMEMBERED)
def _said(problem: Problem, wording: Wording, read: _Read, decimal: str) -> Prose:
    values = dict(read)

    def fill(slot: Slot) -> Fill:
        symbol = problem.tex[slot.name]
        if slot.form == "symbol":
            return Fill(symbol, slot.name, math=True)
        value = values[slot.name]
        if not isinstance(value, float):
            word = value if isinstance(value, str) else "yes" if value else "no"
            return Fill(word, word, math=False)
        unit = problem.units[slot.name]
        if slot.form == "number":
            unit = replace(unit, tex="", plain="")
        printed = shown(value, unit, decimal, exact=slot.name not in problem.steps)
        if slot.form == "named":
            return Fill(f"{symbol} = {printed.tex}", f"{slot.name} = {printed.plain}", math=True)
        return printed

    return wording.render(values, fill)


def working(
    problem: Problem, step: Step, values: Values, decimal: str = "point", method: Method | None = None
) -> tuple[Line, ...]:
    """Work a step from `values`, by its own method or another. Raises NoValue where that cannot be done.

    Inputs are printed to as many figures as it takes for a calculator to give the printed result.
    """
    method = method or step.method
    return _worked(problem, step.name, method, _read(method.uses, values), decimal)


@lru_cache(maxsize=_REMEMBERED)
def _worked(problem: Problem, step: str, method: Method, read: _Read, decimal: str) -> tuple[Line, ...]:
    values = dict(read)
    work = _Work(problem, problem.steps[step], values, decimal)
    if isinstance(method, Solved):
        return work.solved(method)
    if isinstance(method, Bracketed):
        return work.bracketed(method)
    if isinstance(method, Lookup):
        return work.looked_up(method)
    if isinstance(method, Decision):
        return work.compared(method.condition)
    if isinstance(method, Cases):
        return work.compared(method.conditions[method.compute(values)])
    return _symbolic(problem, method, 0, decimal) if isinstance(method, Stated) else ()


@lru_cache(maxsize=256)
def printer_for(problem: Problem, decimal: str) -> Printer:
    """Prints formulas in a problem's symbols."""
    return Printer(problem.tex, problem.variables, decimal)


@lru_cache(maxsize=4096)
def _symbolic(problem: Problem, method: Solved | Stated, root: int, decimal: str) -> tuple[Line, ...]:
    """The lines that are the same in every variant, less any that would repeat the next."""
    lines: list[tuple[Role, Expr]] = [*method.derivation]
    if isinstance(method, Stated):
        lines.append(("general" if method.ode else "formula", method.equation))
    else:
        lines[:0] = [("law", law) for law in method.laws]
        lines.append(("formula", node("=", name(method.unknown), method.roots[root])))
    printer = printer_for(problem, decimal)
    printed = [Line(role, tuple(printer.pieces(expr))) for role, expr in lines]
    return tuple(
        line
        for line, after in zip(printed, [*printed[1:], None], strict=True)
        if not after or after.pieces != line.pieces
    )


def _is_short(value: float) -> bool:
    return abs(round_figures(value, 7) - value) <= 1e-11 * abs(value)


def _in_unit(value: float, unit: Unit) -> float:
    """Rounded so that 0 °F comes back from kelvin as 0."""
    return round(unit.from_si(value), 9) if unit.offset else unit.from_si(value)


def _equals(role: Role, pieces: list[str]) -> Line:
    return Line(role, (f"{{}}= {pieces[0]}", *pieces[1:]))


@dataclass(frozen=True)
class _Work:
    problem: Problem
    step: Step
    values: Values
    decimal: str

    @property
    def printer(self) -> Printer:
        return printer_for(self.problem, self.decimal)

    def substituting(self, numbers: Mapping[str, float]) -> Printer:
        printed = {key: tex_number(value, decimal=self.decimal) for key, value in numbers.items()}
        return replace(self.printer, numbers=printed)

    def inputs(self, names: tuple[str, ...], figures: int, offset: float = 0.0) -> dict[str, float]:
        """The inputs as printed: in SI, less `offset` for temperatures, and rounded unless short givens."""
        numbers = {}
        for key in names:
            is_temperature = self.problem.units[key].is_temperature
            value = round(self.values[key] - offset, 9) if is_temperature else self.values[key]
            if key not in self.problem.steps and _is_short(value):
                numbers[key] = round_figures(value, 7)
            else:
                numbers[key] = round(value, figures - 2) if is_temperature else round_figures(value, figures)
        return numbers

    def enough(self, formula: Expr, offset: float = 0.0) -> dict[str, float]:
        """The most coarsely rounded inputs from which the formula still gives the printed result."""
        printed = self.result(evaluate(formula, self.values), offset)
        for figures in range(FIGURES, _MOST_FIGURES + 1):
            numbers = self.inputs(formula.names, figures, offset)
            if self.redone(formula, numbers, offset) == printed:
                break
        return numbers

    def redone(self, formula: Expr, numbers: Values, offset: float) -> tuple[float, ...] | None:
        """The result that a calculator would give from printed numbers."""
        try:
            value = evaluate(formula, numbers) + (offset if self.step.unit.is_temperature else 0.0)
        except NoValue:
            return None
        return self.result(value, offset)

    def result(self, value: float, offset: float) -> tuple[float, ...]:
        """The digits that the result line shows."""
        unit = self.step.unit
        if unit.is_temperature:
            return round(value - offset + 1e-9, 2), round(unit.from_si(value) + 1e-9, 2)
        return round_figures(value, FIGURES), round_figures(unit.from_si(value), FIGURES)

    def result_line(self, value: float, offset: float = 0.0) -> Line:
        """The result in the units of the numbers put in, then in the step's own."""
        unit = self.step.unit
        results = [shown(value, unit, self.decimal).tex]
        if unit.scale != 1 or unit.offset != (offset if unit.is_temperature else 0):
            results.insert(0, shown(value, unit.in_si, self.decimal).tex)
        return Line("result", tuple(f"{{}}= {each}" for each in results))

    def offset(self, formula: Expr, method: Solved) -> float:
        """273.15 where the step can be worked in degrees Celsius, as all its temperatures are printed."""
        units = [self.problem.units[key] for key in (*formula.names, self.step.name)]
        scales = {(unit.scale, unit.offset) for unit in units if unit.is_temperature}
        if self.step.shiftable and method is self.step.method and len(scales) == 1:
            ((scale, offset),) = scales
            if scale == 1 and offset:
                redone = self.redone(formula, self.inputs(formula.names, _MOST_FIGURES, offset), offset)
                if redone == self.result(evaluate(formula, self.values), offset):
                    return offset
        return 0.0

    def solved(self, method: Solved) -> tuple[Line, ...]:
        branch, root = method.branch(self.values)
        formula = branch.roots[root]
        lines = list(_symbolic(self.problem, branch, root, self.decimal))
        if method.limit and branch is not method:
            lines.insert(0, Line("condition", tuple(self.printer.pieces(method.limit[0]))))
        offset = self.offset(formula, method)
        if formula.args and formula.names:
            lines.append(
                _equals("numbers", with_numbers(self.printer, formula, self.enough(formula, offset)))
            )
        result = self.result_line(evaluate(formula, self.values), offset)
        if formula.op == "number":
            lines[-1] = Line("formula", lines[-1].pieces[:1])
        return (*lines, result)

    def bracketed(self, method: Bracketed) -> tuple[Line, ...]:
        unknown = name(method.unknown)
        bracket = node("and", node("<", method.low, unknown), node("<", unknown, method.high))
        known = self.substituting(self.inputs(method.uses, FIGURES + 2))
        return (
            Line("law", tuple(self.printer.pieces(method.law))),
            *([Line("substituted", tuple(known.pieces(method.law)))] if method.uses else []),
            Line("condition", tuple(known.pieces(bracket))),
            Line("formula", (self.step.tex,)),
            self.result_line(method.compute(self.values)),
        )

    def looked_up(self, method: Lookup) -> tuple[Line, ...]:
        table, column = method.table, method.table.columns[method.column]
        at = evaluate(method.at, self.values)
        where = shown(at, table.key.unit, self.decimal).tex
        places = [self.printer.tex(method.at)] * bool(method.at.names) + [where]
        lines = [
            Line(
                "formula", (self.step.tex, *(rf"{{}}= {column.tex}\left({place}\right)" for place in places))
            )
        ]
        below, above = table.around(at)
        if below != above:
            corners = {"x0": table.key.values[below], "x1": table.key.values[above]}
            corners |= {"y0": column.values[below], "y1": column.values[above]}
            if not all(map(_is_short, corners.values())):
                return (*lines, *self.interpolated_as_printed(method, at, corners))
            formula = substitute(
                _INTERPOLATION, {"x": method.at} | {k: number(v) for k, v in corners.items()}
            )
            lines.append(
                _equals("numbers", self.substituting(self.enough(formula) or {"x": at}).pieces(formula))
            )
        return (*lines, self.result_line(method.compute(self.values)))

    def interpolated_as_printed(self, method: Lookup, at: float, corners: Values) -> tuple[Line, Line]:
        """In the table's own units, for rows that nobody would recognise in SI."""
        across, down = method.table.key.unit, method.table.columns[method.column].unit
        value = method.compute(self.values)
        result = shown(value, down, self.decimal).tex
        numbers = {k: _in_unit(v, across if k[0] == "x" else down) for k, v in corners.items()}
        for figures in range(FIGURES, _MOST_FIGURES + 1):
            numbers["x"] = round_figures(across.from_si(at), figures)
            if shown(down.to_si(evaluate(_INTERPOLATION, numbers)), down, self.decimal).tex == result:
                break
        results = dict.fromkeys((result, shown(value, self.step.unit, self.decimal).tex))
        return (
            _equals("numbers", with_numbers(self.printer, _INTERPOLATION, numbers)),
            Line("result", tuple(f"{{}}= {each}" for each in results)),
        )

    def compared(self, condition: Expr) -> tuple[Line, ...]:
        """Each comparison that the outcome rests on, the way round that is true, then in numbers."""
        lines = []
        for part in condition.walk():
            if part.op in COMPARISONS and all(key in self.problem.units for key in part.names):
                true = part if holds(part, self.values) else node(_OPPOSITE[part.op], *part.args)
                unit = next((self.problem.units[s.text] for s in part.args if s.op == "name"), None)
                sides = [self._side(side, unit) for side in true.args]
                symbols = self.printer.pieces(true)
                numbers = Printer(dict(zip("ab", sides, strict=True))).pieces(node(true.op, *_SIDES))
                lines += [Line("condition", tuple(symbols)), Line("substituted", tuple(numbers))]
        return tuple(lines)

    def _side(self, side: Expr, unit: Unit | None) -> str:
        value = evaluate(side, self.values)
        return (
            shown(value, unit, self.decimal).tex
            if unit
            else tex_number(round_figures(value, FIGURES), decimal=self.decimal)
        )
