"""The marks that a person has given, and those that wait for one."""

from stepmark.grading.messages import Argument, Message, Note, note
from stepmark.grading.model import Mark, Verdict
from stepmark.grading.reading import read_points
from stepmark.students import Answer
from stepmark.units.typed import Blank, Unreadable


def held(mark: Mark, verdict: Verdict, why: Note, doubt: str = "") -> Mark:
    """The mark with all its points pending."""
    return mark._replace(
        verdict=verdict, points=0.0, pending=mark.possible, notes=(why,), doubt=doubt or mark.doubt
    )


def in_review(mark: Mark, reason: Argument, doubt: str = "") -> Mark:
    return held(mark, Verdict.REVIEW, note(Message.IN_REVIEW, reason=reason), doubt)


def awarded(mark: Mark, award: Answer | None, label: str, decimal: str) -> Mark | None:
    """The mark with a marker's points, if there are any. Raises InputError for points out of range."""
    points = read_points(award, label, mark.item.points, decimal)
    if award is None or isinstance(points, Blank):
        return None
    if isinstance(points, Unreadable):
        doubt = award.doubt or f"the points '{award.text[:40]}' cannot be read: {points.reason}"
        return in_review(mark, Note(Message.POINTS_IN_DOUBT), doubt)
    return mark._replace(verdict=Verdict.JUDGED, points=points)
