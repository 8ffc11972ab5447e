"""Chooses the word and the notes that stand beside a mark, so that they never contradict its points."""

from stepmark.exam.model import Aspect
from stepmark.grading import Mark, QuestionMarks, Verdict
from stepmark.grading.causes import CauseKind
from stepmark.grading.messages import Message, Note
from stepmark.reports.feedback.standing import (
    CREDITED,
    UNSETTLED,
    fits_target,
    is_full,
    is_overruled,
    points_lost,
    rests_on_uncharged_slip,
    says,
)

_FROM_A_PERSON = (Message.DROPPED, Message.GIVEN, Message.OVERRIDDEN, Message.COMMENT)


def verdict_word(mark: Mark) -> str:
    """The key of a fixed word; nothing, where a note says what a person did or has not done."""
    verdict = mark.verdict
    if is_overruled(mark):
        return ""
    if mark.pending:
        return "verdict_review" if verdict is Verdict.REVIEW else "verdict_pending"
    if verdict in UNSETTLED:
        return ""
    if verdict is Verdict.JUDGED:
        return "verdict_judged"
    if verdict in CREDITED:
        return _credit_word(mark)
    if is_full(mark):
        return "verdict_no_loss" if mark.possible else "verdict_no_points"
    return _fault_word(mark)


def _credit_word(mark: Mark) -> str:
    if mark.possible and not mark.points:
        return "verdict_not_credited"
    # A second misplaced number is let off, and follows from nothing.
    return "verdict_excused" if says(mark, Message.CHARGED_ONCE) else f"verdict_{mark.verdict.value}"


def _fault_word(mark: Mark) -> str:
    if says(mark, Message.ASSUMED):
        return "verdict_assumed"
    if mark.verdict is Verdict.WRONG and fits_target(mark):
        return "verdict_not_credited"
    if mark.verdict is not Verdict.MISTAKE or mark.working.mistake:
        return f"verdict_{mark.verdict.value}"
    if mark.cause.startswith(CauseKind.BOX.of("")):
        return "verdict_other_box"
    return "verdict_partly_right" if says(mark, Message.NEARLY_IN_ORDER) else "verdict_slip"


def word_in_step(mark: Mark, first: Mark) -> str:
    """The word for one of a step's items, given the step's `first`.

    A student who wrote a value has answered, though nobody typed a formula that may be in their working.
    """
    word = verdict_word(mark)
    if word == "verdict_blank" and mark.item.aspect is Aspect.FORMULA and first.answer.strip():
        return "verdict_no_formula"
    return word


def notes_beside(marks: QuestionMarks, mark: Mark) -> tuple[Note, ...]:
    """A mark's notes, without those that a person's decision has made untrue or may yet."""
    if is_overruled(mark) or _is_free_fault(marks, mark):
        return tuple(each for each in mark.notes if each.message in _FROM_A_PERSON)
    if mark.pending and mark.verdict not in UNSETTLED:
        return tuple(each for each in mark.notes if each.message in (Message.DEPENDS, *_FROM_A_PERSON))
    if rests_on_uncharged_slip(marks, mark):
        return tuple(each for each in mark.notes if each.message is not Message.FOLLOWS_SLIP)
    return mark.notes


def _is_free_fault(marks: QuestionMarks, mark: Mark) -> bool:
    """Whether a wrong value is worth nothing, and has not cost its formula any points either."""
    if mark.possible or mark.verdict in (*CREDITED, *UNSETTLED):
        return False
    return not any(points_lost(each) for each in marks.marks if each.item.step is mark.item.step)
