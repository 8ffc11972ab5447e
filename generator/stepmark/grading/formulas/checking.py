"""Gives the verdict on a typed formula."""

from stepmark.exam.model import Question
from stepmark.grading.comparing import Finding
from stepmark.grading.model import Verdict
from stepmark.problem.model import Step


def check_formula(question: Question, step: Step, text: str) -> Finding:
    """A formula that is not the key's own text is left to a person."""
    return Finding(Verdict.REVIEW, remark="it is not written as in the key")
