"""From a student's sittings to the total that counts, and from a total to its grade."""

from collections.abc import Sequence
from dataclasses import replace

from stepmark.exam.model import Exam
from stepmark.grading.model import Resat, ScriptMarks
from stepmark.students import Student

# Sums of rescaled points miss an edge by rounding alone.
_ROUNDING = 1e-8


def share(points: float, script: ScriptMarks) -> float:
    return points / script.possible if script.possible else 0.0


def counting(exam: Exam, student: Student, sittings: Sequence[ScriptMarks]) -> ScriptMarks:
    """The marks that count, from sittings in the order sat. With no rule, the whole total is pending."""
    first, last = sittings[0], sittings[-1]
    if len(sittings) == 1:
        return first if first.student == student else replace(first, student=student)
    most = max(each.reachable for each in sittings)
    if exam.resit is None:
        return replace(first, student=student, resat=Resat(tuple(sittings), None, 0.0, most))
    if exam.resit.counts == "best":
        counted = max(sittings, key=lambda each: share(each.earned, each))
        total = counted.earned
    else:
        cap = float("inf") if exam.resit.cap is None else round(exam.resit.cap * last.possible, 9)
        counted, total, most = last, min(last.earned, cap), min(last.reachable, cap)
    resat = Resat(tuple(sittings), counted, total, round(most - total, 9))
    return replace(counted, student=student, resat=resat)


def grade_at(exam: Exam, share: float) -> str:
    """The grade for a share of the points; nothing, if the exam has no scale."""
    return next((grade for grade, edge in exam.grades if max(share, 0) >= edge - _ROUNDING), "")


def grade_of(exam: Exam, script: ScriptMarks) -> str:
    """A student's grade; nothing, while what is pending could still change it."""
    low, high = (grade_at(exam, share(script.total + more, script)) for more in (0, script.pending))
    return low if low == high and not script.undecided else ""
