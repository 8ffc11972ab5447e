"""Gives everyone an item, drops an item, or overrides one student's mark; and lists or undoes these."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from stepmark.classfiles import Directory
from stepmark.classfiles.tables import listed
from stepmark.commands.folders import open_record
from stepmark.errors import InputError, suggest
from stepmark.exam.model import Task
from stepmark.grading import ItemKey
from stepmark.ledger import Kind, Register, Slot, changing, read_ledger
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
    folder: Path | str,
    *,
    give: Iterable[str] = (),
    drop: Iterable[str] = (),
    override: tuple[str, str, float] | None = None,
    reason: str = "",
    undo: Iterable[int] = (),
) -> tuple[InForce, ...]:
    """Make all of these changes or none, and list the adjustments then in force. `grade` applies them.

    Items are named as `1.T_L` or `heated_wall.T_L`. An override is a student, an item and its points.
    """
    folder, reason = Path(folder), reason.strip()
    register = Register(open_record(folder), read_ledger(folder))
    values: dict[Slot, Value | None] = {}
    numbered = {entry.id: slot for slot in _slots(register) if (entry := register.entry(slot))}
    for number in undo:
        if number not in numbered:
            raise InputError(
                f"no adjustment in force has the number {number}; stepmark adjust {folder} lists them"
            )
        values[numbered[number]] = None
    entries = register.record.exam.entries
    problems = {str(number): entry.tasks for number, entry in enumerate(entries, 1)}
    for kind, other, names in ((Kind.GIVE, Kind.DROP, give), (Kind.DROP, Kind.GIVE, drop)):
        for name in names:
            keys = _find(name, problems, "the exam")
            if register.record.exam.shuffle and len(problems) > 1 and name.partition(".")[0] in problems:
                named = (f"{task}.{item}" for task, item in register.items if item == keys[0][1])
                raise InputError(
                    f"the problems are shuffled, so {name} differs from paper to paper; "
                    f"name the problem, as in {' or '.join(named)}"
                )
            for key in keys:
                if values.get(opposite := Slot(other, "", *key)):
                    raise InputError(f"{name} cannot be both given and dropped; choose one")
                if register.value(opposite):
                    values[opposite] = None
                values[Slot(kind, "", *key)] = {"reason": reason}
    if override:
        values |= _override(register, *override, reason)
    if values:
        _refuse_uneven_pools(register, values)
        with changing(folder) as ledger:
            ledger.add("adjust", values)
            register.take(ledger.entries(register.last))
    return _listing(register)


def _slots(register: Register) -> list[Slot]:
    return [slot for student in ("", *register.seats) for slot, _ in register.in_force(student, *_KINDS)]


def _listing(register: Register) -> tuple[InForce, ...]:
    found = []
    for slot in _slots(register):
        if (entry := register.entry(slot)) and (value := entry.value):
            points, key = value.get("points"), (slot.task, slot.item)
            if slot.kind is Kind.OVERRIDE and (item := register.item_for(slot.student, key)):
                points = overridden(item, value).points
            name = f"{slot.task}.{slot.item}"
            formula = slot._replace(item=f"{slot.item}.formula")
            left = (slot.task, formula.item) in register.items and not register.value(formula)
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
    register: Register, who: str, name: str, points: float, reason: str
) -> dict[Slot, Value | None]:
    match = Directory(register.students).match(who)
    if match.student is None:
        near = suggest(who, register.seats) or "; give an id, a username or an email from the roster"
        raise InputError(match.notice or f"the class has no student {who}{near}")
    id_ = match.student.id
    if not register.present(id_):
        raise InputError(f"{id_} has no answers yet; grade or mark their script first")
    if (paper := register.paper(id_)) is None:
        raise InputError([register.paperless(id_)])
    key = _find(name, {str(q.number): (q.task,) for q in paper.questions}, f"{id_}'s paper")[0]
    item = register.item_for(id_, key) or register.items[key]
    if not reason:
        raise InputError("an override needs a reason, which the student will see; add --reason")
    if register.value(Slot(Kind.DROP, "", *key)):
        raise InputError(f"{name} is dropped for everyone; undo that first")
    value = override_value(item, points_within(item, points, name), reason)
    return register.enrolment(id_) | {Slot(Kind.OVERRIDE, id_, *key): value}


def _refuse_uneven_pools(register: Register, values: Mapping[Slot, Value | None]) -> None:
    """Everyone must be marked out of the same total."""

    def dropped(task: Task) -> float:
        slots = [(Slot(Kind.DROP, "", task.key, item.name), item.points) for item in task.items]
        return sum(points for slot, points in slots if values.get(slot, register.value(slot)))

    touched = {slot.task for slot in values if slot.kind is Kind.DROP}
    for entry in register.record.exam.entries:
        lost = [dropped(task) for task in entry.tasks]
        if touched & {task.key for task in entry.tasks} and not math.isclose(min(lost), max(lost)):
            raise InputError(
                f"that would mark students out of different totals, by whether they drew {entry.name}; "
                "use --give, or drop items of equal points from each problem in one command"
            )
