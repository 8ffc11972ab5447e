"""The list "Where you lost marks": a short line for each item that lost points or waits for a person."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from stepmark.exam.model import Aspect
from stepmark.grading import Mark, QuestionMarks, ScriptMarks, Verdict
from stepmark.grading.messages import Message, Note, for_student
from stepmark.problem.model import Kind
from stepmark.reports.feedback.explaining import Explained, ExplainedStep
from stepmark.reports.feedback.standing import CREDITED, UNSETTLED, is_full, is_settled, points_lost, says
from stepmark.reports.feedback.verdict_words import notes_beside
from stepmark.text import Prose, to_readable

_ROOM = 135  # characters of reasons, which with a label and a verdict fill two lines
_LONGEST_QUOTED = 24  # characters of a student's answer
_LEFT_TO_THE_DETAILS = (Message.COMMENT, Message.MAY_BE_MISTAKE)
_NO_FORMULA = ("verdict_blank", "verdict_no_formula")


class Label(NamedTuple):
    """A box as the paper labels it, and whether only the formula for it is meant."""

    text: str
    formula: bool = False


@dataclass(frozen=True)
class Reason:
    """Why points were lost, or wait. `verdict` and `remark` are keys of fixed words, or empty."""

    verdict: str
    notes: tuple[Note, ...] = ()
    remark: str = ""
    unmet: tuple[Prose, ...] = ()  # the criteria that a marker did not tick
    answer: str = ""  # with `right`, for a wrong answer of which nothing else is known
    right: Prose | None = None


@dataclass(frozen=True)
class Loss:
    """One line. With no `part` and no `labels`, it is about the whole problem."""

    part: str
    labels: tuple[Label, ...]
    lost: float
    pending: float
    reason: Reason


@dataclass(frozen=True)
class ProblemLosses:
    """A problem's lines. One that does not count has a `remark`, the key of a fixed word, to say so."""

    marks: QuestionMarks
    lines: tuple[Loss, ...]
    remark: str = ""


def losses(script: ScriptMarks, marks: QuestionMarks, steps: Sequence[ExplainedStep]) -> ProblemLosses:
    """The lines for one problem, from what is said of each of its steps."""
    parts = groupby(steps, lambda step: step.key.step.part)
    lines = [line for name, its_steps in parts for line in _part_lines(marks, name, its_steps)]
    if script.counts(marks):
        return ProblemLosses(marks, _as_one(marks, lines))
    if script.may_count(marks):
        return ProblemLosses(marks, _as_one(marks, lines), "lost_may_count")
    return ProblemLosses(marks, (), "lost_not_counted")


def _as_one(marks: QuestionMarks, lines: Sequence[Loss]) -> tuple[Loss, ...]:
    """A problem that was left out, or of which nothing is marked yet, needs only one line."""
    reasons = {line.reason for line in lines}
    if len(lines) < 2 or len(reasons) > 1 or any(map(is_full, marks.marks)):
        return tuple(lines)
    lost, pending = sum(line.lost for line in lines), sum(line.pending for line in lines)
    return (Loss("", (), lost, pending, lines[0].reason),)


def _part_lines(marks: QuestionMarks, part: str, steps: Iterable[ExplainedStep]) -> list[Loss]:
    """Blanks share a line, as do items that wait for the same reason."""
    lines: list[Loss] = []
    shared: dict[Reason, int] = {}
    for step in steps:
        for mark, line in _step_lines(marks, part, step):
            if line.reason in shared:
                lines[shared[line.reason]] = _joined(lines[shared[line.reason]], line)
                continue
            if mark.pending or mark.verdict in (Verdict.BLANK, *UNSETTLED):
                shared[line.reason] = len(lines)
            lines.append(line)
    return lines


def _joined(first: Loss, second: Loss) -> Loss:
    named = {label.text for label in first.labels}
    labels = (*first.labels, *(label for label in second.labels if label.text not in named))
    return replace(
        first, labels=labels, lost=first.lost + second.lost, pending=first.pending + second.pending
    )


def _step_lines(marks: QuestionMarks, part: str, step: ExplainedStep) -> Iterator[tuple[Mark, Loss]]:
    """A formula that was lost only because its value was goes on the value's line."""
    items = [item for item in step.items if not is_full(item.mark)]
    with_value = 0.0
    if len(items) == 2 and items[1].verdict in _NO_FORMULA and points_lost(items[0].mark):
        with_value = points_lost(items.pop().mark)
    for item in items:
        mark = item.mark
        label = Label(step.key.label, mark.item.aspect is Aspect.FORMULA and mark.item.step.has_value)
        lost = points_lost(mark) + with_value
        yield mark, Loss(part, (label,), lost, mark.pending, _reason(marks, step, item))


def _reason(marks: QuestionMarks, step: ExplainedStep, item: Explained) -> Reason:
    """Sentences are left out whole, since part of one may be untrue."""
    mark, every = item.mark, notes_beside(marks, item.mark)
    notes = [each for each in every if each.message not in _LEFT_TO_THE_DETAILS]
    while len(for_student(tuple(notes))) > _ROOM:
        notes.pop()
    unmet = tuple(text for text, _, met in item.criteria if met is False)
    is_cut = len(notes) < len(every)
    if sum(len(to_readable(text)) for text in unmet) > _ROOM:
        unmet, is_cut = (), True
    reason = Reason(item.verdict, tuple(notes), "lost_more" if is_cut else "", unmet)
    if mark.verdict in CREDITED and is_settled(mark) and mark.points and not says(mark, Message.ONLY_LOST):
        return replace(reason, remark="lost_share")
    if item.verdict == "verdict_wrong" and not notes and _is_brief(mark):
        return replace(reason, answer=mark.answer, right=step.key.answer)
    return reason


def _is_brief(mark: Mark) -> bool:
    """Whether an answer and the key's both fit in a line."""
    is_short = mark.item.aspect is Aspect.VALUE and mark.item.step.kind in (Kind.NUMBER, Kind.DECISION)
    return is_short and len(mark.answer) <= _LONGEST_QUOTED
