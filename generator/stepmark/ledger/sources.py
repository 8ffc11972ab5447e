"""Ties an entry to what its author was looking at, and finds the entries that belong to a sitting now.

An entry's slot says where it was made. Its source says where it counts: with its page, with its scanned
script, with its rows of an answer file, or, for paper in the hand, where it was made.
"""

from collections.abc import Iterator, Mapping

from stepmark.exam.model import Paper, Question, Task
from stepmark.grading import OWN_WORK, RULING
from stepmark.grading.labels import given_names
from stepmark.ledger.boxes import ScannedBox
from stepmark.ledger.entries import Entry, FromFile, FromPage, FromScript, Kind, Slot
from stepmark.ledger.history import History
from stepmark.ledger.model import KeptReading
from stepmark.scanning.model import Copy
from stepmark.students import Script

_SAMPLE = 6  # answers, by which a file's rows are known again
_SAMPLE_LENGTH = 40  # characters of each

Readings = Mapping[tuple[str, str], KeptReading]  # by page and label


def is_about_working(task: Task, name: str) -> bool:
    """Whether an answer under this name is no box's: it is a ruling, or the value used for a given."""
    return name.endswith((RULING, OWN_WORK)) or name in given_names(task)


def nearest_box(boxes: Mapping[str, ScannedBox], question: Question, name: str) -> ScannedBox | None:
    """An item's own box; for one with none, that of its step's value, or else the first of its problem."""
    step = name.removesuffix(RULING).removesuffix(OWN_WORK).removesuffix(".formula")
    if box := boxes.get(f"{question.number}.{name}") or boxes.get(f"{question.number}.{step}"):
        return box
    return next((box for box in boxes.values() if box.areas[0].problem == question.number), None)


def reading_of(readings: Readings, box: ScannedBox) -> KeptReading | None:
    """What the reader made of a box, unless a person has since said that its page is another."""
    reading = readings.get((box.page.id, box.label)) if box.page else None
    return reading if reading and box.copy.has_own_code(box.page_number) else None


def from_scan(
    copy: Copy, boxes: Mapping[str, ScannedBox], readings: Readings, slot: Slot
) -> FromPage | FromScript:
    """The source of an entry for a scanned script: the page beside its row, where there is one."""
    question = next((each for each in copy.paper.questions if each.task.key == slot.task), None)
    box = nearest_box(boxes, question, slot.item) if question else None
    if slot.kind is Kind.OVERRIDE or question is None or box is None or box.page is None:
        return FromScript(copy.id)
    if box.label != f"{question.number}.{slot.item}":
        return FromPage(box.page.id, box.page_number, inked=box.written)
    reading = reading_of(readings, box)
    read_as = box.tick or (reading.text if reading else "")
    return FromPage(box.page.id, box.page_number, box.label, box.written, read_as)


def from_file(script: Script) -> FromFile:
    sample = sorted((label, answer.text[:_SAMPLE_LENGTH]) for label, answer in script.answers.items())
    file = script.place.file.encode(errors="replace").decode() if script.place else ""
    return FromFile(file, tuple(sample[:_SAMPLE]))


def rows_now_on(source: FromFile, paper: str, filed: Mapping[str, Script]) -> str:
    """The paper on which the rows that an entry was made for are now. `filed` has the student's, by paper."""

    def has_them(script: Script) -> bool:
        same = [
            label in script.answers and script.answers[label].text[:_SAMPLE_LENGTH] == text
            for label, text in source.sample
        ]
        return 2 * sum(same) > len(same)

    if paper in filed:
        return paper
    return next((name for name, script in filed.items() if has_them(script)), paper)


def entries_from(
    history: History, copy: Copy, boxes: Mapping[str, ScannedBox], paper: str
) -> Iterator[Entry]:
    """The entries that were made from a copy and from its pages. `paper` is that of the copy's sitting."""
    same_paper = {paper, copy.paper.name, copy.paper.copy_of or paper}
    yield from (entry for entry in history.from_script(copy.id) if entry.slot.paper in same_paper)
    for number, page in copy.pages.items():
        # An earlier scan of this very page keeps its entries. A page that was here by mistake does not.
        codes = ("", copy.printed.page_code(number).text)
        earlier = [each for each in copy.replaced.get(number, ()) if each.found.code in codes]
        for entry in (entry for each in (*earlier, page) for entry in history.from_page(each.id)):
            assert isinstance(entry.source, FromPage)
            if entry.source.number != number:
                continue
            if entry.slot.paper in same_paper or _is_in_the_same_box(entry, copy.paper, boxes):
                yield entry


def _is_in_the_same_box(entry: Entry, paper: Paper, boxes: Mapping[str, ScannedBox]) -> bool:
    """Whether an entry holds when its page moves to another paper.

    What is written in a box does. Points and comments do not, because they were given against another key.
    """
    assert isinstance(entry.source, FromPage)
    box = boxes.get(entry.source.label)
    if entry.slot.kind is not Kind.ANSWER or box is None or box.page_number != entry.source.number:
        return False
    return any(q.number == box.areas[0].problem and q.task.key == entry.slot.task for q in paper.questions)
