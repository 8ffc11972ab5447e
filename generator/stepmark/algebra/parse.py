"""Reads an author's expressions, equations and conditions into trees. No text is ever run as code."""

import math
import re
from functools import reduce

from stepmark.algebra.functions import ARGUMENTS, COMPARISONS
from stepmark.algebra.tree import AlgebraError, Expr, name, node, number
from stepmark.errors import suggest
from stepmark.units import UnitError, read_unit
from stepmark.units.reader import COMPLEX, SEVERAL

MAX_LENGTH = 1000
MAX_DEPTH = 60
RESERVED = frozenset({"pi", "inf", "and", "or", "not"})
_OF_COMPLEX = ("conj", "conjugate", "real", "imag", "arg", "angle", "phase", "polar", "complex", "re", "im")
_OF_SEVERAL = (
    "dot",
    "cross",
    "norm",
    "det",
    "vec",
    "sum",
    "mean",
    "average",
    "median",
    "std",
    "stdev",
    "len",
)
_LOGIC = (*COMPARISONS, "and", "or", "not")
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "’": "'"})
_TOKEN = re.compile(
    r"""\s*(?:
      (?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)
        (?:\s*\[(?P<bracketed>[^\]]*)\]
          |\s+(?!(?:and|or|not)\b)(?P<unit>(?:[A-Za-z°µμ%]|/\([^()]*\)|/(?=[A-Za-z])|\^-?\d+)+))?
    | (?P<name>[A-Za-z]\w*(?:\.[A-Za-z]\w*)?)(?P<primes>'*)
    | "(?P<word>[^"]*)"
    | (?P<sign>\*\*|<=|>=|!=|==|[-+*/^(),<>=])
    )""",
    re.VERBOSE | re.ASCII,
)
# A unit starts with a letter: in `1 /x` the slash divides.
_NOT_A_UNIT = ("/", "^")


def parse_expression(text: str) -> Expr:
    """Read something that has a numeric value."""
    return _numeric(_Parser(text).whole())


def parse_equation(text: str) -> Expr:
    """Read `left = right`."""
    expr = _Parser(text).whole()
    if expr.op != "=":
        raise AlgebraError(f"'{text}' is not an equation; write it as left = right, with one equals sign")
    for side in expr.args:
        _numeric(side)
    return expr


def parse_condition(text: str) -> Expr:
    """Read something that is true or false, such as `0.6 <= x <= 160 and y > 0`."""
    expr = _Parser(text).whole()
    if expr.op not in (*_LOGIC, "name"):
        raise AlgebraError(f"'{text}' is not a condition; compare two things, as in x < 2")
    return expr


def unsupported(word: str) -> str:
    """What to tell an author whose unknown name or function belongs to complex numbers or to lists."""
    if word in ("i", "j") or word.casefold() in _OF_COMPLEX:
        return COMPLEX
    return SEVERAL if word.casefold() in _OF_SEVERAL else ""


def _numeric(expr: Expr) -> Expr:
    if any(part.op in (*_LOGIC, "word") for part in expr.walk()):
        raise AlgebraError("a comparison or a quoted word stands where a number belongs; remove it")
    return expr


def _height(expr: Expr) -> int:
    height, level = 0, [expr]
    while level:
        height, level = height + 1, [arg for part in level for arg in part.args]
    return height


def _tokens(text: str) -> list[str | Expr]:
    tokens: list[str | Expr] = []
    at = 0
    while at < len(text):
        match = _TOKEN.match(text, at)
        if not match:
            if text[at:].lstrip().startswith(("[", "{", "∠")):
                raise AlgebraError(COMPLEX if "∠" in text else SEVERAL)
            raise AlgebraError(
                f"cannot read '{text[at:].strip()[:20]}'; use names, numbers and + - * / ^ ( )"
            )
        at = match.end()
        if match["number"]:
            unit = match["bracketed"] or match["unit"] or ""
            if unit.startswith(_NOT_A_UNIT):
                unit, at = "", match.end("number")
            # A power binds before a minus sign: -3 [m]^2 is -(3 m)^2, just as -3^2 is -9.
            raised = text[at:].lstrip().startswith(("^", "**"))
            negated = bool(tokens) and tokens[-1] == "-" and _opens(tokens[:-1]) and not raised
            if negated and unit:
                # -10 degC is ten degrees of frost, not the negative of 283.15 K.
                tokens.pop()
            tokens.append(_literal(float(match["number"]) * (-1 if negated and unit else 1), unit))
        elif match["name"] in RESERVED:
            tokens.append({"pi": Expr("pi"), "inf": number(math.inf)}.get(match["name"], match["name"]))
        elif match["name"]:
            order = float(len(match["primes"]))
            tokens.append(Expr("apply", value=order, text=match["name"]) if order else name(match["name"]))
        elif match["sign"]:
            tokens.append({"**": "^", "==": "="}.get(match["sign"], match["sign"]))
        else:
            tokens.append(Expr("word", text=match["word"]))
    return tokens


def _opens(before: list[str | Expr]) -> bool:
    return not before or (isinstance(before[-1], str) and before[-1] != ")")


def _literal(value: float, unit: str) -> Expr:
    if not unit:
        return number(value)
    if unit in ("i", "j"):
        raise AlgebraError(COMPLEX)
    if unit == "pi":
        raise AlgebraError(f"write {value:g}*pi, with a * for the multiplication")
    try:
        return Expr("number", value=read_unit(unit).to_si(value), text=unit)
    except UnitError as error:
        raise AlgebraError(f"{error} (to multiply, write {value:g}*{unit})") from None


class _Parser:
    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise AlgebraError(f"is longer than {MAX_LENGTH} characters; split it into steps")
        self.text = text.translate(_SPELLINGS).strip()
        self.tokens = _tokens(self.text)[::-1]
        self.depth = 0

    def whole(self) -> Expr:
        expr = self.either()
        if self.tokens:
            raise self.stuck()
        self.limit(_height(expr))
        return expr

    def limit(self, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise AlgebraError(f"is nested more than {MAX_DEPTH} deep; split it into steps")

    def stuck(self) -> AlgebraError:
        if not self.tokens:
            return AlgebraError(f"'{self.text}' ends too soon; complete it, and close every bracket")
        token = self.tokens[-1]
        if re.search(r"\d[ij]\b|\bj\d", self.text):
            return AlgebraError(COMPLEX)
        if token == "," and re.search(r"(?<![\w')])\([^()]*[^\d()],|\(-?[\d.]+, ", self.text):
            return AlgebraError(SEVERAL)
        if isinstance(token, Expr) or token == "(":
            return AlgebraError(f"an operator is missing in '{self.text}'; write * to multiply")
        return AlgebraError(f"'{token}' is out of place in '{self.text}'; check the brackets and operators")

    def take(self, *signs: str) -> str:
        return str(self.tokens.pop()) if self.tokens and self.tokens[-1] in signs else ""

    def either(self) -> Expr:
        expr = self.both()
        while self.take("or"):
            expr = node("or", expr, self.both())
        return expr

    def both(self) -> Expr:
        expr = self.comparison()
        while self.take("and"):
            expr = node("and", expr, self.comparison())
        return expr

    def comparison(self) -> Expr:
        negated = self.take("not")
        left, links = self.sum(), []
        while sign := self.take(*COMPARISONS):
            right = self.sum()
            links.append(node(sign, left, right))
            left = right
        expr = reduce(lambda a, b: node("and", a, b), links) if links else left
        return node("not", expr) if negated else expr

    def sum(self) -> Expr:
        expr = node("neg", self.product()) if self.take("+", "-") == "-" else self.product()
        while sign := self.take("+", "-"):
            expr = node(sign, expr, self.product())
        return expr

    def product(self) -> Expr:
        expr = self.power()
        while sign := self.take("*", "/"):
            expr = node(sign, expr, self.power())
        return expr

    def power(self) -> Expr:
        self.depth += 1
        self.limit(self.depth)
        if self.take("-"):
            expr = node("neg", self.power())
        else:
            expr = self.atom()
            if self.take("^"):
                expr = node("^", expr, self.power())
        self.depth -= 1
        return expr

    def atom(self) -> Expr:
        if self.take("("):
            expr = self.either()
            self.close()
            return expr
        if not self.tokens or not isinstance(token := self.tokens[-1], Expr):
            raise self.stuck()
        self.tokens.pop()
        if token.op not in ("name", "apply") or not self.take("("):
            return token
        args = [self.sum()]
        while self.take(","):
            args.append(self.sum())
        self.close()
        return _call(token, args)

    def close(self) -> None:
        if not self.take(")"):
            raise self.stuck()


def _call(head: Expr, args: list[Expr]) -> Expr:
    function = {"log": "ln"}.get(head.text, head.text)
    known = head.op == "name" and function in ARGUMENTS
    fewest, most = ARGUMENTS[function] if known else (1, 2 if "." in function else 1)
    if not known and len(args) > most and "." not in function:
        hint = suggest(function, ARGUMENTS)
        raise AlgebraError(
            unsupported(function) or f"there is no function {function}() of {len(args)} arguments{hint}"
        )
    if not fewest <= len(args) <= most:
        raise AlgebraError(f"{function}() takes {fewest} argument{'s' * (fewest > 1)}, not {len(args)}")
    if not known:
        return Expr("column" if "." in function else "apply", tuple(args), head.value, function)
    if function in ("diff", "integral", "quadrature") and args[1].op != "name":
        raise AlgebraError(f"the second argument of {function}() must be the variable's name")
    if function == "diff":
        args = [*args, number(1)][:3]
        if args[2] not in map(number, range(1, 5)):
            raise AlgebraError("the order of a derivative must be 1, 2, 3 or 4")
    return node(function, *args)
