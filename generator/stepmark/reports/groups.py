"""Compares the scores on each version and each choice from a pool with what chance would give."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stepmark.exam.model import Exam
from stepmark.grading import QuestionMarks, ScriptMarks

LEAST_IN_GROUP = 5
_SHUFFLES = 999
_CHANCE = 0.05
Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Group:
    """The students who had one version, or one problem from a pool. Scores are shares of the points."""

    name: str
    students: int
    mean: float
    usual: tuple[float, float] | None  # the means that chance allows; None where too few sat to say

    @property
    def unusual(self) -> bool:
        return self.usual is not None and not self.usual[0] - 1e-9 <= self.mean <= self.usual[1] + 1e-9


@dataclass(frozen=True)
class Comparison:
    """One score, split by version or by the choice from a pool."""

    entry: int | None  # the problem whose score it is, or None for the whole paper
    by_version: bool
    mean: float
    groups: tuple[Group, ...]


class _Split:
    def __init__(
        self, entry: int | None, by_version: bool, scored: Sequence[tuple[str, ScriptMarks | QuestionMarks]]
    ) -> None:
        self.entry, self.by_version = entry, by_version
        kept = [(name, marks.total / whole) for name, marks in scored if name and (whole := marks.possible)]
        sizes = Counter(name for name, _ in kept)
        self.names = sorted(sizes, key=lambda name: (len(name) * by_version, name))
        index = {name: n for n, name in enumerate(self.names)}
        self.labels = np.array([index[name] for name, _ in kept], dtype=np.intp)
        self.scores = np.array([score for _, score in kept])
        self.sizes = np.array([sizes[name] for name in self.names])
        others = len(kept) - self.sizes
        self.tested = (self.sizes >= LEAST_IN_GROUP) & (others >= LEAST_IN_GROUP)
        self.mean = float(self.scores.mean()) if kept else 0.0
        # The standard error of the mean of so many students, drawn from this class without replacement.
        variance = self.scores.var(ddof=1) / len(kept) if len(kept) > 1 else 0.0
        self.errors = np.sqrt(variance * others / self.sizes)

    def means(self, scores: Floats) -> Floats:
        return np.asarray(np.bincount(self.labels, scores) / self.sizes)

    def shuffled_extreme(self, random: np.random.Generator) -> float:
        """How many standard errors the furthest group strays when the papers are dealt again."""
        gaps = np.abs(self.means(random.permutation(self.scores)) - self.mean)
        return float((gaps[self.tested] / np.maximum(self.errors[self.tested], 1e-9)).max())

    def comparison(self, limit: float) -> Comparison:
        groups = []
        for n, mean in enumerate(self.means(self.scores)):
            margin = limit * float(self.errors[n])
            usual = (max(self.mean - margin, 0), min(self.mean + margin, 1)) if self.tested[n] else None
            groups.append(Group(self.names[n], int(self.sizes[n]), float(mean), usual))
        return Comparison(self.entry, self.by_version, self.mean, tuple(groups))


def comparisons(exam: Exam, scripts: Sequence[ScriptMarks]) -> list[Comparison]:
    """All the comparisons, under one limit: where the papers are equally hard, one class in 20 passes it."""
    splits = [split for split in _splits(exam, scripts) if len(split.names) > 1]
    tested = [split for split in splits if split.tested.any()]
    random = np.random.default_rng(0)
    extremes = [max((s.shuffled_extreme(random) for s in tested), default=0.0) for _ in range(_SHUFFLES)]
    limit = float(np.quantile(extremes, 1 - _CHANCE, method="higher"))
    return [split.comparison(limit) for split in splits]


def _splits(exam: Exam, scripts: Sequence[ScriptMarks]) -> Iterator[_Split]:
    yield _Split(None, True, [(script.paper.version, script) for script in scripts])
    for index, entry in enumerate(exam.entries):
        sat = [(s.paper.version, q) for s in scripts for q in s.questions if q.question.entry == index]
        if len(exam.entries) > 1:
            yield _Split(index, True, sat)
        if len(entry.tasks) > 1:
            yield _Split(index, False, [(marked.question.task.key, marked) for _, marked in sat])
