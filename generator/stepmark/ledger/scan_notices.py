"""What an instructor should hear about the scanned pile: who is complete, what is missing, and what waits."""

from collections import Counter

from stepmark.classfiles.tables import listed
from stepmark.errors import counted
from stepmark.ledger.class_marks import ClassMarks
from stepmark.scanning.model import QUEUED, Copy, State

_WHY = {
    State.UNREAD: "with no readable code",
    State.NO_CODE: "with writing but no code",
    State.OTHER_EXAM: "from another exam",
    State.SECOND_COPY: "scanned or printed twice",
    State.DAMAGED: "damaged in the file",
}


def _name(class_marks: ClassMarks, copy: Copy) -> str:
    unowned = f"{copy.paper.name} copy {copy.number}" if copy.number else f"part of {copy.paper.name}"
    return class_marks.scans.students.get(copy.id, unowned)


def _pages(numbers: list[int]) -> str:
    return f"page{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"


def _crooked(copy: Copy) -> list[int]:
    looks = {number: copy.looks(number).values() for number in sorted(copy.pages)}
    return [n for n, some in looks.items() if sum(not look.framed for look in some) > len(some) / 4]


def waiting_lines(class_marks: ClassMarks) -> list[str]:
    """What a person has to sort out before every page counts for someone."""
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


def scan_notices(class_marks: ClassMarks) -> list[str]:
    """For grade: a page in the queue may hold marks, and its student may be counted as absent."""
    lines = waiting_lines(class_marks)
    return [f"scans that count for nobody yet: {'; '.join(lines)}; see stepmark mark"] if lines else []


def pile_summary(class_marks: ClassMarks) -> list[str]:
    """The state of the whole pile, in lines."""
    scans = class_marks.scans
    copies = [copy for copy in scans.pile.copies.values() if not copy.doubtful]
    whole = [_name(class_marks, copy) for copy in copies if not copy.missing]
    lines = [f"Complete: {counted(len(whole), 'script')}" + (f" ({listed(whole, 12)})." if whole else ".")]
    unused = [student for student, copy in scans.copies.items() if scans.unused(student) and not copy.missing]
    absent = [
        student.id
        for student in class_marks.students
        if not any(id_ in scans.copies for id_ in class_marks.sittings(student.id))
    ]
    for title, names in (
        ("Missing", [f"{_name(class_marks, c)} ({_pages(c.missing)})" for c in copies if c.missing]),
        ("No pages yet", [] if scans.unowned and not class_marks.record.students else absent),
        (
            "Folded or crooked, and better scanned again",
            [f"{_name(class_marks, copy)} ({_pages(some)})" for copy in copies if (some := _crooked(copy))],
        ),
        ("Every box is empty, so discard these if they were not sat", unused),
    ):
        if names:
            lines.append(f"{title}: {listed(names, 12)}.")
    if blank := len(scans.pile.having(State.BLANK)):
        lines.append(f"Set aside: {counted(blank, 'blank page')}.")
    elif not scans.pile.having(State.BACK):
        lines.append("No backs of sheets were seen: if students worked on blank backs, scan both sides.")
    if bilevel := sum(page.found.bilevel for page in scans.pile.pages.values()):
        lines.append(f"In black and white, which can lose pencil: {counted(bilevel, 'page')}. Grey is safer.")
    if waiting := waiting_lines(class_marks):
        lines.append(f"For a person: {'; '.join(waiting)}.")
    return lines
