"""What verdicts are worth."""

from typing import assert_never

from stepmark.exam.model import Aspect, Exam, Item, Task
from stepmark.exam.tasks import skipped_by
from stepmark.grading.attempt import Attempt
from stepmark.grading.verdicts import (
    Assumed,
    Correct,
    FollowsInWorking,
    FollowThrough,
    Implied,
    InReview,
    KnownMistake,
    Misplaced,
    NearlyInOrder,
    Refused,
    SeenInWorking,
    Slipped,
    StepVerdict,
    Unanswered,
    Unentered,
    Verdicts,
    Withheld,
    Wrong,
    WrongUnit,
    inferred_slip,
)
from stepmark.problem.model import Kind


def credit(exam: Exam, found: StepVerdict) -> float:
    """The share of its step's value points that a verdict earns."""
    marking = exam.marking
    match found:
        case Correct() | SeenInWorking():
            return 1.0
        case FollowThrough() | FollowsInWorking():
            return marking.follow_through
        case Implied():
            return marking.implied
        case WrongUnit():
            return marking.wrong_unit * credit(exam, found.fitting)
        case Misplaced():
            return (
                marking.follow_through
                if found.charged_at
                else marking.wrong_unit * credit(exam, found.fitting)
            )
        case Slipped() | KnownMistake():
            return found.mistake.credit if found.mistake else 0.0
        case NearlyInOrder():
            return found.share
        case Unanswered() | Unentered() | InReview() | Assumed() | Refused() | Withheld() | Wrong():
            return 0.0
        case _:
            assert_never(found)


def earns_formula(found: StepVerdict) -> bool:
    """Whether a value shows that its formula was right."""
    match found:
        case Refused():
            return found.method_shown and earns_formula(found.followed)
        case FollowThrough() | Implied():
            return not found.by_own_formula
        case WrongUnit() | Misplaced():
            return earns_formula(found.fitting)
        case _:
            return isinstance(found, Correct | SeenInWorking | FollowsInWorking)


def step_shares(exam: Exam, task: Task, item: Item, verdicts: Verdicts) -> dict[str, float]:
    """Under `boxes: final` an item holds the points of several steps. This is the share that each earns."""
    own, found = item.step.name, verdicts[item.step.name]
    names = [name for name in (*item.carries, own) if name in verdicts]
    if item.step.kind is not Kind.NUMBER and isinstance(found, KnownMistake | NearlyInOrder):
        return dict.fromkeys(names, credit(exam, found))
    usual = _share_for_working(exam, found)
    if usual is None:
        return _shares_apart(exam, task, item, verdicts)
    shares = dict.fromkeys(names, usual) | {own: _own_share(exam, task, own, found)}
    lost = set(found.after)
    for name in names:
        each = verdicts[name]
        if isinstance(each, Slipped) and (each is found or each.value is None):
            lost.add(name)
            lost |= _never_worked(task, item, each)
        elif isinstance(each, Assumed) and name in found.after:
            lost |= task.problem.ancestors[name]
    if slip := inferred_slip(found):
        lost |= slip.unshown
    return shares | {name: usual * credit(exam, verdicts[name]) for name in item.carries if name in lost}


def _share_for_working(exam: Exam, found: StepVerdict) -> float | None:
    """What an answer earns for the steps that lead to it. None if it does not show them."""
    match found:
        case Correct() | FollowThrough() | FollowsInWorking() | Implied() | SeenInWorking():
            return credit(exam, found)
        case WrongUnit() | Misplaced():
            return credit(exam, found.fitting)
        case Slipped() if found.explanation.established:
            return 1.0
        case KnownMistake():
            return 1.0
        case _:
            return None


def _own_share(exam: Exam, task: Task, name: str, found: StepVerdict) -> float:
    """A number in the wrong unit or box loses a part of its value's points, and none of its formula's."""
    rubric = task.problem.steps[name].rubric
    if isinstance(found, WrongUnit | Misplaced) and rubric.points:
        formula = rubric.formula * credit(exam, found.fitting)
        return (rubric.value * credit(exam, found) + formula) / rubric.points
    return credit(exam, found)


def _never_worked(task: Task, item: Item, found: Slipped) -> set[str]:
    """The steps that a wrong formula does without."""
    cause = found.explanation.cause
    wrong = cause.mistake or (cause.formula if found.explanation.named else None)
    return skipped_by(task.problem, item, cause.names[0], wrong.method) if wrong else set()


def _shares_apart(exam: Exam, task: Task, item: Item, verdicts: Verdicts) -> dict[str, float]:
    """Behind a wrong or a blank answer, a step earns only what another answer or a marker shows of it."""
    own = item.step.name
    shares = {name: credit(exam, verdicts[name]) for name in (*item.carries, own) if name in verdicts}
    leading = [name for name in item.carries if name in task.problem.ancestors[own]]
    # A step that leads to no answer, such as the choice of a method, goes with those that do.
    if leading and verdicts[own].value is not None and all(shares[name] for name in leading):
        for name in item.carries:
            if name not in leading and isinstance(verdicts[name], Unanswered):
                shares[name] = 1.0
    return shares


def value_points(exam: Exam, task: Task, item: Item, verdicts: Verdicts) -> float:
    """The points for a number, a decision, a choice or an order."""
    found = verdicts[item.step.name]
    holds_formula = exam.boxes == "final" or task.online
    if isinstance(found, Correct) or not (
        item.carries or (holds_formula and isinstance(found, WrongUnit | Misplaced))
    ):
        return item.points * credit(exam, found)
    shares = step_shares(exam, task, item, verdicts)
    points = {name: task.problem.steps[name].rubric.points for name in shares}
    return item.points * sum(points[name] * shares[name] for name in shares) / sum(points.values())


def worth(attempt: Attempt, verdicts: Verdicts) -> float:
    """The points that verdicts earn, with those of the formulas that their values show."""
    task, total = attempt.question.task, 0.0
    for item in task.items:
        if item.aspect is Aspect.VALUE:
            total += value_points(attempt.exam, task, item, verdicts)
        elif item.aspect is Aspect.FORMULA and earns_formula(verdicts[item.step.name]):
            total += item.points
    return round(total, 9)
