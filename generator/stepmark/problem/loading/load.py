"""Loads a problem from its template and rubric, reporting every fault in one run."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from stepmark.algebra.latex import Printer
from stepmark.algebra.parse import parse_condition, parse_expression
from stepmark.algebra.tree import AlgebraError, Expr
from stepmark.errors import Fault, InputError, suggest
from stepmark.problem.loading.calculations import Calculator
from stepmark.problem.loading.derive import Deriver
from stepmark.problem.loading.figures import FigureLoader
from stepmark.problem.loading.givens import Columns, load_givens, load_symbols
from stepmark.problem.loading.library import Library, locate_problem
from stepmark.problem.loading.relations import Constant, load_constant, load_table
from stepmark.problem.loading.rubric import RubricLoader, whole
from stepmark.problem.loading.schema import PartEntry, RubricFile, StepEntry, TemplateFile
from stepmark.problem.loading.scope import Scope
from stepmark.problem.loading.steps import StepLoader
from stepmark.problem.loading.values import ends
from stepmark.problem.loading.yamlfile import Document, read_yaml
from stepmark.problem.model import Kind, Part, Problem, Requirement, Step
from stepmark.problem.presenting.wording import Slot, Wording, read_wording
from stepmark.problem.solving.methods import Lookup
from stepmark.problem.solving.tables import Table


def load_problem(problem: str | Path, library: Library | None = None) -> Problem:
    """Load a problem by its name, or from its template's path. Raises InputError with all that is wrong."""
    name, library = locate_problem(problem, library)
    source = library.need("problem", "templates", name, ".yaml")
    faults: list[Fault] = []
    rubric: tuple[Document, RubricFile] | None = None
    try:
        if rubric_source := library.find("rubrics", name, ".yaml"):
            rubric_document = read_yaml(rubric_source)
            rubric = rubric_document, rubric_document.validate(RubricFile)
    except InputError as error:
        faults += error.faults
    try:
        document = read_yaml(source)
        loaded = _Loader(document, library).load(name, rubric)
    except InputError as error:
        raise InputError([*error.faults, *(rubric[0].faults if rubric else faults)]) from None
    for each in (rubric[0].faults if rubric else [], document.faults):
        faults = sorted(each, key=lambda fault: (fault.place and fault.place.line) or 0) + faults
    if faults:
        raise InputError(faults)
    return loaded


class _Loader:
    def __init__(self, document: Document, library: Library) -> None:
        self.file = file = document.validate(TemplateFile)
        self.library = library
        steps = [name for part in file.parts.values() for name in part.steps]
        self.scope = Scope(document, {*file.constants, *file.given, *file.symbols, *steps})
        self.calculator = Calculator(self.scope, library, Deriver(self.scope))

    def load(self, name: str, rubric: tuple[Document, RubricFile] | None) -> Problem:
        file, scope = self.file, self.scope
        constants, columns = self._constants(), self._columns()
        givens = load_givens(file.given, scope, columns)
        symbols = load_symbols(file.symbols, scope)
        self._cut_tables()
        column_units = {column: scope.units.pop(column) for column in columns}
        loader = StepLoader(scope, self.calculator, symbols)
        snapshots = {}
        for part, entry in file.parts.items():
            for step, step_entry in entry.steps.items():
                loader.load(part, step, step_entry)
                snapshots[step] = self._snapshot()
        tex = {
            each.name: each.tex
            for group in (constants, givens, symbols, loader.steps)
            for each in group.values()
        }
        figures = FigureLoader(scope, self.library, self.calculator.deriver, Printer(tex, scope.variables))
        steps = {
            step.name: self._worded(step, file.parts[step.part].steps[step.name], figures)
            for step in loader.steps.values()
        }
        rubrics = {step.name: whole(step, 1.0) for step in steps.values()}
        if rubric:
            in_rubric = replace(scope, document=rubric[0])
            rubrics = RubricLoader(in_rubric, steps, snapshots, loader.families).load(rubric[1], file)
        steps = {key: replace(step, rubric=rubrics.get(key, step.rubric)) for key, step in steps.items()}
        for family in file.data:
            with scope.at("data", "data"):
                loader.families[family] = self.calculator.family(family)
        parts = {part: self._part(part, entry, steps, figures) for part, entry in file.parts.items()}
        shown = figures.load(file.figure, on_paper=True)
        scope.units.update(column_units)
        return Problem(
            name=name,
            title=file.title,
            topics=tuple(file.topics),
            place=scope.document.place(),
            statement=self._text(file.statement, "statement", on_paper=True),
            figures=shown,
            givens=givens,
            constants=constants,
            symbols=symbols,
            steps=steps,
            parts=parts,
            requirements=(*self._requirements(), *loader.requirements),
            tables=self._printed_tables(steps),
            families=loader.families,
            columns=columns,
        )

    def _snapshot(self) -> Calculator:
        """The names as they stand now, so that a step's mistakes cannot use later steps."""
        now = self.scope
        scope = replace(now, units=dict(now.units), words=dict(now.words), loose=set(now.loose))
        deriver = Deriver(scope, dict(self.calculator.deriver.solutions))
        return replace(
            self.calculator, scope=scope, deriver=deriver, equations=dict(self.calculator.equations)
        )

    def _constants(self) -> dict[str, Constant]:
        constants = {}
        for name in self.file.constants:
            with self.scope.at(f"constant {name}", "constants"):
                self.scope.claim(name)
                constants[name] = constant = load_constant(name, self.library)
                self.scope.define(name, constant.unit)
                self.scope.example[name] = constant.value
                self.scope.stated.add(name)
        return constants

    def _columns(self) -> Columns:
        """The table columns that derived givens and requirements read."""
        places: dict[tuple[str | int, ...], Expr] = {}
        # What does not parse is reported where it is read in earnest.
        for name, entry in self.file.given.items():
            with suppress(AlgebraError):
                places["given", name] = parse_expression(entry.derive)
        for index, text in enumerate(self.file.require):
            with suppress(AlgebraError):
                places["require", index] = parse_condition(text)
        columns = {}
        for path, expr in places.items():
            for part in (part for part in expr.walk() if part.op == "column"):
                with self.scope.at(part.text, *path):
                    table, column = self.calculator.column(part.text)
                    columns[part.text] = partial(table.read, column)
                    self.scope.define(part.text, table.columns[column].unit)
        return columns

    def _cut_tables(self) -> None:
        for name, rows in self.file.tables.items():
            with self.scope.at(f"table {name}", "tables", name):
                table = load_table(name, self.library)
                self.calculator.tables[name] = (
                    table if rows == "all" else table.between(*ends(rows, table.key.unit))
                )

    def _printed_tables(self, steps: dict[str, Step]) -> dict[str, Table]:
        methods = [m for step in steps.values() for m in (step.method, *(a.method for a in step.rubric.also))]
        names = [*self.file.tables, *(method.table.name for method in methods if isinstance(method, Lookup))]
        return {name: self.calculator.tables[name] for name in names if name in self.calculator.tables}

    def _requirements(self) -> list[Requirement]:
        requirements = []
        for index, text in enumerate(self.file.require):
            with self.scope.at("require", "require", index) as place:
                requirements.append(Requirement(self.scope.condition(text), text, place))
        return requirements

    def _text(self, text: str, *path: str, on_paper: bool) -> Wording:
        wording = Wording()
        with self.scope.at(path[-1], *path):
            wording = read_wording(text)
        for piece in wording.walk():
            showing = rf"\{{\{{\s*{piece.name}\b" if isinstance(piece, Slot) else ""
            with self.scope.at(path[-1], *path, showing=showing):
                self.scope.check_piece(piece, on_paper=on_paper)
        return wording

    def _worded(self, step: Step, entry: StepEntry, figures: FigureLoader) -> Step:
        path = ("parts", step.part, "steps", step.name)
        key = "order" if entry.order else "options"
        options = entry.order or entry.options
        return replace(
            step,
            label=self._text(entry.label, *path, "label", on_paper=True),
            why=self._text(entry.why, *path, "why", on_paper=False),
            options={
                each: self._text(text, *path, key, each, on_paper=True) for each, text in options.items()
            },
            figures=figures.load(entry.figure, *path, on_paper=False),
        )

    def _part(self, name: str, entry: PartEntry, steps: Mapping[str, Step], figures: FigureLoader) -> Part:
        with self.scope.at(f"part {name}", "parts", name, "answers"):
            if not name.isalnum() or name in ("format", "points"):
                raise AlgebraError("name a part with letters or digits, such as a")
            for answer in (answer for answer in entry.answers if answer not in entry.steps):
                raise AlgebraError(
                    f"answers: '{answer}' is not a step of this part{suggest(answer, entry.steps)}"
                )
        return Part(
            name=name,
            setup=self._text(entry.setup, "parts", name, "setup", on_paper=True),
            ask=self._text(entry.ask, "parts", name, "ask", on_paper=True),
            steps=tuple(entry.steps),
            answers=tuple(entry.answers) or _ends([steps[step] for step in entry.steps if step in steps]),
            place=self.scope.document.place("parts", name),
            figures=figures.load(entry.figure, "parts", name, on_paper=True),
            space=entry.space,
        )


def _ends(steps: Sequence[Step]) -> tuple[str, ...]:
    """What a part must be asking for: its last step, and each number that leads to no other of its steps."""
    used = {need for step in steps for need in step.needs}
    return tuple(
        step.name
        for step in steps
        if step is steps[-1] or (step.kind is Kind.NUMBER and step.name not in used)
    )
