"""The sheets that go with issued papers: blank ones to type answers into, and the key in the same form."""

from collections.abc import Iterator

from stepmark.classfiles import EntryRow, csv_bytes, entry_sheet
from stepmark.exam.compose import right_answer
from stepmark.exam.model import Aspect, Item, Record

BLANK_CSV = "answers-blank.csv"
BLANK_XLSX = "answers-blank.xlsx"
KEY_CSV = "key.csv"


def long_form(record: Record, *, filled: bool) -> bytes:
    """A row for each item of each paper. An unnamed paper stands in for its student."""
    unnamed = any(paper.student is None for paper in record.papers)

    def rows() -> Iterator[list[str | int]]:
        yield ["student_id", "problem", "item", "answer", *["paper"] * unnamed]
        for paper in record.papers:
            last = ["" if paper.student else paper.name] * unnamed
            for question in paper.questions:
                for item in question.task.items:
                    answer = right_answer(record.exam, question, item) if filled else ""
                    yield [paper.name, question.number, item.name, answer, *last]

    return csv_bytes(rows())


def _hint(item: Item) -> str:
    if item.aspect is Aspect.JUDGED:
        return f"points of {round(item.points, 3):g}"
    return item.step.unit.plain if item.aspect is Aspect.VALUE else ""


def blank_sheets(record: Record) -> dict[str, bytes]:
    """The blank sheets, by file name."""
    hints = {
        task: [_hint(item) for item in task.items] for entry in record.exam.entries for task in entry.tasks
    }
    rows = []
    for paper in record.papers:
        boxes = tuple(
            (question.label(item), hint)
            for question in paper.questions
            for item, hint in zip(question.task.items, hints[question.task], strict=True)
        )
        student = paper.student
        rows.append(
            EntryRow(student.id, student.name, "", boxes) if student else EntryRow("", "", paper.name, boxes)
        )
    return {BLANK_CSV: long_form(record, filled=False), BLANK_XLSX: entry_sheet(rows)}
