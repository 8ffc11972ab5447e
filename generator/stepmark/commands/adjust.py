"""Gives everyone an item, drops an item, or overrides one student's mark; and lists or undoes these."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from stepmark.classfiles import Directory
from stepmark.classfiles.tables import listed
from stepmark.errors import InputError, suggest
from stepmark.exam.model import Task
from stepmark.folder import Folder
from stepmark.grading import ItemKey
from stepmark.ledger import ClassMarks, Entry, Field, Kind, NewEntry, Sitting, Slot, changing, read_ledger
from stepmark.ledger.entries import Reason, SetMark
from stepmark.ledger.recording import author_named, marked, withdrawal
from stepmark.ledger.resting import resting
from stepmark.ledger.values import overridden, points_within

_Changes = dict[Slot, Reason | None]  # to what is given and dropped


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
    resting: bool = False  # an override whose script, or rows, are with no student now


def adjust(
    folder: Path | str | Folder,
    *,
    give: Iterable[str] = (),
    drop: Iterable[str] = (),
    override: tuple[str, str, float | str] | None = None,
    reason: str = "",
    undo: Iterable[int] = (),
    author: str | None = None,
) -> tuple[InForce, ...]:
    """Make all of these changes or none, and list the adjustments then in force. `grade` applies them.

    Items are named as `1.T_L` or `heated_wall.T_L`. An override is a student, an item and its points.
    """
    folder, reason, author = Folder(folder), reason.strip(), author_named(author)
    give, drop, undo = list(give), list(drop), list(undo)
    record = folder.open()
    if not (give or drop or override or undo):
        return _listing(ClassMarks(record, read_ledger(folder, record)))
    # The changes are worked out while other writers are kept out, so that they replace all that stands.
    with changing(folder, record) as ledger:
        contents = ledger.contents()
        class_marks = ClassMarks(record, contents)
        changes, new = _undoing(class_marks, undo, folder)
        _give_and_drop(class_marks, changes, give, drop, reason)
        _refuse_uneven_pools(class_marks, changes)
        new += [each for slot, value in changes.items() for each in class_marks.history.decide(slot, value)]
        if override:
            new += _override(class_marks, *override, reason)
        ledger.add(new, author=author, via="adjust")
        class_marks.take(ledger.entries(contents.entries[-1].number if contents.entries else 0))
    return _listing(class_marks)


def _undoing(class_marks: ClassMarks, numbers: list[int], folder: Folder) -> tuple[_Changes, list[NewEntry]]:
    """The gifts and drops that go, and the entries that withdraw overrides."""
    in_force = {entry.number: entry for entry, _ in _in_force(class_marks)}
    changes, withdrawals = _Changes(), []
    for number in dict.fromkeys(numbers):
        if (entry := in_force.get(number)) is None:
            raise InputError(
                f"no adjustment in force has the number {number}; stepmark adjust {folder} lists them"
            )
        if entry.slot.kind is Kind.OVERRIDE:
            withdrawals.append(withdrawal(entry))
        else:
            changes[entry.slot] = None
    return changes, withdrawals


def _give_and_drop(
    class_marks: ClassMarks, changes: _Changes, give: list[str], drop: list[str], reason: str
) -> None:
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
            for task, item in keys:
                opposite = Slot(other, task=task, item=item)
                if changes.get(opposite):
                    raise InputError(f"{name} cannot be both given and dropped; choose one")
                changes[opposite] = None
                changes[Slot(kind, task=task, item=item)] = Reason(reason)


def _in_force(class_marks: ClassMarks) -> list[tuple[Entry, Sitting | None]]:
    """Each adjustment, oldest first; an override with its sitting, unless it has lost that."""
    found: list[tuple[Entry, Sitting | None]] = []
    for kind in (Kind.GIVE, Kind.DROP):
        found += [(entry, None) for entry, _ in class_marks.history.each(kind, Reason)]
    for sitting in class_marks.every_sitting():
        found += [(entry, sitting) for entry in sitting.work.entries() if entry.slot.kind is Kind.OVERRIDE]
    found += [(entry, None) for entry in resting(class_marks) if entry.slot.kind is Kind.OVERRIDE]
    return sorted(found, key=lambda each: each[0].number)


def _listing(class_marks: ClassMarks) -> tuple[InForce, ...]:
    in_force, found = _in_force(class_marks), []
    adjusted = {(entry.slot.kind, entry.slot.task, entry.slot.item, sitting) for entry, sitting in in_force}
    for entry, sitting in in_force:
        kind, student, _, task, item = entry.slot
        value, points = entry.value, None
        assert isinstance(value, Reason | SetMark)
        if isinstance(value, SetMark):
            now = class_marks.item_for(sitting, (task, item)) if sitting else None
            points = overridden(now, value).points if now else value.points
        formula = f"{item}.formula"
        is_apart = (task, formula) in class_marks.items and (kind, task, formula, sitting) not in adjusted
        said = (kind.value, f"{task}.{item}", sitting.name if sitting else student, points, value.reason)
        found.append(
            InForce(
                entry.number,
                entry.at,
                *said,
                f"{task}.{formula}" if is_apart else "",
                bool(student and not sitting),
            )
        )
    return tuple(found)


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


def _sitting(class_marks: ClassMarks, who: str) -> Sitting:
    """The sitting that a student's id, username or email means, or a name such as "41207 (on spare-1)"."""
    if sitting := class_marks.find(who):
        return sitting
    match = Directory(class_marks.students).match(who)
    if match.student and (sitting := class_marks.find(match.student.id)):
        return sitting
    near = suggest(who, class_marks.to_mark()) or "; give an id, a username or an email from the roster"
    raise InputError(match.notice or f"the class has no student {who}{near}")


def _override(
    class_marks: ClassMarks, who: str, name: str, points: float | str, reason: str
) -> list[NewEntry]:
    sitting = _sitting(class_marks, who)
    if not sitting.sat:
        raise InputError(f"{sitting.name} has no answers yet; grade or mark their script first")
    if (paper := sitting.paper) is None:
        raise InputError([class_marks.paperless(sitting)])
    key = _find(name, {str(q.number): (q.task,) for q in paper.questions}, f"{sitting.name}'s paper")[0]
    item = class_marks.item_for(sitting, key) or class_marks.items[key]
    if not reason:
        raise InputError("an override needs a reason, which the student will see; add --reason")
    if key in class_marks.for_everyone(Kind.DROP):
        raise InputError(f"{name} is dropped for everyone; undo that first")
    value = SetMark(points_within(item, _number(points), name), item.points, reason)
    return marked(class_marks, sitting, Field(Kind.OVERRIDE, *key), value)


def _number(points: float | str) -> float:
    """Points are never in the thousands, so a comma is a decimal mark."""
    try:
        return float(points.replace(",", ".") if isinstance(points, str) else points)
    except ValueError:
        raise InputError(f"'{str(points)[:40]}' is not a number of points; write one like 1.5") from None


def _refuse_uneven_pools(class_marks: ClassMarks, changes: _Changes) -> None:
    """Everyone must be marked out of the same total, whether drops are added or taken back."""
    exam, before = class_marks.record.exam, set(class_marks.for_everyone(Kind.DROP))
    drops = {(slot.task, slot.item): value for slot, value in changes.items() if slot.kind is Kind.DROP}
    taken_back = {key for key, reason in drops.items() if reason is None}
    after = (before | drops.keys()) - taken_back
    touched = {task for task, _ in before ^ after}

    def is_left_uneven(tasks: Sequence[Task]) -> bool:
        lost = [sum(item.points for item in task.items if (task.key, item.name) in after) for task in tasks]
        return any(task.key in touched for task in tasks) and not math.isclose(min(lost), max(lost))

    cure = "use --give, or drop items of equal points from each problem in one command"
    if after < before:
        cure = "undo the drops from the other problems in the same command"
    choices = [task for entry in exam.entries if not entry.bonus for task in entry.tasks]
    if exam.choice and is_left_uneven(choices):
        raise InputError(
            f"the best {exam.best} problems count, so that would cost only those who chose this one; {cure}"
        )
    for entry in exam.entries:
        if is_left_uneven(entry.tasks):
            raise InputError(
                f"that would mark students out of different totals, by whether they drew {entry.name}; {cure}"
            )
