"""Credits the blank steps that a later number shows to have been done."""

from collections.abc import Iterable
from contextlib import suppress

from stepmark.algebra.functions import NoValue
from stepmark.grading.guards import repeated_number, shows_work
from stepmark.grading.matching import Followed
from stepmark.grading.model import Slip, Verdict
from stepmark.grading.recompute import Target
from stepmark.grading.verdicts import (
    Correct,
    FollowThrough,
    Implied,
    KnownMistake,
    Refused,
    Slipped,
    StepVerdict,
    Unanswered,
    Verdicts,
)
from stepmark.problem.model import Mistake, Step

_FAULTY = (Verdict.WRONG, Verdict.MISTAKE, Verdict.REVIEW)


def with_implied(script: Followed) -> Verdicts:
    """The script's verdicts, with `implied` for each blank step that an answer shows."""
    problem, verdicts = script.work.problem, dict(script.verdicts)
    blank = {name for name, found in verdicts.items() if isinstance(found, Unanswered)}
    blank = {name for name in blank if problem.steps[name].rubric.points}
    repeated = repeated_number(script.attempt) if blank else None
    for name, number in script.attempt.numbers.items():
        if blank.isdisjoint(problem.ancestors[name]) or number.written == repeated:
            continue
        step, target = problem.steps[name], _working(verdicts[name])
        if target and shows_work(problem, step, float(target.value)):
            # The unknowns of one system are each asked for, and any may be found without the others.
            for earlier in blank.intersection(_behind(script, step, target)).difference(step.system):
                blank.remove(earlier)
                if not problem.steps[earlier].rubric.shown:
                    verdicts[earlier] = Implied(verdicts[earlier].target, name)
    return verdicts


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


def _behind(script: Followed, step: Step, target: Target) -> set[str]:
    """The steps that lead to an answer, short of those that lie behind a wrong value."""
    seen, todo = set[str](), [step.name]
    while todo:
        for need in _needs(script, todo.pop(), target):
            if need not in seen and need in script.verdicts:
                seen.add(need)
                if not _stops_at(script, need, step):
                    todo.append(need)
    return seen


def _needs(script: Followed, name: str, target: Target) -> Iterable[str]:
    """A second method vouches for the key's steps too. A mistake vouches only for what it uses."""
    way, needs = target.route.get(name), script.work.problem.steps[name].needs
    if isinstance(way, Mistake):
        return way.method.uses
    for cause in (each.cause for each in script.explanations if name in each.cause.names):
        if cause.slip in (Slip.MISCOPIED, Slip.MISREAD_TABLE):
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
    with suppress(NoValue):
        own = script.work.from_own(step)
        return name in own.slips and own.accepts(step, found.value)
    return False
