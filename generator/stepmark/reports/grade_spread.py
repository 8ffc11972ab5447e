"""How a class falls on the grade scale, and who is just under a boundary."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from stepmark.exam.model import Exam
from stepmark.grading import ScriptMarks
from stepmark.grading.totals import grade_at, grade_of, share

# Of the exam's points. On a short paper one point is more than this, and is then the margin.
JUST_UNDER = 0.02


@dataclass(frozen=True)
class Borderline:
    """A student who lacks only `short` points for the next grade."""

    script: ScriptMarks
    grade: str  # nothing, while what is pending could change it
    next_grade: str
    short: float


@dataclass(frozen=True)
class Spread:
    """`counts` has each grade, its lower edge and its students. `waiting` have no grade yet."""

    counts: tuple[tuple[str, float, int], ...]
    waiting: int
    borderline: tuple[Borderline, ...]
    margin: float


def grade_spread(exam: Exam, scripts: Sequence[ScriptMarks]) -> Spread | None:
    """None, if the exam has no scale."""
    if not exam.grades:
        return None
    counts = Counter(grade_of(exam, script) for script in scripts)
    margin = max(JUST_UNDER * exam.points, min(1.0, 0.05 * exam.points))
    above = {lower: higher for higher, (lower, _) in zip(exam.grades, exam.grades[1:], strict=False)}
    borderline = []
    for script in scripts:
        grade = grade_at(exam, share(script.total, script))
        if grade in above and not script.undecided:
            higher, edge = above[grade]
            if (short := round(edge * script.possible - script.total, 9)) <= margin:
                borderline.append(Borderline(script, grade_of(exam, script), higher, short))
    spread = tuple((grade, edge, counts[grade]) for grade, edge in exam.grades)
    return Spread(spread, counts[""], tuple(sorted(borderline, key=lambda each: each.short)), margin)
