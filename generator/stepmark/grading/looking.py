"""Sends a person to the working where the points of steps with no answer depend on it."""

from dataclasses import replace

from stepmark.grading.matching import Followed
from stepmark.grading.messages import Message, Note
from stepmark.grading.queries import Asked, Query, stamp_of
from stepmark.grading.rulings import Reply, Ruling
from stepmark.grading.verdicts import (
    FollowsInWorking,
    SeenInWorking,
    Slipped,
    Unanswered,
    Verdicts,
    Withheld,
    Wrong,
    is_sound,
)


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
        if not (
            isinstance(verdict, Wrong)
            or (isinstance(verdict, Slipped) and not verdict.explanation.established)
        ):
            continue
        behind = attempt.problem.ancestors[box]
        if query is None:
            found[box] = box, behind.intersection(item.carries), (box,)
        elif query.asked is Asked.SLIP:
            # Only the steps that lead here with no other answer between them.
            near = set(script.work.plan(item.step).chain).union(item.carries)
            found[box] = box, behind.intersection(near), (box,)
    return found


def _is_open(script: Followed, verdicts: Verdicts, name: str) -> bool:
    rubric = script.work.problem.steps[name].rubric
    return isinstance(verdicts[name], Unanswered) and bool(rubric.points) and not rubric.shown


def _is_worth_a_look(script: Followed, verdicts: Verdicts, box: str) -> bool:
    """A lone wrong answer is no reason to look, and nor is a number of one figure: it is a guess."""
    attempt, read = script.attempt, script.attempt.numbers.get(box)
    if not attempt.has_working:
        return False
    if not isinstance(verdicts[box], Wrong):
        return True
    if read and read.figures == 1:
        return False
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
