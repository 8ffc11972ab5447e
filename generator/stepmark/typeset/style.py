"""The TeX set-up that papers, keys and feedback sheets share."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from stepmark.exam.model import Exam
from stepmark.tex import Setup

LAYOUTS = Path(__file__).parent / "layouts"
LARGE_PRINT = 18  # points


class Look(NamedTuple):
    """A paper's layout, and the size of its type in points. Boxes, figures and indents grow with the type."""

    compact: bool
    size: float

    @property
    def scale(self) -> float:
        return self.size / 11

    @property
    def large(self) -> bool:
        return self.size == LARGE_PRINT

    @property
    def data_size(self) -> float:
        """The data sheet's type, which is the same in both layouts."""
        return self.size if self.large else 10

    @property
    def across(self) -> int:
        """How many numbers' boxes fit on a line."""
        return 3 if self.compact and not self.large else 2


def look_of(exam: Exam, *, large_print: bool = False) -> Look:
    """The look of an exam's papers."""
    if large_print:
        return Look(exam.layout == "compact", LARGE_PRINT)
    return Look(compact=True, size=10) if exam.layout == "compact" else Look(compact=False, size=11)


@cache
def _macros() -> str:
    return "".join(
        (LAYOUTS / name).read_text("utf-8") for name in ("style.tex", "boxes.tex", "keys.tex", "plots.tex")
    )


def setup_for(exam: Exam) -> Setup:
    """The exam's paper size and preamble, with the macros that the layouts use."""
    return Setup(exam.paper, _macros(), exam.preamble)
