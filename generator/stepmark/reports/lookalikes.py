"""Finds students whose wrong answers are right for somebody else's paper, more than chance allows.

Each wrong answer is looked up among the sorted right answers of all papers, and nominates a bounded number of
them. Only a paper that is nominated twice is weighed, so the work grows with the class and not its square.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from stepmark.errors import InputError
from stepmark.exam.model import Aspect, Paper, Question, Record
from stepmark.grading import Mark, ScriptMarks, Slip, Verdict
from stepmark.problem.model import Kind, Step, Variant
from stepmark.problem.solving.tolerance import half_width
from stepmark.problem.solving.variants import draw
from stepmark.reports.by_problem import ACCEPTED, Column, ProblemMarks
from stepmark.reports.coincidence import Floats, Odds, links, odds
from stepmark.students import Student

LEAST_FITS = 3
# The weight of evidence needed for each pair of a student and a paper searched, and the least in any class.
# They are set from simulated honest classes: tests/simulated_classes.py measures the effect of a change.
_WEIGHT_PER_PAIR, _LEAST_WEIGHT = 0.25, 10_000
_NOMINEES = 64  # on each side of an answer
_BATCH = 500  # students
_SAMPLE = 200  # variants from which the chances are estimated
_LARGEST = 1e100
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Source:
    """One set of numbers, with those who sat it."""

    paper: Paper
    sitters: list[Student] = field(default_factory=list)


@dataclass(frozen=True)
class Fit:
    """A wrong answer, and the value on the other paper that it fits."""

    question: Question
    mark: Mark
    theirs: float
    as_written: bool  # the other student's accepted answer, and not their key


@dataclass(frozen=True)
class Lookalike:
    """A script to look at. Several sources mean that their numbers fit equally well."""

    script: ScriptMarks
    sources: tuple[Source, ...]
    fits: tuple[Fit, ...]
    wrong: int  # its unexplained wrong numbers in the problems that have a fit


def lookalikes(
    record: Record, scripts: Sequence[ScriptMarks], by_problem: Sequence[ProblemMarks]
) -> list[Lookalike]:
    """The scripts to look at, in the order of the class."""
    sources, own = _sources(record, scripts)
    if len(sources) < 2:
        return []
    searches = [_TaskSearch(s, sources, own, record.exam.marking.tolerance) for s in by_problem]
    steps = [step for search in searches for step in search.steps]
    wrong = sum((step.row >= 0 for step in steps), np.zeros(len(scripts), np.intp))
    searched = np.flatnonzero(wrong >= LEAST_FITS)
    needed = np.log(max(_WEIGHT_PER_PAIR * len(searched) * (len(sources) - 1), _LEAST_WEIGHT))
    found = []
    for start in range(0, len(searched), _BATCH):
        batch = searched[start : start + _BATCH]
        nominated = np.concatenate([step.nominate(batch) for step in steps])
        pairs, times = np.unique(nominated, return_counts=True)
        students, papers = np.divmod(pairs[times > 1], len(sources))
        others = own[students] != papers
        students, papers = students[others], papers[others]
        weighed = [search.weigh(students, papers) for search in searches]
        evidence, fits = np.sum(weighed, axis=0)
        passed = (evidence >= needed) & (fits >= LEAST_FITS)
        for student in np.unique(students[passed]):
            theirs = passed & (students == student)
            best = papers[theirs & (evidence >= evidence[theirs].max() - 1e-9)]
            found.append(_lookalike(scripts[student], student, [sources[n] for n in best], best[0], searches))
    return found


def _sources(record: Record, scripts: Sequence[ScriptMarks]) -> tuple[list[Source], Indices]:
    """Every distinct paper, sat or not, and the position among them of each script's own."""
    positions: dict[object, int] = {}
    sources: list[Source] = []

    def position(paper: Paper) -> int:
        numbers = frozenset((q.task.key, frozenset(q.given.items())) for q in paper.questions)
        if positions.setdefault(numbers, len(sources)) == len(sources):
            sources.append(Source(paper))
        return positions[numbers]

    own = [position(script.paper) for script in scripts]
    for script, index in zip(scripts, own, strict=True):
        sources[index].sitters.append(script.student)
    sat = {id(script.paper) for script in scripts}
    for paper in record.papers:
        if id(paper) not in sat:
            position(paper)
    return sources, np.array(own, dtype=np.intp)


def _lookalike(
    script: ScriptMarks, student: int, sources: list[Source], paper: int, searches: Sequence["_TaskSearch"]
) -> Lookalike:
    fits, wrong = list[Fit](), 0
    for search in searches:
        steps = [step for step in search.steps if step.row[student] >= 0]
        if found := [fit for step in steps if (fit := step.fit(student, paper))]:
            fits += found
            wrong += len(steps)
    return Lookalike(script, tuple(sources), tuple(fits), wrong)


def _is_unexplained(mark: Mark) -> bool:
    """An answer that follows from an earlier one, or from a named error, is no new coincidence.

    A miscopied value explains nothing here, since every number on another paper is one. Nor does a slip that
    is only proposed.
    """
    mark = mark.without_explanation
    working = mark.working
    is_open = working.slip in (None, Slip.MISCOPIED) and not working.mistake
    if not (working.unmatched and (is_open or mark.verdict is Verdict.REVIEW)):
        return False
    if not isinstance(working.value, float):
        return False
    return 1 / _LARGEST < abs(working.value) < _LARGEST and working.interval is not None


class _TaskSearch:
    """One task's wrong answers, set against every paper that has the task."""

    def __init__(
        self, marked_problem: ProblemMarks, sources: Sequence[Source], own: Indices, tolerance: float
    ) -> None:
        self.task, self.sources, self.own, self.tolerance = marked_problem.task, sources, own, tolerance
        self.variants = {
            index: question.variant
            for index, source in enumerate(sources)
            for question in source.paper.questions
            if question.task.key == self.task.key
        }
        self.steps = [
            _StepSearch(self, column)
            for column in marked_problem.columns.values()
            if column.item.aspect is Aspect.VALUE
            and column.item.step.kind is Kind.NUMBER
            and any(map(_is_unexplained, column.marks))
        ]

    @cached_property
    def sample(self) -> list[Variant]:
        """The papers' variants, with more drawn where those are too few to show which values are common."""
        found, task = list(self.variants.values()), self.task
        with suppress(InputError):  # An amended template may have no more variants to give.
            for n in range(len(found), _SAMPLE):
                found.append(draw(task.problem, f"report {n}", task.pinned, task.supplied))
        return found

    def keys(self, step: Step, variants: Sequence[Variant]) -> Floats:
        return _signed(step, [float(variant.values[step.name]) for variant in variants])

    @cached_property
    def links(self) -> Floats:
        sample, problem = self.sample[: 2 * _SAMPLE], self.task.problem
        steps = [search.step for search in self.steps]
        widths = [
            np.array(
                [half_width(problem, s, float(v.values[s.name]), v.values, self.tolerance) for v in sample]
            )
            for s in steps
        ]
        return links([self.keys(step, sample) for step in steps], widths)

    def weigh(self, students: Indices, papers: Indices) -> tuple[Floats, Floats]:
        """For each pair, the logarithm of the weight of evidence from this task, and the number of fits."""
        evidence, fitted = np.zeros(len(students)), np.zeros((len(self.steps), len(students)), bool)
        for index, step in enumerate(self.steps):
            pairs = np.flatnonzero(step.row[students] >= 0)
            answers = step.row[students[pairs]]
            gaps = step.gaps(answers, papers[pairs])
            link = np.zeros(len(pairs))
            if (earlier := fitted[:index, pairs]).any():
                link = (earlier * self.links[:index, index, None]).max(axis=0)
            evidence[pairs] += np.log(step.odds.weight(answers, gaps, link))
            fitted[index, pairs] = gaps <= step.odds.radii[-1, answers]
        # A copier may have copied one problem only, so honest errors in the others count little against it.
        copied = 1 / max(len(self.sources[0].paper.questions), 2)
        return np.logaddexp(evidence + np.log(copied), np.log(1 - copied)), fitted.sum(axis=0)


def _signed(step: Step, values: Sequence[float] | Floats) -> Floats:
    found = np.array(values, dtype=float)
    return np.abs(found) if step.rubric.either_sign else found


class _StepSearch:
    """One step's unexplained wrong answers, and what is right for each paper."""

    def __init__(self, task: _TaskSearch, column: Column) -> None:
        self.task, self.step = task, column.item.step
        self.wrong: list[tuple[Question, Mark]] = []
        self.row = np.full(len(task.own), -1, np.intp)  # each student's place in `wrong`
        # Each paper's key, then what its only sitter wrote, if that was accepted.
        self.right = np.full((2, len(task.sources)), np.inf)
        self.right[0, list(task.variants)] = task.keys(self.step, list(task.variants.values()))
        own, written = task.own.tolist(), {}
        for script, question, mark in zip(column.scripts, column.questions, column.marks, strict=True):
            if _is_unexplained(mark):
                self.row[script] = len(self.wrong)
                self.wrong.append((question, mark.without_explanation))
            elif mark.verdict in ACCEPTED and len(task.sources[own[script]].sitters) == 1:
                written[own[script]] = float(mark.working.value or 0)
        self.right[1, list(written)] = _signed(self.step, list(written.values()))
        self.values = _signed(self.step, [float(mark.working.value or 0) for _, mark in self.wrong])

    @cached_property
    def odds(self) -> Odds:
        step, values = self.step, self.values
        low, high = np.array([mark.working.interval for _, mark in self.wrong]).T
        targets = _signed(step, (low + high) / 2)
        keys = self.task.keys(step, [question.variant for question, _ in self.wrong])
        errors = np.minimum(np.abs(values - targets), np.abs(values - keys))
        tolerances = (high - low) / 2
        if not (step.unit.is_temperature or (step.rubric.tolerance and step.rubric.tolerance.absolute)):
            share = step.rubric.tolerance.amount if step.rubric.tolerance else self.task.tolerance
            tolerances = share * np.abs(values)
        return odds(step, values, errors, tolerances, self.task.keys(step, self.task.sample))

    @cached_property
    def order(self) -> Indices:
        return np.argsort(self.right, axis=None, kind="stable")

    def nominate(self, students: Indices) -> Indices:
        """Each student with each paper that their answer nearly fits, as one number."""
        students = students[self.row[students] >= 0]
        answers, papers = self.row[students], self.right.shape[1]
        ordered, values, near = self.right.ravel()[self.order], self.values[answers], self.odds.near[answers]
        middle = (np.searchsorted(ordered, values) + np.searchsorted(ordered, values, "right")) // 2
        places = middle[:, None] + np.arange(-_NOMINEES, _NOMINEES)
        low, high = np.searchsorted(ordered, values - near), np.searchsorted(ordered, values + near, "right")
        rows, columns = np.nonzero((low[:, None] <= places) & (places < high[:, None]))
        pairs = np.sort(students[rows] * papers + self.order[places[rows, columns]] % papers)
        return pairs[np.diff(pairs, prepend=-1) > 0]

    def gaps(self, answers: Indices, papers: Indices) -> Floats:
        return np.asarray(np.abs(self.right[:, papers] - self.values[answers]).min(axis=0))

    def fit(self, student: int, paper: int) -> Fit | None:
        answer = int(self.row[student])
        for as_written, theirs in enumerate(self.right[:, paper]):
            if abs(theirs - self.values[answer]) <= self.odds.radii[-1, answer]:
                return Fit(*self.wrong[answer], float(theirs), bool(as_written))
        return None
