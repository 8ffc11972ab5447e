"""The least and the most that a fair examiner gives for a script with one error, having read its working.

The sum is over the value items, and the formula items of number steps. Under `boxes: final` an item is shared
among its own step and those that it carries, equations among them, in proportion to their rubrics' points.

- One error costs one step, once: the first step with points that it moves outside the key's interval. That
  step loses its value points, but for a known mistake's `credit`. Its formula points may go either way.
- All that is rightly worked from the error earns its points.
- A skipped step earns nothing, and nor does an assumed value. If the assumed step has no points but skipped
  ones have, the error has been paid for, and the first spoiled step may or may not be charged as well.
- A wrong formula that spoils only a later step may or may not lose its own formula points.
- A box left empty may or may not lose its own step's value points.
- Misplaced numbers cost between nothing and the value points of one of their steps, the dearest.

For example, I = V/R, P = I^2 R and E = P t have 1 point each for the value, and P has 0.5 for its formula. A
student who takes P = I R and goes on rightly earns I and E, loses P's value, and may keep its formula:
(2, 2.5). One who skips I and assumes P earns only E: (1, 1).
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from stepmark.exam.model import Aspect, Exam, Item, Question
from stepmark.problem.model import Kind, Step
from stepmark.simulation.working import Working, spoiled_steps

Range = tuple[float, float]
_ALL: Range = (1.0, 1.0)
_NOTHING: Range = (0.0, 0.0)
_EITHER: Range = (0.0, 1.0)


@dataclass(frozen=True)
class _Portion:
    """The points that the paper gives for one step's value, or for its formula."""

    step: str
    aspect: Aspect
    points: float


def counted_items(question: Question) -> list[Item]:
    """The items that the fair points are a sum over."""
    return [
        item for item in question.task.items if item.aspect is Aspect.VALUE or item.step.kind is Kind.NUMBER
    ]


def fair_points(exam: Exam, question: Question, working: Working, empty: Collection[str]) -> Range:
    """For an error in the working. The boxes of the steps in `empty` were left so."""
    spoiled = (step.name for step in spoiled_steps(exam, question, working) if step.rubric.points)
    charged = next(spoiled, "")
    paid_by_skipping = bool(working.assumed) and any(
        step.rubric.points for step in question.task.steps if step.name in working.skipped
    )

    def earned(portion: _Portion) -> Range:
        if portion.step in working.skipped or portion.step == working.assumed:
            return _NOTHING
        if portion.aspect is Aspect.FORMULA:
            return _EITHER if portion.step in (charged, working.wrong_formula) else _ALL
        if portion.step == charged:
            return _EITHER if paid_by_skipping else (working.credit, working.credit)
        return _EITHER if portion.step in empty else _ALL

    least = most = 0.0
    for portion in _portions(exam, question):
        low, high = earned(portion)
        least += low * portion.points
        most += high * portion.points
    return round(least, 9), round(most, 9)


def fair_points_if_misplaced(exam: Exam, question: Question, misplaced: Collection[str]) -> Range:
    """For right working, with the numbers of these steps in another box or another unit."""
    portions = list(_portions(exam, question))
    full = sum(portion.points for portion in portions)
    dearest = max(each.points for each in portions if each.step in misplaced and each.aspect is Aspect.VALUE)
    return round(full - dearest, 9), round(full, 9)


def _portions(exam: Exam, question: Question) -> Iterator[_Portion]:
    for item in counted_items(question):
        if exam.boxes == "all":
            yield _Portion(item.step.name, item.aspect, item.points)
            continue
        steps: list[Step] = [item.step, *(question.task.problem.steps[name] for name in item.carries)]
        scale = item.points / sum(step.rubric.points for step in steps)
        for step in steps:
            yield _Portion(step.name, Aspect.VALUE, scale * step.rubric.value)
            yield _Portion(step.name, Aspect.FORMULA, scale * step.rubric.formula)
