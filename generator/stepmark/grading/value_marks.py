"""Marks an item that is a number, a decision, a choice or an order, from the verdict on its step."""

from stepmark.exam.model import Task
from stepmark.grading.causes import CauseKind, Explanation, InOtherBox
from stepmark.grading.credit import step_shares, value_points
from stepmark.grading.messages import Message, for_student, note
from stepmark.grading.model import Mark, Slip, Verdict, Working
from stepmark.grading.notes import Notes
from stepmark.grading.recompute import Target
from stepmark.grading.verdicts import (
    Assumed,
    Correct,
    FollowsInWorking,
    FollowThrough,
    InReview,
    KnownMistake,
    Misplaced,
    Refused,
    Slipped,
    StepVerdict,
    Unentered,
    Verdicts,
    Wrong,
    WrongUnit,
    inferred_slip,
)
from stepmark.problem.model import Step
from stepmark.students import Answer

_OF_THE_NUMBER = (Slip.DOUBLED, Slip.HALVED, Slip.SIGN, Slip.POWER_OF_TEN)


def value_mark(notes: Notes, mark: Mark, answer: Answer | None, verdicts: Verdicts) -> Mark:
    """A blank `mark`, filled in."""
    item, task = mark.item, notes.question.task
    found = verdicts[item.step.name]
    mark = mark._replace(
        verdict=found.word,
        points=value_points(notes.exam, task, item, verdicts),
        notes=tuple(notes.on(item.step, found)),
        working=_working(item.step, found),
        cause=_cause(task, item.step, found),
    )
    if isinstance(found, InReview):
        doubt = (answer.doubt if answer else "") or found.detail
        if found.reason and not doubt:
            doubt = for_student((note(Message.QUOTED, text=found.reason),))
        return mark._replace(points=0.0, pending=item.points, doubt=doubt)
    if isinstance(found, Unentered):
        return mark._replace(pending=item.points - mark.points)
    if item.carries and not isinstance(found, Correct):
        return _with_unboxed_steps(notes, mark, verdicts)
    return mark


def _cause(task: Task, step: Step, found: StepVerdict) -> str:
    match found:
        case Slipped():
            return found.explanation.label(task.worked)
        case KnownMistake():
            return CauseKind.MISTAKE.of(found.made_in)
        case Misplaced(how=InOtherBox()):
            return CauseKind.BOX.of(step.name)
        case Misplaced() | WrongUnit():
            return CauseKind.UNIT.of(step.name)
        case Assumed() | Wrong(hint=Slip.DOUBLED | Slip.HALVED):
            return CauseKind.VALUE.of(step.name)
        case _:
            return ""


def _with_unboxed_steps(notes: Notes, mark: Mark, verdicts: Verdicts) -> Mark:
    """A slip in a step whose points are in this item shows here. The note says whose points are given."""
    item, task = mark.item, notes.question.task
    for found in (verdicts[name] for name in item.carries if name in verdicts):
        if not isinstance(found, Slipped) or found.value is not None or mark.cause:
            continue
        if mark.verdict is not Verdict.FOLLOW_THROUGH:
            said_of_slip = tuple(notes.slip(found.explanation))
            mark = mark._replace(notes=mark.notes + said_of_slip, cause=found.explanation.label(task.worked))
        else:
            mark = mark._replace(
                verdict=Verdict.MISTAKE,
                notes=tuple(notes.slip(found.explanation)),
                working=_charged_here(item.step, verdicts[item.step.name], found.explanation),
                cause=found.explanation.label(task.worked),
            )
    shares = step_shares(notes.exam, task, item, verdicts)
    best = max(shares.values())
    lost = [name for name, share in shares.items() if share < best]
    if not lost:
        return mark
    slip = inferred_slip(verdicts[item.step.name])
    if mark.verdict in (Verdict.WRONG, Verdict.BLANK):
        said = note(Message.STILL_EARNED, names=notes.names(name for name in shares if shares[name]))
    elif slip and not slip.named and lost == [slip.charged] != [slip.agreeing_value]:
        said = note(Message.ONE_STEP_LOST)  # Which step is charged is the rule's choice, and no finding.
    elif lost == [item.step.name]:
        said = note(Message.EARLIER_KEPT)
    else:
        said = note(Message.ONLY_LOST, names=notes.names(lost))
    return mark._replace(notes=(*mark.notes, said))


def _charged_here(step: Step, found: StepVerdict, explanation: Explanation) -> Working:
    """For an answer that follows from a slip in an unboxed step, and is where that slip is charged."""
    if not (isinstance(found, FollowThrough) and found.without_slip):
        return _blamed(_working(step, found), explanation)
    return _working(step, Slipped(found.value, found.without_slip, explanation, found.target))


def _working(step: Step, found: StepVerdict) -> Working:
    working = _compared(step, found, found.target)
    if isinstance(found, Wrong):
        return working._replace(slip=found.hint, unmatched=True)
    if isinstance(found, Slipped):
        working = _blamed(working, found.explanation)._replace(unmatched=found.value is not None)
        if found.as_worked and found.explanation.is_working_known:
            return working._replace(as_worked=_compared(step, found, found.as_worked)._replace(inferred=True))
        return working
    if isinstance(found, KnownMistake):
        as_worked = _compared(step, found, found.as_worked) if found.as_worked else None
        return working._replace(mistake=found.mistake, as_worked=as_worked)
    if isinstance(found, FollowsInWorking):
        return Working(found.value, after=found.after)
    if isinstance(found, Refused):
        found = found.followed
    elif isinstance(found, WrongUnit | Misplaced):
        found = found.fitting
    if not (isinstance(found, FollowThrough) and found.explanation):
        return working
    if not found.explanation.is_working_known:
        working = Working(working.value, working.target, working.interval, working.after)
    if found.without_slip:
        unexplained = _blamed(_compared(step, found, found.without_slip), found.explanation)
        working = working._replace(unexplained=unexplained._replace(unmatched=True))
    return working._replace(inferred=True)


def _compared(step: Step, found: StepVerdict, target: Target | None) -> Working:
    """How an answer was compared with one target."""
    if target is None:
        return Working(found.value, after=found.after)
    interval = None
    if isinstance(target.value, float) and not target.rounded:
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
    if explanation.named:
        return working._replace(mistake=cause.mistake, slip=cause.slip, slip_in=cause.names)
    if cause.slip is Slip.MISCOPIED:
        return working._replace(slip=Slip.MISCOPIED)
    # Whatever the cause, the answer itself may be just twice the right one, or ten times it.
    own = (each.slip for each in (cause, *explanation.rivals) if each.names == explanation.answers[:1])
    return working._replace(slip=next((each for each in own if each in _OF_THE_NUMBER), Slip.SEVERAL))
