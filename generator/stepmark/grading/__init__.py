"""Marks answers: a pure function of the record and what was typed.

`grade_question(exam, question, answers, *, adjustments, student, pending_zero) -> QuestionMarks`
`grade_script(exam, paper, script, *, adjustments, pending_zero) -> ScriptMarks`
"""

from stepmark.grading.labels import labels, question_labels
from stepmark.grading.model import (
    NO_ADJUSTMENTS,
    Adjustment,
    Adjustments,
    Change,
    ItemKey,
    Mark,
    Override,
    QuestionMarks,
    ScriptMarks,
    Slip,
    Verdict,
)

__all__ = [
    "NO_ADJUSTMENTS",
    "Adjustment",
    "Adjustments",
    "Change",
    "ItemKey",
    "Mark",
    "Override",
    "QuestionMarks",
    "ScriptMarks",
    "Slip",
    "Verdict",
    "labels",
    "question_labels",
]
