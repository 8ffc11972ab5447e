"""What a student may have done wrong, and how much of that is known.

Two things are kept apart. *Where* the work departs from the key decides the marks. *Why* is said only when
one cause fits and no other does.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from stepmark.grading.messages import Message
from stepmark.grading.model import Slip
from stepmark.grading.recompute import Way
from stepmark.problem.model import Mistake
from stepmark.problem.solving.methods import Method


class CauseKind(StrEnum):
    """The first half of a cell in the `cause` column of marks.csv."""

    MISTAKE = "mistake"
    GIVEN = "given"
    TABLE = "table"
    FORMULA = "formula"
    VALUE = "value"  # a worked value differs, for no known reason
    BOX = "box"
    UNIT = "unit"
    COPY = "copy"

    def of(self, name: str) -> str:
        return f"{self.value}:{name}"


@dataclass(frozen=True, eq=False)
class ChangedFormula:
    """A step's formula with one `change`, such as a ratio inverted."""

    method: Method
    change: Message


# Not frozen, since a search makes thousands.
@dataclass(slots=True, eq=False)
class Cause:
    """One thing that a student may have done: a known `mistake`, or a `slip` that any problem allows."""

    names: tuple[str, ...]  # the givens or steps in which it was made
    way: Way
    slip: Slip | None = None
    mistake: Mistake | None = None
    read_at: tuple[float, ...] | None = None  # where a table was read
    formula: ChangedFormula | None = None

    def label(self, worked: frozenset[str]) -> str:
        """As `KIND:NAME`. `worked` holds the steps that the student works; the paper gives the rest."""
        name = self.names[0]
        if self.mistake:
            return CauseKind.MISTAKE.of(name)
        if self.formula:
            return CauseKind.FORMULA.of(name)
        if self.slip is Slip.MISREAD_TABLE:
            return CauseKind.TABLE.of(name)
        if name not in worked:
            return CauseKind.GIVEN.of(name)
        return CauseKind.UNIT.of(name) if self.slip is Slip.UNCONVERTED else CauseKind.VALUE.of(name)


@dataclass(frozen=True, eq=False)
class Explanation:
    """A slip under which some wrong answers come out."""

    cause: Cause  # if it is not `named`, it only stands for all the causes that give the same answers
    answers: tuple[str, ...]  # those that it explains
    charged: str  # the first marked step that it spoils
    # By name, the student's value and the right one, for all that goes into the first answer.
    values: Mapping[str, tuple[float, float]]
    differs: str  # the earliest worked value that is known to differ, whatever the cause
    named: bool = False  # whether the cause is the only one that fits, and may be told to the student
    # Whether it is beyond chance, or a marker has accepted it. Only then does it show other steps.
    established: bool = True
    unshown: frozenset[str] = frozenset()  # the steps that its answers do not show, though they rest on them
    rivals: tuple[Cause, ...] = ()  # the other causes that fit as well
    # The same slip as it would be charged at each other step where it may lie, if that costs other points.
    elsewhere: tuple["Explanation", ...] = ()

    @property
    def agreeing_value(self) -> str:
        """The worked value to quote if no cause is named. A fitted one agrees, but may be right."""
        is_fitted = self.cause.slip is Slip.MISCOPIED and self.cause.names == (self.charged,)
        return self.charged if is_fitted else self.differs

    def label(self, worked: frozenset[str]) -> str:
        """What is known of the cause, as `KIND:NAME`; nothing, if the value that is quoted may be right."""
        if self.named:
            return self.cause.label(worked)
        return CauseKind.VALUE.of(self.differs) if self.agreeing_value == self.differs else ""

    @property
    def is_working_known(self) -> bool:
        """Whether the working with `cause` in it is what the note speaks of, and not just one of many."""
        if self.named:
            return not self.rivals or bool(self.cause.mistake)
        return not self.cause.way.route and tuple(self.cause.way.taken) == (self.agreeing_value,)


@dataclass(frozen=True)
class InOtherUnit:
    """A right number that is in another unit than its box asks for, such as W in a box for kW."""

    unit: str  # the unit that it is in; empty if that has no name


@dataclass(frozen=True)
class InOtherBox:
    """A right number that stands in the box of another step, whose number stands in this one."""

    other: str


Misplacement = InOtherUnit | InOtherBox
