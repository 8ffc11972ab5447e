"""Marks answers: a pure function of the record and what was typed, with no files and no terminal."""

from stepmark.grading.attempt import Circumstances
from stepmark.grading.grade import grade_question, grade_script
from stepmark.grading.labels import OWN_WORK, RULING, labels, question_labels
from stepmark.grading.model import (
    NO_ADJUSTMENTS,
    RULES,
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
    Working,
)
from stepmark.grading.other_papers import OtherPapers

__all__ = [
    "NO_ADJUSTMENTS",
    "OWN_WORK",
    "RULES",
    "RULING",
    "Adjustment",
    "Adjustments",
    "Change",
    "Circumstances",
    "ItemKey",
    "Mark",
    "OtherPapers",
    "Override",
    "QuestionMarks",
    "ScriptMarks",
    "Slip",
    "Verdict",
    "Working",
    "grade_question",
    "grade_script",
    "labels",
    "question_labels",
]
