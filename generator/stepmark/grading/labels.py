"""The names under which answers to a paper may be given."""

from functools import lru_cache

from stepmark.exam.model import Aspect, Paper, Question, Task
from stepmark.problem.model import Kind

# These end the labels under which a marker answers a query: about the working, and about another paper.
RULING = ".slip"
OWN_WORK = ".own"


def labels(paper: Paper) -> tuple[str, ...]:
    """Every label that an answer file may use for this paper, in the paper's order."""
    return tuple(label for question in paper.questions for label in question_labels(question))


def question_labels(question: Question) -> tuple[str, ...]:
    """The labels of a question's items, of a marker's awards and rulings, and of the values with no box."""
    return _labels(question.task, question.number)


@lru_cache(maxsize=512)
def given_names(task: Task) -> tuple[str, ...]:
    """The numbers that the paper gives and the steps use. A marker may say what one was taken as."""
    problem, used = task.problem, {name for step in task.steps for name in step.method.uses}
    supplied = (name for name in task.supplied if problem.steps[name].kind is Kind.NUMBER)
    return tuple(name for name in (*problem.givens, *supplied) if name in used and name in problem.units)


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
    names += [step.name + ending for step in task.steps if step.has_value for ending in (RULING, OWN_WORK)]
    names += given_names(task)
    return tuple(f"{number}.{name}" for name in names)
