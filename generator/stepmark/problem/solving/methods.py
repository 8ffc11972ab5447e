"""The ways in which a step gets its value. Each reads the values of earlier names, whoever's they are."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from stepmark.algebra.functions import NoValue, find_root
from stepmark.algebra.tree import Expr, Value, Values, evaluate, holds, node
from stepmark.problem.solving.tables import Reader, Table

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
        others = [formula for each in self._tested for formula in each.values()]
        exprs = (*self.roots, *filter(None, [self.physical]), *others, *limit)
        return _names(*exprs, but=(self.unknown, *(n for each in self._tested for n in each)))

    @cached_property
    def _tested(self) -> list[dict[str, Expr]]:
        """For each root, the formulas of the other unknowns that the condition for it names."""
        names = self.physical.names if self.physical else ()
        others: Sequence[Mapping[str, Expr]] = self.eliminated or [{}] * len(self.roots)
        return [{n: formula for n, formula in each.items() if n in names} for each in others]

    def branch(self, values: Values) -> "tuple[Solved, int]":
        """The solution and the root that apply to these values."""
        if self.limit and holds(self.limit[0], values):
            return self.limit[1].branch(values)
        if self.physical is None:
            return self, 0
        found: dict[float, int] = {}
        for index, root in enumerate(self.roots):
            try:
                value = evaluate(root, values)
                others = {n: evaluate(formula, values) for n, formula in self._tested[index].items()}
            except NoValue:
                continue
            if self.physical.op == "word" or holds(self.physical, {**values, **others, self.unknown: value}):
                found.setdefault(value, index)
        fitting = list(found)
        if self.physical.op == "word":
            fitting = sorted(found, reverse=self.physical.text == "largest")[:1]
        if len(fitting) != 1:
            raise NoValue(f"{len(fitting) or 'no'} real roots meet the condition under root:, not one")
        return self, found[fitting[0]]

    def compute(self, values: Values) -> float:
        if self.limit is None and self.physical is None:
            return evaluate(self.roots[0], values)
        solved, index = self.branch(values)
        return evaluate(solved.roots[index], values)


@dataclass(frozen=True, eq=False)
class Bracketed:
    """An equation solved numerically for `unknown` between two bounds.

    For a system, `laws` are its equations as written. Each trial value gives the other unknowns in turn, by
    the `inner` methods, and `law` is the equation that is left over.
    """

    unknown: str
    law: Expr
    low: Expr
    high: Expr
    relation: str = ""
    laws: tuple[Expr, ...] = ()
    inner: "tuple[Solved | Bracketed, ...]" = ()

    @cached_property
    def unknowns(self) -> tuple[str, ...]:
        """Its own, then the others that it finds on the way."""
        nested = (each.unknowns if isinstance(each, Bracketed) else (each.unknown,) for each in self.inner)
        return (self.unknown, *(name for names in nested for name in names))

    @cached_property
    def uses(self) -> tuple[str, ...]:
        names = (*(n for each in self.inner for n in each.uses), *_names(self.law, self.low, self.high))
        return tuple(n for n in dict.fromkeys(names) if n not in self.unknowns)

    @cached_property
    def nesting(self) -> int:
        """How many searches lie inside one another."""
        return 1 + max((each.nesting for each in self.inner if isinstance(each, Bracketed)), default=0)

    @cached_property
    def residual(self) -> Expr:
        return node("-", *self.law.args)

    def at(self, values: Values, x: float) -> dict[str, Any]:
        """The values, with every unknown as it is when its own is `x`."""
        trial = {**values, self.unknown: x}
        for each in self.inner:
            trial[each.unknown] = found = each.compute(trial)
            if isinstance(each, Bracketed):
                trial = each.at(trial, found)
        return trial

    def compute(self, values: Values) -> float:
        known = {n: values[n] for n in self.uses}
        return find_root(
            lambda x: evaluate(self.residual, self.at(known, x)),
            evaluate(self.low, values),
            evaluate(self.high, values),
        )


@dataclass(frozen=True, eq=False)
class Lookup:
    """A value read from a table: `at` its key, and `across` its second variable if it has one."""

    table: Table
    column: str
    at: Expr
    across: Expr | None = None

    @cached_property
    def places(self) -> tuple[Expr, ...]:
        """One for each of the table's axes."""
        return (self.at, self.across) if self.across else (self.at,)

    @cached_property
    def uses(self) -> tuple[str, ...]:
        return _names(*self.places)

    def compute(self, values: Values) -> float:
        if self.across:
            return self.table.read(self.column, evaluate(self.at, values), evaluate(self.across, values))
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


def laws_of(method: Method) -> tuple[Expr, ...]:
    """The equations that a method solves, as their author wrote them."""
    if isinstance(method, Bracketed):
        return method.laws or (method.law,)
    return method.laws if isinstance(method, Solved) else ()


def columns_read(method: Method) -> set[tuple[str, str]]:
    """The columns that a student needs in order to follow a method, each after its table's name."""
    reads = [(method.table, method.column)] if isinstance(method, Lookup) else []
    exprs = laws_of(method)
    if isinstance(method, Decision | Cases):
        exprs = (method.condition,) if isinstance(method, Decision) else tuple(method.conditions.values())
    elif isinstance(method, Lookup):
        exprs = method.places
    readers = (part.reader for expr in exprs for part in expr.walk())
    reads += [(each.table, each.column.name) for each in readers if isinstance(each, Reader)]
    return {(table.name, name) for table, column in reads for name in (column, *(a.name for a in table.axes))}
