"""Loads a problem from its template and rubric, reporting every fault in one run."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from stepmark.algebra.latex import Printer
from stepmark.algebra.tree import AlgebraError, Expr, node
from stepmark.errors import Fault, InputError, suggest
from stepmark.problem.loading.calculations import Calculator
from stepmark.problem.loading.derive import Deriver
from stepmark.problem.loading.figures import FigureLoader
from stepmark.problem.loading.givens import load_givens, load_symbols
from stepmark.problem.loading.library import Library, locate_problem
from stepmark.problem.loading.lookups import Shelf, load_table
from stepmark.problem.loading.measures import measured
from stepmark.problem.loading.relations import Constant, load_constant
from stepmark.problem.loading.rubric import RubricLoader, whole
from stepmark.problem.loading.schema import PartEntry, RubricFile, StepEntry, TemplateFile
from stepmark.problem.loading.scope import Scope
from stepmark.problem.loading.splitting import split_rubric, split_template
from stepmark.problem.loading.steps import StepLoader
from stepmark.problem.loading.systems import first_entry
from stepmark.problem.loading.values import ends
from stepmark.problem.loading.yamlfile import Document, read_yaml
from stepmark.problem.model import Alternative, Given, Kind, Measure, Part, Problem, Requirement, Step
from stepmark.problem.presenting.wording import Slot, Wording, read_wording
from stepmark.problem.solving.methods import columns_read
from stepmark.problem.solving.tables import Table
from stepmark.problem.solving.tolerance import DEFAULT_TOLERANCE
from stepmark.text.chemistry import plain_chemistry


def load_problem(
    problem: str | Path, library: Library | None = None, tolerance: float = DEFAULT_TOLERANCE
) -> Problem:
    """Load a problem by its name, or from its template's path. Raises InputError with all that is wrong.

    `tolerance` is the exam's, which its results are printed finely enough to meet.
    """
    name, library = locate_problem(problem, library)
    source = library.need("problem", "templates", name, ".yaml")
    faults: list[Fault] = []
    rubric: tuple[Document, RubricFile] | None = None
    try:
        if rubric_source := library.find("rubrics", name, ".yaml"):
            rubric_document = read_yaml(rubric_source)
            split_rubric(rubric_document)
            rubric = rubric_document, rubric_document.validate(RubricFile)
    except InputError as error:
        faults += error.faults
    try:
        document = read_yaml(source)
        loaded = _Loader(document, library).load(name, rubric, tolerance)
    except InputError as error:
        raise InputError([*error.faults, *(rubric[0].faults if rubric else faults)]) from None
    for each in (rubric[0].faults if rubric else [], document.faults):
        faults = sorted(each, key=lambda fault: (fault.place and fault.place.line) or 0) + faults
    if faults:
        raise InputError(faults)
    return loaded


class _Loader:
    def __init__(self, document: Document, library: Library) -> None:
        self.systems = split_template(document)
        self.file = file = document.validate(TemplateFile)
        self.library = library
        steps = [name for part in file.parts.values() for name in part.steps]
        # Derived givens and requirements read whole tables; steps read the rows that are printed.
        self.whole = Shelf(library)
        self.scope = Scope(document, {*file.constants, *file.given, *file.symbols, *steps}, shelf=self.whole)
        self.scope.first_rules = library.has_first_rules
        self.calculator = Calculator(self.scope, Shelf(library), Deriver(self.scope))

    def load(self, name: str, rubric: tuple[Document, RubricFile] | None, tolerance: float) -> Problem:
        file, scope = self.file, self.scope
        constants = self._constants()
        givens = load_givens(file.given, scope)
        symbols = load_symbols(file.symbols, scope)
        self._cut_tables()
        scope.shelf = self.calculator.shelf
        loader = StepLoader(scope, self.calculator, symbols)
        self.calculator.bounds = {each.name: each.between for each in symbols.values() if each.between}
        self._check_derived(givens)
        snapshots = self._steps(loader)
        tex = {
            each.name: each.tex
            for group in (constants, givens, symbols, loader.steps)
            for each in group.values()
        }
        figures = FigureLoader(scope, self.library, self.calculator.deriver, Printer(tex, scope.variables))
        unworded = StepEntry.model_validate({})
        steps = {
            step.name: self._worded(step, file.parts[step.part].steps.get(step.name, unworded), figures)
            for step in loader.steps.values()
        }
        rubrics = {step.name: whole(step, 1.0) for step in steps.values() if step.name in snapshots}
        notation = {}
        if rubric:
            in_rubric = replace(scope, document=rubric[0])
            marking = RubricLoader(in_rubric, steps, snapshots, loader.families, loader.measures)
            rubrics, notation = marking.load(rubric[1], file), marking.notation(rubric[1])
        steps = {key: replace(step, rubric=rubrics.get(key, step.rubric)) for key, step in steps.items()}
        for key, ways in loader.ways.items():
            if key in steps:
                also = (*steps[key].rubric.also, *(Alternative(way, Wording()) for way in ways))
                steps[key] = replace(steps[key], rubric=replace(steps[key].rubric, also=also))
        # Papers that the first release issued keep the intervals that their keys printed.
        stated = dict.fromkeys(steps if scope.first_rules else (), Measure.SIZE) | loader.measures
        steps = measured(steps, givens, scope.example, stated, tolerance)
        for family in file.data:
            with scope.at("data", "data"):
                loader.families[family] = replace(self.calculator.family(family), trim=False)
        parts = {part: self._part(part, entry, steps, figures) for part, entry in file.parts.items()}
        shown = figures.load(file.figure, on_paper=True)
        scope.shelf = self.whole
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
            notation=notation,
            warnings=tuple(dict.fromkeys(scope.warnings)),
            systems_share_tolerance=not self.library.has_earlier_rules,
        )

    def _check_derived(self, givens: Mapping[str, Given]) -> None:
        for name, given in givens.items():
            with self.scope.at(f"given {name}", "given", name) as place:
                if given.derive:
                    self.scope.check_revolutions(
                        node("=", Expr("name", text=name), given.derive), name, place
                    )

    def _steps(self, loader: StepLoader) -> dict[str, Calculator]:
        """Load the steps. Returns, for each that the author wrote, the names as they stood just after it."""
        snapshots = {}
        for part, entries in ((part, entry.steps) for part, entry in self.file.parts.items()):
            for step, entry in entries.items():
                system = tuple(each for each in self.systems.get(step, ()) if each in entries)
                if system[:1] == (step,):
                    loader.open_system(part, {each: entries[each] for each in system})
                    entry = first_entry(system, [entries[each] for each in system])
                loader.load(part, step, entry, system)
                snapshots[step] = self._snapshot()
        self.scope.looked_up = {}
        return snapshots

    def _snapshot(self) -> Calculator:
        """The names as they stand now, so that a step's mistakes cannot use later steps."""
        now = self.scope
        scope = replace(now, units=dict(now.units), words=dict(now.words), loose=set(now.loose))
        scope.looked_up = dict(now.looked_up)
        deriver = Deriver(
            scope, dict(self.calculator.deriver.solutions), dict(self.calculator.deriver.stated)
        )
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

    def _cut_tables(self) -> None:
        for name, rows in self.file.tables.items():
            with self.scope.at(f"table {name}", "tables", name):
                table = load_table(name, self.library)
                self.calculator.shelf.tables[name] = (
                    table if rows == "all" else table.between(*ends(rows, table.key.unit))
                )

    def _printed_tables(self, steps: dict[str, Step]) -> dict[str, Table]:
        methods = [m for step in steps.values() for m in (step.method, *(a.method for a in step.rubric.also))]
        names = [*self.file.tables, *(name for method in methods for name, _ in sorted(columns_read(method)))]
        tables = self.calculator.shelf.tables
        return {name: tables[name] for name in names if name in tables}

    def _requirements(self) -> list[Requirement]:
        requirements = []
        for index, text in enumerate(self.file.require):
            with self.scope.at("require", "require", index) as place:
                requirements.append(Requirement(self.scope.condition(text), text, place))
        return requirements

    def _text(self, text: str, *path: str, on_paper: bool) -> Wording:
        wording = Wording()
        with self.scope.at(path[-1], *path):
            wording = read_wording(plain_chemistry(text))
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
            steps=tuple(step.name for step in steps.values() if step.part == name),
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
        if step is steps[-1]
        or step.name in steps[-1].system
        or (step.kind is Kind.NUMBER and step.name not in used)
    )
