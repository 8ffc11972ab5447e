"""Takes a script box by box: does each answer match the key, or follow from the student's own working?"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import combinations, islice
from operator import or_
from typing import Any

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.grading.findings import SOUND, Attempt, Explanation, Finding, Findings, failure
from stepmark.grading.guards import impossible, needs_no_work
from stepmark.grading.model import Verdict
from stepmark.grading.reading import Picked
from stepmark.grading.recompute import Carried, Target, Way, Work, half_last_place
from stepmark.grading.slips import name_slip
from stepmark.problem.model import Alternative, Kind, Mistake, Step
from stepmark.problem.solving.methods import Lookup
from stepmark.problem.solving.tolerance import aligned, is_count
from stepmark.units.typed import Blank, Number, Unreadable

MAX_ROUTES = 64
_LEAST_FIGURES = 3


@dataclass
class Followed:
    """A script, followed as far as the slips that are known so far explain it."""

    attempt: Attempt
    work: Work
    explanations: Sequence[Explanation]
    findings: Findings


def follow(attempt: Attempt, explanations: Sequence[Explanation] = ()) -> Followed:
    """A finding for each step that the student works, except those that a person judges."""
    script = Followed(attempt, attempt.start(), explanations, {})
    for step in attempt.question.task.steps:
        if step.kind is not Kind.JUDGED:
            try:
                script.findings[step.name] = _finding(script, step)
            except Exception as error:
                script.findings[step.name] = failure(error)
    return script


def _finding(script: Followed, step: Step) -> Finding:
    work, read = script.work, script.attempt.readings.get(step.name)
    if read is None or isinstance(read, Blank):
        return _blank(script, step)
    key = work.from_key(step)
    if isinstance(read, Unreadable):
        return Finding(Verdict.REVIEW, target=key, remark=read.reason)
    if read.value is not None and key.accepts(step, read.value):
        found = Finding(Verdict.CORRECT, read.value, key)
    else:
        found = _other_than_key(script, step, read, key)
        if found.verdict is Verdict.REVIEW and not found.after:
            return found
        if found.verdict in SOUND and found.target:
            work.known |= {
                name: way for name, way in found.target.route.items() if _is_open(script, name, way)
            }
    work.carry(step.name, _carried(step, read, found))
    return found


def _is_open(script: Followed, name: str, way: Alternative | Mistake) -> bool:
    """Whether a way of working a blank step costs nothing."""
    return name in script.findings and (isinstance(way, Alternative) or bool(_followed_choices(script, way)))


def _blank(script: Followed, step: Step) -> Finding:
    found = Finding(Verdict.BLANK, target=script.work.from_key(step) if step.has_value else None)
    for explanation in script.explanations:
        if explanation.charged == step.name:
            return replace(_charged(explanation, None, found.target), source=explanation.answers[0])
    return found


def _charged(explanation: Explanation, value: Value | None, right: Target | None) -> Finding:
    cause = explanation.cause
    share = cause.mistake.credit if cause.mistake else 0.0
    found = Finding(Verdict.MISTAKE, value, right, (), cause.mistake, cause.names[0], share, cause.slip)
    found.explanation = explanation
    return found


def _other_than_key(script: Followed, step: Step, read: Number | Picked, key: Target) -> Finding:
    own, obstacle = key, ""
    try:
        own = script.work.from_own(step, Way(script.work.known))
    except NoValue as error:
        obstacle = f"Nothing can be followed through here: with your earlier answers, {error}."
    found = None if read.value is None else _match(script, step, read.value, own)
    if isinstance(read, Number) and read.other_unit and not found:
        number = step.unit.to_si(read.written)
        bare = Finding(Verdict.CORRECT, number, key) if key.accepts(step, number) else None
        if (bare := bare or _match(script, step, number, own)) and bare.verdict in SOUND:
            found = replace(bare, verdict=Verdict.WRONG_UNIT)
    if read.alternative is not None and not (found and found.verdict in SOUND):
        second = _match(script, step, read.alternative, own)
        if key.accepts(step, read.alternative) or (second and second.verdict in SOUND):
            return Finding(Verdict.REVIEW, target=own, remark="it can be read in two ways")
    return found or _unmatched(script, step, read, own, obstacle)


def _match(script: Followed, step: Step, value: Value, own: Target) -> Finding | None:
    """The verdict on an answer that some working gives, with or without a slip that is already known."""
    for target in _targets(script, step, own):
        if target.accepts(step, value):
            return _followed(script, step, value, target, own, ())
    plan = script.work.plan(step, Way(script.work.known))
    bearing = [each for each in script.explanations if step.name in each.answers or _bears(each, plan.names)]
    for together in [bearing] * (len(bearing) > 1) + [[each] for each in bearing]:
        with suppress(NoValue):
            way = reduce(or_, (each.cause.way for each in together), Way(script.work.known))
            if (target := script.work.from_own(step, way)).accepts(step, value):
                return _followed(script, step, value, target, own, together)
    return None


def _bears(explanation: Explanation, names: Sequence[str]) -> bool:
    return any(name in names for name in explanation.cause.names)


def _targets(script: Followed, step: Step, own: Target) -> Iterator[Target]:
    """All that an answer may match at no cost, the plainest first."""
    work = script.work
    for other in step.rubric.also:
        with suppress(NoValue):
            yield work.from_key(step, other)
    yield own
    for way in islice(_other_ways(script, step), MAX_ROUTES):
        with suppress(NoValue):
            yield work.from_own(step, way)


def _other_ways(script: Followed, step: Step) -> Iterator[Way]:
    work, known = script.work, script.work.known
    plan = work.plan(step)
    if known:
        yield Way()
    for name in plan.own:
        if (signed := work.carried[name].signed) is not None:
            yield Way(known, {name: signed})
    # A value that was written wrongly may still have been taken rightly to a table.
    lookups = [
        method for name, method in plan.chain.items() if isinstance(method, Lookup) and name != step.name
    ]
    for name in dict.fromkeys(name for method in lookups for name in method.uses):
        if name in work.carried and work.carried[name].slips:
            yield Way(known, {name: float(work.key[name])})
    # A yes, a no or a letter is no evidence of an unseen method: any of them fits one.
    turns = second_methods(script, step) if step.kind is Kind.NUMBER else []
    turns += [(step.name, way) for way in step.rubric.also if step.kind is not Kind.NUMBER]
    for name in plan.chain if step.kind is Kind.NUMBER else [step.name]:
        turns += [
            (name, way) for way in work.problem.steps[name].rubric.mistakes if _followed_choices(script, way)
        ]
    for picked in (*combinations(turns, 1), *combinations(turns, 2)):
        if len(route := dict(picked)) == len(picked):
            yield Way(known | route)


def second_methods(script: Followed, step: Step) -> list[tuple[str, Alternative | Mistake]]:
    """The other accepted methods for a step, and for the blank steps that any of its methods rests on."""
    steps, reach = script.work.problem.steps, dict(script.work.plan(step).chain)
    for name in list(reach):
        for other in steps[name].rubric.also:
            reach |= script.work.plan(steps[name], Way({name: other})).chain
    return [(name, other) for name in reversed(reach) for other in steps[name].rubric.also]


def _followed_choices(script: Followed, way: Alternative | Mistake) -> list[str]:
    """The choices of which a known mistake is the right sequel, if the student made them or may have."""
    follows = way.follows if isinstance(way, Mistake) else {}
    made = {name: script.findings[name] for name in follows if name in script.findings}
    fits = (each.verdict is Verdict.REVIEW or each.value == follows[name] for name, each in made.items())
    return list(made) if all(fits) else []


def _followed(
    script: Followed, step: Step, value: Value, target: Target, own: Target, slips: Sequence[Explanation]
) -> Finding:
    """The verdict on an answer that matches a target."""
    choices = [name for way in target.route.values() for name in _followed_choices(script, way)]
    if waiting := tuple(name for name in choices if script.findings[name].verdict is Verdict.REVIEW):
        return Finding(Verdict.REVIEW, value, own, waiting)
    if here := next((each for each in slips if each.charged == step.name), None):
        return replace(_charged(here, value, own), shown_by=target)
    after = tuple(dict.fromkeys([*target.slips, *choices, *(each.charged for each in slips)]))
    if unpaid := next((name for name in after if _is_unpaid(script, name)), None):
        earlier = script.findings[unpaid]
        mistake, share = earlier.mistake, earlier.share
        return Finding(Verdict.MISTAKE, value, own, after, mistake, unpaid, share, shown_by=target)
    found = Finding(Verdict.FOLLOW_THROUGH if after else Verdict.CORRECT, value, target, after)
    found.explanation = slips[0] if slips else None
    found.unslipped = own if any(each.answers[0] == step.name for each in slips) else None
    return _guarded(script, step, found) if after and isinstance(value, float) else found


def _is_unpaid(script: Followed, name: str) -> bool:
    """Whether a known mistake has cost nothing so far, because its step has no points."""
    found = script.findings.get(name)
    return bool(found and found.mistake and not script.work.problem.steps[name].rubric.points)


def _guarded(script: Followed, step: Step, found: Finding) -> Finding:
    assert found.target
    assert isinstance(found.value, float)
    value, work = aligned(step, found.value, float(found.target.value)), script.work
    if reason := impossible(work.problem, step, value):
        return replace(found, verdict=Verdict.WRONG, remark=f"But {reason}.", method_shown=True)
    explained = {each.charged for each in script.explanations if each.established}
    if not (value and explained.issuperset(found.after)) and (
        reason := needs_no_work(script.attempt, work, step, value, found.target)
    ):
        return replace(found, verdict=Verdict.WRONG, remark=f"But {reason}, so it earns nothing.")
    return found


def _unmatched(script: Followed, step: Step, read: Number | Picked, own: Target, obstacle: str) -> Finding:
    work = script.work
    value = step.unit.to_si(read.written) if isinstance(read, Number) and read.value is None else read.value
    assert value is not None
    plan = work.plan(step)
    inputs = [*plan.own, *plan.chain, *(name for way in step.rubric.also for name in way.method.uses)]
    inputs += [choice for way in step.rubric.mistakes for choice in way.follows]
    waiting = [n for n in inputs if n in script.findings and script.findings[n].verdict is Verdict.REVIEW]
    if waiting:
        return Finding(Verdict.REVIEW, value, own, tuple(dict.fromkeys(waiting)))
    for name in plan.own:
        if (other := work.carried[name].other) is not None:
            with suppress(NoValue):
                if work.from_own(step, Way(taken={name: other})).accepts(step, value):
                    remark = "it follows from another reading of an earlier answer"
                    return Finding(Verdict.REVIEW, value, own, (name,), remark=remark)
    found = Finding(Verdict.WRONG, value, own, remark=obstacle)
    if isinstance(read, Picked):
        return _picked(script, step, found)
    for target in (own, work.from_key(step)) if own.inputs else (own,):
        if named := name_slip(work.problem, step, read, float(value), target, work.key):
            found.slip, found.remark = named
            break
    if read.value is None:
        found.remark = f"The unit is not one for this quantity. {found.remark}".strip()
    return found


def _picked(script: Followed, step: Step, found: Finding) -> Finding:
    """A wrong option may be one that the rubric knows, and a wrong order may be nearly right."""
    assert found.value is not None
    for mistake in sorted(step.rubric.mistakes, key=lambda each: -each.credit):
        with suppress(NoValue):
            if script.work.from_own(step, Way({step.name: mistake})).accepts(step, found.value):
                found.verdict, found.mistake, found.source = Verdict.MISTAKE, mistake, step.name
                return replace(found, share=mistake.credit)
    right = str(script.work.key[step.name]).split()
    if step.rubric.partial and (share := _nearness(str(found.value).split(), right)):
        return replace(found, verdict=Verdict.MISTAKE, share=share, remark="The order is nearly right.")
    return found


def _carried(step: Step, read: Number | Picked, found: Finding) -> Carried:
    assert found.target
    sound = found.verdict in SOUND or found.verdict is Verdict.WRONG_UNIT
    value: Any = found.value
    slips = found.after if sound else (step.name,)
    if isinstance(read, Picked):
        return Carried(value, slips=slips)
    rounding = 0.0
    if read.figures and not is_count(step):
        other_unit = found.verdict is not Verdict.WRONG_UNIT
        rounding = precision(step, read, max(read.figures, _LEAST_FIGURES), other_unit=other_unit)
    carried = Carried(aligned(step, value, float(found.target.value)), rounding, slips)
    carried.signed = None if carried.value == value else value
    if not sound:
        carried.other = step.unit.to_si(read.written) if read.other_unit else read.alternative
    return carried


def precision(step: Step, read: Number, figures: int, *, other_unit: bool = True) -> float:
    """Half a unit in the last of so many figures of an answer, in SI."""
    scale = step.unit.scale
    if other_unit and read.other_unit and read.value is not None and read.written:
        scale = 1.0 if step.unit.is_temperature else abs(read.value / read.written)
    return scale * half_last_place(read.written, figures)


def _nearness(order: list[str], right: list[str]) -> float:
    """The share of pairs that are in the right order, less the share that are not; a guess scores little."""
    pairs = [right.index(first) < right.index(second) for first, second in combinations(order, 2)]
    return max(0.0, 2 * sum(pairs) / len(pairs) - 1)
