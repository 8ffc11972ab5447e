"""The outcome of grading a class, and the spreadsheets that hold it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain
from pathlib import Path

from stepmark.classfiles import csv_bytes
from stepmark.exam.model import Record
from stepmark.grading import Mark, QuestionMarks, ScriptMarks
from stepmark.grading.totals import grade_of
from stepmark.ledger.changes import Changed, adjusted
from stepmark.ledger.waiting import Waiting
from stepmark.reports.analysis import Analysis
from stepmark.students import Student

Row = list[str | int | float | None]


@dataclass(frozen=True)
class Graded:
    """A class's marks. `students` is the whole class in order; those with no script are `absent`."""

    record: Record
    students: tuple[Student, ...]
    scripts: tuple[ScriptMarks, ...]
    changes: tuple[Changed, ...] = ()
    notices: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()
    analysis: Analysis = field(default_factory=Analysis)  # what report.html shows
    waiting: Waiting = field(default_factory=Waiting)  # besides single marks
    fallen: tuple[str, ...] = ()  # the students whose totals are lower than in the run before

    @property
    def absent(self) -> tuple[Student, ...]:
        present = {script.student.id for script in self.scripts}
        return tuple(student for student in self.students if student.id not in present)


# A class has few different points, and rounding is slow.
@lru_cache(maxsize=1024)
def _points(points: float | None) -> float | None:
    return None if points is None else round(float(points), 6)


def grades_csv(graded: Graded) -> bytes:
    """A row for each student, with empty cells for one who was absent."""
    exam = graded.record.exam
    titles = [*(entry.name for entry in exam.entries), "total", "pending", "possible"]
    scripts = {script.student.id: script for script in graded.scripts}
    rows: list[Row] = [["student_id", "name", *titles, *["grade"] * bool(exam.grades)]]
    for student in graded.students:
        cells: list[float | None] = [None] * len(titles)
        if script := scripts.get(student.id):
            for question in () if script.undecided else script.questions:
                cells[question.question.entry] = question.total
            cells[-3:] = None if script.undecided else script.total, script.pending, script.possible
        grade = [grade_of(exam, script) if script else ""] * bool(exam.grades)
        rows.append([student.id, student.name, *map(_points, cells), *grade])
    return csv_bytes(rows)


def full_note(mark: Mark) -> str:
    """The student's note, with what only the instructor sees."""
    if not (mark.doubt or mark.adjustment):
        return mark.note
    more = [
        text for text in (mark.doubt, adjusted(mark)) if text and text.casefold() not in mark.note.casefold()
    ]
    return " ".join([mark.note, *(f"({text})" for text in more)]).strip()


def _counts(script: ScriptMarks, sitting: ScriptMarks, question: QuestionMarks) -> str:
    if script.undecided:
        return "pending"
    if script.resat and script.resat.counted is not sitting:
        return "no"
    if sitting.counts(question):
        return "yes"
    return "pending" if sitting.may_count(question) else "no"


def marks_csv(graded: Graded, entered_by: Mapping[tuple[str, str], str] | None = None) -> bytes:
    """A row for each item of each sitting.

    Where some may not count, two more columns say which do. Where scripts were scanned, another says who
    entered the answer. The cause comes last.
    """
    choice = bool(graded.record.exam.best) or any(script.resat for script in graded.scripts)

    def who(sitting: ScriptMarks, label: str) -> Row:
        return [] if entered_by is None else [entered_by.get((sitting.sitting, label))]

    def rows(script: ScriptMarks, sitting: ScriptMarks) -> Iterator[Row]:
        for question in sitting.questions:
            more = [sitting.paper.name, _counts(script, sitting, question)]
            for mark in question.marks:
                yield [
                    *(script.student.id, question.question.number, mark.item.name),
                    *(mark.answer, mark.expected, mark.verdict.value),
                    *(_points(mark.points), _points(mark.possible), full_note(mark), *more * choice),
                    *who(sitting, mark.label),
                    mark.cause,
                ]

    titles = ["student_id", "problem", "item", "answer", "expected", "verdict", "points", "possible", "note"]
    body = (row for script in graded.scripts for each in script.sittings for row in rows(script, each))
    titles += ["paper", "counts"] * choice + ["entered_by"] * (entered_by is not None) + ["cause"]
    return csv_bytes(chain([titles], body))


def changes_csv(changes: Iterable[Changed]) -> bytes:
    """A row for each mark that has changed."""
    rows: list[Row] = [
        ["student_id", "name", "problem", "item", "before", "after", "verdict_before", "verdict_after", "why"]
    ]
    for each in changes:
        problem, _, item = each.label.partition(".")
        points = _points(each.before), _points(each.after)
        rows.append(
            [
                each.student,
                each.name,
                problem,
                item,
                *points,
                each.verdict_before,
                each.verdict_after,
                each.why,
            ]
        )
    return csv_bytes(rows)
