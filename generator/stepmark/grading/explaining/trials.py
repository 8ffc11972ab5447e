"""Tries causes on a wrong answer, and on the later ones that are not explained either."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial

from stepmark.algebra.functions import NoValue
from stepmark.grading.explaining.candidates import Free
from stepmark.grading.explaining.effort import Calculation, Effort
from stepmark.grading.explaining.evidence import Witness, witness
from stepmark.grading.explaining.fitting import fit
from stepmark.grading.findings import Cause
from stepmark.grading.matching import Followed
from stepmark.grading.model import Slip, Verdict
from stepmark.grading.recompute import Way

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


class Bench:
    """The wrong answers of one script, with all that is `assumed` of its working so far."""

    def __init__(self, script: Followed, assumed: Way, effort: Effort) -> None:
        self.script, self.assumed, self.effort = script, assumed, effort
        self.witnesses: dict[str, Witness] = {}
        self.calculations: dict[str, Calculation] = {}
        for name in script.attempt.numbers:
            found, step = script.findings[name], script.work.problem.steps[name]
            if found.verdict is Verdict.WRONG and not found.after:
                assert found.target
                assert isinstance(found.value, float)
                self.witnesses[name] = witness(script.attempt, step, found.value, found.target)
                self.calculations[name] = Calculation(script.work, step, assumed, effort)

    def predict(self, name: str, way: Way) -> float:
        """What an answer would be. Raises NoValue where it would have no value."""
        if not way.route:
            return self.calculations[name].result(way.taken)
        step = self.witnesses[name].step
        return Calculation(self.script.work, step, self.assumed | way, self.effort).result({})


class Trials:
    """The trials of causes for one answer, the `first`."""

    def __init__(self, bench: Bench, first: str) -> None:
        self.bench, self.first = bench, first
        names = list(bench.witnesses)
        self.later = names[names.index(first) + 1 :]
        # By answer and by rank, what every cause that was tried predicted.
        self.predictions: dict[tuple[str, int], list[float]] = defaultdict(list)

    def reached(self, changed: Iterable[str]) -> list[str]:
        """The later wrong answers that some values go into, other than through the first."""
        names = set(changed) - {self.first}
        return [name for name in self.later if not names.isdisjoint(self.bench.calculations[name].names)]

    def fixed(self, causes: Iterable[Cause]) -> Iterator[Trial]:
        """The causes that give the first answer."""
        seen = self.bench.witnesses[self.first]
        for cause in causes:
            try:
                predicted = self.bench.predict(self.first, cause.way)
            except NoValue:
                continue
            rank = _RANKS.get(cause.slip, FACTOR)
            self.predictions[self.first, rank].append(predicted)
            if seen.may_fit(predicted) and (trial := self.test(Trial(cause, rank))):
                yield trial

    def fitted(self, free: Free) -> Iterator[Trial]:
        """The unknown is fitted from one answer, and counts only if another confirms it."""
        later = self.reached(free.names)
        if not later or (cause := self.fit(free, self.first)) is None:
            return
        # The first answer may fix the unknown only roughly, so each that moves about as far is tried too.
        sources = [name for name in later if self.moves_with(name, cause)][: _MAX_SOURCES - 1]
        for source in (self.first, *sources) if sources else ():
            each = cause if source == self.first else self.fit(free, source)
            if each and (trial := self.test(Trial(each, FITTED), source)) and len(trial.answers) > 1:
                yield trial

    def fit(self, free: Free, source: str) -> Cause | None:
        value = fit(partial(self.result, free, source), free.right, self.bench.witnesses[source].value)
        return None if value is None else free.cause(value)

    def result(self, free: Free, source: str, value: float) -> float:
        return self.bench.predict(source, free.cause(value).way)

    def moves_with(self, name: str, cause: Cause) -> bool:
        try:
            predicted = self.bench.predict(name, cause.way)
        except NoValue:
            return False
        self.predictions[name, FITTED].append(predicted)
        seen = self.bench.witnesses[name]
        return seen.may_fit(predicted) or seen.miss(predicted) < seen.miss(seen.right) / 3

    def test(self, trial: Trial, source: str = "") -> Trial | None:
        """Compare a cause with each answer. The one that it was fitted from is no evidence for it."""
        bench, way = self.bench, trial.cause.way
        later = self.reached([*way.taken, *way.route])
        for name in (self.first, *later):
            seen = bench.witnesses[name]
            try:
                near = seen.may_fit(predicted := bench.predict(name, way))
                target = bench.script.work.from_own(seen.step, bench.assumed | way) if near else None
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
        tickets = self.bench.witnesses[name].tickets(
            p for rank in ranks for p in self.predictions[name, rank]
        )
        return tickets * math.prod(trial.evidence.values())
