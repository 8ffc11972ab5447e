"""How likely it is that a plausible wrong number would fit a prediction by chance."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from stepmark.exam.rounding import FIGURES_ASKED
from stepmark.grading.attempt import Attempt
from stepmark.grading.matching import precision
from stepmark.grading.recompute import Target
from stepmark.problem.model import Measure, Problem, Step
from stepmark.problem.solving.tolerance import is_count, miss
from stepmark.units import Unit

BEYOND_CHANCE = 0.01
# Where other numbers show that the student calculates, a guess is the less likely reading to begin with.
BEYOND_CHANCE_IF_WORKED = 0.05
BEYOND_CHANCE_FOR_UNBOXED = 0.02
WORTH_A_LOOK = 0.1
# A plausible wrong number lies within a factor of two, or within so many kelvin, or an eighth of a turn.
_FACTOR, _KELVIN, _RADIANS = 2.0, 20.0, math.tau / 8
# The share of the tolerance that is allowed for rounding in working that the student does not show.
_UNSEEN_ROUNDING = 0.25
_FAR = 1.5
_NEAR_MISSES = 8  # a number that misses by 3 % might as well have fallen anywhere in a range of 24 %


@dataclass(slots=True)
class WrongNumber:
    """A wrong number, as evidence."""

    step: Step
    value: float
    right: float  # what the student's own working should have given
    width: float  # of the interval around that
    spread: float  # the range in which such a number might as well have fallen
    loosest: float  # half a unit in its last place, if the zeros at its end are only padding
    likely: float  # the same, if it has as many figures as the student's other answers
    exact: float  # the same, to the figures that the paper asks for
    written: float  # the same, to the figures that it has
    is_round: bool  # it has one figure
    trivial: bool  # a zero or a one, which anyone might write
    # A given or an earlier answer, which any slip that makes the step do nothing would "explain".
    copied: bool

    def miss(self, predicted: float) -> float:
        return miss(self.step, self.value, predicted)

    def may_fit(self, predicted: float) -> bool:
        """A quick test, which no prediction that is within the tolerance fails."""
        growth = max(1.0, abs(predicted / self.right)) if self.right else 1.0
        return self.miss(predicted) <= self.spread / 20 + 2 * self.width * growth

    def is_close(self, target: Target) -> bool:
        """Whether it fits at the precision that was written, and not merely within the tolerance."""
        unseen = _UNSEEN_ROUNDING * (target.width - target.rounding)
        return self.miss(float(target.value)) <= self.loosest * (1 + 1e-9) + target.rounding + unseen

    def chance(self, predicted: float, *, expected: bool, rough: bool = False) -> float:
        """The chance that a wrong number would fall this near to one prediction.

        The student's 4.90 lies within 0.005 of a predicted 4.901. Anything from half to twice that would have
        been as plausible, a `spread` of 6.8. So the chance is 2 × 0.005/6.8, or 1 in 680.

        Where a slip is `expected`, a round number that is exactly its result is written as well as can be.
        But `rough` takes a number of one figure as just that: 100 may be half of 200, or simply assumed.
        """
        if self.trivial and not expected:
            return 1.0
        off = self.miss(predicted)
        floor = self.exact if expected and off <= 1e-9 * abs(self.value) else self.likely
        return min(1.0, 2 * max(off, self.written if rough and self.is_round else floor) / self.spread)

    def chance_as_near_miss(self, predicted: float) -> float:
        """The same, among wrong numbers that miss by about as little. Small errors have countless causes."""
        return (
            2 * max(self.miss(predicted), self.likely) / (_NEAR_MISSES * self.miss(self.right) or self.spread)
        )

    @property
    def is_far_out(self) -> bool:
        """Whether it is far enough from the right value for a power of ten to be the cause."""
        if self.step.unit.is_temperature:
            return abs(self.value - self.right) > _KELVIN
        return not self.right / _FAR < self.value < self.right * _FAR if self.right > 0 else True

    def against(self, predicted: float, predictions: Iterable[float]) -> float:
        """How many chances a wrong number had to hit some prediction by luck, beside the one that it hit.

        Each different prediction near the student's number is a chance. But one that many causes share is
        likelier than the rest: if 5 of 20 causes predict half the right value, there are at most 4 chances.
        """
        centres = {self.value, self.right} if self._is_near(self.right, self.value) else {self.value}
        unchanged = 0.01 * abs(self.right) if self._relative else self.likely
        near, same = [], 0
        for each in predictions:
            if abs(each - predicted) <= self.likely:
                same += 1
            elif abs(each - self.right) > unchanged and any(self._is_near(each, c) for c in centres):
                near.append(each)
        different, last = 0, -math.inf
        for each in sorted(near):
            if each - last > self.likely:
                different, last = different + 1, each
        return 1 + min(different, len(near) / max(same, 1))

    @property
    def _relative(self) -> bool:
        return not self.step.unit.is_temperature and self.step.measure is not Measure.DIRECTION

    def _is_near(self, value: float, centre: float) -> bool:
        if not self._relative:
            return miss(self.step, value, centre) <= self.spread / 2
        return bool(centre) and 1 / _FACTOR - 1e-2 <= value / centre <= _FACTOR + 1e-2


def wrong_number(attempt: Attempt, step: Step, value: float, target: Target) -> WrongNumber:
    """The answer to a step, with the precision at which it was written."""
    read, right = attempt.numbers[step.name], float(target.value)
    figures = max(read.figures or FIGURES_ASKED, 2)
    counts = (figures, max(figures, min(attempt.figures, FIGURES_ASKED)), max(figures, FIGURES_ASKED))
    loosest, likely, exact = (
        0.5 * step.unit.scale if is_count(step) else precision(step, read, count) for count in counts
    )
    spread, trivial = _spread(step, value, right), abs(read.written) in (0, 1)
    copied = (
        read.written in attempt.printed_givens
        or _is_a_given(attempt, step, value)
        or _repeats_an_input(attempt, step, value)
    )
    places = loosest, likely, exact, precision(step, read, read.figures or FIGURES_ASKED)
    return WrongNumber(step, value, right, target.width, spread, *places, read.figures == 1, trivial, copied)


def nearest_round(unit: Unit, value: float) -> float:
    """The nearest value that a student might assume, such as 100, 150 or 0.4; a temperature to 5 degrees."""
    printed = unit.from_si(value)
    if not printed:
        return value
    size = 5.0 if unit.is_temperature else 10.0 ** math.floor(math.log10(abs(printed))) / 2
    return unit.to_si(round(printed / size) * size)


def _repeats_an_input(attempt: Attempt, step: Step, value: float) -> bool:
    alike = _alike(attempt.problem, step).intersection(step.method.uses, attempt.numbers)
    return any(attempt.numbers[name].value == value for name in alike)


def _is_a_given(attempt: Attempt, step: Step, value: float) -> bool:
    values = attempt.question.variant.values
    alike = _alike(attempt.problem, step).intersection(attempt.problem.givens)
    return any(math.isclose(value, float(values[name]), rel_tol=1e-5) for name in alike)


@lru_cache(maxsize=4096)
def _alike(problem: Problem, step: Step) -> frozenset[str]:
    """The quantities that have the step's dimension."""
    return frozenset(name for name, unit in problem.units.items() if unit.dimension == step.unit.dimension)


def _spread(step: Step, value: float, right: float) -> float:
    factors = 2 * math.log(_FACTOR)
    if step.unit.is_temperature:
        return max(2 * _KELVIN, factors * abs(value - right))
    return 2 * _RADIANS if step.measure is Measure.DIRECTION else factors * abs(value or right or 1.0)
