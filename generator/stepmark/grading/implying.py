"""Credits the blank steps that a later number really shows.

A number shows a step only if a plausibly wrong value of that step would have moved it out of its interval.
With Q = A σ (ε T⁴ - α T_wall⁴) and cold walls, twice the right α changes Q by 0.7 %. So Q does not show α.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from stepmark.algebra.functions import NoValue
from stepmark.grading.formulas.own_equations import OwnMethod
from stepmark.grading.guards import repeated_number, shows_work
from stepmark.grading.matching import Followed, is_exact
from stepmark.grading.model import Slip, Verdict
from stepmark.grading.recompute import Route, Target
from stepmark.grading.verdicts import (
    Correct,
    FollowThrough,
    Implied,
    KnownMistake,
    Refused,
    Slipped,
    StepVerdict,
    Unanswered,
    Unentered,
    Verdicts,
)
from stepmark.problem.model import Alternative, Kind, Problem, Step
from stepmark.problem.solving.tolerance import fixed_width, miss

_FAULTY = (Verdict.WRONG, Verdict.MISTAKE, Verdict.REVIEW)
# A plausibly wrong value is out by a factor of two, by so many kelvin, or by so many fixed tolerances.
_KELVIN, _TOLERANCES = 20.0, 10


def with_implied(script: Followed) -> Verdicts:
    """The script's verdicts, with `implied` for each blank step that an answer shows."""
    attempt, problem, verdicts = script.attempt, script.work.problem, dict(script.verdicts)
    blank = {name for name, found in verdicts.items() if isinstance(found, Unanswered)}
    blank = {
        name for name in blank if problem.steps[name].rubric.points and not problem.steps[name].rubric.shown
    }
    repeated = repeated_number(attempt) if blank else None
    passed_over = set[str]()
    for name, number in attempt.numbers.items():
        if blank.isdisjoint(problem.ancestors[name]) or number.written == repeated:
            continue
        step, found = problem.steps[name], verdicts[name]
        target = _working(found)
        if target is None or not shows_work(problem, step, float(target.value)):
            continue
        behind = _behind(script, step, target)
        # The unknowns of one system are each asked for, and any may be found without the others.
        wanted = blank.intersection(behind).difference(step.system)
        for slip in script.explanations:
            if any(each == name or each in behind for each in slip.answers):
                wanted -= slip.unshown
        passed_over |= wanted
        for earlier in _shown(script, step, target, behind, wanted):
            blank.remove(earlier)
            way = target.route.get(earlier)
            by_own_formula = isinstance(way, OwnMethod) and earlier in way.equations
            verdicts[earlier] = Implied(verdicts[earlier].target, name, by_own_formula)
    for name in passed_over & blank:
        if name in attempt.boxes and f"{attempt.question.number}.{name}" in attempt.circumstances.unentered:
            verdicts[name] = Unentered(verdicts[name].target)
    return verdicts


def _shown(
    script: Followed, step: Step, target: Target, behind: Mapping[str, set[str]], wanted: set[str]
) -> list[str]:
    """Of the `wanted` steps behind a number, those that it shows."""
    found, problem = script.verdicts[step.name], script.work.problem
    if script.attempt.circumstances.implies_as_before and isinstance(found, Correct):
        return list(wanted)
    if _is_rough(script, step, target):
        return []
    item = script.attempt.boxes.get(step.name)
    values = {**script.work.key, **(target.inputs or {})}

    def is_shown(name: str) -> bool:
        # A step with no box keeps its points with the answer that holds them; `check` tells the author.
        if name == step.name or (item and name in item.carries):
            return True
        if problem.steps[name].kind is Kind.NUMBER:
            return depends_on(problem, step, name, values, target)
        # A choice or an equation is shown by the number that needed it.
        return any(map(is_shown, behind[name]))

    return [name for name in wanted if is_shown(name)]


def _is_rough(script: Followed, step: Step, target: Target) -> bool:
    """Whether a number is rounded to one figure: a pH of 2 for 2.01, but not a current of 3 A for 3.00 A."""
    read, value = script.attempt.numbers[step.name], script.verdicts[step.name].value
    if read.figures != 1 or not isinstance(value, float):
        return False
    return not is_exact(step, read, value, target)


def depends_on(problem: Problem, step: Step, earlier: str, values: Mapping[str, Any], target: Target) -> bool:
    """Whether a plausibly wrong value of an earlier step would take a number out of its target's interval."""
    try:
        right = _worked_on(problem, step, earlier, values[earlier], values, target.route)
    except NoValue:
        return True  # The student's values give no result by the key's method, so nothing can be tested.
    for wrong in _wrong_values(problem, problem.steps[earlier], values):
        with suppress(NoValue):
            moved = _worked_on(problem, step, earlier, wrong, values, target.route)
            if miss(step, moved, right) > target.width:
                return True
    return False


def _worked_on(
    problem: Problem, step: Step, earlier: str, value: float, values: Mapping[str, Any], route: Route
) -> float:
    """A step's value, when every step between it and an earlier one is worked again from `value`."""
    own, changed = {**values, earlier: value}, {earlier}
    for name, each in problem.steps.items():
        if (
            name == earlier
            or not each.has_value
            or (each is not step and name not in problem.ancestors[step.name])
        ):
            continue
        other = route.get(name)
        method = other.method if other and not isinstance(other, Alternative) else each.method
        if not changed.isdisjoint(method.uses):
            own[name] = method.compute(own)
            changed.add(name)
    return float(own[step.name])


def _wrong_values(problem: Problem, step: Step, values: Mapping[str, Any]) -> Iterator[float]:
    right = values[step.name]
    if step.unit.is_temperature:
        yield from (right + _KELVIN, right - _KELVIN)
        # To leave the step out is to go on with one of the temperatures that it comes from.
        yield from (values[name] for name in step.method.uses if problem.units[name].is_temperature)
    else:
        yield from (2 * right, right / 2)
    if width := fixed_width(step):
        yield from (right + _TOLERANCES * width, right - _TOLERANCES * width)
    for mistake in step.rubric.mistakes:
        with suppress(NoValue):
            yield float(mistake.method.compute(values))


def _working(found: StepVerdict) -> Target | None:
    """The working that an answer is known to have come from."""
    match found:
        case Correct() | FollowThrough() | Refused(method_shown=True):
            return found.target
        case KnownMistake():
            return found.as_worked
        case Slipped() if found.explanation.established:
            return found.as_worked
        case _:
            return None


def _behind(script: Followed, step: Step, target: Target) -> dict[str, set[str]]:
    """The steps that lead to an answer, each with those that need it. None lies behind a wrong value."""
    needed_by, todo = dict[str, set[str]](), [step.name]
    while todo:
        name = todo.pop()
        for need in _needs(script, name, target):
            if need not in script.verdicts:
                continue
            if need not in needed_by and not _stops_at(script, need, step):
                todo.append(need)
            needed_by.setdefault(need, set()).add(name)
    return needed_by


def _needs(script: Followed, name: str, target: Target) -> Iterable[str]:
    """A second method shows the key's steps too. A wrong method shows only what it uses."""
    way, needs = target.route.get(name), script.work.problem.steps[name].needs
    if way and not isinstance(way, Alternative):
        return way.method.uses
    for cause in (each.cause for each in script.explanations if name in each.cause.names):
        if cause.slip is Slip.MISREAD_TABLE:
            return ()
    return (*needs, *way.method.uses) if way else needs


def _stops_at(script: Followed, name: str, step: Step) -> bool:
    """Whether an answer was reached from a wrong one, and so says nothing of the steps behind that."""
    earlier, found = script.verdicts[name], script.verdicts[step.name]
    if earlier.word not in _FAULTY or name not in script.work.carried:
        return False
    if not isinstance(found, Correct):
        return True
    # A right answer that the wrong value would not give shows that the value was only miscopied.
    # One that rests on it only through another answer leaves that answer to show it.
    with suppress(NoValue):
        own = script.work.from_own(step)
        return not (own.plan and name in own.plan.own) or own.accepts(step, found.value)
    return False
