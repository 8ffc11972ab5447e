"""Simulated students: one copies the key and one writes zeros, for the real grader; and one rounds."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from stepmark.algebra.tree import Value
from stepmark.checks.findings import Finding, in_rubric
from stepmark.checks.sample import Sample
from stepmark.exam.compose import right_answer
from stepmark.exam.model import Aspect, Question
from stepmark.exam.rounding import boxed_steps, conflicts, work_with_rounding
from stepmark.grading import Mark, Verdict, grade_question
from stepmark.problem.model import Kind, Measure, Step, Variant
from stepmark.problem.solving.tolerance import fixed_width, miss, temperature_difference
from stepmark.students import Answer
from stepmark.units import plain_number

_ROUNDER = "a student who rounds every step to three figures (temperatures to 0.1 K)"
# Typed formulas are slow to mark and hardly vary, so only the first keys hand them in.
_KEYS_WITH_FORMULAS = 25
# A temperature, a direction or a level that happens to fall near zero is no fault unless it often does.
_OFTEN = 0.1


@dataclass(frozen=True)
class _Loss:
    """One variant in which a step was marked otherwise than it should be, or rounding left the key."""

    variant: Variant
    written: Value | None = None
    detail: str = ""


Losses = dict[str, list[_Loss]]


def check_students(sample: Sample) -> Iterator[Finding]:
    key: Losses = defaultdict(list)
    rounding: Losses = defaultdict(list)
    zero: Losses = defaultdict(list)
    zeros_pass = 0
    for index, variant in enumerate(sample.distinct):
        question = sample.question(variant)
        _copy_key(sample, question, key, formulas=index < _KEYS_WITH_FORMULAS)
        _round_every_step(sample, question, rounding)
        zeros_pass += _write_zeros(sample, question, zero) * 2 > sample.task.points
    steps = sample.problem.steps
    for name, losses in key.items():
        message = f"step {name}: the key's own answer {losses[0].detail}{sample.instance(losses[0].variant)}"
        yield Finding(f"{message}; check the step's unit, tolerance and rubric", steps[name].place)
    for name, losses in rounding.items():
        if name not in key:
            yield _rounding_fault(sample, steps[name], losses)
    for name, losses in zero.items():
        anywhere = steps[name].unit.offset or steps[name].measure is not Measure.SIZE
        if not anywhere or len(losses) > _OFTEN * len(sample.distinct):
            message = f"step {name}: an answer of zero earns points in {sample.share(len(losses))}"
            cure = "tighten the tolerance, or keep the answer away from zero under require:"
            yield Finding(f"{message}{sample.instance(losses[0].variant)}; {cure}", in_rubric(steps[name]))
    if not zero and zeros_pass > _OFTEN * len(sample.distinct):
        message = f"a sheet of zeros earns most of the points in {sample.share(zeros_pass)}"
        yield Finding(f"{message}; move points to answers that are not zero", sample.problem.place)


def _marks(sample: Sample, question: Question, typed: Mapping[str, str]) -> tuple[Mark, ...]:
    answers = {f"{question.number}.{item}": Answer(text) for item, text in typed.items() if text}
    return grade_question(sample.exam, question, answers).marks


def _is_full(mark: Mark) -> bool:
    """Whether an answer was accepted. A box may be worth nothing but its formula's points."""
    return mark.verdict in (Verdict.CORRECT, Verdict.FOLLOW_THROUGH) and mark.points >= mark.possible - 1e-9


def _copy_key(sample: Sample, question: Question, losses: Losses, *, formulas: bool) -> None:
    items = [item for item in sample.task.items if formulas or item.aspect is Aspect.VALUE]
    typed = {item.name: right_answer(sample.exam, question, item) for item in items}
    for mark in _marks(sample, question, typed):
        if typed.get(mark.item.name) and not _is_full(mark):
            detail = f"'{mark.answer}' is marked {mark.verdict}"
            losses[mark.item.step.name].append(_Loss(question.variant, detail=detail))


def _round_every_step(sample: Sample, question: Question, losses: Losses) -> None:
    """Notes where rounding leaves the key. The grader is not asked, since it forgives such rounding."""
    variant, task = question.variant, sample.task
    for name, reason in work_with_rounding(task, variant.values, boxed=()).stuck.items():
        losses[name].append(_Loss(variant, detail=reason))
        return
    written: dict[str, list[Value]] = defaultdict(list)
    for handed_in in dict.fromkeys([boxed_steps(task), sample.finals]):
        for conflict in conflicts(sample.exam, task, variant.values, handed_in):
            written[conflict.step.name].append(conflict.written)
        picks = [
            step.name for step in sample.boxed if step.kind is not Kind.NUMBER and step.name in handed_in
        ]
        results = work_with_rounding(task, variant.values, handed_in).results if picks else {}
        for name in picks:
            if name in results and results[name] != variant.values[name]:
                written[name].append(results[name])
    for name, answers in written.items():
        step = sample.problem.steps[name]
        found = [_Loss(variant, answer) for answer in answers]
        if step.kind is Kind.NUMBER:
            found.sort(key=partial(_error, step), reverse=True)
        losses[name].append(found[0])


def _write_zeros(sample: Sample, question: Question, losses: Losses) -> float:
    """Notes where zero is accepted though the key is not zero, and returns the points that zeros earn."""
    typed = {step.name: "0" for step in sample.numbers}
    marks = _marks(sample, question, typed)
    for mark in (mark for mark in marks if mark.item.name in typed and (mark.points or _is_full(mark))):
        step, variant = mark.item.step, question.variant
        if abs(step.unit.from_si(float(variant.values[step.name]))) > 1e-9 * sample.width(step, variant):
            losses[step.name].append(_Loss(variant))
    return sum(mark.points for mark in marks)


def _rounding_fault(sample: Sample, step: Step, losses: list[_Loss]) -> Finding:
    often = sample.share(len(losses))
    stuck = next((loss for loss in losses if loss.written is None), None)
    if stuck or step.kind is not Kind.NUMBER:
        what = f"cannot work it out ({stuck.detail})" if stuck else "gets it wrong"
        message = (
            f"step {step.name}: {_ROUNDER} {what} in {often}{sample.instance((stuck or losses[0]).variant)}"
        )
        return Finding(f"{message}; keep variants away from that edge under require:", step.place)
    worst = max(losses, key=lambda loss: _needed(sample, step, loss))
    needed = _needed(sample, step, worst)
    if fixed_width(step) is not None:
        tolerance = f"{_upwards(needed / step.unit.scale)} {step.unit.text}".strip()
    elif needed < 1:
        tolerance = f"{_upwards(100 * needed)}%"
    else:
        error = max(_error(step, loss) for loss in losses)
        tolerance = f"{_upwards(error / step.unit.scale)} {step.unit.text}".strip()
    return Finding(
        f"step {step.name}: {_ROUNDER} leaves the key's interval in {often}{sample.instance(worst.variant)}; "
        f"it needs tolerance: {tolerance}, or a requirement that rules such variants out",
        in_rubric(step),
    )


def _error(step: Step, loss: _Loss) -> float:
    assert loss.written is not None
    return miss(step, float(loss.written), float(loss.variant.values[step.name]))


def _needed(sample: Sample, step: Step, loss: _Loss) -> float:
    """The tolerance, of the kind that the step has, within which what was written would match the key."""
    if fixed_width(step) is not None:
        return _error(step, loss)
    values = loss.variant.values
    key = float(values[step.name])
    base = temperature_difference(sample.problem, step, values) if step.unit.is_temperature else None
    if base is None:
        base = abs(key)
    return _error(step, loss) / base if base else math.inf


def _upwards(number: float) -> str:
    """Rounded up to two figures."""
    size = 10.0 ** (math.floor(math.log10(number)) - 1) if number else 1.0
    return plain_number(math.ceil(number / size) * size)
