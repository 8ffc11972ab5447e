"""What an instructor should hear about the scanned pile: who is complete, what is missing, and what waits."""

from stepmark.classfiles.tables import listed
from stepmark.errors import counted
from stepmark.ledger.class_marks import ClassMarks
from stepmark.ledger.waiting import copy_name, page_numbers, pile_lines
from stepmark.scanning.model import Copy, State


def _crooked(copy: Copy) -> list[int]:
    looks = {number: copy.looks(number).values() for number in sorted(copy.pages)}
    return [n for n, some in looks.items() if sum(not look.framed for look in some) > len(some) / 4]


def pile_summary(class_marks: ClassMarks) -> list[str]:
    """The state of the whole pile, in lines."""
    scans = class_marks.scans
    copies = [copy for copy in scans.pile.copies.values() if not copy.doubtful]
    whole = [copy_name(class_marks, copy) for copy in copies if not copy.missing]
    lines = [f"Complete: {counted(len(whole), 'script')}" + (f" ({listed(whole, 12)})." if whole else ".")]
    unused = [each.name for each in class_marks.every_sitting() if each.sat and each.blank]
    absent = [student.id for student in class_marks.students if not scans.copies.get(student.id)]
    for title, names in (
        (
            "Missing",
            [f"{copy_name(class_marks, c)} ({page_numbers(c.missing)})" for c in copies if c.missing],
        ),
        ("No pages yet", [] if scans.unowned and not class_marks.record.students else absent),
        (
            "Folded or crooked, and better scanned again",
            [
                f"{copy_name(class_marks, copy)} ({page_numbers(some)})"
                for copy in copies
                if (some := _crooked(copy))
            ],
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
    if waiting := pile_lines(class_marks):
        lines.append(f"For a person: {'; '.join(waiting)}.")
    return lines
