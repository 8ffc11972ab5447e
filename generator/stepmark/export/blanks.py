"""What each blank of a quiz accepts, and the known mistakes that it recognises, free of any format."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from string import ascii_uppercase

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value, Values
from stepmark.exam.model import Exam, Item, Question
from stepmark.exam.rounding import FIGURES_ASKED, MOST_FIGURES, boxed_steps, to_figures, work_with_rounding
from stepmark.problem.model import Kind, Measure, Step
from stepmark.problem.presenting.working import say
from stepmark.problem.solving.counts import counts_from_rounding
from stepmark.problem.solving.methods import Method
from stepmark.problem.solving.tolerance import half_width
from stepmark.text import Prose
from stepmark.units import round_figures


@dataclass(frozen=True)
class Band:
    """Numbers within `width` of `middle`, in the blank's unit, and the share of its points that they earn."""

    middle: float
    width: float
    credit: float = 1.0
    mistake: Prose | None = None


@dataclass(frozen=True)
class Option:
    """One entry of a menu: a letter, yes or no."""

    text: str
    credit: float
    mistake: Prose | None = None


@dataclass(frozen=True)
class Blank:
    """One marked step. A number has bands, the key's first; an ordering has a menu for each position."""

    step: Step
    points: float
    bands: tuple[Band, ...] = ()
    menus: tuple[tuple[Option, ...], ...] = ()


def blanks_of(exam: Exam, question: Question) -> tuple[Blank, ...]:
    """A blank for each item of a question that `quiz_question` has set."""
    return tuple(_blank(exam, question, item) for item in question.task.items)


def _blank(exam: Exam, question: Question, item: Item) -> Blank:
    step = item.step
    if step.kind is Kind.NUMBER:
        return Blank(step, item.points, bands=_bands(exam, question, step))
    values = question.variant.values
    right = values[step.name]
    labels: dict[Value, str] = {True: exam.words["yes"], False: exam.words["no"]}
    if step.kind is not Kind.DECISION:
        labels = dict(zip(question.orders[step.name], ascii_uppercase, strict=False))
    slips = {
        slipped[step.name]: (mistake.credit, say(question.task.problem, mistake.say, values, exam.decimal))
        for mistake in step.rubric.mistakes
        if (slipped := _worked_with(question, step, mistake.method, step))
    }
    menus = tuple(
        tuple(
            Option(text, 1.0) if key == wanted else Option(text, *slips.get(key, (0.0, None)))
            for key, text in labels.items()
        )
        for wanted in (str(right).split() if step.kind is Kind.ORDER else [right])
    )
    return Blank(step, item.points, menus=menus)


def _worked_with(question: Question, origin: Step, method: Method, goal: Step) -> Values | None:
    """The values when `origin` is worked by another method and all that follows, up to `goal`, rightly."""
    ancestors, values = question.task.problem.ancestors, dict(question.variant.values)
    try:
        values[origin.name] = method.compute(values)
        for step in question.task.steps:
            on_the_way = step is goal or step.name in ancestors[goal.name]
            if step.has_value and on_the_way and origin.name in ancestors[step.name]:
                values[step.name] = step.method.compute(values)
    except NoValue:
        return None
    return values


def _routes(
    exam: Exam, question: Question, goal: Step
) -> Iterator[tuple[Values | None, float, Prose | None]]:
    """Each foreseen way of reaching a step, with its credit and, for a mistake, its feedback."""
    problem, values = question.task.problem, question.variant.values
    earlier = [step for step in question.task.steps if step.name in problem.ancestors[goal.name]]
    yield values, 1.0, None
    # A second method is right, and so is all that is worked from its result.
    for step in (goal, *earlier):
        for other in step.rubric.also:
            yield _worked_with(question, step, other.method, goal), 1.0, None
    # A mistake on a step with no blank of its own can be told only from the answers that follow.
    asked = {item.name for item in question.task.items}
    for step in (goal, *(step for step in earlier if step.name not in asked)):
        for mistake in step.rubric.mistakes:
            feedback = say(problem, mistake.say, values, exam.decimal)
            yield (
                _worked_with(question, step, mistake.method, goal),
                mistake.credit * (step is goal),
                feedback,
            )


def _forms(question: Question, step: Step, values: Values) -> list[float]:
    """The numbers that stand for one result, since a platform compares them only by their difference."""
    problem, forms = question.task.problem, [float(values[step.name])]
    if step.measure is Measure.COUNT and values is question.variant.values:
        behind = (s for s in question.task.steps if s is step or s.name in problem.ancestors[step.name])
        forms += counts_from_rounding(
            problem, step, {s.name: s.method for s in behind if s.has_value}, values
        )
    if step.rubric.either_sign:
        forms += [-each for each in forms]
    if step.measure is Measure.DIRECTION:
        forms += [each % math.tau + turn for each in forms for turn in (0, -math.tau)]
    return forms


def _rounded_bands(question: Question, step: Step, bands: list[Band]) -> list[Band]:
    """The rightly rounded answers that `bands` would refuse, each as a band with no width.

    A key of 1.23456 with a tolerance of 0.01 % gains 1.23 and 1.235. It also gains what the working gives
    when the steps with no blank are rounded.
    """
    right = [band for band in bands if band.credit == 1 and band.mistake is None]
    unrounded = [step.unit.to_si(band.middle) for band in right]
    answers = [to_figures(step, each, n) for each in unrounded for n in range(FIGURES_ASKED, MOST_FIGURES)]
    working = work_with_rounding(question.task, question.variant.values, boxed_steps(question.task))
    if working.rests_on.get(step.name):
        answers += [to_figures(step, each) for each in _forms(question, step, working.results)]
    added: list[Band] = []
    for answer in (round_figures(step.unit.from_si(each), MOST_FIGURES) for each in answers):
        if not any(abs(answer - band.middle) <= band.width for band in (*right, *added)):
            added.append(Band(answer, 0.0))
    return added


def _bands(exam: Exam, question: Question, step: Step) -> tuple[Band, ...]:
    key = question.variant.values
    bands: list[Band] = []
    for values, credit, mistake in _routes(exam, question, step):
        if values is None:
            continue
        target = float(values[step.name])
        width = half_width(question.task.problem, step, target, values, exam.marking.tolerance, key=key)
        width /= step.unit.scale
        for middle in map(step.unit.from_si, _forms(question, step, values)):
            if not any(abs(middle - band.middle) + width <= band.width * (1 + 1e-9) for band in bands):
                bands.append(Band(middle, width, credit, mistake))
    if exam.asks_three_figures and step.measure is not Measure.COUNT:
        bands += _rounded_bands(question, step, bands)
    # The first band that matches counts, so where two overlap the kinder comes first.
    return tuple(sorted(bands, key=lambda band: (-band.credit, band.mistake is not None)))
