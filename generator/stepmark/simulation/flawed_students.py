"""Students who make one slip, and students who guess. They share no code with the grader."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from random import Random
from typing import Any

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.exam.compose import answer_text, key_accepts
from stepmark.exam.model import Aspect, Exam, Question
from stepmark.problem.loading.values import rounded
from stepmark.problem.model import Kind, Step
from stepmark.problem.solving.counts import as_asked
from stepmark.problem.solving.tolerance import is_count
from stepmark.units import Unit, plain_number

GUESSED_KELVIN = 20.0


class Error(StrEnum):
    """What a student does to one value."""

    HALVED = "halved"
    DOUBLED = "doubled"
    MISCOPIED = "miscopied"
    UNCONVERTED = "unconverted"


@dataclass(frozen=True)
class Slipped:
    """A script with one value wrong throughout, and all else right."""

    source: str  # the given, or the step without an answer, that is wrong
    error: Error
    typed: Mapping[str, str]  # by step
    moved: tuple[str, ...]  # the answers that the slip takes outside the key's intervals
    values: Mapping[str, Value]  # the student's own givens and worked values, in SI


def boxes(question: Question) -> list[Step]:
    """The steps whose values the paper asks for."""
    return [item.step for item in question.task.items if item.aspect is Aspect.VALUE]


def slipped_scripts(exam: Exam, question: Question, random: Random) -> Iterator[Slipped]:
    """A script for each error in each given and each worked value, whose box is left blank."""
    problem, key = question.task.problem, question.variant.values
    givens = [given.name for given in problem.givens.values() if given.unit and not given.hidden]
    for source in (*givens, *(step.name for step in question.task.steps if step.kind is Kind.NUMBER)):
        unit = problem.units[source]
        for error in Error:
            if error is Error.UNCONVERTED and source not in givens:
                continue
            if unit.is_temperature and error in (Error.HALVED, Error.DOUBLED):
                continue
            try:
                values = _worked(question, source, _spoiler(error, unit, random), random)
            except NoValue:
                continue
            answered = [step for step in boxes(question) if step.name != source]
            moved = tuple(step.name for step in answered if differs(exam, question, step, values[step.name]))
            if moved and values[source] != key[source]:
                typed = {step.name: written(exam, question, step, values[step.name]) for step in answered}
                yield Slipped(source, error, typed, moved, values)


def _spoiler(error: Error, unit: Unit, random: Random) -> Callable[[float], float]:
    if error is Error.UNCONVERTED:
        return unit.from_si
    if error is not Error.MISCOPIED:
        return lambda value: value * (2 if error is Error.DOUBLED else 0.5)
    size = random.choice((-1, 1)) * random.uniform(0.08, 0.6)
    if unit.is_temperature:
        return lambda value: rounded(value + 40 * size, unit, 3, 1.0)
    return lambda value: rounded(value * math.exp(size), unit, 3, None)


def _worked(
    question: Question, source: str, spoil: Callable[[float], float], random: Random
) -> dict[str, Any]:
    """Half the students go on from their rounded answers, and half keep every figure in the calculator."""
    values: dict[str, Any] = dict(question.variant.values)
    rounds = {step.name for step in boxes(question) if step.kind is Kind.NUMBER and step.name != source}
    rounds = rounds if random.random() < 0.5 else set()
    if source not in question.task.worked:
        values[source] = spoil(values[source])
    for step in (step for step in question.task.steps if step.has_value):
        value: Any = step.method.compute(values)
        value = spoil(value) if step.name == source else value
        values[step.name] = as_asked(step, value) if step.name in rounds else value
    return values


def written(exam: Exam, question: Question, step: Step, value: Value) -> str:
    """A value as it goes in its box: three figures, a temperature to 0.1 K, or this paper's letter."""
    if step.kind is not Kind.NUMBER:
        return answer_text(exam, question, step, value)
    return plain_number(step.unit.from_si(as_asked(step, float(value))), decimal=exam.decimal)


def differs(exam: Exam, question: Question, step: Step, value: Value) -> bool:
    """Whether a value, rounded as the paper asks, is outside the key's interval."""
    answer = as_asked(step, float(value)) if step.kind is Kind.NUMBER else value
    return not key_accepts(exam, question, step, answer)


def guess(exam: Exam, question: Question, step: Step, random: Random) -> tuple[str, bool]:
    """A plausible number of two or three figures, within a factor of two or 20 K; and whether it is wrong."""
    right = float(question.variant.values[step.name])
    if step.unit.is_temperature:
        value = right + random.uniform(-GUESSED_KELVIN, GUESSED_KELVIN)
    else:
        value = (right or step.unit.scale) * 2 ** random.uniform(-1, 1)
    value = rounded(value, step.unit, random.choice((2, 3)), None)
    value = rounded(value, step.unit, 3, 1.0) if is_count(step) else value
    return plain_number(step.unit.from_si(value), decimal=exam.decimal), differs(exam, question, step, value)
