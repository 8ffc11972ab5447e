"""Says where a slip is charged: at the first marked step that it spoils."""

from collections.abc import Collection
from contextlib import suppress

from stepmark.algebra.functions import NoValue
from stepmark.grading.causes import Cause, Explanation
from stepmark.grading.matching import Followed
from stepmark.grading.recompute import Way
from stepmark.grading.verdicts import Correct, Sound, Unanswered, Wrong
from stepmark.problem.model import Kind, Step


def shown_by_right_answers(script: Followed, believed: Way, cause: Cause) -> set[str]:
    """The steps behind each right number or tick that a slip would have spoilt. With none, it may be so."""
    work, changed = script.work, {*cause.way.taken, *cause.way.route}
    shown = set[str]()
    for name, found in script.verdicts.items():
        if not isinstance(found, Sound):
            continue
        step = work.problem.steps[name]
        plan = work.plan(step, believed)
        if changed.intersection([*plan.stated, *plan.chain]):
            with suppress(NoValue):
                if work.from_own(step, believed | cause.way).accepts(step, found.value):
                    continue
            # A tick speaks against the slip, but is too easily guessed to show the steps behind it.
            shown.update(plan.chain if step.kind is Kind.NUMBER else [name])
    return shown


def was_not_used(script: Followed, believed: Way, wrong: str) -> bool:
    """Whether a later number is right, though this wrong one would not give it. So it was only miscopied."""
    work = script.work
    for name in script.attempt.numbers:
        found, step = script.verdicts[name], work.problem.steps[name]
        if isinstance(found, Correct) and wrong in work.plan(step, believed).own:
            with suppress(NoValue):
                if not work.from_own(step, believed).accepts(step, found.value):
                    return True
    return False


def charged_step(script: Followed, believed: Way, cause: Cause, first: str, shown: Collection[str]) -> str:
    """A blank step or a tick that the slip spoils before the `first` wrong number, or else that number."""
    work, way, verdicts = script.work, believed | cause.way, script.verdicts
    plan = work.plan(work.problem.steps[first], way)
    for step in script.attempt.question.task.steps:
        name = step.name
        if name == first:
            break
        if _turns_tick(script, step, way):
            return name
        reached = name in plan.chain or (name in plan.stated and name in cause.way.taken)
        if not (reached and step.rubric.points) or name in shown:
            continue
        # A right answer keeps the points of the unboxed steps that lead to it.
        carrier = script.attempt.carriers.get(name)
        if carrier and isinstance(verdicts[carrier.step.name], Correct):
            continue
        if isinstance(verdicts[name], Unanswered) and step.kind is Kind.NUMBER:
            with suppress(NoValue):
                if not work.from_own(step, believed).accepts(step, work.from_own(step, way).value):
                    return name
    return first


def _turns_tick(script: Followed, step: Step, way: Way) -> bool:
    """Whether a wrong decision or choice is the one that the slip leads to."""
    found = script.verdicts.get(step.name)
    if step.kind is Kind.NUMBER or not isinstance(found, Wrong) or not step.rubric.points:
        return False
    try:
        return script.work.from_own(step, way).accepts(step, found.value)
    except NoValue:
        return False


def cost(script: Followed, explanation: Explanation) -> float:
    """The points that a slip would lose."""
    steps, mistake = script.work.problem.steps, explanation.cause.mistake
    rubric = steps[explanation.charged].rubric
    followed = sum(steps[name].rubric.value for name in explanation.answers if name != explanation.charged)
    kept = rubric.value * mistake.credit if mistake else 0.0
    return round(rubric.points - kept + followed * (1 - script.attempt.exam.marking.follow_through), 9)
