"""The lines of a worked step: law, formula, numbers and result, from any set of values."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, reduce
from typing import Literal, NamedTuple

from stepmark.algebra.functions import COMPARISONS
from stepmark.algebra.latex import Printer, with_numbers
from stepmark.algebra.parse import parse_expression
from stepmark.algebra.tree import Expr, Value, Values, evaluate, holds, name, node
from stepmark.problem.model import Problem, Step
from stepmark.problem.presenting.substituting import (
    FIGURES,
    Substitution,
    as_printed,
    in_unit,
    into_formula,
    into_relation,
)
from stepmark.problem.presenting.wording import Slot, Wording
from stepmark.problem.solving.methods import (
    Bracketed,
    Cases,
    Decision,
    Lookup,
    Method,
    Role,
    Solved,
    Stated,
    laws_of,
)
from stepmark.problem.solving.tables import Column, Table
from stepmark.text import Fill, Prose
from stepmark.units import Unit, plain_number, round_figures, tex_number, tex_quantity

# Many of a class's papers share a text or a step, so results are kept under the values that they read.
_REMEMBERED = 8192
_OPPOSITE = {"<": ">=", ">": "<=", "<=": ">", ">=": "<", "=": "!=", "!=": "="}
_INTERPOLATION = parse_expression("y0 + (x - x0)/(x1 - x0)*(y1 - y0)")
# Past so many symbols and signs, a system is shown in numbers, and its formula is left out.
_LONGEST = 60
_AND = r";\ "
_SIDES = name("a"), name("b")
# How a result begins: the second, where the rounded numbers before it give a different last figure.
EQUALS, NEARLY = "{}=", r"{}\approx"
_Read = tuple[tuple[str, Value], ...]


class Line(NamedTuple):
    """Math-mode TeX, in pieces between which the line may break."""

    role: Role | Literal["conversion"]
    pieces: tuple[str, ...]

    @property
    def runs_on(self) -> bool:
        """Whether it continues the line before it."""
        return self.pieces[0].startswith((EQUALS, NEARLY))

    @property
    def is_named(self) -> bool:
        """Whether its role is printed beside it. The lines of the calculation itself speak for themselves."""
        return self.role not in ("conversion", "formula", "numbers", "result")


@lru_cache(maxsize=_REMEMBERED)
def shown(
    value: float, unit: Unit, decimal: str = "point", *, exact: bool = False, written: int | None = None
) -> Fill:
    """A value in SI, printed in a unit: in full, with at least the decimals `written`, or as a result is."""
    printed = in_unit(value, unit)
    figures = places = None
    if written is not None and abs(round(printed, written) - printed) <= 1e-11 * abs(printed):
        leading = math.floor(math.log10(abs(round_figures(printed, 12)))) if printed else None
        figures, places = (None, max(written, 0)) if leading is None else (leading + 1 + written, None)
    elif not exact or (unit.is_money and round(printed) != round(printed, 2) == round(printed, 9)):
        figures, places = unit.digits(printed, FIGURES)
    tex = tex_number(printed, figures, decimal=decimal, places=places)
    plain = plain_number(printed, figures, decimal=decimal, places=places)
    return Fill(tex_quantity(tex, unit), f"{plain}{' ' * (unit.plain != '°')}{unit.plain}".strip(), math=True)


def stated(problem: Problem, key: str, value: float, decimal: str = "point", *, bare: bool = False) -> Fill:
    """A value that the paper states, in full, and with the trailing zeros that its author wrote."""
    unit = replace(problem.units[key], tex="", plain="") if bare else problem.units[key]
    places = problem.givens[key].places if key in problem.givens else {}
    return shown(value, unit, decimal, exact=True, written=places.get(value, places.get(None)))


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
        unit, bare = problem.units[slot.name], slot.form == "number"
        if slot.name in problem.steps:
            printed = shown(value, replace(unit, tex="", plain="") if bare else unit, decimal)
        else:
            printed = stated(problem, slot.name, value, decimal, bare=bare)
        if slot.form == "named":
            return Fill(f"{symbol} = {printed.tex}", f"{slot.name} = {printed.plain}", math=True)
        return printed

    return wording.render(values, fill)


def working(
    problem: Problem, step: Step, values: Values, decimal: str = "point", method: Method | None = None
) -> tuple[Line, ...]:
    """Work a step from `values`, by its own method or another. Raises NoValue where that cannot be done."""
    method = method or step.method
    return _worked(problem, step.name, method, _read(method.uses, values), decimal)


def worked_in_turn(
    problem: Problem, steps: Iterable[Step], values: Values, decimal: str
) -> dict[str, tuple[Line, ...]]:
    """The working of several steps that are read one after another, with each conversion shown once."""
    seen: set[tuple[str, str]] = set()
    worked = {}
    for step in steps:
        lines = working(problem, step, values, decimal)
        worked[step.name] = tuple(
            line
            for line in lines
            if line.role != "conversion" or (line.pieces[0], line.pieces[-1]) not in seen
        )
        for role, pieces in lines:
            if role == "conversion":
                seen.add((pieces[0], pieces[-1]))
            elif role == "result":
                seen.add((step.tex, pieces[0].replace(NEARLY, EQUALS)))
    return worked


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
    """The lines that are the same in every variant, each of them once."""
    lines: list[tuple[Role, Expr]] = [*method.derivation]
    if isinstance(method, Stated):
        lines.append(("general" if method.ode else "formula", method.equation))
    else:
        formula = node("=", name(method.unknown), method.roots[root])
        lines = [*((_role_of(law), law) for law in method.laws), *lines, ("formula", formula)]
    printer = printer_for(problem, decimal)
    printed = [Line(role, tuple(printer.pieces(expr))) for role, expr in lines]
    if isinstance(method, Solved) and (place := _place_of(method)):
        # T_tip = T(L) is no law. It says what the symbol means, and the formula is what that comes to.
        first, *rest = printed[-1].pieces
        return (Line("formula", (first, f"{EQUALS} {printer.tex(place)}", *rest)),)
    # A condition that comes straight to a constant's value needs no second line for that constant.
    settled = {line.pieces for line in printed if line.role == "substituted"}
    printed = [line for line in printed if line.role != "constant" or line.pieces not in settled]
    return tuple(
        line
        for line, after in zip(printed, [*printed[1:], None], strict=True)
        if not after or after.pieces != line.pieces
    )


def _role_of(equation: Expr) -> Role:
    """What holds of a function at one place is a condition, and no law."""
    return "condition" if any(part.op == "apply" and part.args for part in equation.walk()) else "law"


def _place_of(method: Solved) -> Expr | None:
    """The function's value at some place that a step is only a name for."""
    sides = set(method.laws[0].args) - {name(method.unknown)}
    side = sides.pop() if len(method.laws) == len(sides) == 1 else None
    return side if side and side.op == "apply" else None


def _equals(role: Role, pieces: list[str]) -> Line:
    return Line(role, (f"{EQUALS} {pieces[0]}", *pieces[1:]))


@dataclass(frozen=True)
class _Work:
    problem: Problem
    step: Step
    values: Values
    decimal: str

    @property
    def printer(self) -> Printer:
        return printer_for(self.problem, self.decimal)

    def quantity(self, number: float, unit: Unit) -> str:
        return tex_quantity(tex_number(number, decimal=self.decimal), unit)

    def conversions(self, put: Substitution) -> Iterator[Line]:
        """A line for each number that goes in in another unit than its own."""
        for key, term in put.terms.items():
            if term.is_converted:
                own, converted = self.quantity(term.stated, term.own), self.quantity(term.put, term.unit)
                named = (self.problem.tex[key], f"{EQUALS} {own}") if key in self.problem.tex else (own,)
                yield Line("conversion", (*named, f"{EQUALS} {converted}"))

    def with_numbers(self, put: Substitution, expr: Expr) -> list[str]:
        """An expression, or a part of one, with bare numbers put in; but degrees keep their sign."""
        degrees = {key for key, term in put.terms.items() if term.unit.plain == "°"}
        if not degrees and put.terms.keys() >= set(expr.names):
            return with_numbers(self.printer, expr, {key: term.put for key, term in put.terms.items()})
        numbers = {
            key: tex_number(term.put, decimal=self.decimal) + term.unit.tex * (key in degrees)
            for key, term in put.terms.items()
        }
        return replace(self.printer, numbers=numbers).pieces(expr)

    def result_line(self, value: float, unit: Unit, *, exact: bool = True) -> Line:
        """The result in the unit that the numbers give it in, then in the step's own."""
        first, *own = dict.fromkeys(shown(value, each, self.decimal).tex for each in (unit, self.step.unit))
        return Line("result", (f"{EQUALS if exact else NEARLY} {first}", *(f"{EQUALS} {tex}" for tex in own)))

    def solved(self, method: Solved) -> tuple[Line, ...]:
        branch, root = method.branch(self.values)
        formula = branch.roots[root]
        if len(branch.laws) > 1 and not branch.derivation and sum(1 for _ in formula.walk()) > _LONGEST:
            solution = {**branch.eliminated[root], branch.unknown: formula}
            if {n for law in branch.laws for n in law.names} <= {*solution, *self.values}:
                return self.together(branch.laws, {n: evaluate(f, self.values) for n, f in solution.items()})
        *lines, last = _symbolic(self.problem, branch, root, self.decimal)
        if method.limit and branch is not method:
            lines.insert(0, Line("condition", tuple(self.printer.pieces(method.limit[0]))))
        value = evaluate(formula, self.values)
        if formula.op == "number":
            return (*lines, Line("formula", last.pieces[:-1]), self.result_line(value, self.step.unit))
        put = into_formula(self.problem, self.step, formula, self.values)
        lines += [*self.conversions(put), last]
        if not (formula.args and put.terms):
            return (*lines, self.result_line(value, put.unit))
        numbers = _equals("numbers", self.with_numbers(put, put.expr))
        return (*lines, numbers, self.result_line(value, put.unit, exact=put.exact))

    def together(self, laws: Sequence[Expr], found: Values, bracket: Expr | None = None) -> tuple[Line, ...]:
        """Equations with their numbers put in, and the values of the unknowns that satisfy them."""
        others = [key for key in found if key != self.step.name]
        relation = reduce(lambda a, b: node("and", b, a), reversed([*laws, *filter(None, [bracket])]))
        put = into_relation(self.problem, self.step, relation, self.values, others)
        lines = [*(Line("law", tuple(self.printer.pieces(law))) for law in laws), *self.conversions(put)]
        rest = put.expr
        for index in range(len(laws)):
            law, rest = rest.args if bracket or index < len(laws) - 1 else (rest, rest)
            if others or len(law.names) > 1:
                lines.append(Line("substituted", tuple(self.with_numbers(put, law))))
        lines += [Line("condition", tuple(self.with_numbers(put, rest)))] if bracket else []
        # Those with steps of their own are worked there, unless they are in another unit here.
        for key, unit in put.others.items():
            if key not in self.step.system or unit != self.problem.units[key]:
                value = shown(found[key], unit, self.decimal).tex
                lines.append(Line("formula", (self.problem.tex[key], f"{EQUALS} {value}")))
        return *lines, Line("formula", (self.step.tex,)), self.result_line(found[self.step.name], put.unit)

    def bracketed(self, method: Bracketed) -> tuple[Line, ...]:
        unknown, found = name(method.unknown), method.at(self.values, method.compute(self.values))
        bracket = node("and", node("<", method.low, unknown), node("<", unknown, method.high))
        return self.together(laws_of(method), {key: found[key] for key in method.unknowns}, bracket)

    def place(self, place: Expr, axis: Column) -> str:
        """Where a table is read on one axis: by name, in its own unit, and in the table's."""
        at = evaluate(place, self.values)
        units = [self.problem.units[place.text]] if place.op == "name" else []
        exact = all(each not in self.problem.steps for each in place.names)
        forms = [self.printer.tex(place)] * bool(place.names)
        for index, unit in enumerate((*units, axis.unit)):
            if not index or unit.plain != units[0].plain:
                forms.append(shown(at, unit, self.decimal, exact=exact and not index).tex)
        return " = ".join(dict.fromkeys(forms))

    def interpolated(
        self, table: Table, column: Column, at: float, ends: Sequence[float]
    ) -> tuple[list[Line], float]:
        """The line of numbers between two rows, and what a calculator gives from it, in SI."""
        numbers = {"x": as_printed(at, table.key.unit), "y0": ends[0], "y1": ends[1]}
        for n, row in enumerate(table.around(at)):
            numbers[f"x{n}"] = in_unit(table.key.values[row], table.key.unit)
        redone = column.unit.to_si(evaluate(_INTERPOLATION, numbers))
        return [_equals("numbers", with_numbers(self.printer, _INTERPOLATION, numbers))], redone

    def looked_up(self, method: Lookup) -> tuple[Line, ...]:
        """Where the table is read, and the interpolation, in the table's own units."""
        table, column = method.table, method.table.columns[method.column]
        reading = rf"{column.tex}\left({_AND.join(map(self.place, method.places, table.axes))}\right)"
        # A column's symbol may have words after it.
        symbols = {re.sub("[{}]", "", tex.partition(r"\ ")[0]) for tex in (column.tex, self.step.tex)}
        named = (reading,) if len(symbols) == 1 else (self.step.tex, f"{EQUALS} {reading}")
        at, value = evaluate(method.at, self.values), method.compute(self.values)
        below, above = table.around(at)
        lines: list[Line] = []
        if method.across and below != above:
            across, ends = evaluate(method.across, self.values), []
            for row in (below, above):
                key = shown(table.key.values[row], table.key.unit, self.decimal, exact=True).tex
                end = table.blocks[row].read(column.name, across)
                steps = [line.pieces for line in self.read(table.blocks[row], column, across)[0]]
                ends.append(as_printed(end, column.unit, 1) if steps else in_unit(end, column.unit))
                pieces = (
                    *(piece for each in steps for piece in each),
                    f"{EQUALS} {self.quantity(ends[-1], column.unit)}",
                )
                lines.append(Line("conversion", (rf"{column.tex}\left({key}\right)", *pieces)))
            numbers, redone = self.interpolated(table, column, at, ends)
        else:
            if method.across:
                table, at = table.blocks[below], evaluate(method.across, self.values)
            numbers, redone = self.read(table, column, at)
        exact = as_printed(redone, column.unit) == as_printed(value, column.unit)
        return *lines, Line("formula", named), *numbers, self.result_line(value, column.unit, exact=exact)

    def read(self, table: Table, column: Column, at: float) -> tuple[list[Line], float]:
        """The same for a table of one dimension, in which a row may give the value by itself."""
        rows, values = table.around(at), table.columns[column.name].values
        if rows[0] == rows[1]:
            return [], values[rows[0]]
        return self.interpolated(table, column, at, [in_unit(values[row], column.unit) for row in rows])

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
