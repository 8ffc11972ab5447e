"""Prints a tree as LaTeX in its author's order, with symbols or with numbers put in."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from stepmark.algebra.arrange import as_written
from stepmark.algebra.functions import COMPARISONS, INTEGRALS
from stepmark.algebra.plain import ATOM, PRODUCT, SUM, binding
from stepmark.algebra.tree import Expr, factors, name
from stepmark.text import escape
from stepmark.units import read_unit, round_figures, si_unit, tex_number, tex_quantity

_GREEK = (
    "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_LETTERS = {word: f"\\{word}" for word in _GREEK.split()}
_LETTERS |= {"eps": r"\varepsilon", "epsilon": r"\varepsilon", "inf": r"\infty", "dT": r"\Delta T"}
_SIGNS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}
_FUNCTIONS = {
    **{word: f"\\{word}" for word in ("exp", "ln", "min", "max")},
    **{word: f"\\{word}" for word in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")},
    **{word: f"\\arc{word[1:]}" for word in ("asin", "acos", "atan")},
    **{f"{kind}{order}": f"{kind}_{order}" for kind in "IKJY" for order in "01"},
    "log10": r"\log_{10}",
    "norminv": r"\Phi^{-1}",
    "sign": r"\operatorname{sgn}",
}
_CONVERTED_FIGURES = 7
_TALL = (r"\frac", r"\int", r"\left")


def symbol_for(text: str) -> str:
    """A name's usual symbol: `rho_w` has a Greek letter and a subscript, and `m_dot` a dot."""

    def letters(word: str) -> str:
        return _LETTERS.get(word, word if len(word) == 1 or word.isdigit() else rf"\mathrm{{{word}}}")

    head, *below = [word for word in text.split("_") if word]
    if match := re.fullmatch(r"([A-Za-z]+)(\d+)", head):
        head, below = match[1], [match[2], *below]
    base = letters(head)
    if below[:1] in (["dot"], ["bar"]):
        base = rf"\{below.pop(0)}{{{base}}}"
    return f"{base}_{{{','.join(map(letters, below))}}}" if below else base


def _bracket(tex: str) -> str:
    return rf"\left({tex}\right)" if any(mark in tex for mark in _TALL) else f"({tex})"


@dataclass(frozen=True, eq=False)
class Printer:
    """Prints with `symbols`, except for the names in `numbers`, whose printed numbers stand in for them.

    `variables` gives each unknown function's variable.
    """

    symbols: Mapping[str, str]
    variables: Mapping[str, str] = field(default_factory=dict)
    decimal: str = "point"
    numbers: Mapping[str, str] = field(default_factory=dict)

    def pieces(self, expr: Expr) -> list[str]:
        """The expression in pieces between which a long line may break."""
        expr = as_written(expr)
        op, args = expr.op, expr.args
        if op == "and" and all(arg.op in COMPARISONS for arg in args) and args[0].args[1] == args[1].args[0]:
            return self.pieces(args[0]) + self._after(_SIGNS.get(args[1].op, args[1].op), args[1].args[1], 0)
        if op in ("and", "or"):
            return self.pieces(args[0]) + self._after(rf"\ \text{{{op}}}\ ", args[1], binding(expr))
        if op in COMPARISONS:
            return self.pieces(args[0]) + self._after(_SIGNS.get(op, op), args[1], 0)
        if op in ("+", "-"):
            plain_sum = op == "+" and not self.tex(args[1]).startswith("-")
            return self.pieces(args[0]) + self._after(op, args[1], SUM if plain_sum else PRODUCT)
        if op == "*":
            return self._product(expr)
        return [self._single(expr)]

    def tex(self, expr: Expr) -> str:
        return "".join(self.pieces(expr))

    def _after(self, sign: str, expr: Expr, level: int) -> list[str]:
        first, *rest = self.pieces(expr) if self._binding(expr) >= level else [_bracket(self.tex(expr))]
        return [f"{{}}{sign} {first}", *rest]

    def _binding(self, expr: Expr) -> int:
        if expr.op == "number" or (expr.op == "name" and expr.text in self.numbers):
            tex = self._single(expr)
            if tex.startswith("-"):
                return SUM
            return PRODUCT if r"\times" in tex or (expr.op == "number" and expr.text) else ATOM
        return binding(expr)

    def _inside(self, expr: Expr, level: int) -> str:
        return _bracket(self.tex(expr)) if self._binding(expr) < level else self.tex(expr)

    def _product(self, expr: Expr) -> list[str]:
        pieces: list[str] = []
        for factor in factors(expr):
            # A power of ten among other numbers is bracketed, so that it reads as one number.
            leaf = not factor.args and factor.op != "apply"
            tex = self._inside(factor, ATOM if leaf else PRODUCT)
            if not pieces:
                pieces.append(tex)
            elif self.numbers or tex[0].isdigit() or (factor.op == "/" and pieces[-1][-1].isdigit()):
                pieces.append(rf"{{}}\times {tex}")
            else:
                pieces.append(rf"\,{tex}")
        return pieces

    def _literal(self, expr: Expr) -> str:
        if math.isinf(expr.value):
            return r"\infty"
        if not expr.text:
            return tex_number(expr.value, decimal=self.decimal)
        unit = read_unit(expr.text)
        if self.numbers:
            # Converted to SI, a number such as 1 Btu/h has no last digit.
            value = expr.value if unit.scale == 1 else round_figures(expr.value, _CONVERTED_FIGURES)
            return tex_number(value, decimal=self.decimal)
        unit = unit if unit.tex else si_unit(unit.dimension)
        return tex_quantity(tex_number(unit.from_si(expr.value), decimal=self.decimal), unit)

    def _single(self, expr: Expr) -> str:
        op, args = expr.op, expr.args
        if op == "name":
            return self.numbers.get(expr.text) or self.symbols.get(expr.text) or symbol_for(expr.text)
        if op == "number":
            return self._literal(expr)
        if op in ("pi", "word"):
            return r"\pi " if op == "pi" else rf"\text{{{escape(expr.text)}}}"
        if op == "neg":
            return "-" + self._inside(args[0], PRODUCT)
        if op == "not":
            return r"\text{not}\ " + _bracket(self.tex(args[0]))
        if op == "/":
            return rf"\frac{{{self.tex(args[0])}}}{{{self.tex(args[1])}}}"
        if op == "^":
            return self._power(*args)
        if op == "sqrt":
            return rf"\sqrt{{{self.tex(args[0])}}}"
        if op == "abs":
            return rf"\left|{self.tex(args[0])}\right|"
        if op in ("ceil", "floor"):
            return rf"\left\l{op} {self.tex(args[0])}\right\r{op} "
        if op in ("apply", "diff", "limits", *INTEGRALS):
            return self._calculus(expr)
        head = _FUNCTIONS.get(op, rf"\operatorname{{{op}}}")
        if op == "column":
            head = getattr(expr.reader, "tex", "") or symbol_for(expr.text.rpartition(".")[2])
        return head + _bracket((r";\ " if self.decimal == "comma" else r",\ ").join(map(self.tex, args)))

    def _slashed(self, expr: Expr) -> str:
        if expr.op == "/":
            return f"{self._inside(expr.args[0], PRODUCT)}/{self._inside(expr.args[1], PRODUCT + 1)}"
        return (
            "-" + self._slashed(expr.args[0])
            if expr.op == "neg" and expr.args[0].op == "/"
            else self.tex(expr)
        )

    def _power(self, base: Expr, exponent: Expr) -> str:
        tex = self.tex(base)
        if base.args or self._binding(base) < ATOM or base.op == "apply":
            tex = _bracket(tex)
        elif "^" in tex or "'" in tex:
            tex = f"({tex})"
        return f"{tex}^{{{self._slashed(exponent)}}}"

    def _calculus(self, expr: Expr) -> str:
        op, args = expr.op, expr.args
        if op == "limits":
            return (
                rf"\left[{self.tex(args[0])}\right]_{{{self._slashed(args[1])}}}^{{{self._slashed(args[2])}}}"
            )
        if op in INTEGRALS:
            limits = f"_{{{self._slashed(args[2])}}}^{{{self._slashed(args[3])}}}"
            outer = {key: tex for key, tex in self.numbers.items() if key != args[1].text}
            inner = Printer(self.symbols, self.variables, self.decimal, outer)
            body = "" if args[0] == Expr("number", value=1) else inner._inside(args[0], PRODUCT)
            return rf"\int{limits}{body}\,\mathrm{{d}}{inner.tex(args[1])}"
        if op == "diff":
            return self._derivative(args[0], args[1], int(args[2].value))
        function, variable = name(expr.text), name(self.variables[expr.text])
        if not expr.value:
            return self.tex(function) + _bracket(self.tex(args[0]))
        tex = self._derivative(function, variable, int(expr.value))
        return rf"\left.{tex}\right|_{{{self.tex(variable)}={self._slashed(args[0])}}}" if args else tex

    def _derivative(self, expr: Expr, variable: Expr, order: int) -> str:
        power = f"^{{{order}}}" if order > 1 else ""
        top, bottom = rf"\mathrm{{d}}{power}", rf"\mathrm{{d}}{self.tex(variable)}{power}"
        if expr.op == "name":
            return rf"\frac{{{top}{self.tex(expr)}}}{{{bottom}}}"
        return rf"\frac{{{top}}}{{{bottom}}}{_bracket(self.tex(expr))}"


def with_numbers(printer: Printer, expr: Expr, numbers: Mapping[str, float]) -> list[str]:
    """A formula in pieces, with a number in place of each of its names."""
    printed = [tex_number(numbers[key], decimal=printer.decimal) for key in expr.names]
    shapes = tuple([(tex[0] == "-", r"\times" in tex, "^" in tex) for tex in printed])
    return [piece.format(*printed) for piece in _with_gaps(printer, expr, shapes)]


@lru_cache(maxsize=4096)
def _with_gaps(printer: Printer, expr: Expr, shapes: tuple[tuple[bool, bool, bool], ...]) -> list[str]:
    """Format strings, printed once from stand-ins that need the same brackets as the numbers will."""
    stand_ins = [
        "-" * negative + f"<<{n}" + r"\times" * scaled + "^" * raised + ">>"
        for n, (negative, scaled, raised) in enumerate(shapes)
    ]
    printer = replace(printer, numbers=dict(zip(expr.names, stand_ins, strict=True)))
    pieces = [piece.replace("{", "{{").replace("}", "}}") for piece in printer.pieces(expr)]
    for n, stand_in in enumerate(stand_ins):
        pieces = [piece.replace(stand_in, f"{{{n}}}") for piece in pieces]
    return pieces
