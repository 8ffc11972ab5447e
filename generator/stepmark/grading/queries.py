"""What the grader asks a person, where the answers alone do not settle the marks."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from stepmark.algebra.tree import Value
from stepmark.grading.messages import Message, Note
from stepmark.grading.rulings import Ruling


class Asked(StrEnum):
    """The kinds of query. `yes` always gives the student the credit in question."""

    SLIP = "slip"  # does the working show this slip, which may be chance?
    WHICH_STEP = "which_step"  # one slip is sure; in which step was it made?
    STEPS_SHOWN = "steps_shown"  # which of these steps does the working have right?
    ROUNDING = "rounding"  # is this near miss only an earlier value rounded to two figures?
    COINCIDENCE = "coincidence"  # was this number worked out, or is it luck?
    OTHER_PAPER = "other_paper"  # was this worked from the student's own paper?


@dataclass(frozen=True)
class Comparison:
    """One row of the table that sets two papers side by side. Numbers are in SI."""

    name: str
    written: float | None  # None for a given
    own: float
    other: float


@dataclass(frozen=True)
class Query:
    """One thing to look for in a student's working. It is open until it has a `ruling`."""

    asked: Asked
    reason: Message  # all that the student is told
    details: tuple[Note, ...]  # for the marker alone
    stamp: str  # changes when the evidence does
    ruling: Ruling | None = None
    steps: tuple[str, ...] = ()  # to tick, or to choose from
    also: tuple[str, ...] = ()  # other answers that wait for it
    other_paper: str = ""
    comparisons: tuple[Comparison, ...] = ()


def stamp_of(answers: Iterable[tuple[str, Value | None]], right: Value | None) -> str:
    """A short digest of the answers that a query is about, and of the value that the first should have."""
    rounded = f"{right:.3g}" if isinstance(right, float) else right
    written = [(name, f"{value:.9g}" if isinstance(value, float) else value) for name, value in answers]
    return hashlib.sha256(ascii((written, rounded)).encode()).hexdigest()[:6]
