"""Gives everyone an item, drops an item, or overrides one student's mark; and lists or undoes these."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from stepmark.classfiles import Directory, Match
from stepmark.classfiles.tables import listed
from stepmark.errors import InputError, suggest
from stepmark.exam.model import Task
from stepmark.folder import Folder
from stepmark.grading import ItemKey
from stepmark.ledger import ClassMarks, Kind, Slot, changing, read_ledger
from stepmark.ledger.model import Value
from stepmark.ledger.values import overridden, override_value, points_within

_KINDS = (Kind.GIVE, Kind.DROP, Kind.OVERRIDE)


@dataclass(frozen=True)
class InForce:
    """An adjustment. `number` names it for undoing; only an override has a student and points."""

    number: int
    at: str
    change: str
    item: str
    student: str
    points: float | None
    reason: str
    apart: str = ""  # the same step's formula, where that is an item which this leaves as it was


def adjust(
    folder: Path | str | Folder,
    *,
    give: Iterable[str] = (),
    drop: Iterable[str] = (),
    override: tuple[str, str, float | str] | None = None,
    reason: str = "",
    undo: Iterable[int] = (),
) -> tuple[InForce, ...]:
    """Make all of these changes or none, and list the adjustments then in force. `grade` applies them.

    Items are named as `1.T_L` or `heated_wall.T_L`. An override is a student, an item and its points.
    """
    folder, reason = Folder(folder), reason.strip()
    class_marks = ClassMarks(folder.open(), read_ledger(folder))
    values: dict[Slot, Value | None] = {}
    numbered = {entry.id: slot for slot in _slots(class_marks) if (entry := class_marks.entry(slot))}
    for number in undo:
        if number not in numbered:
            raise InputError(
                f"no adjustment in force has the number {number}; stepmark adjust {folder} lists them"
            )
        values[numbered[number]] = None
    entries = class_marks.record.exam.entries
    problems = {str(number): entry.tasks for number, entry in enumerate(entries, 1)}
    for kind, other, names in ((Kind.GIVE, Kind.DROP, give), (Kind.DROP, Kind.GIVE, drop)):
        for name in names:
            keys = _find(name, problems, "the exam")
            if class_marks.record.exam.shuffle and len(problems) > 1 and name.partition(".")[0] in problems:
                named = (f"{task}.{item}" for task, item in class_marks.items if item == keys[0][1])
                raise InputError(
                    f"the problems are shuffled, so {name} differs from paper to paper; "
                    f"name the problem, as in {' or '.join(named)}"
                )
            for key in keys:
                if values.get(opposite := Slot(other, "", *key)):
                    raise InputError(f"{name} cannot be both given and dropped; choose one")
                if class_marks.value(opposite):
                    values[opposite] = None
                values[Slot(kind, "", *key)] = {"reason": reason}
    if override:
        values |= _override(class_marks, *override, reason)
    if values := {slot: value for slot, value in values.items() if value != class_marks.value(slot)}:
        _refuse_uneven_pools(class_marks, values)
        with changing(folder) as ledger:
            ledger.add("adjust", values)
            class_marks.take(ledger.entries(class_marks.last))
    return _listing(class_marks)


def _slots(class_marks: ClassMarks) -> list[Slot]:
    return [
        slot for student in ("", *class_marks.members) for slot, _ in class_marks.in_force(student, *_KINDS)
    ]


def _listing(class_marks: ClassMarks) -> tuple[InForce, ...]:
    found = []
    for slot in _slots(class_marks):
        if (entry := class_marks.entry(slot)) and (value := entry.value):
            points, key = value.get("points"), (slot.task, slot.item)
            if slot.kind is Kind.OVERRIDE and (item := class_marks.item_for(slot.student, key)):
                points = overridden(item, value).points
            name = f"{slot.task}.{slot.item}"
            formula = slot._replace(item=f"{slot.item}.formula")
            left = (slot.task, formula.item) in class_marks.items and not class_marks.value(formula)
            said = (slot.kind.value, name, slot.student, points, value["reason"])
            found.append(InForce(entry.id, entry.at, *said, f"{name}.formula" if left else ""))
    return tuple(sorted(found, key=lambda each: each.number))


def _find(name: str, problems: Mapping[str, tuple[Task, ...]], where: str) -> list[ItemKey]:
    """The items that a name means. A pool's number means the item in each of its problems that has it."""
    known: dict[str, list[ItemKey]] = {}
    for number, tasks in problems.items():
        for task in tasks:
            for item in task.items:
                for problem in (number, task.key):
                    known.setdefault(f"{problem}.{item.name}", []).append((task.key, item.name))
    if name in known:
        return known[name]
    longer = [each for each in known if each == f"{name}.formula" or each.partition(".")[2] == name]
    cure = f"; did you mean {' or '.join(longer)}?" if longer else suggest(name, known)
    example = f"; name it as in marks.csv, such as {listed(list(known)[:2])}"
    raise InputError(f"{where} has no item {name}{cure or example}")


def _override(
    class_marks: ClassMarks, who: str, name: str, points: float | str, reason: str
) -> dict[Slot, Value | None]:
    # A further sitting is named by its id, as in "41207 (on spare-1)".
    member = class_marks.members.get(who)
    match = Match(member.student) if member else Directory(class_marks.students).match(who)
    if match.student is None:
        near = suggest(who, class_marks.members) or "; give an id, a username or an email from the roster"
        raise InputError(match.notice or f"the class has no student {who}{near}")
    id_ = match.student.id
    if not class_marks.present(id_):
        raise InputError(f"{id_} has no answers yet; grade or mark their script first")
    if (paper := class_marks.paper(id_)) is None:
        raise InputError([class_marks.paperless(id_)])
    key = _find(name, {str(q.number): (q.task,) for q in paper.questions}, f"{id_}'s paper")[0]
    item = class_marks.item_for(id_, key) or class_marks.items[key]
    if not reason:
        raise InputError("an override needs a reason, which the student will see; add --reason")
    if class_marks.value(Slot(Kind.DROP, "", *key)):
        raise InputError(f"{name} is dropped for everyone; undo that first")
    value = override_value(item, points_within(item, _number(points), name), reason)
    return class_marks.enrolment(id_) | {Slot(Kind.OVERRIDE, id_, *key): value}


def _number(points: float | str) -> float:
    """Points are never in the thousands, so a comma is a decimal mark."""
    try:
        return float(points.replace(",", ".") if isinstance(points, str) else points)
    except ValueError:
        raise InputError(f"'{str(points)[:40]}' is not a number of points; write one like 1.5") from None


def _refuse_uneven_pools(class_marks: ClassMarks, values: Mapping[Slot, Value | None]) -> None:
    """Everyone must be marked out of the same total."""

    def dropped(task: Task) -> float:
        slots = [(Slot(Kind.DROP, "", task.key, item.name), item.points) for item in task.items]
        return sum(points for slot, points in slots if values.get(slot, class_marks.value(slot)))

    touched = {slot.task for slot in values if slot.kind is Kind.DROP}
    exam = class_marks.record.exam
    choices = [task for entry in exam.entries if not entry.bonus for task in entry.tasks]
    if exam.choice:
        lost = [dropped(task) for task in choices]
        added = any(slot.kind is Kind.DROP and value for slot, value in values.items())
        if added and not math.isclose(min(lost), max(lost)):
            raise InputError(
                f"the best {exam.best} problems count, so that would cost only those who chose this one; "
                "use --give, or drop items of equal points from each problem in one command"
            )
    for entry in exam.entries:
        lost = [dropped(task) for task in entry.tasks]
        if touched & {task.key for task in entry.tasks} and not math.isclose(min(lost), max(lost)):
            raise InputError(
                f"that would mark students out of different totals, by whether they drew {entry.name}; "
                "use --give, or drop items of equal points from each problem in one command"
            )
