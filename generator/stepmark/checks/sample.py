"""Draws many variants of a task, and reports on the draws and on the spread of each answer."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from stepmark.algebra.tree import Value
from stepmark.checks.findings import Finding, Spread, percent
from stepmark.exam.model import Aspect, Exam, Question, Task
from stepmark.problem.model import Kind, Problem, Step, Variant
from stepmark.problem.presenting.wording import Branch
from stepmark.problem.presenting.working import shown
from stepmark.problem.solving.tolerance import half_width
from stepmark.problem.solving.variants import MAX_DRAWS, Rejection, attempts
from stepmark.units import round_figures

# Below this share accepted, a build of a large class may well run out of tries for somebody.
_TOO_RARE = 15 / MAX_DRAWS
_RARE = 0.02
_DRAWS_PER_VARIANT = 100
_REASONS_LISTED = 3


@dataclass(frozen=True, eq=False)
class Sample:
    """The variants drawn for a task, repeats included, and why the other draws were thrown away."""

    exam: Exam
    task: Task
    variants: tuple[Variant, ...]
    rejections: Counter[Rejection]

    @property
    def problem(self) -> Problem:
        return self.task.problem

    @property
    def draws(self) -> int:
        return len(self.variants) + self.rejections.total()

    @cached_property
    def distinct(self) -> tuple[Variant, ...]:
        """One of each variant that reads differently on the paper."""
        printed = [given.name for given in self.problem.givens.values() if not given.hidden]
        steps = [step.name for step in self.task.steps if step.has_value]
        parts = [self.problem.parts[name] for name in self.task.parts]
        texts = [self.problem.statement, *(text for part in parts for text in (part.setup, part.ask))]
        # A hidden given is never printed, but it may choose the words.
        texts = [text for text in texts if any(isinstance(piece, Branch) for piece in text.pieces)]

        def reading(values: Mapping[str, Value]) -> tuple[object, ...]:
            return *(values[n] for n in printed + steps), *(tuple(text.chosen(values)) for text in texts)

        return tuple({reading(each.values): each for each in self.variants}.values())

    @cached_property
    def boxed(self) -> tuple[Step, ...]:
        """The steps whose values students write down."""
        return tuple(item.step for item in self.task.items if item.aspect is Aspect.VALUE)

    @cached_property
    def numbers(self) -> tuple[Step, ...]:
        return tuple(step for step in self.boxed if step.kind is Kind.NUMBER)

    @cached_property
    def finals(self) -> frozenset[str]:
        """The boxed steps that the parts ask for; for a part that asks for none of them, its last."""
        names: list[str] = []
        for part in self.problem.parts.values():
            own = [step.name for step in self.boxed if step.part == part.name]
            names += [name for name in own if name in part.answers] or own[-1:]
        return frozenset(names)

    def keys(self, step: Step) -> list[float]:
        return [float(variant.values[step.name]) for variant in self.variants]

    def width(self, step: Step, variant: Variant) -> float:
        """Half the interval that is accepted around the key."""
        key = float(variant.values[step.name])
        return half_width(self.problem, step, key, variant.values, self.exam.marking.tolerance)

    def question(self, variant: Variant) -> Question:
        return Question(1, 0, self.task, variant.given, variant.orders)

    def share(self, count: int) -> str:
        """So many of the distinct variants, in words."""
        total = len(self.distinct)
        return "every variant" if count == total else f"{percent(count / total)} of variants"

    def instance(self, variant: Variant) -> str:
        """The drawn givens of a variant, so that `solve --set` can show it."""
        values = [
            (given, variant.values[given.name])
            for given in self.problem.givens.values()
            if len(given.choices) > 1
        ]
        pins = [
            f"{given.name}={shown(float(value), given.unit, exact=True).plain if given.unit else value}"
            for given, value in values
        ]
        return f" (as with {', '.join(pins)})" if pins else ""


def _combinations(task: Task) -> int:
    drawn = [given for given in task.problem.givens.values() if given.name not in task.pinned]
    return math.prod(len(set(given.choices)) or 1 for given in drawn)


def draw_sample(exam: Exam, task: Task, count: int) -> Sample:
    """Draw `count` variants, giving up after a hundred draws for each. Every run draws the same."""
    variants: list[Variant] = []
    rejections: Counter[Rejection] = Counter()
    most = max(MAX_DRAWS, count * _DRAWS_PER_VARIANT) if _combinations(task) > 1 else 1
    for draws, outcome in enumerate(attempts(task.problem, "check", task.pinned, task.supplied), 1):
        if isinstance(outcome, Variant):
            variants.append(outcome)
        else:
            rejections[outcome] += 1
        if len(variants) == count or draws == (most if variants else min(most, MAX_DRAWS)):
            break
    return Sample(exam, task, tuple(variants), rejections)


def draw_facts(sample: Sample) -> Iterator[str]:
    """The share of draws accepted, what rejects the rest, and how many variants there are."""
    accepted = len(sample.variants) / sample.draws
    distinct, possible = len(sample.distinct), round_figures(_combinations(sample.task) * accepted, 2)
    more = f", out of roughly {possible:,.0f}" if distinct * 2 > len(sample.variants) > 1 else ""
    yield (
        f"{percent(accepted)} of {sample.draws:,} draws accepted; "
        f"{distinct:,} distinct among {len(sample.variants):,} variants{more * (possible > distinct)}"
    )
    reasons = sample.rejections.most_common()
    for rejection, count in reasons[:_REASONS_LISTED]:
        yield f"{percent(count / sample.draws)} rejected by {rejection.place}: {rejection.reason}"
    if others := sum(count for _, count in reasons[_REASONS_LISTED:]):
        yield f"{percent(others / sample.draws)} rejected for other reasons"


def check_draws(sample: Sample) -> Iterator[Finding]:
    """Values that cannot be computed are faults, although no student is ever dealt such a draw."""
    for rejection, count in sample.rejections.most_common():
        if rejection.fault:
            cure = (
                "narrow the givens' ranges, or rule these draws out under require:, from the values above it"
            )
            message = f"{rejection.reason}, in {percent(count / sample.draws)} of draws; {cure}"
            yield Finding(message, rejection.place)
    accepted = len(sample.variants) / sample.draws
    if accepted < _RARE:
        ((worst, count),) = sample.rejections.most_common(1)
        valid = f"only {len(sample.variants):,}" if sample.variants else "none"
        yield Finding(
            f"{valid} of {sample.draws:,} draws {'are' if len(sample.variants) > 1 else 'is'} valid: "
            f"{percent(count / sample.draws)} fail at '{worst.reason}'; "
            "loosen it, or change the givens' ranges",
            worst.place,
            advice=accepted >= _TOO_RARE,
        )


def spreads(sample: Sample) -> Iterator[Spread]:
    """Each answer's range, or how often each of its outcomes comes up."""
    for step in sample.boxed:
        if step.kind is Kind.NUMBER:
            keys = sample.keys(step)
            ends = dict.fromkeys(shown(end, step.unit).plain for end in (min(keys), max(keys)))
            yield Spread(
                step.name, " to ".join(ends), _shared(sample, step) if step.name in sample.finals else None
            )
        elif step.method.uses:
            counts = Counter(variant.values[step.name] for variant in sample.variants).most_common()
            words = (f"{outcome(value)} {percent(n / len(sample.variants))}" for value, n in counts)
            yield Spread(step.name, ", ".join(words))


def outcome(value: object) -> str:
    """A decision or a choice, in a word."""
    return "yes" if value is True else "no" if value is False else str(value)


def _shared(sample: Sample, step: Step) -> float:
    keys = sample.keys(step)
    if len(keys) == 1:
        return 1.0
    ordered, passes = sorted(keys), 0
    for key, variant in zip(keys, sample.variants, strict=True):
        width = sample.width(step, variant)
        passes += bisect_right(ordered, key + width) - bisect_left(ordered, key - width) - 1
    return passes / (len(keys) * (len(keys) - 1))
