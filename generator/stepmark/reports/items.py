"""How each item worked: its difficulty, its discrimination, and how many students first went wrong there."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import correlation, fmean

from stepmark.exam.model import Aspect, Item, Task
from stepmark.grading import Change, Mark, QuestionMarks, Verdict
from stepmark.reports.by_problem import ERRORS, Column, ProblemMarks

LEAST_FOR_DISCRIMINATION = 10
_MOST_UNSETTLED = 0.1
_UNSETTLED = (Verdict.PENDING, Verdict.REVIEW)


@dataclass(frozen=True)
class ItemFigures:
    """One item's results. A figure is None where the marks cannot support it."""

    item: Item
    points: float
    verdicts: Mapping[Verdict, int]
    difficulty: float | None  # the mean share of its points earned, so that 1 is easy
    discrimination: float | None  # the correlation of that share with the rest of the paper
    first_wrong: int
    changes: Mapping[Change, int]
    pending: int
    in_review: int
    points_waiting: float


@dataclass(frozen=True)
class ProblemFigures:
    """One task's results."""

    task: Task
    entry: int
    students: int
    mean: float
    possible: float
    items: tuple[ItemFigures, ...]
    unattempted: int
    never_wrong: int  # of those who attempted it


def problem_figures(marked_problem: ProblemMarks, totals: Sequence[float]) -> ProblemFigures:
    """`totals` holds every script's total, by its position in the class."""
    work = marked_problem.work.values()
    first = Counter(map(_first_wrong, work))
    unattempted = sum(
        not any(mark.answer.strip() or mark.working.value for mark in each.marks) for each in work
    )
    return ProblemFigures(
        marked_problem.task,
        marked_problem.entry,
        len(work),
        fmean(each.total for each in work),
        max(each.possible for each in work),
        tuple(_item_figures(column, totals, first[name]) for name, column in marked_problem.columns.items()),
        unattempted,
        first[None] - unattempted,
    )


def _first_wrong(marked: QuestionMarks) -> str | None:
    """The first item with a wrong answer. A step's value speaks for its formula."""
    wrong = [mark.item for mark in marked.marks if mark.verdict in ERRORS]
    return min((item.name for item in wrong if item.step is wrong[0].step), key=len, default=None)


def _earned(mark: Mark) -> float | None:
    """What the student's own work earned, once that is settled. A gift or a drop says nothing of it."""
    if mark.adjustment and mark.adjustment.change is not Change.OVERRIDE:
        return None if mark.verdict in _UNSETTLED else mark.adjustment.earned
    return None if mark.pending else mark.points


def _item_figures(column: Column, totals: Sequence[float], first_wrong: int) -> ItemFigures:
    shares, rests = [], []
    for script, mark in zip(column.scripts, column.marks, strict=True):
        if mark.item.points and (earned := _earned(mark)) is not None:
            shares.append(earned / mark.item.points)
            rests.append(totals[script] - mark.points)
    # A formula waits for a person just where its value was wrong, so the settled ones would all look right.
    if column.item.aspect is Aspect.FORMULA and len(shares) < (1 - _MOST_UNSETTLED) * len(column.marks):
        shares = []
    varied = len(shares) >= LEAST_FOR_DISCRIMINATION and all(max(v) - min(v) > 1e-6 for v in (shares, rests))
    waiting = [mark for mark in column.marks if mark.pending]
    in_review = sum(mark.verdict is Verdict.REVIEW for mark in waiting)
    return ItemFigures(
        column.item,
        column.marks[0].item.points,
        Counter(mark.verdict for mark in column.marks),
        fmean(shares) if shares else None,
        correlation(shares, rests) if varied else None,
        first_wrong,
        Counter(mark.adjustment.change for mark in column.marks if mark.adjustment),
        len(waiting) - in_review,
        in_review,
        sum(mark.pending for mark in waiting),
    )
