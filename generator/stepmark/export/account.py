"""What an export could not carry, and what that does to the points."""

from collections.abc import Iterator
from dataclasses import dataclass

from stepmark.errors import InputError
from stepmark.exam.model import Aspect, Exam, Task
from stepmark.exam.quiz import blank_points, blank_steps, quiz_points
from stepmark.problem.model import Kind, Step


@dataclass(frozen=True)
class Export:
    """A file's contents. `setup` says what it holds and how to use it; `losses`, what it could not carry."""

    data: bytes
    points: float
    setup: tuple[str, ...]
    losses: tuple[str, ...]


def number(points: float) -> str:
    return f"{points:.4f}".rstrip("0").rstrip(".")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def total_points(exam: Exam) -> float:
    """What the whole quiz is worth. An exam of which nothing can be asked is refused."""
    points = round(sum(map(quiz_points, exam.entries)), 9)
    if not points:
        raise InputError(
            "nothing in this exam can go into a quiz, which takes only numbers, decisions, choices and "
            "orderings; set it on paper, or add a problem that has some"
        )
    return points


def asked_steps(exam: Exam) -> list[Step]:
    tasks = (task for entry in exam.entries for task in entry.tasks)
    return [task.problem.steps[name] for task in tasks for name in blank_steps(task)]


def _left_out(task: Task, worth: float) -> str:
    asked, kinds = blank_steps(task), []
    for aspect, kind in ((Aspect.JUDGED, "judged items"), (Aspect.FORMULA, "equations")):
        if items := [item for item in task.items if item.aspect is aspect and item.step.name not in asked]:
            names = ", ".join(item.step.name for item in items)
            kinds.append(f"{kind} ({names}) worth {number(sum(item.points for item in items))}")
    own = blank_points(task)
    if not own:
        effect = "the problem is left out"
    elif own < worth:
        effect = f"its other {number(own)} points are scaled to {number(worth)}, to match its pool"
    else:
        effect = f"it is out of {number(worth)}, not {number(task.points)}"
    return f"{' and '.join(kinds)}; {effect}." if kinds else ""


def shared_losses(exam: Exam) -> Iterator[str]:
    """What neither platform can carry."""
    for position, entry in enumerate(exam.entries, 1):
        for task in entry.tasks:
            if loss := _left_out(task, quiz_points(entry)):
                yield f"Problem {position}, {task.problem.name}: {loss}"
    steps = asked_steps(exam)
    if any(step.rubric.formula for step in steps):
        yield "Formulas behind numbers: a step's formula points go with its value."
    if any(step.kind is Kind.NUMBER for step in steps):
        yield "Units: each is printed beside its box, and students type the number alone."
    if any(step.kind is Kind.ORDER for step in steps):
        yield "The rubric's rule for orderings: the platform gives an equal share for each right position."
    if exam.preamble.strip():
        yield "The LaTeX preamble: a command defined there will not display in the quiz's maths."
