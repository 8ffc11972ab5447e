"""The screen for confirming readings: one item across the class. Nothing sent to it tells of the key."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import Annotated

from pydantic import Field

from stepmark.errors import InputError
from stepmark.grading import ItemKey
from stepmark.ledger import ClassMarks, NewEntry, Sitting
from stepmark.ledger.entries import Written
from stepmark.ledger.readings import NumberBox, audited_reading, boxes_on
from stepmark.ledger.recording import marked
from stepmark.markpage.edits import Form, Text, digest
from stepmark.markpage.marking_progress import Json
from stepmark.markpage.number_pictures import number_address
from stepmark.markpage.open_folder import OpenFolder
from stepmark.markpage.scan_pictures import address
from stepmark.text import mathml

MOST_PICTURES = 24


class Screen(Form):
    """The item wanted, or else the next that has anything waiting. `again` asks for these students' boxes."""

    task: str = ""
    item: str = ""
    size: Annotated[int, Field(ge=1, le=MOST_PICTURES)] = MOST_PICTURES
    passed: tuple[tuple[str, str, str], ...] = ()  # the student, task and item of boxes left for later
    again: Annotated[tuple[str, ...], Field(max_length=MOST_PICTURES)] = ()


class Seen(Form):
    """What a person says is in one box. `base` is the version that they were shown."""

    student: str
    base: str
    text: Text


class Screenful(Form):
    """Boxes of one item that a person has looked at."""

    task: str
    item: str
    boxes: Annotated[tuple[Seen, ...], Field(max_length=MOST_PICTURES)]


def _boxes(class_marks: ClassMarks, sittings: Iterable[Sitting]) -> dict[ItemKey, dict[str, NumberBox]]:
    """By item and sitting. A page of which a second copy is in the queue may yet be someone else's."""
    found = defaultdict[ItemKey, dict[str, NumberBox]](dict)
    for sitting in sittings:
        for each in boxes_on(class_marks, sitting.copy) if sitting.copy else ():
            if each.box.settled:
                found[each.field.task, each.field.item][sitting.name] = each
    return found


def _version(each: NumberBox) -> str:
    """Changes when anyone enters an answer, or when the picture is another."""
    ids = [entry.id for entry in each.entered.standing]
    return digest(ids, each.box.page and each.box.page.id, each.by == "person")


def _unread(each: NumberBox) -> bool:
    """Whether there is ink but no reading, so that confirming would make a blank of it."""
    return not (each.by or each.text or each.box.empty)


def _doubtful_first(each: NumberBox) -> tuple[bool, bool, float]:
    return not _unread(each), each.box.empty, each.reading.confidence if each.reading else 0


def _shown(each: NumberBox) -> Json:
    assert each.box.page and each.sitting
    doubt = each.reading.doubt if each.reading and not each.by else ""
    other = each.reading.other if each.reading and each.by != "person" else ""
    for entry in () if each.by else each.entered.reopened:
        if isinstance(entry.value, Written):
            doubt, other = (
                f"entered as {entry.value.text or 'blank'} before this scan",
                entry.value.text or other,
            )
    return {
        "student": each.sitting.name,
        "base": _version(each),
        "text": each.text,
        "unread": _unread(each),
        "doubt": doubt,
        "other": other,
        "src": number_address(each.box),
        "page": address(each.box.page),
    }


def screen(opened: OpenFolder, wanted: Screen) -> Json:
    """The next screenful, with the counts of what waits, and the pictures that will be wanted after it."""
    class_marks, passed = opened.class_marks, set(wanted.passed)
    boxes = _boxes(class_marks, (each for each in class_marks.every_sitting() if each.sat))
    waiting = {
        key: sorted(
            (e for s, e in boxes[key].items() if (e.audit or not e.by) and (s, *key) not in passed),
            key=_doubtful_first,
        )
        for key in class_marks.items
        if key in boxes
    }
    keys, here = list(waiting), (wanted.task, wanted.item)
    at = keys.index(here) if here in keys else 0
    queue = [each for key in keys[at:] + keys[:at] for each in waiting[key]]
    if wanted.again and here in keys:
        shown = [boxes[here][student] for student in wanted.again if student in boxes[here]]
    else:
        here = (queue[0].field.task, queue[0].field.item) if queue else here
        shown = waiting.get(here, [])[: wanted.size]
    titles = {
        task.key: task.problem.title for entry in class_marks.record.exam.entries for task in entry.tasks
    }
    step = class_marks.items[here].step if shown else None
    return {
        "items": [
            {"task": task, "item": item, "title": titles[task], "waiting": len(some)}
            for (task, item), some in waiting.items()
        ],
        "task": here[0],
        "item": here[1],
        "symbol": mathml(step.tex) if step else "",
        "unit": mathml(step.unit.tex) if step and step.unit.tex else "",
        "boxes": [_shown(each) for each in shown],
        # Which they are is not said, since that would tell the marker that they are right.
        "audit": sum(each.audit for each in shown),
        "soon": [number_address(each.box) for each in queue[len(shown) :][: wanted.size]],
        "unowned": len(class_marks.scans.unowned),
    }


def _entries(class_marks: ClassMarks, screenful: Screenful, stale: list[str]) -> list[NewEntry]:
    key, new = (screenful.task, screenful.item), list[NewEntry]()
    if key not in class_marks.items:
        raise InputError(f"the exam has no item {'.'.join(key)}; load the page again")
    sittings = filter(None, (class_marks.find(seen.student) for seen in screenful.boxes))
    boxes = _boxes(class_marks, sittings)[key]
    for seen in {each.student: each for each in screenful.boxes}.values():
        each, text = boxes.get(seen.student), seen.text.strip()
        if each and each.by == "person" and each.text == text:
            continue
        if each is None or each.sitting is None or seen.base != _version(each):
            stale.append(seen.student)
            continue
        filed = each.sitting.filed_answer(each.box.label)
        value = Written(
            text, filed.text if filed else "", audited_reading(class_marks, each.sitting, each.field)
        )
        new += marked(class_marks, each.sitting, each.field, value)
    return new


def confirm(opened: OpenFolder, screenful: Screenful) -> Json:
    """Enter a screenful at once. A box that someone else has entered meanwhile is left as they made it."""
    stale: list[str] = []
    opened.enter(partial(_entries, screenful=screenful, stale=stale))
    return {"stale": stale}
