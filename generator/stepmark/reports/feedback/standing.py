"""Questions about how a mark stands, on which the summary and the details of a sheet must agree."""

from stepmark.exam.model import Aspect
from stepmark.grading import Mark, QuestionMarks, Verdict
from stepmark.grading.messages import Message
from stepmark.grading.model import Change
from stepmark.problem.solving.tolerance import aligned

# Sums of rescaled points miss a full mark by rounding alone.
_ROUNDING = 1e-9
UNSETTLED = (Verdict.REVIEW, Verdict.PENDING)
CREDITED = (Verdict.CORRECT, Verdict.FOLLOW_THROUGH, Verdict.IMPLIED)


def points_lost(mark: Mark) -> float:
    """The points that are gone, however what waits for a person is settled."""
    lost = mark.possible - mark.points - mark.pending
    return lost if lost > _ROUNDING else 0.0


def is_full(mark: Mark) -> bool:
    return not (mark.pending or points_lost(mark))


def is_overruled(mark: Mark) -> bool:
    """Whether a person dropped the item, or gave it other points than its verdict earned."""
    if mark.adjustment is None:
        return False
    if mark.adjustment.change is Change.DROP or mark.verdict in UNSETTLED:
        return True
    return abs(mark.points - mark.adjustment.earned) > _ROUNDING


def is_settled(mark: Mark) -> bool:
    """Whether the verdict is final and explains the points. Only then may a sheet give its grounds."""
    return not (mark.pending or mark.verdict in UNSETTLED or is_overruled(mark))


def says(mark: Mark, message: Message) -> bool:
    return any(each.message is message for each in mark.notes)


def is_within(mark: Mark, low: float, high: float) -> bool:
    """Whether an answer is a number between two ends in SI. Where either sign is right, either will do."""
    value = mark.working.value
    if not isinstance(value, float):
        return False
    slack = _ROUNDING * (high - low) + 1e-13 * abs(high)
    return low - slack <= aligned(mark.item.step, value, (low + high) / 2) <= high + slack


def fits_target(mark: Mark) -> bool:
    """Whether an answer agrees with what it was compared with, whatever it then earned."""
    working = mark.working
    if working.interval:
        return is_within(mark, *working.interval)
    # A number that has a target but no interval is one that rounding made right.
    return working.target is not None and (
        isinstance(working.value, float) or working.value == working.target
    )


def rests_on_uncharged_slip(marks: QuestionMarks, mark: Mark) -> bool:
    """Whether an answer follows from an inferred slip whose own item waits, or was overruled."""
    if not mark.working.inferred:
        return False
    after = set(mark.working.after)
    values = (each for each in marks.marks if each.item.aspect is Aspect.VALUE)
    charged = (each for each in values if after.intersection((each.item.name, *each.item.carries)))
    return not all(map(is_settled, charged))
