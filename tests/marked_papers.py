"""Marks answers to one question, as the tests of grading need it."""

import tempfile
from functools import cache
from pathlib import Path

from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.grading import grade_question
from stepmark.problem.loading.library import BANK
from stepmark.students import Answer

PROBLEMS = sorted(path.stem for path in (BANK / "templates").glob("*.yaml"))


class Sitting:
    """The first question of an exam, with its example values unless a seed is given."""

    def __init__(self, exam, seed=None):
        self.exam = exam
        self.question = deal(exam, example=seed is None, seed=seed or "1").papers[0].questions[0]

    def grade(self, typed, **options):
        answers = {f"1.{name}": Answer(str(text)) for name, text in typed.items()}
        return grade_question(self.exam, self.question, answers, **options)

    def marks(self, typed, **options):
        return {mark.item.name: mark for mark in self.grade(typed, **options).marks}

    def verdicts(self, typed):
        return {name: str(mark.verdict) for name, mark in self.marks(typed).items()}

    def formula(self, step, text, **others):
        return self.marks({f"{step}.formula": text, **others})[f"{step}.formula"]


@cache
def bank_exam(problem, settings=""):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "exam.yaml"
        path.write_text(f"title: T\n{settings}\nproblems: [{problem}]", encoding="utf-8")
        return load_exam(path)


@cache
def bank_sitting(problem, seed=None, settings=""):
    return Sitting(bank_exam(problem, settings), seed)
