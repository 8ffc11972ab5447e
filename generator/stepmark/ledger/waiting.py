"""What waits for a person besides single marks: the pile, disputed sittings, and pages that are missing."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from stepmark.classfiles.tables import listed
from stepmark.errors import counted
from stepmark.ledger.class_marks import ClassMarks
from stepmark.ledger.entries import FromPage, Presence, Written
from stepmark.ledger.sittings import Sitting
from stepmark.scanning.model import QUEUED, Copy, State

_WHY = {
    State.UNREAD: "with no readable code",
    State.NO_CODE: "with writing but no code",
    State.OTHER_EXAM: "from another exam",
    State.SECOND_COPY: "scanned or printed twice",
    State.DAMAGED: "damaged in the file",
}
_NAMED = 100  # students, in one line


@dataclass(frozen=True)
class Waiting:
    """In lines for a person. `grade`, `gradebook` and the report all give the same ones."""

    blocking: tuple[str, ...] = ()  # settling these may change totals, so an upload needs --pending
    warnings: tuple[str, ...] = ()

    @property
    def lines(self) -> tuple[str, ...]:
        return (*self.blocking, *self.warnings)


def copy_name(class_marks: ClassMarks, copy: Copy) -> str:
    if sitting := class_marks.sitting_with(copy):
        return sitting.name
    return f"{copy.paper.name} copy {copy.number}" if copy.number else f"part of {copy.paper.name}"


def page_numbers(numbers: list[int]) -> str:
    return f"{'pages' if len(numbers) > 1 else 'page'} {', '.join(map(str, numbers))}"


def disputed(class_marks: ClassMarks) -> list[Sitting]:
    return [sitting for sitting in class_marks.every_sitting() if sitting.dispute]


def _unsorted(class_marks: ClassMarks) -> list[str]:
    scans, lines = class_marks.scans, []
    states = Counter(standing.state for standing in scans.pile.standings.values())
    if queued := sum(states[state] for state in QUEUED):
        kinds = ", ".join(f"{states[state]:,} {_WHY[state]}" for state in QUEUED if states[state])
        lines.append(f"{counted(queued, 'page')} to place or discard ({kinds})")
    if unowned := scans.unowned:
        doubtful = sum(copy.doubtful for copy in unowned)
        among = f", {doubtful:,} with pages missing or out of order" if doubtful else ""
        lines.append(f"{counted(len(unowned), 'script')} to match with a student{among}")
    return lines


def _disputes(class_marks: ClassMarks) -> list[str]:
    return [
        f"{each.student.id}'s script on paper {each.paper_name}: {each.dispute}"
        for each in disputed(class_marks)
    ]


def pile_lines(class_marks: ClassMarks) -> list[str]:
    """What a person has to sort out before every page counts for someone."""
    return [*_unsorted(class_marks), *_disputes(class_marks)]


def waiting(class_marks: ClassMarks) -> Waiting:
    scans, blocking, warnings = class_marks.scans, list[str](), list[str]()
    if unsorted := _unsorted(class_marks):
        line = f"scans that count for nobody yet: {'; '.join(unsorted)}; see the pile in stepmark mark"
        if scans.pile.having(*QUEUED) or scans.has_unowned_writing:
            blocking.append(line)
        else:
            warnings.append(line)
    if disputes := _disputes(class_marks):
        blocking.append(
            f"a person must say whether these were sat, on the pile screen or with Alt+P in stepmark mark: "
            f"{'; '.join(disputes)}"
        )
    warnings += _about_sittings(class_marks)
    return Waiting(tuple(blocking), tuple(warnings))


def _about_sittings(class_marks: ClassMarks) -> Iterator[str]:
    every = list(class_marks.every_sitting())
    scanned = [(each, each.copy) for each in every if each.copy and each.sat]
    lines = {
        "scanned scripts lack pages, so their boxes wait until they are scanned or typed": [
            f"{each.name} ({page_numbers(copy.missing)})" for each, copy in scanned if copy.missing
        ],
        "these scripts hold a page that was printed with other numbers; check that it is theirs": [
            f"{each.name} ({page_numbers(list(foreign))})"
            for each, copy in scanned
            if (foreign := class_marks.scans.foreign_pages(copy))
        ],
        "nothing is written on these scanned scripts, so they earn nothing; if the student was absent, "
        "say so with Alt+P in stepmark mark": [each.name for each, _ in scanned if each.blank],
        "nothing is written on these scanned papers, so they are taken as unused, and not as a sitting": [
            f"{each.student.id} on paper {each.paper_name}"
            for each in every
            if each.presence is Presence.UNUSED and each.blank
        ],
        "these scripts have work on them that does not count, because a person said that they were not sat": [
            f"{each.student.id} on paper {each.paper_name}"
            for each in every
            if not each.sat and each.evidence.names
        ],
        "these re-sits were opened, and have no answers yet": [
            each.name for each in every if each.presence is Presence.EXPECTED and each.said
        ],
        "an earlier stepmark has these boxes as blank, though their scans show writing; look at them again, "
        "and type - if there is no answer": [
            f"{each.name} {label}" for each, _ in scanned for label in old_blanks_on_writing(each)
        ],
    }
    return (f"{said}: {listed(names, _NAMED)}" for said, names in lines.items() if names)


def old_blanks_on_writing(sitting: Sitting) -> Iterator[str]:
    """Format 2 kept a blank when a better scan came, and that looks like writing that was struck out."""
    for entry, written in sitting.work.each(Written):
        source = entry.source
        if (
            isinstance(source, FromPage)
            and source.assumed
            and source.inked
            and source.label
            and not written.text
        ):
            yield source.label
