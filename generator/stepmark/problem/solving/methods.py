"""The ways in which a step gets its value. Each reads the values of earlier names, whoever's they are."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from stepmark.algebra.functions import NoValue, find_root
from stepmark.algebra.tree import Expr, Value, Values, evaluate, holds, node
from stepmark.problem.solving.tables import Table

Role = Literal[
    "law", "condition", "substituted", "integrated", "general", "constant", "formula", "numbers", "result"
]
# Lines that a key shows between the law and the formula.
Derivation = tuple[tuple[Role, Expr], ...]


def _names(*exprs: Expr, but: tuple[str, ...] = ()) -> tuple[str, ...]:
    return tuple(dict.fromkeys(n for expr in exprs for n in expr.names if n not in but))


@dataclass(frozen=True, eq=False)
class Solved:
    """Equations solved in closed form for `unknown`."""

    unknown: str
    laws: tuple[Expr, ...]  # as written
    roots: tuple[Expr, ...]
    physical: Expr | None = (
        None  # the condition, or a word such as "largest", that picks one of several roots
    )
    derivation: Derivation = ()
    # The laws with known functions put in, and for each root the formulas of the unknowns eliminated.
    equations: tuple[Expr, ...] = ()
    eliminated: tuple[Mapping[str, Expr], ...] = ()
    limit: "tuple[Expr, Solved] | None" = None  # where the formula is 0/0, and what holds there
    relation: str = ""  # the title of the named relation

    @cached_property
    def uses(self) -> tuple[str, ...]:
        limit = (self.limit[0], *self.limit[1].roots) if self.limit else ()
        return _names(*self.roots, *filter(None, [self.physical]), *limit, but=(self.unknown,))

    def branch(self, values: Values) -> "tuple[Solved, int]":
        """The solution and the root that apply to these values."""
        if self.limit and holds(self.limit[0], values):
            return self.limit[1].branch(values)
        if self.physical is None:
            return self, 0
        found: dict[float, int] = {}
        for index, root in enumerate(self.roots):
            try:
                found.setdefault(evaluate(root, values), index)
            except NoValue:
                continue
        if self.physical.op == "word":
            fitting = sorted(found, reverse=self.physical.text == "largest")[:1]
        else:
            fitting = [value for value in found if holds(self.physical, {**values, self.unknown: value})]
        if len(fitting) != 1:
            raise NoValue(f"{len(fitting) or 'no'} real roots meet the condition under root:, not one")
        return self, found[fitting[0]]

    def compute(self, values: Values) -> float:
        solved, index = self.branch(values)
        return evaluate(solved.roots[index], values)


@dataclass(frozen=True, eq=False)
class Bracketed:
    """An equation solved numerically for `unknown` between two bounds."""

    unknown: str
    law: Expr
    low: Expr
    high: Expr
    relation: str = ""

    @cached_property
    def uses(self) -> tuple[str, ...]:
        return _names(self.law, self.low, self.high, but=(self.unknown,))

    @cached_property
    def residual(self) -> Expr:
        return node("-", *self.law.args)

    def compute(self, values: Values) -> float:
        trial = {n: values[n] for n in self.uses}

        def residual(x: float) -> float:
            trial[self.unknown] = x
            return evaluate(self.residual, trial)

        return find_root(residual, evaluate(self.low, values), evaluate(self.high, values))


@dataclass(frozen=True, eq=False)
class Lookup:
    """A value read from a table."""

    table: Table
    column: str
    at: Expr

    @property
    def uses(self) -> tuple[str, ...]:
        return self.at.names

    def compute(self, values: Values) -> float:
        return self.table.read(self.column, evaluate(self.at, values))


@dataclass(frozen=True, eq=False)
class Decision:
    """Yes or no, from a condition."""

    condition: Expr

    @property
    def uses(self) -> tuple[str, ...]:
        return self.condition.names

    def compute(self, values: Values) -> bool:
        return holds(self.condition, values)


@dataclass(frozen=True, eq=False)
class Cases:
    """The one option whose condition holds."""

    conditions: Mapping[str, Expr]

    @cached_property
    def uses(self) -> tuple[str, ...]:
        return _names(*self.conditions.values())

    def compute(self, values: Values) -> str:
        fitting = [option for option, condition in self.conditions.items() if holds(condition, values)]
        if len(fitting) != 1:
            raise NoValue(f"{len(fitting) or 'no'} options fit, not one")
        return fitting[0]


@dataclass(frozen=True, eq=False)
class Fixed:
    """An answer that is the same in every variant. A judged step's is empty."""

    answer: Value = ""
    uses: tuple[str, ...] = ()

    def compute(self, values: Values) -> Value:
        return self.answer


@dataclass(frozen=True, eq=False)
class Stated:
    """An equation that is itself the answer. For a general solution, `ode` is what it solves."""

    equation: Expr
    uses: tuple[str, ...]  # its names that have values; the others are the problem's symbols
    derivation: Derivation = ()
    ode: Expr | None = None
    constants: tuple[str, ...] = ()

    def compute(self, values: Values) -> Value:
        raise NoValue("a formula has no numeric value")


Method = Solved | Bracketed | Lookup | Decision | Cases | Fixed | Stated
