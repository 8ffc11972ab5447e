"""The scanned pile as it bears on marks: whose each copy is, and what stands for an unseen box."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from stepmark.exam.deal import fold_name
from stepmark.exam.printed import Area, AreaKind
from stepmark.grading import labels
from stepmark.ledger.model import Kind, Slot
from stepmark.scanning.model import Copy, Ink, Page
from stepmark.scanning.sorting import Pile, Placing, own_copy
from stepmark.students import Answer

if TYPE_CHECKING:
    from stepmark.ledger.class_marks import ClassMarks

UNSEEN = Answer("", doubt="nobody has yet looked at this box on the scan", unseen=True)


@dataclass(frozen=True)
class ScannedBox:
    """Where one item is answered on one copy: a single area, or a tick box for each option."""

    copy: Copy
    areas: tuple[Area, ...]
    inks: tuple[Ink, ...]

    @property
    def kind(self) -> AreaKind:
        return self.areas[0].kind

    @property
    def page(self) -> Page | None:
        return self.copy.pages.get(self.areas[0].page)

    @property
    def settled(self) -> bool:
        """Whether the page is surely this student's, which it is not while a second copy is in the queue."""
        return self.page is not None and self.areas[0].page not in self.copy.contested

    @property
    def empty(self) -> bool:
        return self.settled and all(ink is Ink.EMPTY for ink in self.inks)

    @property
    def ticked(self) -> str:
        """The option that is ticked, if exactly one is, clearly, and the other boxes are clean."""
        marked = [(a, ink) for a, ink in zip(self.areas, self.inks, strict=True) if ink is not Ink.EMPTY]
        clear = self.settled and len(marked) == 1 and marked[0][1] is Ink.WRITTEN
        return marked[0][0].option if clear else ""

    @property
    def answer(self) -> Answer:
        """What counts until a person enters something."""
        return Answer(self.ticked, read=True) if self.ticked else UNSEEN


def boxes_of(copy: Copy) -> dict[str, ScannedBox]:
    """A copy's boxes by label, including those on pages that it lacks."""
    looks = {area: look.ink for number in copy.pages for area, look in copy.looks(number).items()}
    areas, known = defaultdict[str, list[Area]](list), set(labels(copy.paper))
    for area in copy.printed.answers:
        # An amendment may have taken an item away.
        if area.label in known:
            areas[area.label].append(area)
    return {
        label: ScannedBox(copy, tuple(some), tuple(looks.get(area, Ink.UNSURE) for area in some))
        for label, some in areas.items()
    }


class Scans:
    """The pile, with each copy's student."""

    def __init__(self, class_marks: "ClassMarks", pages: tuple[Page, ...]) -> None:
        decided = [(class_marks.entry(slot), value) for slot, value in class_marks.in_force("", Kind.PAGE)]
        decided.sort(key=lambda each: each[0].id if each[0] else 0)
        placings = {e.slot.item: Placing(v["copy"], v["paper"], v["page"]) for e, v in decided if e}
        picked = {
            student: value["copy"]
            for student in (class_marks.members if pages else ())
            if (value := class_marks.value(Slot(Kind.COPY, student)))
        }
        self.pile = Pile(class_marks.record, pages, placings, set(picked.values()))
        self.copies = dict(_owned(class_marks, self.pile, picked)) if pages else {}  # by student
        self.students = {copy.id: student for student, copy in self.copies.items()}  # by copy
        self._boxes: dict[str, dict[str, ScannedBox]] = {}

    @property
    def unowned(self) -> list[Copy]:
        """The copies whose student a person has yet to name."""
        return [copy for copy in self.pile.copies.values() if copy.id not in self.students]

    def differing(self, other: "Scans") -> set[str]:
        """The students whose pages are not the same there."""

        def pages(scans: Scans, student: str) -> object:
            copy = scans.copies.get(student)
            return copy and (copy.pages, copy.contested)

        students = () if other is self else self.copies.keys() | other.copies.keys()
        return {student for student in students if pages(self, student) != pages(other, student)}

    def boxes(self, student: str) -> dict[str, ScannedBox]:
        """A student's boxes by label: none, if nothing of theirs was scanned."""
        if student not in self._boxes:
            self._boxes[student] = boxes_of(self.copies[student]) if student in self.copies else {}
        return self._boxes[student]

    def unused(self, student: str) -> bool:
        """Whether a student's script was scanned, and nothing is written in the boxes that can tell."""
        # A sketch's box may have axes printed in it.
        boxes = [box for box in self.boxes(student).values() if box.page and box.kind is not AreaKind.JUDGED]
        return bool(boxes) and all(box.empty for box in boxes)


def _owned(class_marks: "ClassMarks", pile: Pile, picked: dict[str, str]) -> Iterator[tuple[str, Copy]]:
    """A named paper is its student's, unless it was given to another, or another is said to have sat it."""
    taken, others = set(picked.values()), [s for s in class_marks.members if s not in picked]
    borrowed = {
        fold_name(claims[0].paper)
        for student in others
        if (claims := class_marks.claims(student)) and fold_name(claims[0].paper) != fold_name(student)
    }
    for student in class_marks.members:
        if (paper := class_marks.paper(student)) is None:
            continue
        copy = pile.copies.get(picked.get(student, ""))
        if copy is None and paper.student and paper.student.id == student:
            free = own_copy(paper) not in taken and fold_name(paper.name) not in borrowed
            copy = pile.copies.get(own_copy(paper)) if free else None
        if copy and copy.paper is paper:
            yield student, copy
