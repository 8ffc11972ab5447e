"""The names under which answers to a paper may be given."""

from functools import lru_cache

from stepmark.exam.model import Aspect, Paper, Question, Task
from stepmark.problem.model import Kind

# Ends the label under which a marker accepts or rejects the slip that is proposed for an answer.
RULING = ".slip"


def labels(paper: Paper) -> tuple[str, ...]:
    """Every label that an answer file may use for this paper, in the paper's order."""
    return tuple(label for question in paper.questions for label in question_labels(question))


def question_labels(question: Question) -> tuple[str, ...]:
    """The labels of a question's items, of a marker's awards and rulings, and of the steps with no box."""
    return _labels(question.task, question.number)


@lru_cache(maxsize=4096)
def _labels(task: Task, number: int) -> tuple[str, ...]:
    items = {item.name: item for item in task.items}
    names = []
    for step in task.steps:
        formula = items.get(f"{step.name}.formula")
        if step.has_value or step.name in items or (formula and step.kind is Kind.FORMULA):
            names.append(step.name)
        if formula and formula.aspect is Aspect.FORMULA:
            names += [formula.name, f"{formula.name}.points"]
    names += [step.name + RULING for step in task.steps if step.kind is Kind.NUMBER]
    return tuple(f"{number}.{name}" for name in names)
