"""Says where a slip is charged: at the first marked step that it reaches."""

from collections.abc import Collection, Sequence
from contextlib import suppress

from stepmark.algebra.functions import NoValue
from stepmark.grading.causes import Cause, Explanation
from stepmark.grading.matching import Followed
from stepmark.grading.recompute import Way
from stepmark.grading.verdicts import Correct, Sound, Unanswered
from stepmark.problem.model import Kind


def contradicts(script: Followed, assumed: Way, cause: Cause) -> tuple[bool, set[str]]:
    """Whether some right answer would have been spoilt by a slip, and the steps that such answers show."""
    work, changed = script.work, {*cause.way.taken, *cause.way.route}
    shown = set[str]()
    for name in script.attempt.numbers:
        found, step = script.verdicts[name], work.problem.steps[name]
        if not isinstance(found, Sound):
            continue
        plan = work.plan(step, assumed)
        if changed.intersection([*plan.stated, *plan.chain]):
            with suppress(NoValue):
                if work.from_own(step, assumed | cause.way).accepts(step, found.value):
                    continue
            shown.update(plan.chain)
    return bool(shown), shown


def charged_step(
    script: Followed, assumed: Way, cause: Cause, answers: Sequence[str], shown: Collection[str]
) -> str:
    """A blank step that the slip spoils on its way to the first answer that shows it, or else that answer."""
    work, way, verdicts = script.work, assumed | cause.way, script.verdicts
    first = work.problem.steps[answers[0]]
    plan = work.plan(first, way)
    items = script.attempt.question.task.items
    # A right answer keeps the points of the unboxed steps that lead to it.
    safe = {n for item in items if item.carries and _is_correct(script, item.step.name) for n in item.carries}
    for step in script.attempt.question.task.steps:
        name = step.name
        reached = name in plan.chain or (name in plan.stated and name in cause.way.taken)
        if step is first or not (reached and step.rubric.points) or name in shown or name in safe:
            continue
        if isinstance(verdicts[name], Unanswered) and step.kind is Kind.NUMBER:
            with suppress(NoValue):
                if not work.from_own(step, assumed).accepts(step, work.from_own(step, way).value):
                    return name
    return first.name


def _is_correct(script: Followed, name: str) -> bool:
    return isinstance(script.verdicts[name], Correct)


def cost(script: Followed, explanation: Explanation) -> float:
    """The points that a slip would lose."""
    steps, mistake = script.work.problem.steps, explanation.cause.mistake
    rubric = steps[explanation.charged].rubric
    followed = sum(steps[name].rubric.value for name in explanation.answers if name != explanation.charged)
    kept = rubric.value * mistake.credit if mistake else 0.0
    return round(rubric.points - kept + followed * (1 - script.attempt.exam.marking.follow_through), 9)
