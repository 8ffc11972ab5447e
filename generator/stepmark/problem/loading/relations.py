"""Named relations and constants: formulas kept as data, each with its range of validity and its source."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from stepmark.algebra.tree import AlgebraError, Expr
from stepmark.errors import InputError, Place, suggest
from stepmark.problem.loading.library import Library, Source, read_source
from stepmark.problem.loading.lookups import load_table
from stepmark.problem.loading.relation_schema import (
    ChartEntry,
    ComputedEntry,
    ConstantsFile,
    FamilyFile,
    RelationEntry,
)
from stepmark.problem.loading.scope import AlreadyReported, Scope, symbol_of, unit_of
from stepmark.problem.loading.values import ends, grid, read_value
from stepmark.problem.loading.yamlfile import read_yaml
from stepmark.problem.presenting.wording import read_wording
from stepmark.problem.solving.methods import Bracketed, Solved
from stepmark.problem.solving.tables import Table
from stepmark.units import Unit, UnitError, read_quantity

FOLDER = "templates/relations"


@dataclass(frozen=True)
class Constant:
    """A physical constant, with the one value that the data sheet prints."""

    name: str
    tex: str
    unit: Unit
    value: float
    label: str


@dataclass(frozen=True)
class Relation:
    """A formula in its family's symbols. `method` computes the symbol that it `gives`."""

    title: str
    formula: Expr
    gives: str
    method: Solved | Bracketed
    limit: tuple[Expr, Expr] | None
    range: tuple[Expr, ...]
    note: str
    source: str


@dataclass(frozen=True)
class Computed:
    """A table of relations at chosen values of one symbol."""

    title: str
    over: str
    rows: tuple[float, ...]
    columns: tuple[Relation, ...]
    places: int


@dataclass(frozen=True)
class Scale:
    """A chart's axis, with its ends in SI."""

    label: str
    unit: Unit
    low: float
    high: float


@dataclass(frozen=True)
class Chart:
    """Curves against one symbol: each a label, a relation, and what its other symbols stand for."""

    title: str
    over: str
    x: Scale
    y: Scale
    curves: tuple[tuple[str, Relation, Mapping[str, Expr]], ...]


@dataclass(frozen=True, eq=False)
class Family:
    """Relations that the data sheet prints together, so that choosing among them is the student's work."""

    name: str
    title: str
    note: str
    tex: Mapping[str, str]
    units: Mapping[str, Unit]
    relations: Mapping[str, Relation]
    tables: tuple[Table, ...]
    computed: tuple[Computed, ...]
    charts: tuple[Chart, ...]
    trim: bool


def load_constant(name: str, library: Library) -> Constant:
    """A constant from the nearest constants.yaml that has it."""
    # Each is stored apart, because an instructor's file adds to the bank's instead of hiding it.
    key = f"{FOLDER}/constants.yaml#{name}"
    paths = [folder / FOLDER / "constants.yaml" for folder in library.folders]
    sources: list[Source] = (
        [library.found[key]] if key in library.found else [read_source(p) for p in paths if p.is_file()]
    )
    known: list[str] = []
    for source in sources:
        scope = Scope(read_yaml(source))
        entries = scope.document.validate(ConstantsFile).constants
        known += entries
        if name in entries:
            with scope.at(f"constant {name}", "constants", name):
                value, unit = read_quantity(entries[name].value)
                tex, label = symbol_of(name, entries[name].tex), _text(entries[name].label)
                if not scope.document.faults:
                    library.found[key] = source
                    return Constant(name, tex, unit, unit.to_si(value), label)
            raise InputError(scope.document.faults)
    raise InputError(
        f"unknown constant '{name}'" + (suggest(name, known) or f"; add it to {FOLDER}/constants.yaml")
    )


def load_family(name: str, library: Library, place: Place | None = None) -> Family:
    """Load a file of relations, and check the dimensions of each."""
    scope = Scope(read_yaml(library.need("family of relations", FOLDER, name, ".yaml", place)))
    file = scope.document.validate(FamilyFile)
    scope.coming.update(file.symbols)
    tex, relations, tables, computed, charts = {}, {}, [], [], []
    for symbol, entry in file.symbols.items():
        with scope.at(f"symbol {symbol}", "symbols", symbol):
            scope.claim(symbol)
            tex[symbol] = symbol_of(symbol, entry.tex)
            scope.define(symbol, unit_of(entry))
    for key, relation in file.relations.items():
        with scope.at(f"relation {key}", "relations", key):
            relations[key] = _relation(relation, scope)
    for key in ("title", "note"):
        with scope.at(key, key):
            _text(getattr(file, key))
    for table in file.tables:
        with scope.at("tables", "tables"):
            tables.append(load_table(table, library))
    for index, each in enumerate(file.computed):
        with scope.at("computed table", "computed", index):
            computed.append(_computed(each, file, relations, scope))
    for index, chart in enumerate(file.charts):
        with scope.at("chart", "charts", index):
            charts.append(_chart(chart, file, relations, scope))
    if scope.document.faults:
        raise InputError(scope.document.faults)
    return Family(
        name,
        file.title,
        file.note,
        tex,
        scope.units,
        relations,
        tuple(tables),
        tuple(computed),
        tuple(charts),
        file.trim,
    )


def _text(markdown: str) -> str:
    if read_wording(markdown).pieces not in ((), (markdown.strip(),)):
        raise AlgebraError("text here is the same for every variant; remove the {{ }} or {% %}")
    return markdown


def _relation(entry: RelationEntry, scope: Scope) -> Relation:
    formula = scope.valued(scope.equation(entry.formula))
    if not formula.names:
        raise AlgebraError("the formula holds no symbol; write it like f = 64/Re")
    gives = scope.exists(entry.gives or formula.args[0].text or formula.names[0])

    def explicit(equation: Expr) -> Solved:
        left, right = equation.args
        if left.text != gives or gives in right.names:
            raise AlgebraError(
                f"write the formula as {gives} = ..., or add between: and gives: for a numeric root"
            )
        return Solved(gives, (equation,), (right,))

    limit = (scope.condition(entry.limit.when), scope.equation(entry.limit.formula)) if entry.limit else None
    method: Solved | Bracketed
    if entry.between:
        low, high = (scope.expression(end, scope.units[gives]) for end in entry.between)
        method = Bracketed(gives, formula, low, high)
    else:
        method = Solved(
            gives, (formula,), explicit(formula).roots, limit=limit and (limit[0], explicit(limit[1]))
        )
    conditions = tuple(map(scope.condition, entry.range))
    return Relation(
        _text(entry.title), formula, gives, method, limit, conditions, _text(entry.note), entry.source
    )


def _named(key: str, file: FamilyFile, relations: Mapping[str, Relation], have: list[str]) -> Relation:
    if key not in file.relations:
        raise AlgebraError(f"unknown relation '{key}'{suggest(key, file.relations)}")
    if key not in relations:
        raise AlreadyReported
    for missing in set(relations[key].method.uses) - set(have):
        raise AlgebraError(f"{key} needs a value for {missing}")
    return relations[key]


def _computed(
    entry: ComputedEntry, file: FamilyFile, relations: Mapping[str, Relation], scope: Scope
) -> Computed:
    unit = scope.units[scope.exists(entry.over)]
    rows = sorted(
        {x for text in entry.rows for x in (grid(text, unit) if " to " in text else [read_value(text, unit)])}
    )
    if len(rows) > 200:
        raise AlgebraError("has more than 200 rows; take a larger step")
    columns: list[Relation] = []
    for key in entry.columns:
        columns.append(_named(key, file, relations, [entry.over, *(column.gives for column in columns)]))
    return Computed(_text(entry.title), entry.over, tuple(rows), tuple(columns), entry.places)


def _along(over: str, symbol: str, text: str, scope: Scope) -> Expr:
    """What a symbol stands for along a curve: a value, or an expression in the chart's variable."""
    unit = scope.units[scope.exists(symbol)]
    try:
        return Expr("number", value=read_value(text, unit))
    except UnitError:
        if over not in re.findall(r"\w+", text):
            raise
    expr = scope.expression(text, unit)
    for other in sorted(set(expr.names) - {over}):
        raise AlgebraError(f"{other} has no value on this chart; write {symbol} in terms of {over} alone")
    return expr


def _chart(entry: ChartEntry, file: FamilyFile, relations: Mapping[str, Relation], scope: Scope) -> Chart:
    curves = []
    for curve in entry.curves:
        fixed = {key: _along(entry.over, key, text, scope) for key, text in curve.bind.items()}
        curves.append(
            (_text(curve.label), _named(curve.relation, file, relations, [entry.over, *fixed]), fixed)
        )
    units = (scope.units[scope.exists(entry.over)], scope.units[curves[0][1].gives])
    x, y = (
        Scale(_text(axis.label), unit, *ends(f"{axis.low} to {axis.high}", unit))
        for axis, unit in zip((entry.x, entry.y), units, strict=True)
    )
    if x.low == x.high or y.low == y.high:
        raise AlgebraError("an axis has no length; give it from: and to:")
    return Chart(_text(entry.title), entry.over, x, y, tuple(curves))
