"""Credits the blank steps that a later number shows to have been done."""

from collections.abc import Iterable
from contextlib import suppress

from stepmark.algebra.functions import NoValue
from stepmark.grading.findings import SOUND, Finding
from stepmark.grading.guards import repeated_number, shows_work
from stepmark.grading.matching import Followed
from stepmark.grading.model import Slip, Verdict
from stepmark.grading.recompute import Target
from stepmark.problem.model import Mistake, Step

_FAULTY = (Verdict.WRONG, Verdict.MISTAKE, Verdict.REVIEW)


def imply(script: Followed) -> None:
    """Turn `blank` into `implied` wherever an answer vouches for the step."""
    problem, findings = script.work.problem, script.findings
    blank = {name for name, found in findings.items() if found.verdict is Verdict.BLANK}
    blank = {name for name in blank if problem.steps[name].rubric.points}
    repeated = repeated_number(script.attempt) if blank else None
    for name, number in script.attempt.numbers.items():
        if blank.isdisjoint(problem.ancestors[name]) or number.written == repeated:
            continue
        step, target = problem.steps[name], _working(findings[name])
        if target and shows_work(problem, step, float(target.value)):
            # The unknowns of one system are each asked for, and any may be found without the others.
            for earlier in blank.intersection(_behind(script, step, target)).difference(step.system):
                blank.remove(earlier)
                if not problem.steps[earlier].rubric.shown:
                    findings[earlier].verdict, findings[earlier].source = Verdict.IMPLIED, name


def _working(found: Finding) -> Target | None:
    """The working that an answer is known to have come from."""
    if found.verdict in SOUND or found.method_shown:
        return found.target
    return found.shown_by if not found.explanation or found.explanation.established else None


def _behind(script: Followed, step: Step, target: Target) -> set[str]:
    """The steps that lead to an answer, short of those that lie behind a wrong value."""
    seen, todo = set[str](), [step.name]
    while todo:
        for need in _needs(script, todo.pop(), target):
            if need not in seen and need in script.findings:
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
    earlier, found = script.findings[name], script.findings[step.name]
    if earlier.verdict not in _FAULTY or name not in script.work.carried:
        return False
    if found.verdict is not Verdict.CORRECT:
        return True
    # A right answer that the wrong value would not give shows that the value was only miscopied.
    assert found.value is not None
    with suppress(NoValue):
        own = script.work.from_own(step)
        return name in own.slips and own.accepts(step, found.value)
    return False
