"""Tells the wrong answers from which nothing follows through, and the right ones that show no work."""

from collections import Counter
from collections.abc import Mapping

from stepmark.algebra.tree import Value
from stepmark.problem.model import Problem, Step
from stepmark.problem.solving.methods import Solved
from stepmark.units import round_figures
from stepmark.units.typed import Number

_SEVERAL = 3
_MANY = 5


def repeated_number(
    problem: Problem, key: Mapping[str, Value], numbers: Mapping[str, Number]
) -> float | None:
    """The number that fills every box, or most of them, although their right answers differ."""
    if len(numbers) < 2:
        return None
    ((written, times),) = Counter(number.written for number in numbers.values()).most_common(1)
    if 2 * times <= len(numbers):
        return None
    right = {
        round_figures(problem.units[name].from_si(float(key[name])), 2)
        for name, number in numbers.items()
        if number.written == written
    }
    return written if len(right) >= (2 if times == len(numbers) else _SEVERAL) else None


def is_filler(numbers: Mapping[str, Number], repeated: float | None) -> bool:
    """Whether one number fills many boxes and no other is given, so that a match is luck.

    Zeros are left alone: `check` keeps the keys away from zero, unless zero is the answer.
    """
    return bool(repeated) and len(numbers) >= _MANY and all(n.written == repeated for n in numbers.values())


def bar(step: Step, value: float, written: float, expected: tuple[float, ...], repeated: float | None) -> str:
    """Why a wrong value would make later work trivial or impossible, if it would."""
    if value == 0 or written == 0:
        return "is zero"
    if written == repeated:
        return "is a number repeated from box to box"
    if step.unit.is_temperature and value < 0:
        return "is below absolute zero"
    if all(each and (each < 0) != (value < 0) for each in expected):
        return "has the wrong sign"
    if step.within and not step.within[0] <= value <= step.within[1]:
        return "is not physically possible"
    return ""


def shows_work(problem: Problem, step: Step, right: float) -> bool:
    """Whether a right answer shows the steps before it. A zero, or a given copied out, is a guess."""
    method = step.method
    copied = isinstance(method, Solved) and all(
        root.op == "name" and root.text in problem.givens for root in method.roots
    )
    return step.rubric.implies and right != 0 and not copied
