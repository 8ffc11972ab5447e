"""Loads how a number is worked out: by a law, a named relation or a table. Steps and rubrics share this."""

from dataclasses import dataclass, field, replace

from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import AlgebraError, Expr, name, number, substitute
from stepmark.errors import suggest
from stepmark.problem.loading.derive import Deriver, check_count
from stepmark.problem.loading.lookups import Shelf
from stepmark.problem.loading.numeric import bracketed
from stepmark.problem.loading.relations import Family, Relation, load_family
from stepmark.problem.loading.schema import MethodEntry, listed
from stepmark.problem.loading.scope import AlreadyReported, Scope
from stepmark.problem.solving.methods import Bracketed, Lookup, Solved
from stepmark.problem.solving.tables import Reader

_KEYS = {
    "solve": {"solve", "eliminate", "root", "between", "result"},
    "relation": {"relation", "bind", "root", "between", "result"},
    "lookup": {"lookup", "at"},
}


@dataclass(frozen=True)
class Calculation:
    """A method, with the formula steps that it rests on and the conditions under which it is valid."""

    method: Solved | Bracketed | Lookup
    needs: tuple[str, ...] = ()
    valid: tuple[tuple[Expr, str], ...] = ()
    family: Family | None = None


def as_method(column: Expr) -> Lookup:
    """A lookup inside an expression, as a step's method."""
    assert isinstance(column.reader, Reader)
    return Lookup(column.reader.table, column.reader.column.name, *column.args)


def _rows_around(unknown: str, laws: list[Expr]) -> tuple[Expr, Expr] | None:
    """Where a table is read at the unknown itself, its first and last rows."""
    for part in (part for law in laws for part in law.walk()):
        if isinstance(part.reader, Reader) and name(unknown) in part.args:
            values = part.reader.axes[part.args.index(name(unknown))].values
            unit = part.reader.axes[part.args.index(name(unknown))].unit.text
            return replace(number(min(values)), text=unit), replace(number(max(values)), text=unit)
    return None


@dataclass
class Calculator:
    """Holds the tables, the relations and the stated equations that methods refer to."""

    scope: Scope
    shelf: Shelf
    deriver: Deriver
    families: dict[str, Family] = field(default_factory=dict)
    equations: dict[str, Expr | None] = field(default_factory=dict)  # None for a faulty one
    bounds: dict[str, tuple[Expr, Expr]] = field(default_factory=dict)  # of symbols, for numeric systems

    def family(self, family: str) -> Family:
        if family not in self.families:
            self.families[family] = load_family(family, self.shelf.library)
        return self.families[family]

    def laws(self, texts: list[str], *, balanced: bool = True) -> tuple[list[Expr], tuple[str, ...]]:
        """Equations, each written out or named after the step that states it; and those steps."""
        laws = []
        for text in texts:
            if "=" not in text and (hint := text not in self.equations and suggest(text, self.equations)):
                raise AlgebraError(f"no step above states an equation named '{text}'{hint}")
            law = (
                self.equations[text]
                if text in self.equations
                else self.scope.equation(text, balanced=balanced)
            )
            if law is None:
                raise AlreadyReported
            laws.append(law)
        return laws, (*(text for text in texts if text in self.equations), *self.deriver.sources(*laws))

    def load(self, unknown: str, entry: MethodEntry, *, balanced: bool = True) -> Calculation:
        """A mistake need not be `balanced` in its dimensions."""
        kinds = [key for key in _KEYS if getattr(entry, key)]
        if len(kinds) != 1:
            raise AlgebraError("give exactly one of solve:, relation: and lookup:")
        for key in sorted(entry.model_fields_set & MethodEntry.model_fields.keys() - _KEYS[kinds[0]]):
            raise AlgebraError(f"{'with' if key == 'bind' else key}: does not go with {kinds[0]}:; remove it")
        if entry.lookup:
            return self._lookup(unknown, entry, balanced)
        if entry.relation:
            return self._relation(unknown, entry, balanced)
        laws, needs = self.laws(entry.solve, balanced=balanced)
        return Calculation(self._method(unknown, laws, entry), needs)

    def _method(self, unknown: str, laws: list[Expr], entry: MethodEntry) -> Solved | Bracketed:
        for other in entry.eliminate:
            if self.scope.exists(other) not in self.scope.loose:
                raise AlgebraError(
                    f"{other} already has a value; only a name under symbols: can be eliminated"
                )
        bounds = {n: self.bounds[n] for n in entry.eliminate if n in self.bounds}
        if entry.between:
            low, high = (self.scope.bound(end, self.scope.units[unknown]) for end in entry.between)
            bounds[unknown] = self.scope.valued(low), self.scope.valued(high)
        elif rows := _rows_around(unknown, laws):
            bounds[unknown] = rows
        else:
            return self.deriver.solved(unknown, laws, entry.eliminate, entry.root, entry.result)
        laws = [self.deriver.expand(law) for law in laws]
        check_count(laws, [unknown, *entry.eliminate])
        valued = replace(self.scope, loose=self.scope.loose.difference(entry.eliminate)).valued
        if any(unknown in end.names for end in bounds[unknown]):
            raise AlgebraError(f"the bounds cannot depend on {unknown} itself")
        return bracketed(unknown, list(map(valued, laws)), entry.eliminate, bounds)

    def _lookup(self, unknown: str, entry: MethodEntry, balanced: bool) -> Calculation:
        table, column = self.shelf.column(entry.lookup)
        if not entry.at:
            places = ", ".join(axis.name for axis in table.axes)
            raise AlgebraError(
                f"say where to read the table, as in at: {f'[{places}]' if table.blocks else places}"
            )
        if balanced and column.unit.dimension != self.scope.units[unknown].dimension:
            raise AlgebraError(
                f"the column is in {column.unit.text or 'pure numbers'}; correct or remove unit:"
            )
        texts = list(entry.at.values()) if isinstance(entry.at, dict) else listed(entry.at)
        try:
            at = [self.scope.valued(self.scope.expression(text)) for text in texts]
        except AlgebraError as error:
            raise AlgebraError(f"at: {error}") from None
        if any(unknown in place.names for place in at):
            raise AlgebraError(f"the table cannot be read at {unknown} itself")
        names = list(entry.at) if isinstance(entry.at, dict) else []
        return Calculation(as_method(self.scope.lookup(entry.lookup, at, names)))

    def _relation(self, unknown: str, entry: MethodEntry, balanced: bool) -> Calculation:
        family_name, dot, key = entry.relation.rpartition(".")
        if not dot:
            raise AlgebraError("write the relation as family.name, after its file in templates/relations")
        family = self.family(family_name)
        if key not in family.relations:
            cure = suggest(key, family.relations) or f"; it has {', '.join(family.relations)}"
            raise AlgebraError(f"{family_name} has no relation '{key}'{cure}")
        relation = family.relations[key]
        bound = self._bind(unknown, relation, family, entry, balanced)
        law = substitute(relation.formula, bound)
        method: Solved | Bracketed
        if (
            isinstance(relation.method, Bracketed)
            and bound[relation.gives] == name(unknown)
            and not entry.between
        ):
            low, high = (substitute(end, bound) for end in (relation.method.low, relation.method.high))
            method = Bracketed(unknown, law, low, high)
        else:
            method = self._method(unknown, [law], entry)
        if relation.limit and isinstance(method, Solved):
            when, there = (substitute(expr, bound) for expr in relation.limit)
            if unknown not in when.names:
                at_limit = self.deriver.solved(unknown, [there], (), entry.root, "")
                method = replace(method, limit=(when, at_limit))
        conditions = [substitute(condition, bound) for condition in relation.range]
        valid = tuple((each, f"{to_text(each)} (the range of {entry.relation})") for each in conditions)
        return Calculation(replace(method, relation=relation.title), (), valid, family)

    def _bind(
        self, unknown: str, relation: Relation, family: Family, entry: MethodEntry, balanced: bool
    ) -> dict[str, Expr]:
        """What each of the relation's symbols stands for in the problem."""
        parts = (relation.formula, *relation.range, *(relation.limit or ()))
        symbols = dict.fromkeys([*(n for part in parts for n in part.names), *relation.method.uses])
        for symbol in entry.bind.keys() - symbols.keys():
            cure = suggest(symbol, symbols) or f"; it has {', '.join(symbols)}"
            raise AlgebraError(f"the relation has no symbol '{symbol}'{cure}")
        bound = {}
        for symbol in symbols:
            text = entry.bind.get(symbol, unknown if symbol == relation.gives else symbol)
            if symbol not in entry.bind and text not in self.scope.coming:
                raise AlgebraError(
                    f"say what the relation's {symbol} stands for, as in with: {{{symbol}: ...}}"
                )
            try:
                bound[symbol] = self.scope.valued(
                    self.scope.expression(text, family.units[symbol] if balanced else None)
                )
            except AlgebraError as error:
                raise AlgebraError(f"the relation's {symbol}: {error}") from None
        return bound
