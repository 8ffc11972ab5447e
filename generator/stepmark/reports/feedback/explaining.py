"""What a feedback sheet says about each step of a problem, free of any layout."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from stepmark.exam.content import QuestionKey, StepKey
from stepmark.exam.model import Aspect, Exam
from stepmark.grading import ItemKey, Mark, QuestionMarks, Verdict
from stepmark.grading.messages import Message, Note
from stepmark.problem.presenting.working import Line
from stepmark.reports.feedback.intervals import accepted_interval
from stepmark.reports.feedback.reworking import Reworked, rework
from stepmark.reports.feedback.standing import (
    CREDITED,
    is_full,
    is_overruled,
    is_settled,
    points_lost,
    rests_on_uncharged_slip,
)
from stepmark.reports.feedback.verdict_words import notes_beside, word_in_step
from stepmark.text import Prose

_WORKED_THROUGH = 2  # in each problem
_NEED_THE_KEYS_WORKING = (Verdict.WRONG, Verdict.MISTAKE, Verdict.JUDGED)
_FAULTS = (*_NEED_THE_KEYS_WORKING, Verdict.WRONG_UNIT)


@dataclass(frozen=True)
class Explained:
    """One item. `verdict` is the key of a fixed word."""

    mark: Mark
    points: float  # with those of a formula that the value earned
    possible: float
    verdict: str
    note: tuple[Note, ...]
    criteria: tuple[tuple[Prose, float, bool | None], ...]  # each with its points, and whether it was met


@dataclass(frozen=True)
class ExplainedStep:
    """A step's items, and what they were compared with."""

    key: StepKey
    items: tuple[Explained, ...]
    lost: bool  # whether something here was wrong, and so deserves more than a line
    interval: tuple[str, str] | None = None
    is_about_key: bool = True  # whether that interval lies around the key's answer
    slipped: Reworked | None = None  # the working as the student seems to have done it
    behind: tuple[StepKey, ...] = ()  # the steps with no box in which that slip was made
    redone: Reworked | None = None  # the working that the answer was compared with, if it is not the key's
    worked: bool = False  # whether to show how the key gets its answer

    @property
    def has_inference(self) -> bool:
        return any(each.calculations and each.has_inference for each in (self.slipped, self.redone) if each)


def explain(
    exam: Exam, marks: QuestionMarks, key: QuestionKey, met: Mapping[ItemKey, Sequence[bool]]
) -> list[list[ExplainedStep]]:
    """For each part, what was made of its steps that have points."""
    unboxed = {step.step.name: step for _, steps in key.parts for step in steps if not step.items}
    shown = _Shown()
    return [
        [shown.shortened(_step(exam, marks, step, unboxed, met)) for step in steps if step.items]
        for _, steps in key.parts
    ]


@dataclass
class _Shown:
    """The working that a problem's earlier steps have shown."""

    lines: set[tuple[Line, ...]] = field(default_factory=set)
    followed: int = 0

    def shortened(self, step: ExplainedStep) -> ExplainedStep:
        """Work a step that several answers rest on only once, and only the first few that follow through."""
        if step.slipped:
            self.lines.update(each.lines for each in step.slipped.calculations)
        redone = step.redone
        if not (redone and redone.calculations):
            return step
        if (redone.written or redone.inferred) and not step.lost:
            self.followed += 1
            if self.followed > _WORKED_THROUGH:
                return replace(step, redone=replace(redone, calculations=()))
        *before, last = redone.calculations
        new = (*(each for each in before if each.lines not in self.lines), last)
        self.lines.update(each.lines for each in new)
        first, *rest = step.items
        if redone.written:
            # The values that stand beside the note say as much.
            note = tuple(each for each in first.note if each.message is not Message.FOLLOWS)
            first = replace(first, note=note)
        return replace(step, items=(first, *rest), redone=replace(redone, calculations=new))


def _step(
    exam: Exam,
    marks: QuestionMarks,
    key: StepKey,
    unboxed: Mapping[str, StepKey],
    met: Mapping[ItemKey, Sequence[bool]],
) -> ExplainedStep:
    own = [mark for mark in marks.marks if mark.item.step is key.step]
    own.sort(key=lambda mark: mark.item.aspect is Aspect.FORMULA)
    first, working = own[0], own[0].working
    lost = any(map(points_lost, own)) and any(map(_is_at_fault, own))
    step = ExplainedStep(key, _items(marks, own, key, met), lost)
    if not is_settled(first):
        # What the grader made of the answer does not account for the points, so the key alone is given.
        return replace(step, worked=is_overruled(first) and not is_full(first))
    step = replace(
        step,
        interval=accepted_interval(first, exam.decimal),
        is_about_key=working.target in (None, marks.question.variant.values.get(key.step.name)),
    )
    if not rests_on_uncharged_slip(marks, first) and (lost or first.verdict in CREDITED):
        step = replace(step, redone=rework(exam, marks, first, working))
    if not (lost and _is_at_fault(first)):
        return step
    return replace(
        step,
        slipped=_slipped(exam, marks, first),
        behind=tuple(unboxed[name] for name in working.slip_in if name in unboxed),
        worked=first.verdict in _NEED_THE_KEYS_WORKING and not step.redone,
    )


def _is_at_fault(mark: Mark) -> bool:
    """Whether an answer is marked down. A wrong value that is worth nothing may still cost its formula."""
    if is_overruled(mark):
        return not is_full(mark)
    return mark.verdict in _FAULTS and not mark.pending and not (mark.possible and is_full(mark))


def _slipped(exam: Exam, marks: QuestionMarks, mark: Mark) -> Reworked | None:
    """The working with the slip in it. A slip in the step itself is told by the note."""
    as_worked = mark.working.as_worked
    if not (as_worked and as_worked.inferred) or mark.working.slip_in == (mark.item.step.name,):
        return None
    return rework(exam, marks, mark, as_worked)


def _items(
    marks: QuestionMarks, own: Sequence[Mark], key: StepKey, met: Mapping[ItemKey, Sequence[bool]]
) -> tuple[Explained, ...]:
    first, items = own[0], list[Explained]()
    for mark in own:
        if items and _is_earned_with(first, mark):
            points, possible = first.points + mark.points, first.possible + mark.possible
            items[0] = replace(items[0], points=points, possible=possible)
            continue
        ticks = met.get(marks.key(mark)) if mark.verdict is Verdict.JUDGED and is_settled(mark) else None
        criteria = tuple(
            (text, points, ticks[n] if ticks else None)
            for n, (text, points) in enumerate(key.criteria if mark.item.criteria else ())
        )
        word, notes = word_in_step(mark, first), notes_beside(marks, mark)
        items.append(Explained(mark, mark.points, mark.possible, word, notes, criteria))
    return tuple(items)


def _is_earned_with(value: Mark, formula: Mark) -> bool:
    """Whether a formula's points simply came with its value's, so that one line does for both."""
    is_plain = not (formula.answer.strip() or formula.adjustment) and all(
        each.message is not Message.COMMENT for each in formula.notes
    )
    return (
        is_plain and value.verdict in CREDITED and is_settled(value) and is_full(value) and is_full(formula)
    )
