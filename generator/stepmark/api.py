"""The public Python API. Its types hold plain values, so that the engine's own can change behind them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from stepmark.commands import amend as amending
from stepmark.commands import build as building
from stepmark.commands import grade as grading
from stepmark.commands.amend import Amended
from stepmark.commands.build import Built
from stepmark.commands.solve import version_stream
from stepmark.grading import ScriptMarks
from stepmark.outputs.results import full_note
from stepmark.problem import model
from stepmark.problem.loading import load
from stepmark.problem.solving import variants

# Values to pin, by name: `{"L": "150 mm"}`. A bare number will do where the unit is SI, or there is none.
Settings = Mapping[str, str | float]


@dataclass(frozen=True)
class Problem:
    """A template with its rubric, checked and solved symbolically."""

    name: str
    title: str
    topics: tuple[str, ...]
    points: float
    _loaded: model.Problem = field(repr=False, compare=False)


@dataclass(frozen=True)
class Variant:
    """One set of numbers and its solution, in SI with temperatures in kelvin."""

    problem: str
    given: Mapping[str, float | bool | str]
    values: Mapping[str, float | bool | str]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Mark:
    """A row of marks.csv."""

    problem: int
    item: str
    answer: str
    expected: str
    verdict: str
    points: float
    possible: float
    note: str
    cause: str = ""


@dataclass(frozen=True)
class Script:
    """One student's marks."""

    student_id: str
    name: str
    total: float
    pending: float
    possible: float
    marks: tuple[Mark, ...]


@dataclass(frozen=True)
class Grades:
    """A class's scripts, and the ids of those who were absent."""

    scripts: tuple[Script, ...]
    absent: tuple[str, ...]
    notices: tuple[str, ...]


def load_problem(problem: str | Path) -> Problem:
    """Load a problem by its name, or from its template's path."""
    loaded = load.load_problem(problem)
    return Problem(loaded.name, loaded.title, loaded.topics, loaded.points, loaded)


def _pinned(problem: Problem | str | Path, settings: Settings | None) -> tuple[model.Problem, variants.Pins]:
    loaded = problem._loaded if isinstance(problem, Problem) else load.load_problem(problem)
    return loaded, variants.read_pins(loaded, {name: str(value) for name, value in (settings or {}).items()})


def _variant(variant: model.Variant) -> Variant:
    return Variant(variant.problem.name, dict(variant.given), dict(variant.values), variant.warnings)


def solve(problem: Problem | str | Path, *, settings: Settings | None = None) -> Variant:
    """Solve the worked example, with `settings` in place of its values."""
    return _variant(variants.example(*_pinned(problem, settings)))


def draw(problem: Problem | str | Path, seed: int | str, *, settings: Settings | None = None) -> Variant:
    """Draw and solve a valid variant: the one that `stepmark solve --seed` prints."""
    loaded, pinned = _pinned(problem, settings)
    return _variant(variants.draw(loaded, version_stream(loaded, str(seed), 0), pinned))


def build(
    exam: str | Path,
    folder: str | Path | None = None,
    *,
    roster: str | Path | None = None,
    versions: int = 0,
    spares: int = 0,
    example: bool = False,
    force: bool = False,
    order_by: str | Sequence[str] = (),
    engine: str | None = None,
    jobs: int | None = None,
) -> Built:
    """Write papers, keys, answer sheets and the record, as `stepmark build` does."""
    return building.build(
        exam,
        folder,
        roster=roster,
        versions=versions,
        spares=spares,
        example=example,
        force=force,
        order_by=order_by,
        engine=engine,
        jobs=jobs,
    )


def amend(
    folder: str | Path, exam: str | Path | None = None, *, engine: str | None = None, bank: bool = False
) -> Amended:
    """Correct the keys from the exam's files as they are now, as `stepmark amend` does."""
    return amending.amend(folder, exam, bank=bank, engine=engine)


def _script(script: ScriptMarks) -> Script:
    marks = tuple(
        Mark(
            question.question.number,
            *(mark.item.name, mark.answer, mark.expected, mark.verdict.value),
            *(mark.points, mark.possible, full_note(mark), mark.cause),
        )
        for question in script.questions
        for mark in question.marks
    )
    student = script.student
    return Script(student.id, student.name, script.total, script.pending, script.possible, marks)


def grade(
    folder: str | Path,
    answers: str | Path | Iterable[str | Path] = (),
    *,
    roster: str | Path | None = None,
    feedback: bool = False,
    pending_zero: bool = False,
    engine: str | None = None,
    jobs: int | None = None,
) -> Grades:
    """Mark the answers, and write the marks and the report into the folder, as `stepmark grade` does."""
    files = [answers] if isinstance(answers, str | Path) else answers
    graded = grading.grade(
        folder, files, roster=roster, feedback=feedback, pending_zero=pending_zero, engine=engine, jobs=jobs
    )
    return Grades(tuple(map(_script, graded.scripts)), tuple(s.id for s in graded.absent), graded.notices)
