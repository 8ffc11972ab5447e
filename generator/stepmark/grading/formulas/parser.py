"""Reads a typed formula into trees. The usual reading comes first, then the others that it may have."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from stepmark.algebra.functions import ARGUMENTS
from stepmark.algebra.tree import Expr, name, node, number
from stepmark.grading.formulas.notation import MAX_LENGTH, Illegible, locate, normalise
from stepmark.grading.formulas.quantities import laws_of
from stepmark.grading.formulas.spellings import exact
from stepmark.grading.formulas.tokens import Fork, Lexer, Token
from stepmark.problem.model import Problem

MAX_READINGS = 32
MAX_DEPTH = 20
MAX_TOKENS = 160
MAX_SIDES = 4
_EULER = Expr("number", value=math.e, text="e")
_RECIPROCALS = {"coth": "tanh", "sech": "cosh"}


@dataclass(frozen=True)
class Typed:
    """One reading: what stands between the equals signs, and the position at which it is said to hold."""

    sides: tuple[Expr, ...]
    position: tuple[str, Expr] | None = None
    unsure: bool = False  # a symbol was spelt loosely, so a failure may be the reader's


@lru_cache(maxsize=4096)
def readings(
    problem: Problem, text: str, spare: bool = False, step: str = ""
) -> tuple[tuple[Typed, ...], bool]:
    """The readings of a text, and whether those are all. Raises Illegible where the usual one fails.

    With a `step`, the symbols that go into it may be spelt as a textbook would.
    """
    if len(text) > MAX_LENGTH:
        raise Illegible(f"it is longer than {MAX_LENGTH} characters")
    variables = {exact(problem, variable): variable for variable in problem.variables.values()}
    functions = {exact(problem, each): exact(problem, of) for each, of in problem.variables.items()}
    located = locate(normalise(text).removeprefix("=").rstrip(".;, "), functions)
    body = Lexer(problem, re.sub(r"\|([^|]+)\|", r" abs(\1)", located.text).strip(), step, spare=spare)
    place = Lexer(problem, located.position, step) if located.position else None

    def read(fork: Fork) -> Typed:
        tokens = body.tokens(fork)
        position = None
        if place:
            position = variables[located.variable], _Parser(problem, place.tokens(fork), fork).sides()[0]
        unsure = located.unsure or any(token.unsure for token in tokens)
        return Typed(_Parser(problem, tokens, fork).sides(), position, unsure)

    return _every(read)


def _every(read: Callable[[Fork], Typed]) -> tuple[tuple[Typed, ...], bool]:
    """Read again for each way to take the forks, with the fewest unusual turns first."""
    found: list[Typed] = []
    queue: list[tuple[int, ...]] = [()]
    for count, turns in enumerate(queue):
        if count == MAX_READINGS:
            return tuple(dict.fromkeys(found)), False
        forks = _Forks(turns, [])
        try:
            found.append(read(forks.take))
        except Illegible:
            if not turns:
                raise
        for at in range(len(turns), len(forks.sizes)):
            queue += [(*turns, *[0] * (at - len(turns)), turn) for turn in range(1, forks.sizes[at])]
    return tuple(dict.fromkeys(found)), True


@dataclass(frozen=True)
class _Forks:
    turns: tuple[int, ...]
    sizes: list[int]

    def take(self, size: int) -> int:
        if size == 1:
            return 0
        self.sizes.append(size)
        return self.turns[len(self.sizes) - 1] if len(self.sizes) <= len(self.turns) else 0


class _Parser:
    def __init__(self, problem: Problem, tokens: list[Token], fork: Fork) -> None:
        if len(tokens) > MAX_TOKENS:
            raise Illegible(f"it has more than {MAX_TOKENS} symbols and signs")
        self.problem, self.fork, self.depth = problem, fork, 0
        self.tokens = [Token("sign", "", 0), *tokens[::-1]]
        self.last = self.tokens[0]

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def sees(self, *signs: str) -> bool:
        return self.next.kind == "sign" and self.next.text in signs

    def pop(self) -> Token:
        if self.sees(""):
            raise Illegible("it ends too soon")
        self.last = self.tokens.pop()
        return self.last

    def take(self, *signs: str) -> str:
        return self.pop().text if self.sees(*signs) else ""

    def need(self, sign: str) -> None:
        if not self.take(sign):
            raise Illegible("its brackets or signs do not fit together")

    def sides(self) -> tuple[Expr, ...]:
        sides = [self.sum()]
        while self.take("="):
            sides.append(self.sum())
        if self.sees(",", ";") or len(sides) > MAX_SIDES:
            raise Illegible("it seems to hold more than one formula")
        if not self.sees(""):
            raise Illegible("its brackets or signs do not fit together")
        return tuple(sides)

    def sum(self) -> Expr:
        expr = self.product()
        while sign := self.take("+", "-"):
            expr = node(sign, expr, self.product())
        return expr

    def adjoins(self) -> bool:
        """Whether a factor follows with no sign before it."""
        if self.next.kind == "number" == self.last.kind:
            raise Illegible("two numbers stand side by side")
        return self.next.kind != "sign" or self.sees("(", "∂")

    def product(self) -> Expr:
        expr = self.power()
        while True:
            if self.take("/"):
                fraction = self.next.kind == "number" and _is_numeral(expr)
                expr = node("/", expr, self.divisor(fraction))
            elif self.take("*") or self.adjoins():
                expr = node("*", expr, self.power())
            else:
                return expr

    def divisor(self, fraction: bool) -> Expr:
        """In a/2k the symbols written against the divisor usually belong to it; in 1/2k and a/b c, not."""
        bracketed = self.sees("(")
        expr = self.power()
        while not bracketed and self.adjoins():
            usual = not (fraction or self.next.spaced) and self.next.kind in ("name", "constant")
            if usual == bool(self.fork(2)):
                break
            expr = node("*", expr, self.power())
        return expr

    def power(self) -> Expr:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise Illegible(f"it is nested more than {MAX_DEPTH} deep")
        if sign := self.take("-", "+"):
            expr = node("neg", self.power()) if sign == "-" else self.power()
        else:
            expr = self.atom()
            if self.take("^"):
                expr = node("exp", self.operand()) if expr is _EULER else node("^", expr, self.exponent())
        self.depth -= 1
        return number(math.e) if expr is _EULER else expr

    def exponent(self) -> Expr:
        bracketed = self.sees("(")
        expr = self.power()
        # x^1/2 may be meant as a root.
        if not bracketed and self.sees("/") and self.tokens[-2].kind == "number" and self.fork(2):
            expr = node(self.pop().text, expr, self.power())
        return expr

    def operand(self) -> Expr:
        """What a function or e^ applies to: a bracket, or else what is written without a gap."""
        if self.sees("("):
            return self.atom()
        expr = self.power()
        while self.sees("*", "/") or self.adjoins():
            usual = self.adjoins() and not self.next.spaced and self.next.kind != "function"
            if usual == bool(self.fork(2)):
                break
            expr = node(self.take("*", "/") or "*", expr, self.power())
        return expr

    def atom(self) -> Expr:
        if self.take("("):
            expr = self.sum()
            self.need(")")
            return expr
        token = self.pop()
        if token.kind == "number":
            return number(token.value)
        if token.kind == "constant":
            return _EULER if token.text == "e" else Expr("pi")
        if token.kind == "name":
            return self.symbol(token.text)
        if token.kind == "function":
            return self.call(token.text)
        if token.text == "∂" and self.next.text in self.problem.variables.values():
            variable = name(self.pop().text)
            return node("diff", self.operand(), variable, number(1))
        raise Illegible("its brackets or signs do not fit together")

    def symbol(self, text: str) -> Expr:
        symbols = self.problem.symbols
        if text in self.problem.notation:
            return self.problem.notation[text]
        if text in self.problem.variables:
            order = 0
            while self.take("'"):
                order += 1
            at = (self.atom(),) if self.sees("(") and self.next.spaced == bool(self.fork(2)) else ()
            return Expr("apply", at, float(order), text)
        # k(T) says what k depends on.
        after = [token.text for token in self.tokens[:-4:-1]]
        if text in symbols and after[::2] == ["(", ")"] and after[1] in symbols and not self.fork(2):
            self.atom()
        return name(text)

    def call(self, function: str) -> Expr:
        if function == "frac":
            return node("/", self.bracket(), self.bracket())
        if function in ("min", "max", "atan2", "round"):
            self.need("(")
            args = [self.sum()]
            while self.take(",", ";"):
                args.append(self.sum())
            self.need(")")
            fewest, most = ARGUMENTS[function]
            if not fewest <= len(args) <= most:
                raise Illegible(f"{function} is given too {'few' if len(args) < fewest else 'many'} values")
            return node(function, *args)
        if function == "log":
            function = _logarithms(self.problem)[self.fork(2)]
        if f"a{function}" in ARGUMENTS and self.inverts():
            return node(f"a{function}", self.operand())
        power = number(self.pop().value) if self.tokens[-2:][0].kind == "number" and self.take("^") else None
        expr = node(_RECIPROCALS.get(function, function), self.operand())
        expr = node("/", number(1), expr) if function in _RECIPROCALS else expr
        return node("^", expr, power) if power else expr

    def inverts(self) -> bool:
        """Takes the ^-1 that makes tan into its inverse."""
        for form in (["^", "-", "1"], ["^", "(", "-", "1", ")"]):
            if [token.text for token in self.tokens[: -len(form) - 1 : -1]] == form:
                del self.tokens[-len(form) :]
                return True
        return False

    def bracket(self) -> Expr:
        if not self.sees("("):
            raise Illegible("its brackets or signs do not fit together")
        return self.atom()


def _is_numeral(expr: Expr) -> bool:
    """Whether a product ends in a plain number, as before the slash of 1/2."""
    return expr.op == "number" or (expr.op in ("*", "neg") and _is_numeral(expr.args[-1]))


@lru_cache(maxsize=256)
def _logarithms(problem: Problem) -> tuple[str, str]:
    """What `log` may mean, the usual first: base 10, where the problem's own logarithms all are."""
    used = {part.op for step in problem.steps.values() for law in laws_of(step) for part in law.walk()}
    return ("log10", "ln") if "log10" in used and "ln" not in used else ("ln", "log10")
