"""Tells whether a wrong number would come from a round value, assumed for a step that was left blank."""

from contextlib import suppress

from stepmark.algebra.functions import NoValue
from stepmark.grading.explaining.calculations import Calculation, Effort, Exhausted
from stepmark.grading.explaining.evidence import nearest_round, wrong_number
from stepmark.grading.explaining.fitting import fit
from stepmark.grading.matching import Followed
from stepmark.grading.recompute import Way
from stepmark.problem.model import Kind


def comes_from_round_value(script: Followed, answer: str, blank: str) -> bool:
    """Whether the blank step's fitted value is one such as 100, 150 or 0.4. That is a hint, and no proof."""
    work, found = script.work, script.verdicts[answer]
    step, unit = work.problem.steps[answer], work.problem.steps[blank].unit
    if work.problem.steps[blank].kind is not Kind.NUMBER or not (
        isinstance(found.value, float) and found.target
    ):
        return False
    with suppress(NoValue, Exhausted):
        calculation = Calculation(work, step, Way(work.known), Effort())
        right = calculation.values.get(blank)
        fitted = fit(lambda value: calculation.result({blank: value}), right, found.value) if right else None
        if fitted:
            assumed = nearest_round(unit, fitted)
            seen = wrong_number(script.attempt, step, found.value, found.target)
            return seen.miss(calculation.result({blank: assumed})) <= seen.likely + found.target.rounding
    return False
