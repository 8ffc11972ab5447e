"""From a student's sittings to the total that counts, and from a total to its grade."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from stepmark.exam.model import Exam
from stepmark.grading.model import Resat, ScriptMarks

# Sums of rescaled points miss an edge by rounding alone.
_ROUNDING = 1e-8


def share(points: float, script: ScriptMarks) -> float:
    return points / script.possible if script.possible else 0.0


class Attended(NamedTuple):
    """The marks of one sitting, and whether a person may yet find that it was not sat."""

    marks: ScriptMarks
    disputed: bool = False
    may_be_unused: bool = False  # nobody has yet found an answer on its scan


def counting(exam: Exam, attended: Sequence[Attended], *, pending_zero: bool = False) -> ScriptMarks:
    """The marks that count, from a student's sittings in the order sat.

    The range covers each way in which a doubt about a sitting may be settled. With a cap of 40 %, a disputed
    first sitting and then 20 of 20 give 8 as sure, and 12 pending: without the first, there is no cap.
    """
    script = _by_the_rule(exam, [each.marks for each in attended])
    script = replace(script, disputed=any(each.disputed for each in attended))
    if script.resat is None or script.undecided:
        return script
    low, high = script.total, script.total + script.pending
    for size in range(1, len(attended)):
        for kept in combinations(range(len(attended)), size):
            gone = [each for n, each in enumerate(attended) if n not in kept]
            if all(each.disputed or (each.may_be_unused and not _has_answers(each.marks)) for each in gone):
                without = _by_the_rule(exam, [attended[n].marks for n in kept])
                low, high = min(low, without.total), max(high, without.total + without.pending)
    pending = 0.0 if pending_zero else round(high - low, 9)
    return replace(script, resat=replace(script.resat, total=low, pending=pending))


def _has_answers(script: ScriptMarks) -> bool:
    """Whether any answer counts already, as a tick or an accepted reading does."""
    return any(mark.answer.strip() for mark in script.marks)


def _by_the_rule(exam: Exam, sittings: Sequence[ScriptMarks]) -> ScriptMarks:
    """With no rule, the whole total is pending."""
    first, last = sittings[0], sittings[-1]
    if len(sittings) == 1:
        return first
    most = max(each.reachable for each in sittings)
    if exam.resit is None:
        return replace(first, resat=Resat(tuple(sittings), None, 0.0, most, most))
    if exam.resit.counts == "best":
        counted = max(sittings, key=lambda each: share(each.earned, each))
        total = counted.earned
    else:
        cap = float("inf") if exam.resit.cap is None else round(exam.resit.cap * last.possible, 9)
        counted, total, most = last, min(last.earned, cap), min(last.reachable, cap)
    resat = Resat(tuple(sittings), counted, total, round(most - total, 9), most)
    return replace(counted, resat=resat)


def grade_at(exam: Exam, share: float) -> str:
    """The grade for a share of the points; nothing, if the exam has no scale."""
    return next((grade for grade, edge in exam.grades if max(share, 0) >= edge - _ROUNDING), "")


def grade_of(exam: Exam, script: ScriptMarks) -> str:
    """A student's grade; nothing, while what is pending could still change it."""
    low, high = (grade_at(exam, share(script.total + more, script)) for more in (0, script.pending))
    return low if low == high and not (script.undecided or script.disputed) else ""
