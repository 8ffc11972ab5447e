"""Sends a person to the working where the points of steps with no answer depend on it."""

from dataclasses import replace

from stepmark.grading.explaining.assuming import comes_from_round_value
from stepmark.grading.matching import Followed
from stepmark.grading.messages import Message, Note
from stepmark.grading.queries import Asked, Query, stamp_of
from stepmark.grading.rulings import Reply, Ruling
from stepmark.grading.verdicts import (
    Assumed,
    FollowsInWorking,
    SeenInWorking,
    Slipped,
    StepVerdict,
    Unanswered,
    Verdicts,
    Withheld,
    Wrong,
    is_sound,
)
from stepmark.problem.model import Step


def with_working_seen(
    script: Followed, verdicts: Verdicts, queries: dict[str, Query]
) -> tuple[Verdicts, dict[str, Query]]:
    """The verdicts with the steps that a marker has ticked, and the queries with those about such steps."""
    verdicts, queries = dict(verdicts), dict(queries)
    for box, (charged, behind, answers) in _in_question(script, verdicts, queries).items():
        steps = [name for name in verdicts if name in behind and _is_open(script, verdicts, name)]
        if not steps:
            continue
        if box in queries:
            query = replace(queries[box], steps=(*steps, charged))
        else:
            stamp = evidence_stamp(script, answers)
            ruling = script.attempt.rulings.get(box)
            if ruling and not ruling.holds_for(stamp):
                ruling = None
            if ruling is None and not _is_worth_a_look(script, verdicts, box):
                continue
            details = (Note(Message.ASK_STEPS),)
            query = Query(
                Asked.STEPS_SHOWN, Message.MAY_HAVE_WORKING, details, stamp, ruling, (*steps, charged)
            )
        queries[box] = query
        if query.ruling:
            verdicts |= _ticked(verdicts, query.ruling, steps, charged)
    return verdicts, queries


def evidence_stamp(script: Followed, answers: tuple[str, ...]) -> str:
    """The stamp of a query about some wrong answers. A slip that is believed does not change it."""
    attempt, first = script.attempt, script.work.problem.steps[answers[0]]
    written = [(name, script.verdicts[name].value) for name in answers]
    inputs = [(name, script.verdicts[name].value) for name in script.work.plan(first).own]
    return stamp_of([*written, *inputs], attempt.question.variant.values[first.name])


def _in_question(
    script: Followed, verdicts: Verdicts, queries: dict[str, Query]
) -> dict[str, tuple[str, frozenset[str], tuple[str, ...]]]:
    """By the box at which to ask: the charged step, the steps behind it, and the answers concerned."""
    attempt, found = script.attempt, {}
    for each in script.explanations:
        carrier = attempt.carriers.get(each.charged)
        box = carrier.step.name if carrier else each.charged
        if each.established and each.unshown and box in attempt.boxes and box not in queries:
            found[box] = each.charged, each.unshown, each.answers
    for box, item in attempt.boxes.items():
        verdict, query = verdicts[box], queries.get(box)
        if not _shows_nothing(verdict):
            continue
        behind = attempt.problem.ancestors[box]
        near = behind.intersection(_leading_to(script, item.step))
        if (
            query is None
            and attempt.exam.boxes == "all"
            and not _may_rest_on_assumed(script, verdicts, box, near)
        ):
            continue
        if query is None or query.asked in (Asked.SLIP, Asked.ROUNDING):
            found[box] = box, behind.intersection(item.carries) | near, (box,)
    return found


def _shows_nothing(found: StepVerdict) -> bool:
    """Whether an answer is wrong, and no slip that is beyond chance leads to it."""
    return isinstance(found, Wrong) or (isinstance(found, Slipped) and not found.explanation.established)


def _leading_to(script: Followed, step: Step) -> set[str]:
    """The blank steps that lead to an answer with no other answer between them, choices among them."""
    found, todo = set[str](), [step.name]
    while todo:
        for name in script.work.problem.steps[todo.pop()].needs:
            if name not in found and isinstance(script.verdicts.get(name), Unanswered):
                found.add(name)
                todo.append(name)
    return found


def _may_rest_on_assumed(script: Followed, verdicts: Verdicts, box: str, near: frozenset[str]) -> bool:
    """Whether a round value in a blank box would give a wrong number: h = 10,000, assumed in the margin.

    A number of two figures, in a script that gives three, is more likely itself the value that was assumed.
    """
    attempt, read = script.attempt, script.attempt.numbers.get(box)
    blank = [name for name in verdicts if name in near and _is_open(script, verdicts, name)]
    if not blank or read is None:
        return False
    if box in attempt.rulings:
        return True
    if read.figures and read.figures <= 2 < attempt.figures:
        return False
    last = [name for name in blank if not any(name in attempt.problem.ancestors[each] for each in blank)]
    return any(comes_from_round_value(script, box, name) for name in last)


def _is_open(script: Followed, verdicts: Verdicts, name: str) -> bool:
    rubric = script.work.problem.steps[name].rubric
    return isinstance(verdicts[name], Unanswered) and bool(rubric.points) and not rubric.shown


def _is_worth_a_look(script: Followed, verdicts: Verdicts, box: str) -> bool:
    """A wrong answer is a reason to look only if another number shows that the student has worked."""
    attempt = script.attempt
    if not attempt.has_working or isinstance(verdicts[box], Assumed):
        return False
    if not _shows_nothing(verdicts[box]):
        return True
    return any(is_sound(verdicts[name]) or isinstance(verdicts[name], Withheld) for name in attempt.numbers)


def _ticked(verdicts: Verdicts, ruling: Ruling, steps: list[str], charged: str) -> Verdicts:
    """The steps that a ruling finds right. The charged step is one of them only if an earlier one is not."""
    right = {
        Reply.YES: set(steps),
        Reply.NO: set(),
        Reply.SHOWN: set(ruling.steps),
        Reply.IN: {*steps, charged} - ruling.steps,
    }[ruling.reply]
    seen: Verdicts = {name: SeenInWorking(verdicts[name].target) for name in steps if name in right}
    faulty, found = tuple(name for name in steps if name not in right), verdicts[charged]
    if faulty and charged in right:
        if found.value is None or found.target is None:
            seen[charged] = SeenInWorking(found.target)
        else:
            seen[charged] = FollowsInWorking(found.value, found.target, faulty)
    return seen
