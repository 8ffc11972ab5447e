"""Marks an item that is a number, a decision, a choice or an order, from the verdict on its step."""

from stepmark.grading.causes import Explanation
from stepmark.grading.credit import lost_steps, value_points
from stepmark.grading.labels import RULING
from stepmark.grading.messages import Message, for_student, note
from stepmark.grading.model import Mark, Verdict, Working
from stepmark.grading.notes import Notes, is_named
from stepmark.grading.recompute import Target
from stepmark.grading.verdicts import (
    Correct,
    FollowThrough,
    InReview,
    KnownMistake,
    Refused,
    Slipped,
    StepVerdict,
    Verdicts,
    Wrong,
    WrongUnit,
)
from stepmark.problem.model import Step
from stepmark.students import Answer


def value_mark(notes: Notes, mark: Mark, answer: Answer | None, verdicts: Verdicts) -> Mark:
    item = mark.item
    found = verdicts[item.step.name]
    mark = mark._replace(
        verdict=found.word,
        points=value_points(notes.exam, notes.question.task, item, verdicts),
        notes=tuple(notes.on(item.step, found)),
        working=_working(item.step, found),
    )
    if isinstance(found, InReview):
        return _in_review(notes, mark, answer, found)
    if item.carries and mark.points and not (isinstance(found, Correct) and not found.target.inputs):
        return _with_unboxed_steps(notes, mark, verdicts)
    return mark


def _in_review(notes: Notes, mark: Mark, answer: Answer | None, found: InReview) -> Mark:
    doubt, proposal = (answer.doubt if answer else "") or found.detail, ""
    if found.proposed:
        proposal = for_student(tuple(notes.slip(mark.item.step, found.proposed)))
        ruling = f"enter yes or no as {mark.label}{RULING}, or use the marking page"
        doubt = f"a slip is proposed, which may be chance; {ruling}. {proposal}"
    elif found.reason and not doubt:
        doubt = for_student((note(Message.QUOTED, text=found.reason),))
    return mark._replace(pending=mark.item.points, doubt=doubt, proposal=proposal)


def _with_unboxed_steps(notes: Notes, mark: Mark, verdicts: Verdicts) -> Mark:
    """A slip in a step whose points are in this item shows here, and costs only that step's points."""
    step, lost = mark.item.step, lost_steps(notes.exam, notes.question.task, mark.item, verdicts)
    for found in (verdicts[name] for name in lost if name != step.name):
        if isinstance(found, Slipped) and found.value is None and mark.verdict is not Verdict.MISTAKE:
            mark = mark._replace(
                verdict=Verdict.MISTAKE,
                notes=tuple(notes.slip(step, found.explanation)),
                working=_blamed(mark.working, found.explanation),
            )
    if lost:
        return mark._replace(notes=(*mark.notes, note(Message.ONLY_LOST, names=notes.names(lost))))
    return mark


def _working(step: Step, found: StepVerdict) -> Working:
    working = _compared(step, found, found.target)
    if isinstance(found, Wrong):
        return working._replace(slip=found.hint)
    if isinstance(found, Slipped | KnownMistake):
        if isinstance(found, Slipped):
            working = _blamed(working, found.explanation)
        else:
            working = working._replace(mistake=found.mistake)
        as_worked = _compared(step, found, found.as_worked) if found.as_worked else None
        return working._replace(as_worked=as_worked)
    if isinstance(found, Refused):
        found = found.followed
    elif isinstance(found, WrongUnit):
        found = found.fitting
    if isinstance(found, FollowThrough) and found.without_slip and found.explanation:
        unexplained = _blamed(_compared(step, found, found.without_slip), found.explanation)
        return working._replace(unexplained=unexplained)
    return working


def _compared(step: Step, found: StepVerdict, target: Target | None) -> Working:
    """How an answer was compared with one target."""
    if target is None:
        return Working(found.value, after=found.after)
    interval = None
    if isinstance(target.value, float):
        interval = (target.value - target.width, target.value + target.width)
    if (plan := target.plan) is None:
        return Working(found.value, target.value, interval, found.after, target.inputs)
    taken = (name for name in target.wrong_inputs if name not in plan.chain)
    starts = tuple(dict.fromkeys([*plan.own, *taken]))
    method = plan.chain.get(step.name)
    return Working(
        found.value, target.value, interval, found.after, target.inputs, method, starts, plan.chain
    )


def _blamed(working: Working, explanation: Explanation) -> Working:
    cause = explanation.cause
    slip_in = cause.names if is_named(explanation) else ()
    return working._replace(mistake=cause.mistake, slip=cause.slip, slip_in=slip_in)
