"""The answer boxes of a scanned script, and what their ink alone says."""

from collections import defaultdict
from dataclasses import dataclass

from stepmark.exam.model import Question
from stepmark.exam.printed import Area, AreaKind
from stepmark.grading import labels
from stepmark.problem.loading.figures import PlotSource
from stepmark.scanning.model import Copy, Ink, Page
from stepmark.students import Answer

UNSEEN = Answer("", doubt="nobody has yet looked at this box on the scan", unseen=True)


@dataclass(frozen=True)
class ScannedBox:
    """Where one item is answered on one copy: a single area, or a tick box for each option."""

    copy: Copy
    areas: tuple[Area, ...]
    inks: tuple[Ink, ...]
    has_axes: bool = False  # they are printed in a sketch's box, so its ink says nothing

    @property
    def kind(self) -> AreaKind:
        return self.areas[0].kind

    @property
    def label(self) -> str:
        return self.areas[0].label

    @property
    def page_number(self) -> int:
        return self.areas[0].page

    @property
    def page(self) -> Page | None:
        return self.copy.pages.get(self.page_number)

    @property
    def settled(self) -> bool:
        """Whether the page is surely this student's, which it is not while a second copy is in the queue."""
        return self.page is not None and self.page_number not in self.copy.contested

    @property
    def clean(self) -> bool:
        """Whether the page is there, and shows nothing at all in the box."""
        return all(ink is Ink.EMPTY for ink in self.inks)

    @property
    def empty(self) -> bool:
        return self.settled and self.clean

    @property
    def written(self) -> bool:
        """Whether the box has clear writing, and not just a speck."""
        return Ink.WRITTEN in self.inks and not self.has_axes

    @property
    def tick(self) -> str:
        """The option that is ticked, if exactly one is, clearly, and the other boxes are clean."""
        marked = [(a, ink) for a, ink in zip(self.areas, self.inks, strict=True) if ink is not Ink.EMPTY]
        return marked[0][0].option if len(marked) == 1 and marked[0][1] is Ink.WRITTEN else ""

    @property
    def ticked(self) -> str:
        """The tick, where it counts without a person."""
        return self.tick if self.settled else ""

    @property
    def answer(self) -> Answer:
        """What counts until a person enters something."""
        return Answer(self.ticked, read=True) if self.ticked else UNSEEN

    def rivals(self) -> list["ScannedBox"]:
        """The same box on each second copy of its page that waits in the queue."""
        found = []
        for page in self.copy.contested.get(self.page_number, ()):
            copy = Copy(self.copy.id, self.copy.paper, pages={self.page_number: page})
            found.append(boxes_of(copy)[self.label])
        return found


def _with_axes(question: Question) -> set[str]:
    return {
        question.label(item)
        for item in question.task.items
        if any(isinstance(figure.content, PlotSource) for figure in item.step.figures)
    }


def boxes_of(copy: Copy) -> dict[str, ScannedBox]:
    """A copy's boxes by label, including those on pages that it lacks."""
    looks = {area: look.ink for number in copy.pages for area, look in copy.looks(number).items()}
    areas, known = defaultdict[str, list[Area]](list), set(labels(copy.paper))
    for area in copy.printed.answers:
        # An amendment may have taken an item away.
        if area.label in known:
            areas[area.label].append(area)
    with_axes = set[str]().union(*map(_with_axes, copy.paper.questions))
    return {
        label: ScannedBox(
            copy,
            tuple(some),
            tuple(looks.get(area, Ink.UNSURE) for area in some),
            some[0].kind is AreaKind.JUDGED and label in with_axes,
        )
        for label, some in areas.items()
    }
