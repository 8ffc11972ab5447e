"""Takes a script box by box: does each answer match the key, or follow from the student's own working?"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from itertools import combinations, islice
from operator import or_
from typing import Any

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.exam.rounding import FIGURES_ASKED
from stepmark.grading.attempt import Attempt
from stepmark.grading.causes import Explanation, Misplacement
from stepmark.grading.formulas.own_equations import OwnMethod
from stepmark.grading.guards import impossible, needs_no_work
from stepmark.grading.hints import hint_for
from stepmark.grading.messages import Message, Note, note
from stepmark.grading.model import Slip
from stepmark.grading.reading import Picked
from stepmark.grading.recompute import Carried, OtherMethod, Target, Way, Work, half_last_place
from stepmark.grading.rounding import key_rounded, rounded_as_asked, rounded_too_early
from stepmark.grading.verdicts import (
    Assumed,
    Correct,
    FollowThrough,
    InReview,
    KnownMistake,
    NearlyInOrder,
    Refused,
    Slipped,
    Sound,
    StepVerdict,
    Unanswered,
    Verdicts,
    Wrong,
    WrongUnit,
    failure,
)
from stepmark.problem.model import Alternative, Kind, Mistake, Step
from stepmark.problem.solving.methods import Lookup
from stepmark.problem.solving.tolerance import aligned, is_count, miss
from stepmark.units.typed import Blank, Number, Unreadable

MAX_ROUTES = 64


@dataclass
class Followed:
    """A script, followed as far as the slips that are known so far explain it."""

    attempt: Attempt
    work: Work
    explanations: Sequence[Explanation]
    misplaced: Mapping[str, Misplacement]  # the numbers that `attempt` has as they were meant
    rounded_early: frozenset[str]  # the near misses that a marker has put down to rounding
    verdicts: Verdicts


def follow(
    attempt: Attempt,
    explanations: Sequence[Explanation] = (),
    misplaced: Mapping[str, Misplacement] | None = None,
    rounded_early: frozenset[str] = frozenset(),
) -> Followed:
    """A verdict for each step that the student works, except those that a person judges."""
    script = Followed(attempt, attempt.start(), explanations, misplaced or {}, rounded_early, {})
    for step in attempt.question.task.steps:
        if step.kind is not Kind.JUDGED:
            try:
                script.verdicts[step.name] = _verdict(script, step)
            except Exception as error:
                script.verdicts[step.name] = failure(error)
    return script


def _verdict(script: Followed, step: Step) -> StepVerdict:
    work, read = script.work, script.attempt.readings.get(step.name)
    if read is None or isinstance(read, Blank):
        return _blank(script, step)
    key = work.from_key(step)
    if isinstance(read, Unreadable):
        return InReview(None, key, read.reason)
    found: StepVerdict
    if isinstance(read, Number) and read.assumed:
        found = Assumed(step.unit.to_si(read.written) if read.value is None else read.value, key)
    elif read.value is not None and key.accepts(step, read.value):
        found = Correct(read.value, key)
    else:
        found = _other_than_key(script, step, read, key)
        if isinstance(found, InReview) and not found.after:
            return found
        if isinstance(found, Sound):
            route = found.target.route
            work.known |= {name: way for name, way in route.items() if _is_open(script, name, way)}
    work.carry(step.name, _carried(step, read, found))
    return found


def _is_open(script: Followed, name: str, way: OtherMethod) -> bool:
    """Whether a way of working a blank step costs nothing."""
    return name in script.verdicts and (isinstance(way, Alternative) or bool(_followed_choices(script, way)))


def _blank(script: Followed, step: Step) -> Unanswered | Slipped:
    key = script.work.from_key(step) if step.has_value else None
    for explanation in script.explanations:
        if explanation.charged == step.name:
            return Slipped(None, key, explanation)
    return Unanswered(key)


def _other_than_key(script: Followed, step: Step, read: Number | Picked, key: Target) -> StepVerdict:
    own, obstacle = key, None
    try:
        own = script.work.from_own(step, Way(script.work.known))
    except NoValue as error:
        obstacle = note(Message.CANNOT_FOLLOW, reason=str(error))
    found = None if read.value is None else _match(script, step, read.value, own)
    if isinstance(read, Number) and read.value is not None and not (found or obstacle):
        found = _by_rounding(script, step, read, read.value, own)
    if isinstance(read, Number) and read.other_unit and not found:
        number = step.unit.to_si(read.written)
        bare = Correct(number, key) if key.accepts(step, number) else _match(script, step, number, own)
        if isinstance(bare, Sound):
            found = WrongUnit(bare)
    if read.alternative is not None and not isinstance(found, Sound):
        second = _match(script, step, read.alternative, own)
        if key.accepts(step, read.alternative) or isinstance(second, Sound):
            return InReview(None, own, Note(Message.TWO_READINGS))
    return found or _unmatched(script, step, read, own, obstacle)


def _match(script: Followed, step: Step, value: Value, own: Target) -> StepVerdict | None:
    """The verdict on an answer that some working gives, with or without a slip that is already known."""
    for target in _targets(script, step, own):
        if target.accepts(step, value):
            return _followed(script, step, value, target, own, ())
    plan = script.work.plan(step, Way(script.work.known))
    for target in _by_own_equations(script, step, plan.chain):
        if target.accepts(step, value):
            return _followed(script, step, value, target, own, ())
    bearing = [each for each in script.explanations if step.name in each.answers or _bears(each, plan.names)]
    groups = [[each] for each in bearing]
    if len(bearing) > 1:
        groups.insert(0, bearing)
    for together in groups:
        with suppress(NoValue):
            way = reduce(or_, (each.cause.way for each in together), Way(script.work.known))
            if (target := script.work.from_own(step, way)).accepts(step, value):
                return _followed(script, step, value, target, own, together)
    return None


def _by_own_equations(script: Followed, step: Step, chain: Collection[str]) -> Iterator[Target]:
    """What a number comes to by the wrong equations that were typed for it, or for blank steps before it."""
    if step.kind is not Kind.NUMBER:
        return
    typed = script.attempt.formulas.methods_for(chain)
    routes: list[dict[str, OtherMethod]] = [{name: method} for name, method in typed.items()]
    if len(routes) > 1:
        routes.insert(0, dict(typed))
    for route in routes:
        with suppress(NoValue):
            yield script.work.from_own(step, Way(script.work.known | route))


def _by_rounding(script: Followed, step: Step, read: Number, value: float, own: Target) -> StepVerdict | None:
    work, target = script.work, None
    if script.attempt.exam.asks_three_figures:
        # An answer that is the key's, rounded, is right whatever the student's earlier answers are.
        target = key_rounded(step, read, value, work.from_key(step)) or rounded_as_asked(
            work, step, read, value, own
        )
    if step.name in script.rounded_early:
        target = target or rounded_too_early(work, step, read, value, own)
    return _followed(script, step, value, target, own, ()) if target else None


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


def _followed_choices(script: Followed, way: OtherMethod) -> list[str]:
    """The choices from which a known mistake rightly follows, if the student made them or may have."""
    follows = way.follows if isinstance(way, Mistake) else {}
    made = {name: script.verdicts[name] for name in follows if name in script.verdicts}
    fits = (isinstance(each, InReview) or each.value == follows[name] for name, each in made.items())
    return list(made) if all(fits) else []


def _followed(
    script: Followed, step: Step, value: Value, target: Target, own: Target, slips: Sequence[Explanation]
) -> StepVerdict:
    """The verdict on an answer that matches a target."""
    choices = [name for way in target.route.values() for name in _followed_choices(script, way)]
    if waiting := tuple(name for name in choices if isinstance(script.verdicts[name], InReview)):
        return InReview(value, own, after=waiting)
    if here := next((each for each in slips if each.charged == step.name), None):
        return Slipped(value, own, here, target)
    typed = [name for way in target.route.values() if isinstance(way, OwnMethod) for name in way.equations]
    after = tuple(dict.fromkeys([*target.slips, *choices, *typed, *(each.charged for each in slips)]))
    if not after:
        return Correct(value, target)
    for name in after:
        if mistake := _unpaid_mistake(script, name):
            return KnownMistake(value, own, mistake, name, target, after)
    is_first = any(each.answers[0] == step.name for each in slips)
    found = FollowThrough(
        value, target, after, slips[0] if slips else None, own if is_first else None, step.name in typed
    )
    return _guarded(script, step, found) if isinstance(value, float) else found


def _unpaid_mistake(script: Followed, name: str) -> Mistake | None:
    """A known mistake that has cost nothing so far, because its step has no points."""
    found = script.verdicts.get(name)
    if isinstance(found, Slipped | KnownMistake) and not script.work.problem.steps[name].rubric.points:
        return found.mistake
    return None


def _guarded(script: Followed, step: Step, found: FollowThrough) -> FollowThrough | Refused:
    value, work = aligned(step, float(found.value), float(found.target.value)), script.work
    if reason := impossible(work.problem, step, value):
        return Refused(found, reason, method_shown=True)
    explained = {each.charged for each in script.explanations if each.established}
    if value and explained.issuperset(found.after):
        return found
    if reason := needs_no_work(script.attempt, work, step, value, found.target):
        return Refused(found, reason, method_shown=False)
    return found


def _unmatched(
    script: Followed, step: Step, read: Number | Picked, own: Target, obstacle: Note | None
) -> StepVerdict:
    work = script.work
    value = step.unit.to_si(read.written) if isinstance(read, Number) and read.value is None else read.value
    assert value is not None
    plan = work.plan(step)
    inputs = [*plan.own, *plan.chain, *(name for way in step.rubric.also for name in way.method.uses)]
    inputs += [choice for way in step.rubric.mistakes for choice in way.follows]
    if waiting := [name for name in inputs if isinstance(script.verdicts.get(name), InReview)]:
        return InReview(value, own, after=tuple(dict.fromkeys(waiting)))
    for name in plan.own:
        if (other := work.carried[name].other) is not None:
            with suppress(NoValue):
                if work.from_own(step, Way(taken={name: other})).accepts(step, value):
                    return InReview(value, own, Note(Message.OTHER_READING), (name,))
    remarks: tuple[Note, ...] = (obstacle,) if obstacle else ()
    if isinstance(read, Picked):
        return _picked(script, step, value, own) or Wrong(value, own, remarks)
    slip = None
    for target in (own, work.from_key(step)) if own.inputs else (own,):
        hint = hint_for(work.problem, step, read, float(value), target, work.key)
        # "What the right method gives" is what it gives from the student's own values.
        if hint and (target is own or hint[0] not in (Slip.DOUBLED, Slip.HALVED)):
            slip, remarks = hint[0], (hint[1],)
            break
    if read.value is None:
        remarks = (Note(Message.NOT_THIS_QUANTITY), *remarks)
    return Wrong(value, own, remarks, slip)


def _picked(script: Followed, step: Step, value: Value, own: Target) -> KnownMistake | NearlyInOrder | None:
    """A wrong option may be one that the rubric knows, and a wrong order may be nearly right."""
    for mistake in sorted(step.rubric.mistakes, key=lambda each: -each.credit):
        with suppress(NoValue):
            if script.work.from_own(step, Way({step.name: mistake})).accepts(step, value):
                return KnownMistake(value, own, mistake, step.name)
    right = str(script.work.key[step.name]).split()
    if step.rubric.partial and (share := _nearness(str(value).split(), right)):
        return NearlyInOrder(value, own, share)
    return None


def _carried(step: Step, read: Number | Picked, found: StepVerdict) -> Carried:
    assert found.target
    sound = isinstance(found, Sound | WrongUnit)
    value: Any = found.value
    slips = found.after if sound else (step.name,)
    if isinstance(read, Picked):
        return Carried(value, slips=slips)
    rounding = 0.0
    if read.figures and not is_count(step) and not read.assumed:
        other_unit = not isinstance(found, WrongUnit)
        rounding = precision(step, read, max(read.figures, FIGURES_ASKED), other_unit=other_unit)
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


def is_exact(step: Step, read: Number, value: float, target: Target) -> bool:
    """Whether a number is its target to the figures that the paper asks for: 3 for 3.00, but not for 3.01."""
    return miss(step, value, float(target.value)) <= precision(step, read, FIGURES_ASKED) + target.rounding


def _nearness(order: list[str], right: list[str]) -> float:
    """The share of pairs that are in the right order, less the share that are not; a guess scores little."""
    pairs = [right.index(first) < right.index(second) for first, second in combinations(order, 2)]
    return max(0.0, 2 * sum(pairs) / len(pairs) - 1)
