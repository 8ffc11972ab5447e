"""Composes the data sheet: the constants, table rows, relations and charts that a paper's problems need."""

from collections.abc import Iterable
from functools import lru_cache

from stepmark.algebra.functions import NoValue
from stepmark.algebra.latex import Printer
from stepmark.errors import InputError
from stepmark.exam.content import DataSheet, FamilySheet, RelationSheet, TableSheet
from stepmark.exam.model import Exam, Task
from stepmark.problem.loading.relations import Computed, Family, Relation
from stepmark.problem.presenting.plots import chart_plot
from stepmark.problem.presenting.working import shown
from stepmark.problem.solving.methods import Lookup
from stepmark.problem.solving.tables import Column, Table
from stepmark.text import Prose
from stepmark.units import tex_number


def data_sheet(exam: Exam, tasks: Iterable[Task]) -> DataSheet:
    """The sheet for some of an exam's tasks, in whatever order a paper has them."""
    wanted = set(tasks)
    return _sheet(exam, tuple(task for entry in exam.entries for task in entry.tasks if task in wanted))


@lru_cache(maxsize=256)
def _sheet(exam: Exam, tasks: tuple[Task, ...]) -> DataSheet:
    problems = [task.problem for task in tasks]
    constants = {name: each for problem in problems for name, each in problem.constants.items()}
    families = {name: each for problem in problems for name, each in problem.families.items()}
    with_families = {table.name for family in families.values() for table in family.tables}
    cuts: dict[str, list[tuple[Table, set[str]]]] = {}
    for problem in problems:
        methods = [
            m for step in problem.steps.values() for m in (step.method, *(a.method for a in step.rubric.also))
        ]
        for name, table in problem.tables.items():
            read = {m.column for m in methods if isinstance(m, Lookup) and m.table.name == name}
            if name not in with_families:
                cuts.setdefault(name, []).append((table, read or set(table.columns)))
    return DataSheet(
        constants=tuple(
            (Prose(each.label), f"{each.tex} = {shown(each.value, each.unit, exam.decimal, exact=True).tex}")
            for each in constants.values()
        ),
        tables=tuple(_table(each, exam.decimal) for each in cuts.values()),
        families=tuple(_family(family, exam.decimal) for family in families.values()),
    )


def _cell(column: Column, row: int, decimal: str) -> str:
    return tex_number(column.unit.from_si(column.values[row]), column.figures[row], decimal=decimal)


def _table(cuts: list[tuple[Table, set[str]]], decimal: str) -> TableSheet:
    """One table from the rows and the columns that several problems need of it."""
    first = cuts[0][0]
    names = [name for name in first.columns if any(name in read for _, read in cuts)]
    rows = {}
    for table, _ in cuts:
        for row, key in enumerate(table.key.values):
            place = r"\text{--}".join(
                _cell(column, row, decimal) for column in (table.key, table.ends) if column
            )
            rows[key] = (place, *(_cell(table.columns[name], row, decimal) for name in names))
    columns = [first.key, *(first.columns[name] for name in names)]
    symbols, units = tuple(each.tex for each in columns), tuple(each.unit.tex for each in columns)
    return TableSheet(
        Prose(first.title), symbols, units, tuple(rows[key] for key in sorted(rows)), first.source
    )


@lru_cache(maxsize=256)
def _family(family: Family, decimal: str) -> FamilySheet:
    printer = Printer(family.tex, decimal=decimal)
    tables = [_table([(table, set(table.columns))], decimal) for table in family.tables]
    return FamilySheet(
        title=Prose(family.title),
        note=Prose(family.note),
        relations=tuple(_relation(relation, printer) for relation in family.relations.values()),
        tables=(*tables, *(_computed(each, family, decimal) for each in family.computed)),
        charts=tuple((Prose(chart.title), chart_plot(chart, decimal)) for chart in family.charts),
    )


def _relation(relation: Relation, printer: Printer) -> RelationSheet:
    return RelationSheet(
        title=Prose(relation.title),
        formula=tuple(printer.pieces(relation.formula)),
        range=tuple(map(printer.tex, relation.range)),
        limit=relation.limit and (printer.tex(relation.limit[0]), printer.tex(relation.limit[1])),
        note=Prose(relation.note),
        source=relation.source,
    )


def _computed(table: Computed, family: Family, decimal: str) -> TableSheet:
    names = [table.over, *(column.gives for column in table.columns)]
    rows = []
    for at in table.rows:
        values = {table.over: at}
        try:
            for column in table.columns:
                values[column.gives] = column.method.compute(values)
        except NoValue as error:
            raise InputError(
                f"relations {family.name}, table '{table.title}' at {at:g}: {error}; drop that row"
            ) from None
        places = [None] + [table.places] * len(table.columns)
        cells = zip(names, places, strict=True)
        rows.append(
            tuple(tex_number(family.units[n].from_si(values[n]), decimal=decimal, places=p) for n, p in cells)
        )
    symbols, units = tuple(family.tex[n] for n in names), tuple(family.units[n].tex for n in names)
    return TableSheet(Prose(table.title), symbols, units, tuple(rows), "")
