"""Tries causes on a wrong answer, and on the later ones that are not explained either."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial

from stepmark.algebra.functions import NoValue
from stepmark.grading.causes import Cause
from stepmark.grading.explaining.candidates import Unknown
from stepmark.grading.explaining.effort import Calculation, Effort
from stepmark.grading.explaining.evidence import WrongNumber, wrong_number
from stepmark.grading.explaining.fitting import fit
from stepmark.grading.matching import Followed
from stepmark.grading.model import Slip
from stepmark.grading.recompute import Way
from stepmark.grading.verdicts import Wrong

# A likelier kind of slip is preferred, and its chance is not spoilt by the many unlikelier ones.
KNOWN, UNIT, FACTOR, TABLE, FITTED = range(5)
_RANKS = {None: KNOWN, Slip.UNCONVERTED: UNIT, Slip.MISREAD_TABLE: TABLE}
_MAX_SOURCES = 3  # answers from which an unknown value is fitted in turn


@dataclass(slots=True)
class Trial:
    """How one cause fares against the wrong answers."""

    cause: Cause
    rank: int
    answers: list[str] = field(default_factory=list)  # those that it gives, in order
    evidence: dict[str, float] = field(default_factory=dict)  # of these, the chance of each that tests it
    close: bool = True


class WrongAnswers:
    """The wrong answers of one script, with all that is `assumed` of its working so far."""

    def __init__(self, script: Followed, assumed: Way, effort: Effort) -> None:
        self.script, self.assumed, self.effort = script, assumed, effort
        self.numbers: dict[str, WrongNumber] = {}
        self.calculations: dict[str, Calculation] = {}
        for name in script.attempt.numbers:
            found, step = script.verdicts[name], script.work.problem.steps[name]
            if isinstance(found, Wrong):
                assert isinstance(found.value, float)
                self.numbers[name] = wrong_number(script.attempt, step, found.value, found.target)
                self.calculations[name] = Calculation(script.work, step, assumed, effort)

    def predict(self, name: str, way: Way) -> float:
        """What an answer would be. Raises NoValue where it would have no value."""
        if not way.route:
            return self.calculations[name].result(way.taken)
        step = self.numbers[name].step
        return Calculation(self.script.work, step, self.assumed | way, self.effort).result({})


class Trials:
    """The trials of causes for one answer, the `first`."""

    def __init__(self, wrong: WrongAnswers, first: str) -> None:
        self.wrong, self.first = wrong, first
        names = list(wrong.numbers)
        self.later = names[names.index(first) + 1 :]
        # By answer and by rank, what every cause that was tried predicted.
        self.predictions: dict[tuple[str, int], list[float]] = defaultdict(list)

    def reached(self, changed: Iterable[str]) -> list[str]:
        """The later wrong answers that some values go into, other than through the first."""
        names = set(changed) - {self.first}
        return [name for name in self.later if not names.isdisjoint(self.wrong.calculations[name].names)]

    def fixed(self, causes: Iterable[Cause]) -> Iterator[Trial]:
        """The causes that give the first answer."""
        seen = self.wrong.numbers[self.first]
        for cause in causes:
            try:
                predicted = self.wrong.predict(self.first, cause.way)
            except NoValue:
                continue
            rank = _RANKS.get(cause.slip, FACTOR)
            self.predictions[self.first, rank].append(predicted)
            if seen.may_fit(predicted) and (trial := self.test(Trial(cause, rank))):
                yield trial

    def fitted(self, unknown: Unknown) -> Iterator[Trial]:
        """The unknown is fitted from one answer, and counts only if another confirms it."""
        later = self.reached(unknown.names)
        if not later or (cause := self.fit(unknown, self.first)) is None:
            return
        # The first answer may fix the unknown only roughly, so each that moves about as far is tried too.
        sources = [name for name in later if self.moves_with(name, cause)][: _MAX_SOURCES - 1]
        for source in (self.first, *sources) if sources else ():
            each = cause if source == self.first else self.fit(unknown, source)
            if each and (trial := self.test(Trial(each, FITTED), source)) and len(trial.answers) > 1:
                yield trial

    def fit(self, unknown: Unknown, source: str) -> Cause | None:
        value = fit(partial(self.result, unknown, source), unknown.right, self.wrong.numbers[source].value)
        return None if value is None else unknown.cause(value)

    def result(self, unknown: Unknown, source: str, value: float) -> float:
        return self.wrong.predict(source, unknown.cause(value).way)

    def moves_with(self, name: str, cause: Cause) -> bool:
        try:
            predicted = self.wrong.predict(name, cause.way)
        except NoValue:
            return False
        self.predictions[name, FITTED].append(predicted)
        seen = self.wrong.numbers[name]
        return seen.may_fit(predicted) or seen.miss(predicted) < seen.miss(seen.right) / 3

    def test(self, trial: Trial, source: str = "") -> Trial | None:
        """Compare a cause with each answer. The one that it was fitted from is no evidence for it."""
        wrong, way = self.wrong, trial.cause.way
        later = self.reached([*way.taken, *way.route])
        for name in (self.first, *later):
            seen = wrong.numbers[name]
            try:
                near = seen.may_fit(predicted := wrong.predict(name, way))
                target = wrong.script.work.from_own(seen.step, wrong.assumed | way) if near else None
            except NoValue:
                target = None
            if target and target.accepts(seen.step, seen.value):
                trial.answers.append(name)
                trial.close &= seen.is_close(target)
                if name != source:
                    expected = trial.rank == KNOWN or bool(later and not seen.trivial)
                    # A copied given shows nothing, unless the rubric foresees that copy in this very step.
                    idle = seen.copied and name not in way.route
                    trial.evidence[name] = 1.0 if idle else seen.chance(predicted, expected=expected)
            elif name == self.first:
                return None
        return trial if trial.evidence else None

    def chance(self, trial: Trial) -> float:
        """That wrong numbers would fit any cause of this kind, or of a likelier kind, as closely."""
        name = trial.answers[1 if trial.rank == FITTED else 0]
        ranks = [FITTED] if trial.rank == FITTED else range(trial.rank + 1)
        count_near = self.wrong.numbers[name].count_near(
            p for rank in ranks for p in self.predictions[name, rank]
        )
        return count_near * math.prod(trial.evidence.values())
