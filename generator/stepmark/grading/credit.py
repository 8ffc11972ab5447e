"""What verdicts are worth."""

from typing import assert_never

from stepmark.exam.model import Aspect, Exam, Item, Task
from stepmark.exam.tasks import kept_share, skipped_by
from stepmark.grading.attempt import Attempt
from stepmark.grading.verdicts import (
    Correct,
    FollowThrough,
    Implied,
    InReview,
    KnownMistake,
    NearlyInOrder,
    Refused,
    Slipped,
    StepVerdict,
    Unanswered,
    Verdicts,
    Wrong,
    WrongUnit,
)


def credit(exam: Exam, found: StepVerdict) -> float:
    """The share of its step's value points that a verdict earns."""
    match found:
        case Correct():
            return 1.0
        case FollowThrough():
            return exam.marking.follow_through
        case Implied():
            return exam.marking.implied
        case WrongUnit():
            return exam.marking.wrong_unit * credit(exam, found.fitting)
        case Slipped() | KnownMistake():
            return found.mistake.credit if found.mistake else 0.0
        case NearlyInOrder():
            return found.share
        case Unanswered() | InReview() | Refused() | Wrong():
            return 0.0
        case _:
            assert_never(found)


def lost_steps(exam: Exam, task: Task, item: Item, verdicts: Verdicts) -> dict[str, float]:
    """Of the steps whose points are in an item, those that lose some, each with the share that it keeps."""
    found = verdicts[item.step.name]
    steps = {name: verdicts[name] for name in (item.step.name, *item.carries) if name in verdicts}
    lost = {}
    for name, each in steps.items():
        if name in found.after:
            lost[name] = (
                credit(exam, each) if isinstance(each, Slipped | KnownMistake | NearlyInOrder) else 0.0
            )
    for name, each in steps.items():
        if isinstance(each, Slipped) and (each is found or each.value is None):
            lost[name] = credit(exam, each)
            if each.mistake:
                skipped = skipped_by(task.problem, item, each.explanation.cause.names[0], each.mistake)
                lost |= dict.fromkeys(skipped, 0.0)
    return lost


def value_points(exam: Exam, task: Task, item: Item, verdicts: Verdicts) -> float:
    """The points for a number, a decision, a choice or an order."""
    found = verdicts[item.step.name]
    share = credit(exam, found)
    if not item.carries:
        return item.points * share
    if isinstance(found, Slipped):
        if not found.explanation.established:
            return item.points * kept_share(task.problem, item, dict.fromkeys(item.carries, 0.0)) * share
        share = 1.0
    return item.points * share * kept_share(task.problem, item, lost_steps(exam, task, item, verdicts))


def earns_formula(found: StepVerdict) -> bool:
    """Whether a value shows that its formula was right."""
    if isinstance(found, Refused):
        return found.method_shown
    return isinstance(found, Correct | FollowThrough | WrongUnit | Implied)


def worth(attempt: Attempt, verdicts: Verdicts) -> float:
    """The points that verdicts earn, with those of the formulas that their values show."""
    task, total = attempt.question.task, 0.0
    for item in task.items:
        if item.aspect is Aspect.VALUE:
            total += value_points(attempt.exam, task, item, verdicts)
        elif item.aspect is Aspect.FORMULA and earns_formula(verdicts[item.step.name]):
            total += item.points
    return round(total, 9)
