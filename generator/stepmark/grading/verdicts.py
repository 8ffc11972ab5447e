"""What can be made of one step: a type for each verdict, with the facts that it needs and no others.

Every type has a `value` (the answer as read, in SI), a `target` (what it was compared with) and `after` (the
earlier steps that it rests on), so that these can be read without knowing the type.
"""

import logging
from dataclasses import dataclass
from typing import ClassVar

from stepmark.algebra.tree import Value
from stepmark.grading.causes import Explanation, InOtherUnit, Misplacement
from stepmark.grading.messages import Argument, Message, Note
from stepmark.grading.model import Slip, Verdict
from stepmark.grading.recompute import Target
from stepmark.problem.model import Mistake

_LOG = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Unanswered:
    """Nothing was given, and no later answer shows the step."""

    target: Target | None  # None for an equation
    word: ClassVar = Verdict.BLANK
    value: ClassVar[None] = None
    after: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True, slots=True)
class Implied:
    """Nothing was given, but a later number shows the step."""

    target: Target | None
    shown_by: str
    by_own_formula: bool = False  # that number shows it worked by the wrong formula that was typed for it
    word: ClassVar = Verdict.IMPLIED
    value: ClassVar[None] = None
    after: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True, slots=True)
class SeenInWorking:
    """Nothing was given, but a marker has found the step right in the working."""

    target: Target | None
    word: ClassVar = Verdict.IMPLIED
    value: ClassVar[None] = None
    after: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True, slots=True)
class Unentered:
    """A later number rests on this step without showing it, and nobody has looked at its box."""

    target: Target | None
    word: ClassVar = Verdict.PENDING
    value: ClassVar[None] = None
    after: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True, slots=True)
class InReview:
    """A person must read this answer, or else the earlier ones in `after`."""

    value: Value | None
    target: Target | None
    reason: Argument | None = None  # None if it only waits for earlier answers
    after: tuple[str, ...] = ()
    detail: str = ""  # for the marker alone
    word: ClassVar = Verdict.REVIEW


@dataclass(frozen=True, slots=True)
class Correct:
    """It matches the key, a second method, or the step redone from the student's own accepted values."""

    value: Value
    target: Target
    word: ClassVar = Verdict.CORRECT
    after: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True, slots=True)
class FollowThrough:
    """It is rightly worked from the wrong steps in `after`."""

    value: Value
    target: Target
    after: tuple[str, ...]
    explanation: Explanation | None = None  # of a slip that had to be inferred for it to follow
    without_slip: Target | None = None  # the right working, where this answer is the first to show that slip
    by_own_formula: bool = False  # it is worked from the wrong formula that was typed for this very step
    word: ClassVar = Verdict.FOLLOW_THROUGH


@dataclass(frozen=True, slots=True)
class FollowsInWorking:
    """A marker has found it rightly worked from the wrong steps in `after`, whose values nobody typed."""

    value: Value
    target: Target
    after: tuple[str, ...]
    word: ClassVar = Verdict.FOLLOW_THROUGH


@dataclass(frozen=True, slots=True)
class Refused:
    """It follows from wrong steps, but earns nothing: it cannot be true, or it needed no working."""

    followed: FollowThrough
    reason: Message
    method_shown: bool  # it cannot be true, but its formula was still used
    word: ClassVar = Verdict.WRONG

    @property
    def value(self) -> Value:
        return self.followed.value

    @property
    def target(self) -> Target:
        return self.followed.target

    @property
    def after(self) -> tuple[str, ...]:
        return self.followed.after


@dataclass(frozen=True, slots=True)
class Slipped:
    """The step at which a slip that the search found is charged. Its box may be blank."""

    value: Value | None
    target: Target | None  # the right working
    explanation: Explanation
    as_worked: Target | None = None  # the working with the slip in it, if the box is not blank
    word: ClassVar = Verdict.MISTAKE
    after: ClassVar[tuple[str, ...]] = ()

    @property
    def mistake(self) -> Mistake | None:
        return self.explanation.cause.mistake


@dataclass(frozen=True, slots=True)
class KnownMistake:
    """One of the rubric's mistakes that needed no search: a tempting option, or a step with no points."""

    value: Value
    target: Target
    mistake: Mistake
    made_in: str
    as_worked: Target | None = None
    after: tuple[str, ...] = ()
    word: ClassVar = Verdict.MISTAKE


@dataclass(frozen=True, slots=True)
class NearlyInOrder:
    """An order that earns a `share` of its points."""

    value: Value
    target: Target
    share: float
    word: ClassVar = Verdict.MISTAKE
    after: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True, slots=True)
class WrongUnit:
    """The number fits the unit that was asked for, but another unit was written."""

    fitting: Correct | FollowThrough  # the verdict on the bare number
    word: ClassVar = Verdict.WRONG_UNIT

    @property
    def value(self) -> Value:
        return self.fitting.value

    @property
    def target(self) -> Target:
        return self.fitting.target

    @property
    def after(self) -> tuple[str, ...]:
        return self.fitting.after


@dataclass(frozen=True, slots=True)
class Misplaced:
    """A right number in another step's box, or in another unit. A habit is charged only the first time."""

    fitting: Correct | FollowThrough  # the verdict on the number as it was meant
    how: Misplacement
    charged_at: str | None  # the earlier step at which the habit was charged

    @property
    def word(self) -> Verdict:
        if self.charged_at:
            return Verdict.FOLLOW_THROUGH
        return Verdict.WRONG_UNIT if isinstance(self.how, InOtherUnit) else Verdict.MISTAKE

    @property
    def value(self) -> Value:
        return self.fitting.value

    @property
    def target(self) -> Target:
        return self.fitting.target

    @property
    def after(self) -> tuple[str, ...]:
        return self.fitting.after


@dataclass(frozen=True, slots=True)
class Assumed:
    """The student says that they assumed this value. It earns nothing, and later steps follow from it."""

    value: Value
    target: Target
    word: ClassVar = Verdict.WRONG
    after: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True, slots=True)
class Withheld:
    """It would earn credit, but that may be luck or another paper's, and no marker has accepted it."""

    value: Value
    target: Target
    reason: Message  # for the student, if a marker has rejected it
    word: ClassVar = Verdict.WRONG
    after: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True, slots=True)
class Wrong:
    """It matches nothing. A `hint` changes no points."""

    value: Value
    target: Target
    remarks: tuple[Note, ...] = ()
    hint: Slip | None = None
    word: ClassVar = Verdict.WRONG
    after: ClassVar[tuple[str, ...]] = ()


Sound = Correct | FollowThrough
StepVerdict = (
    Unanswered
    | Implied
    | SeenInWorking
    | Unentered
    | InReview
    | Correct
    | FollowThrough
    | FollowsInWorking
    | Refused
    | Slipped
    | KnownMistake
    | NearlyInOrder
    | WrongUnit
    | Misplaced
    | Assumed
    | Withheld
    | Wrong
)
Verdicts = dict[str, StepVerdict]


def is_the_keys(found: StepVerdict) -> bool:
    """Whether an answer is right on its own, and rests on none of the student's other answers."""
    return isinstance(found, Correct) and not found.target.inputs


def is_sound(found: StepVerdict) -> bool:
    """Whether an answer is rightly worked, whatever its unit."""
    return isinstance(found, Correct | FollowThrough | WrongUnit | Misplaced)


def inferred_slip(found: StepVerdict) -> Explanation | None:
    """The slip that the search found, if this verdict rests on one."""
    if isinstance(found, Refused):
        found = found.followed
    elif isinstance(found, WrongUnit | Misplaced):
        found = found.fitting
    return found.explanation if isinstance(found, Slipped | FollowThrough) else None


def failure(error: Exception) -> InReview:
    """A fault of the grader's own is a person's to settle, and never the student's. It is logged."""
    _LOG.error("the grader failed on an answer, which was sent to review", exc_info=error)
    detail = f"{Message.FAILED.value} ({type(error).__name__}: {error})"
    return InReview(None, None, Note(Message.FAILED), detail=detail)
