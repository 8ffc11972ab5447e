"""The scanned pile as it bears on marks: whose each copy is."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping

from stepmark.exam.deal import fold_name
from stepmark.exam.model import Record
from stepmark.exam.printed import parse_code
from stepmark.ledger.boxes import ScannedBox, boxes_of
from stepmark.ledger.entries import Kind, Owner, PagePlace
from stepmark.ledger.history import History
from stepmark.ledger.members import Papers
from stepmark.scanning.model import Copy, Page
from stepmark.scanning.sorting import Pile, Placing, own_copy


def printed_for(copy: Copy) -> str:
    """The student whose name is printed on a copy. A second printing that a person set apart is nobody's."""
    if copy.paper.student:
        return copy.paper.student.id if copy.id == own_copy(copy.paper) else ""
    return copy.paper.copy_of


class Scans:
    """The pile, with each copy's student.

    A copy is the student's to whom a person gave it. Otherwise it is that of the student whose name is
    printed on it, unless someone else is said to have sat that paper, and has no other printing of it.
    `borrowed` has the paper that each such student is said to have sat.
    """

    def __init__(
        self,
        record: Record,
        pages: Iterable[Page],
        history: History,
        papers: Papers,
        students: Container[str],
        borrowed: Mapping[str, str],
    ) -> None:
        self._record, self._papers, self._boxes = record, papers, dict[str, dict[str, ScannedBox]]()
        places = sorted(history.each(Kind.PAGE, PagePlace), key=lambda each: each[0].number)
        placings = {entry.slot.item: Placing(to.copy, to.paper, to.page) for entry, to in places}
        owners = sorted(history.each(Kind.COPY, Owner), key=lambda each: -each[0].number)
        decided = {entry.slot.item: owner.student for entry, owner in owners}
        self.given = {copy: student for copy, student in decided.items() if student in students}
        self.pile = Pile(record, pages, placings, self.given.keys())
        claims = [(self.pile.copies[id_], who) for id_, who in self.given.items() if id_ in self.pile.copies]
        have_one = {(student, fold_name(copy.paper.name)) for copy, student in claims}
        lent = {fold_name(name) for who, name in borrowed.items() if (who, fold_name(name)) not in have_one}
        named = [
            copy
            for copy in self.pile.copies.values()
            if printed_for(copy) in students and copy.id not in decided and not copy.doubtful
            if fold_name(copy.paper.name) not in lent
        ]
        if any(copy.paper.copy_of for copy in named):
            # Of a paper and its extra-time copy, the one that was written on is the script.
            named.sort(key=lambda copy: (not self.has_writing(copy), bool(copy.paper.copy_of)))
        self.copies = defaultdict[str, dict[str, Copy]](dict)  # by student, and by the paper of the sitting
        self.owners: dict[str, str] = {}  # by the copy's id
        for copy, student in (*claims, *((copy, printed_for(copy)) for copy in named)):
            paper = papers.sitting_paper(copy.paper.name, student)
            if self.copies[student].setdefault(paper, copy) is copy:
                self.owners[copy.id] = student
        self.unowned: list[Copy] = []  # the copies whose student a person has yet to name
        self.left_over: list[Copy] = []  # blank copies of a paper that its student sat on another copy
        for copy in self.pile.copies.values():
            if copy.id not in self.owners:
                is_left_over = self.has_own_script(printed_for(copy)) and self.is_blank(copy)
                (self.left_over if is_left_over else self.unowned).append(copy)

    def has_own_script(self, student: str) -> bool:
        """Whether a student has a scan of their own paper, which has their id for its name."""
        return student in self.copies.get(student, ())

    def is_given_away(self, student: str) -> bool:
        """Whether the scan of the paper that was printed for a student is another student's script."""
        paper = self._papers.own(student)
        return paper is not None and self.owners.get(own_copy(paper), student) != student

    def copy_with(self, page_id: str) -> str:
        """The id of the copy that holds a page, or that held it until a better scan came."""
        standing = self.pile.standings.get(page_id)
        if standing and standing.copy:
            return standing.copy.id
        for copy in self.pile.copies.values():
            if any(page.id == page_id for earlier in copy.replaced.values() for page in earlier):
                return copy.id
        return ""

    def boxes(self, copy: Copy) -> dict[str, ScannedBox]:
        """A copy's boxes by label."""
        if copy.id not in self._boxes:
            self._boxes[copy.id] = boxes_of(copy)
        return self._boxes[copy.id]

    def has_writing(self, copy: Copy) -> bool:
        """Whether a box has clear writing, or there is a written back or an extra sheet."""
        return bool(copy.extras) or any(box.written for box in self.boxes(copy).values())

    def is_blank(self, copy: Copy) -> bool:
        """Whether a copy is complete, and every box that can tell is clean."""
        boxes = [box for box in self.boxes(copy).values() if not box.has_axes]
        return bool(boxes) and not copy.extras and all(box.empty for box in boxes)

    @property
    def has_unowned_writing(self) -> bool:
        """Whether a script with no student may hold someone's work."""
        return not all(map(self.is_blank, self.unowned))

    def foreign_pages(self, copy: Copy) -> dict[int, str]:
        """By number, the pages that a person put in a copy though their codes say they have other numbers.

        Each has the name of the paper that it was printed for; none, if it is from another build.
        """
        found = {}
        for number, page in copy.pages.items():
            if not copy.has_own_code(number) and (code := parse_code(page.found.code)):
                paper = self._record.find(code)
                if paper is None or paper.numbers != copy.paper.numbers:
                    found[number] = paper.name if paper else ""
        return found
