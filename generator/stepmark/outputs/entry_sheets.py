"""The sheets that go with issued papers: blank ones to type answers into, and the key in the same form."""

from collections.abc import Iterator
from pathlib import Path

from stepmark.classfiles import EntryRow, csv_bytes, entry_sheet
from stepmark.exam.compose import right_answer
from stepmark.exam.model import Aspect, Item, Paper, Record
from stepmark.folder import Draft, Folder


def _answered(record: Record) -> list[Paper]:
    """Answers on a copy go under its student's id."""
    return [paper for paper in record.papers if not paper.copy_of]


def long_form(record: Record, *, filled: bool) -> bytes:
    """A row for each item of each paper. An unnamed paper stands in for its student."""
    unnamed = any(paper.student is None for paper in _answered(record))

    def rows() -> Iterator[list[str | int]]:
        yield ["student_id", "problem", "item", "answer", *["paper"] * unnamed]
        for paper in _answered(record):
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


def _blank_sheets(record: Record, folder: Folder) -> dict[Path, bytes]:
    hints = {
        task: [_hint(item) for item in task.items] for entry in record.exam.entries for task in entry.tasks
    }
    rows = []
    for paper in _answered(record):
        boxes = tuple(
            (question.label(item), hint)
            for question in paper.questions
            for item, hint in zip(question.task.items, hints[question.task], strict=True)
        )
        student = paper.student
        rows.append(
            EntryRow(student.id, student.name, "", boxes) if student else EntryRow("", "", paper.name, boxes)
        )
    return {folder.blank_csv: long_form(record, filled=False), folder.blank_xlsx: entry_sheet(rows)}


def draft_entry_sheets(record: Record, earlier: Record | None, folder: Folder, draft: Draft) -> list[str]:
    """Make the blank sheets afresh. One typed into since the `earlier` record is kept, with a notice."""
    untouched = _blank_sheets(earlier, folder) if earlier else {}
    notices = []
    for path, data in _blank_sheets(record, folder).items():
        target = path
        if earlier and path.is_file() and path.read_bytes() != untouched[path]:
            if data == untouched[path]:
                continue
            target = next(other for other in folder.alternatives(path) if not other.exists())
            notices.append(f"{path} may hold answers, so it is kept; the new blank sheet is {target.name}")
        draft.write(draft.counterpart(target, folder), data)
    return notices
