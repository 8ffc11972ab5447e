"""Composes the data sheet: the constants, table rows, relations and charts that a paper's problems need."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from stepmark.algebra.functions import BESSEL, NoValue
from stepmark.algebra.latex import Printer
from stepmark.errors import InputError
from stepmark.exam.content import DataSheet, FamilyContent, RelationContent, TableContent
from stepmark.exam.model import Exam, Task
from stepmark.problem.loading.relations import Computed, Family, Relation
from stepmark.problem.model import Step
from stepmark.problem.presenting.plots import chart_plot
from stepmark.problem.presenting.working import shown
from stepmark.problem.solving.methods import Bracketed, Method, Solved, columns_read
from stepmark.problem.solving.tables import Column, Table
from stepmark.text import MARK, Fill, Prose
from stepmark.units import tex_number


def data_sheet(exam: Exam, tasks: Iterable[Task]) -> DataSheet:
    """The sheet for some of an exam's tasks, in whatever order a paper has them."""
    wanted = set(tasks)
    return _sheet(exam, tuple(task for entry in exam.entries for task in entry.tasks if task in wanted))


@lru_cache(maxsize=256)
def _sheet(exam: Exam, tasks: tuple[Task, ...]) -> DataSheet:
    problems = [task.problem for task in tasks]
    constants = {name: each for problem in problems for name, each in problem.constants.items()}
    families = _families(exam, tasks)
    with_families = {table.name for family in families for table in family.tables}
    cuts: dict[str, list[tuple[Table, set[str]]]] = {}
    for task in tasks:
        for name, table in task.problem.tables.items():
            anywhere = _columns_read(name, task.problem.steps.values())
            # A table that no step reads is there for a judged step, or as an alternative.
            read = _columns_read(name, task.steps) if anywhere else set(table.columns)
            if read and name not in with_families:
                cuts.setdefault(name, []).append((table, read))
    return DataSheet(
        constants=tuple(
            (Prose(each.label), f"{each.tex} = {shown(each.value, each.unit, exam.decimal, exact=True).tex}")
            for each in constants.values()
        ),
        tables=tuple(table for each in cuts.values() for table in _tables(each, exam.decimal)),
        families=tuple(_family(family, exam.decimal) for family in families),
    )


def _methods(steps: Iterable[Step]) -> list[Method]:
    """Every way to work these steps that earns full credit."""
    return [method for step in steps for method in (step.method, *(a.method for a in step.rubric.also))]


def _columns_read(table: str, steps: Iterable[Step]) -> set[str]:
    return {column for method in _methods(steps) for name, column in columns_read(method) if name == table}


def _families(exam: Exam, tasks: tuple[Task, ...]) -> list[Family]:
    """Each family once: whole if anything asks for that, and else cut to what the printed steps use."""
    families: dict[str, Family] = {}
    for family in (*exam.data, *(each for task in tasks for each in task.problem.families.values())):
        if family.name not in families or not family.trim:
            families[family.name] = family
    methods = _methods(step for task in tasks for step in task.steps)
    titles = {method.relation for method in methods if isinstance(method, Solved | Bracketed)}
    cut = (_trimmed(family, titles) if family.trim else family for family in families.values())
    return [family for family in cut if family.relations or not family.trim]


def _trimmed(family: Family, titles: set[str]) -> Family:
    """The relations with these titles, and the others for the same symbols that a calculator can work."""
    used = [relation for relation in family.relations.values() if relation.title in titles]
    symbols = {relation.gives for relation in used}
    kept = {
        key: relation
        for key, relation in family.relations.items()
        if relation in used
        or (relation.gives in symbols and not any(node.op in BESSEL for node in relation.formula.walk()))
    }
    return replace(
        family,
        relations=kept,
        computed=tuple(table for table in family.computed if any(each in used for each in table.columns)),
        charts=tuple(chart for chart in family.charts if any(each in used for _, each, _ in chart.curves)),
    )


def _cell(column: Column, row: int, decimal: str) -> str:
    return tex_number(column.unit.from_si(column.values[row]), column.figures[row], decimal=decimal)


def _tables(cuts: list[tuple[Table, set[str]]], decimal: str) -> list[TableContent]:
    """A table of two dimensions is printed as a block for each value of its key, and its source once."""
    first = cuts[0][0]
    if not first.blocks:
        return [_table(cuts, decimal)]
    read = {name for _, names in cuts for name in names}
    blocks: dict[float, list[tuple[Table, set[str]]]] = {}
    for table, _ in cuts:
        for at, block in zip(table.key.values, table.blocks, strict=True):
            blocks.setdefault(at, []).append((block, read))
    found = []
    for at in sorted(blocks):
        value = shown(at, first.key.unit, decimal, exact=True)
        fill = Fill(f"{first.key.tex} = {value.tex}", f"{first.key.name} = {value.plain}", math=True)
        title, source = Prose(f"{first.title}, {MARK}", (fill,)), first.source * (at == max(blocks))
        found.append(_table(blocks[at], decimal)._replace(title=title, source=source))
    return found


def _table(cuts: list[tuple[Table, set[str]]], decimal: str) -> TableContent:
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
    return TableContent(
        Prose(first.title), symbols, units, tuple(rows[key] for key in sorted(rows)), first.source
    )


def _family(family: Family, decimal: str) -> FamilyContent:
    printer = Printer(family.tex, decimal=decimal)
    tables = [block for table in family.tables for block in _tables([(table, set(table.columns))], decimal)]
    return FamilyContent(
        title=Prose(family.title),
        note=Prose(family.note),
        relations=tuple(_relation(relation, printer) for relation in family.relations.values()),
        tables=(*tables, *(_computed(each, family, decimal) for each in family.computed)),
        charts=tuple((Prose(chart.title), chart_plot(chart, decimal)) for chart in family.charts),
    )


def _relation(relation: Relation, printer: Printer) -> RelationContent:
    return RelationContent(
        title=Prose(relation.title),
        formula=tuple(printer.pieces(relation.formula)),
        range=tuple(map(printer.tex, relation.range)),
        limit=relation.limit and (printer.tex(relation.limit[0]), printer.tex(relation.limit[1])),
        note=Prose(relation.note),
        source=relation.source,
    )


def _computed(table: Computed, family: Family, decimal: str) -> TableContent:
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
    return TableContent(Prose(table.title), symbols, units, tuple(rows), "")
