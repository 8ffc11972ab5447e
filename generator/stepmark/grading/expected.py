"""The key's answer to an item as text. Most formulas are the same on every paper, and are written once."""

from functools import lru_cache

from stepmark.exam.compose import right_answer
from stepmark.exam.model import Aspect, Exam, Item, Question
from stepmark.problem.solving.methods import Solved


def expected_text(exam: Exam, question: Question, item: Item) -> str:
    method = item.step.method
    if item.aspect is Aspect.VALUE or (isinstance(method, Solved) and (method.limit or method.physical)):
        return right_answer(exam, question, item)
    texts = _formula_texts(question.task)
    if item.name not in texts:
        texts[item.name] = right_answer(exam, question, item)
    return texts[item.name]


@lru_cache(maxsize=512)
def _formula_texts(_task: object) -> dict[str, str]:
    """A task's expected formulas, filled in as they are met."""
    return {}
