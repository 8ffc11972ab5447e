"""A student who copies a neighbour's answers."""

from collections.abc import Mapping

from stepmark.exam.model import Exam, Question
from stepmark.simulation.flawed_students import boxes, written


def copied_script(exam: Exam, own: Question, neighbour: Question) -> Mapping[str, str]:
    """The neighbour's right answers in one's own boxes, with choices and orders by the neighbour's letters.

    A box stays empty if the neighbour's paper does not have it, as when a pool dealt them another problem.
    """
    typed = {step.name: "" for step in boxes(own)}
    if neighbour.task.problem.name != own.task.problem.name:
        return typed
    for step in boxes(neighbour):
        if step.name in typed:
            typed[step.name] = written(exam, neighbour, step, neighbour.variant.values[step.name])
    return typed
