"""The TeX set-up that papers, keys and feedback sheets share."""

from functools import cache
from pathlib import Path

from stepmark.exam.model import Exam
from stepmark.tex import Setup

LAYOUTS = Path(__file__).parent / "layouts"


@cache
def _macros() -> str:
    return "".join((LAYOUTS / name).read_text("utf-8") for name in ("style.tex", "plots.tex"))


def setup_for(exam: Exam) -> Setup:
    """The exam's paper size and preamble, with the macros that the layouts use."""
    return Setup(exam.paper, _macros(), exam.preamble)
