"""The second stage: explains a script by its fewest slips, and gives each step a verdict.

Each answer is matched with the key and with the student's own working. At the first that matches neither, a
slip is sought that would explain it. One that is beyond chance is charged once, and the script is followed
again with it; one that may be chance is put to a person; any other claims nothing.
"""

from dataclasses import replace

from stepmark.grading.attempt import Attempt
from stepmark.grading.causes import Explanation
from stepmark.grading.credit import worth
from stepmark.grading.explaining import Search
from stepmark.grading.guards import is_filler
from stepmark.grading.implying import with_implied
from stepmark.grading.matching import Followed, follow
from stepmark.grading.messages import Message, Note
from stepmark.grading.model import Verdict
from stepmark.grading.verdicts import InReview, StepVerdict, Unanswered, Verdicts, Wrong, failure


def compare(attempt: Attempt) -> Verdicts:
    """A verdict for each step that the student works, except those that a person judges."""
    script, search, held = follow(attempt), Search(), Verdicts()
    for name in attempt.numbers:
        if not _is_unexplained(script.verdicts[name]) or name in held or attempt.rulings.get(name) is False:
            continue
        try:
            if explanation := search.explain(script, name):
                script, doubts = _weigh(script, explanation)
                held |= doubts
        except Exception as error:
            held[name] = failure(error)
    if is_filler(attempt):
        held = _lucky(script)
    script.verdicts |= held
    return with_implied(script)


def _is_unexplained(found: StepVerdict) -> bool:
    # Nearly any working gives zero from an earlier wrong zero, so that shows no slip in particular.
    return isinstance(found, Wrong) and not (found.value == 0 and found.target.slips)


def _weigh(script: Followed, explanation: Explanation) -> tuple[Followed, Verdicts]:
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
    held = Verdicts()
    for name in explanation.answers:
        found = script.verdicts[name]
        held[name] = InReview(found.value, found.target, after=(first,))
    found = script.verdicts[first]
    held[first] = InReview(found.value, found.target, Note(Message.MAY_BE_A_SLIP), proposed=explanation)
    return script, held


def _may_matter(script: Followed, explanation: Explanation) -> bool:
    """Whether a slip could earn points: from a later answer, from a blank step, or as a known mistake."""
    first, mistake = explanation.answers[0], explanation.cause.mistake
    problem = script.work.problem
    blank = any(
        isinstance(script.verdicts.get(name), Unanswered) and problem.steps[name].rubric.points
        for name in problem.ancestors[first]
    )
    return blank or len(explanation.answers) > 1 or bool(mistake and mistake.credit)


def _worth(script: Followed) -> float:
    return worth(script.attempt, with_implied(script))


def _lucky(script: Followed) -> Verdicts:
    """Where one number fills every box, those that it happens to fit."""
    return {
        name: InReview(found.value, found.target, Note(Message.SAME_EVERYWHERE))
        for name in script.attempt.numbers
        if (found := script.verdicts[name]).word is not Verdict.WRONG
    }
