"""Tries causes on a wrong answer, and on the later ones that are not explained either."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import partial

from stepmark.algebra.functions import NoValue
from stepmark.grading.causes import Cause
from stepmark.grading.explaining.calculations import Calculation, Effort
from stepmark.grading.explaining.candidates import Unknown
from stepmark.grading.explaining.evidence import WrongNumber, wrong_number
from stepmark.grading.explaining.fitting import fit
from stepmark.grading.matching import Followed
from stepmark.grading.model import Slip
from stepmark.grading.recompute import Way
from stepmark.grading.verdicts import Assumed, Wrong
from stepmark.units import round_figures


class Rank(IntEnum):
    """Kinds of cause, the likelier first. The chance of a likely kind is not spoilt by the many others."""

    KNOWN = 0
    UNIT = 1
    FACTOR = 2
    FORMULA = 3
    TABLE = 4
    DIGITS = 5
    FITTED = 6  # its size is not known, and is fitted from an answer


_RANKS = {
    None: Rank.KNOWN,
    Slip.UNCONVERTED: Rank.UNIT,
    Slip.CHANGED_FORMULA: Rank.FORMULA,
    Slip.MISREAD_TABLE: Rank.TABLE,
    Slip.DIGITS_EXCHANGED: Rank.DIGITS,
}
_MAX_SOURCES = 3  # answers from which an unknown value is fitted in turn
_NUDGE = 1.003


@dataclass(slots=True, eq=False)
class Trial:
    """How one cause fares against the wrong answers."""

    cause: Cause
    rank: Rank
    predicted: float = 0.0  # for the first answer
    answers: list[str] = field(default_factory=list)  # those that it gives, in order
    missed: list[str] = field(default_factory=list)  # the wrong answers that it changes, but does not give
    evidence: dict[str, float] = field(default_factory=dict)  # by answer, the chance that it fits by luck
    close: bool = True  # whether each fits as closely as it was written
    flat: bool = False  # whether a slip of any other size would give the same first answer


class WrongAnswers:
    """The wrong answers of one script, with all that is `believed` of its working so far."""

    def __init__(self, script: Followed, believed: Way, effort: Effort) -> None:
        self.script, self.believed, self.effort = script, believed, effort
        self.numbers: dict[str, WrongNumber] = {}
        self.calculations: dict[str, Calculation] = {}
        for name in script.attempt.numbers:
            found, step = script.verdicts[name], script.work.problem.steps[name]
            if isinstance(found, Wrong | Assumed):
                self.numbers[name] = wrong_number(script.attempt, step, float(found.value), found.target)
                self.calculations[name] = Calculation(script.work, step, believed, effort)

    def predict(self, name: str, cause: Cause) -> float:
        """What an answer would be. Raises NoValue where it would have no value."""
        calculation, way = self.calculations[name], cause.way
        if not way.route:
            return calculation.result(way.taken)
        if cause.formula and not calculation.stuck:
            return calculation.result(
                {cause.names[0]: float(cause.formula.method.compute(calculation.values))}
            )
        return Calculation(
            self.script.work, self.numbers[name].step, self.believed | way, self.effort
        ).result({})


class Trials:
    """The trials of causes for one answer, the `first`."""

    def __init__(self, wrong: WrongAnswers, first: str) -> None:
        self.wrong, self.first = wrong, first
        names = list(wrong.numbers)
        self.later = [
            name for name in names[names.index(first) + 1 :] if isinstance(wrong.script.verdicts[name], Wrong)
        ]
        # By answer and by rank, what every cause that was tried predicted.
        self.predictions: dict[tuple[str, Rank], list[float]] = defaultdict(list)

    def reached(self, changed: Iterable[str]) -> list[str]:
        """The later wrong answers that some values go into, other than through the first."""
        names = set(changed) - {self.first}
        return [name for name in self.later if not names.isdisjoint(self.wrong.calculations[name].names)]

    def fixed(self, causes: Iterable[Cause]) -> Iterator[Trial]:
        """The causes that give the first answer."""
        seen = self.wrong.numbers[self.first]
        for cause in causes:
            try:
                predicted = self.wrong.predict(self.first, cause)
            except NoValue:
                continue
            rank = _RANKS.get(cause.slip, Rank.FACTOR)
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
            if each and (trial := self.test(Trial(each, Rank.FITTED), source)) and len(trial.answers) > 1:
                yield trial

    def shortened(self, trial: Trial) -> Trial:
        """The same trial with the fewest figures that fit as well: a fitted 60.0007 becomes 60."""
        cause = trial.cause
        if trial.rank is not Rank.FITTED or len(cause.way.taken) != 1:
            return trial
        ((name, value),) = cause.way.taken.items()
        unit = self.wrong.script.work.problem.units[name]
        # A value with nearly as many figures as the answers would fit them by chance.
        for figures in range(2, max(3, self.wrong.script.attempt.figures - 1)):
            short = unit.to_si(round_figures(unit.from_si(value), figures))
            shorter = replace(cause, way=replace(cause.way, taken={name: short}))
            with suppress(NoValue):
                if all(self._gives_every_figure(shorter, answer) for answer in trial.answers):
                    return replace(trial, cause=shorter)
        return trial

    def _gives_every_figure(self, cause: Cause, name: str) -> bool:
        seen = self.wrong.numbers[name]
        return seen.miss(self.wrong.predict(name, cause)) <= seen.written

    def fit(self, unknown: Unknown, source: str) -> Cause | None:
        value = fit(partial(self.result, unknown, source), unknown.right, self.wrong.numbers[source].value)
        return None if value is None else unknown.cause(value)

    def result(self, unknown: Unknown, source: str, value: float) -> float:
        return self.wrong.predict(source, unknown.cause(value))

    def moves_with(self, name: str, cause: Cause) -> bool:
        try:
            predicted = self.wrong.predict(name, cause)
        except NoValue:
            return False
        self.predictions[name, Rank.FITTED].append(predicted)
        seen = self.wrong.numbers[name]
        return seen.may_fit(predicted) or seen.miss(predicted) < seen.miss(seen.right) / 3

    def test(self, trial: Trial, source: str = "") -> Trial | None:
        """Compare a cause with each answer. The one that it was fitted from is no evidence for it."""
        wrong, cause = self.wrong, trial.cause
        later = self.reached([*cause.way.taken, *cause.way.route])
        for name in (self.first, *later):
            seen = wrong.numbers[name]
            try:
                near = seen.may_fit(predicted := wrong.predict(name, cause))
                target = wrong.script.work.from_own(seen.step, wrong.believed | cause.way) if near else None
            except NoValue:
                target = None
            if not (target and target.accepts(seen.step, seen.value)):
                if name == self.first:
                    return None
                trial.missed.append(name)
                continue
            trial.answers.append(name)
            trial.close &= seen.is_close(target)
            flat = self._is_flat(name, cause, predicted)
            if name == self.first:
                trial.predicted, trial.flat = predicted, flat
            # A copied given shows nothing, unless the rubric foresees that copy in this very step.
            is_copy = seen.copied and not (cause.mistake and name in cause.way.route)
            if name != source:
                expected = trial.rank is Rank.KNOWN or bool(later and not seen.trivial)
                rough = trial.rank is not Rank.KNOWN and name == self.first
                chance = seen.chance(predicted, expected=expected, rough=rough)
                trial.evidence[name] = 1.0 if flat or is_copy else chance
        return trial if trial.evidence else None

    def _is_flat(self, name: str, cause: Cause, predicted: float) -> bool:
        """Whether the size of a slip is lost on its way, in a `min`, a decision or a table's band."""
        if cause.way.route or cause.slip is Slip.MISREAD_TABLE:
            return False
        with suppress(NoValue):
            nudged = {each: value * _NUDGE for each, value in cause.way.taken.items()}
            return self.wrong.calculations[name].result(nudged) == predicted
        return False

    def chance(self, trial: Trial) -> float:
        """The chance that wrong numbers would fit some cause as closely as they all fit this one."""
        return self._tried(trial) * math.prod(trial.evidence.values())

    def chance_of_size(self, trial: Trial) -> float:
        """The same for the slip's size alone. Two answers that use one wrong value fix its size only once."""
        return self._tried(trial) * min(trial.evidence.values())

    def _tried(self, trial: Trial) -> float:
        """How many others could have fitted: those of its own kind, and of the likelier common kinds."""
        if trial.rank is Rank.FITTED:
            name = trial.answers[1]
            seen = self.wrong.numbers[name]
            return seen.against(seen.value, self.predictions[name, Rank.FITTED])
        ranks = {trial.rank, *(each for each in Rank if each < min(trial.rank, Rank.FORMULA))}
        predictions = (each for rank in ranks for each in self.predictions[self.first, rank])
        return self.wrong.numbers[self.first].against(trial.predicted, predictions)
