"""The second stage: explains a script by its fewest slips, and gives each step a verdict.

Each answer is matched with the key and with the student's own working. At the first that matches neither, a
slip is sought that would explain it. One that is beyond chance is charged once, and the script is followed
again with it; one that may be chance is put to a person; any other claims nothing.
"""

from dataclasses import replace

from stepmark.grading.explaining import Search
from stepmark.grading.findings import Attempt, Explanation, Finding, Findings, failure
from stepmark.grading.guards import is_filler
from stepmark.grading.implying import imply
from stepmark.grading.matching import Followed, follow
from stepmark.grading.model import Verdict
from stepmark.grading.points import worth


def compare(attempt: Attempt) -> Findings:
    """A finding for each step that the student works, except those that a person judges."""
    script, search, held = follow(attempt), Search(), Findings()
    for name in attempt.numbers:
        if not _is_unexplained(script.findings[name]) or name in held or attempt.rulings.get(name) is False:
            continue
        try:
            if explanation := search.explain(script, name):
                script, doubts = _weigh(script, explanation)
                held |= doubts
        except Exception as error:
            held[name] = failure(error)
    if is_filler(attempt):
        held = _lucky(script)
    script.findings |= held
    imply(script)
    return script.findings


def _is_unexplained(found: Finding) -> bool:
    # Nearly any working gives zero from an earlier wrong zero, so that shows no slip in particular.
    is_empty = found.value == 0 and found.target and found.target.slips
    return found.verdict is Verdict.WRONG and not found.after and not is_empty


def _weigh(script: Followed, explanation: Explanation) -> tuple[Followed, Findings]:
    """The script with a slip that is believed, or else as it was, with the answers that a person must see."""
    attempt, first, cause = script.attempt, explanation.answers[0], explanation.cause

    def with_slip(slip: Explanation) -> Followed:
        return follow(attempt, [*script.explanations, slip])

    believed = replace(explanation, established=True)
    if explanation.established or attempt.rulings.get(first):
        return with_slip(believed), {}
    # A known mistake in the answer's own step claims nothing of any other, so a close fit is enough for it.
    if cause.mistake and cause.names == explanation.answers:
        script = with_slip(explanation)
    if not _may_matter(script, explanation) or _worth(with_slip(believed)) <= _worth(script):
        return script, {}
    held = {}
    for name in explanation.answers:
        found = script.findings[name]
        held[name] = Finding(Verdict.REVIEW, found.value, found.target, after=(first,) * (name != first))
    held[first].explanation = explanation
    return script, held


def _may_matter(script: Followed, explanation: Explanation) -> bool:
    """Whether a slip could earn points: from a later answer, from a blank step, or as a known mistake."""
    first, mistake = explanation.answers[0], explanation.cause.mistake
    problem = script.work.problem
    behind = (name for name in problem.ancestors[first] if name in script.findings)
    blank = any(
        script.findings[n].verdict is Verdict.BLANK and problem.steps[n].rubric.points for n in behind
    )
    return blank or len(explanation.answers) > 1 or bool(mistake and mistake.credit)


def _worth(script: Followed) -> float:
    settled = replace(script, findings={name: replace(found) for name, found in script.findings.items()})
    imply(settled)
    return worth(script.attempt, settled.findings)


def _lucky(script: Followed) -> Findings:
    """Where one number fills every box, those that it happens to fit."""
    return {
        name: Finding(Verdict.REVIEW, found.value, found.target, remark="the same number is in every box")
        for name in script.attempt.numbers
        if (found := script.findings[name]).verdict is not Verdict.WRONG
    }
