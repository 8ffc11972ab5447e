"""Chooses the one interval, if any, that a sheet prints for an answer."""

from stepmark.exam.compose import interval_ends, printed_ends
from stepmark.grading import Mark, Verdict
from stepmark.grading.messages import Message
from stepmark.reports.feedback.standing import CREDITED, fits_target, is_full, is_settled, is_within, says


def accepted_interval(mark: Mark, decimal: str) -> tuple[str, str] | None:
    """As TeX, the ends that an answer was compared with; none, where they would contradict its mark."""
    interval = mark.working.interval
    if interval is None or mark.working.value is None:
        return None
    if not (is_settled(mark) and _agrees_with_mark(mark, *interval)):
        return None
    return interval_ends(*interval, mark.item.step.unit, decimal)


def _agrees_with_mark(mark: Mark, low: float, high: float) -> bool:
    if says(mark, Message.CHARGED_ONCE):
        # It is credited as it was meant, and lies outside as it was written.
        return False
    if mark.verdict in CREDITED:
        # The ends are rounded inwards, and may shut out an answer that is at the very edge.
        unit = mark.item.step.unit
        first, last = printed_ends(low, high, unit)
        return is_within(mark, unit.to_si(first), unit.to_si(last))
    if is_full(mark):
        return False
    return mark.verdict is Verdict.WRONG_UNIT or says(mark, Message.IN_OTHER_BOX) or not fits_target(mark)
