"""What a feedback sheet says about each mark, free of any layout."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from stepmark.algebra.tree import Value
from stepmark.exam.compose import answer_prose, interval_ends
from stepmark.exam.content import QuestionKey, StepKey
from stepmark.exam.model import Aspect, Exam, Question
from stepmark.grading import ItemKey, Mark, QuestionMarks, ScriptMarks, Slip, Verdict
from stepmark.grading.messages import Message, Note
from stepmark.problem.presenting.working import Line, shown, working
from stepmark.text import MARK, Fill, Prose

_WORKED_THROUGH = 2  # in each problem
_FAULTS = (Verdict.WRONG, Verdict.MISTAKE, Verdict.WRONG_UNIT, Verdict.JUDGED)
# Of a step that is worked again, the laws behind its formula are left to the key.
_CALCULATION = ("conversion", "formula", "numbers", "result")


@dataclass(frozen=True)
class Returned:
    """A script to hand back. `met` says which criteria a marker ticked, for the items where that is known."""

    script: ScriptMarks
    met: Mapping[ItemKey, Sequence[bool]]
    grade: str = ""
    standing: str = ""  # for one of several sittings, the key of the words that say whether it counts

    def digest(self, revision: int) -> str:
        """A fingerprint that changes whenever the sheet would say something else."""
        script = self.script
        marks = [
            (m.label, m.answer, m.verdict.value, m.points, m.possible, m.pending, m.note, m.working.interval)
            for m in script.marks
        ]
        facts: tuple[object, ...] = (
            revision,
            script.student.id,
            script.student.name,
            script.paper.name,
            marks,
            self.met,
        )
        if self.grade or self.standing:
            facts += (self.grade, self.standing, script.total)
        return hashlib.sha256(ascii(facts).encode()).hexdigest()[:24]


@dataclass(frozen=True)
class Redone:
    """A step worked again as the grader worked it, with the unanswered steps that lead to it."""

    own: tuple[Prose, ...]  # the student's answers that it starts from
    workings: tuple[tuple[Line, ...], ...]
    result: Prose
    interval: tuple[str, str] | None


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
    slipped: Redone | None  # the working as the student seems to have done it
    behind: tuple[StepKey, ...]  # the steps with no box in which that slip was made
    redone: Redone | None
    lost: bool  # whether something here was wrong, and so deserves more than a line
    worked: bool  # whether to show how the key gets its answer


def explain(
    exam: Exam, marks: QuestionMarks, key: QuestionKey, met: Mapping[ItemKey, Sequence[bool]]
) -> list[list[ExplainedStep]]:
    """For each part, what was made of its steps that have points."""
    unboxed = {step.step.name: step for _, steps in key.parts for step in steps if not step.items}
    seen = set[tuple[Line, ...]]()
    carried = count()

    def once(step: ExplainedStep) -> ExplainedStep:
        """Work a step that several answers rest on only once, and only the first few that follow through."""
        seen.update(step.slipped.workings if step.slipped else ())
        if not (step.redone and step.redone.workings):
            return step
        if step.redone.own and not step.lost and next(carried) >= _WORKED_THROUGH:
            return replace(step, redone=replace(step.redone, workings=()))
        *before, last = step.redone.workings
        workings = (*(lines for lines in before if lines not in seen), last)
        seen.update(workings)
        if step.redone.own:
            # The values that stand beside the note say as much.
            first, *rest = step.items
            note = tuple(each for each in first.note if each.message is not Message.FOLLOWS)
            step = replace(step, items=(replace(first, note=note), *rest))
        return replace(step, redone=step.redone and replace(step.redone, workings=workings))

    return [
        [once(_step(exam, marks, step, unboxed, met)) for step in steps if step.items]
        for _, steps in key.parts
    ]


def _is_full(mark: Mark) -> bool:
    return mark.points > mark.possible - 1e-9 and not mark.pending


def _step(
    exam: Exam,
    marks: QuestionMarks,
    key: StepKey,
    unboxed: Mapping[str, StepKey],
    met: Mapping[ItemKey, Sequence[bool]],
) -> ExplainedStep:
    own = [mark for mark in marks.marks if mark.item.step is key.step]
    own.sort(key=lambda mark: mark.item.aspect is Aspect.FORMULA)
    first, items = own[0], list[Explained]()
    for mark in own:
        if items and _is_full(first) and _is_full(mark) and not (mark.answer.strip() or mark.adjustment):
            points, possible = first.points + mark.points, first.possible + mark.possible
            items[0] = replace(items[0], points=points, possible=possible)
            continue
        ticks = met.get(marks.key(mark)) if mark.verdict is Verdict.JUDGED else None
        criteria = tuple(
            (text, points, ticks[n] if ticks else None)
            for n, (text, points) in enumerate(key.criteria if mark.item.criteria else ())
        )
        items.append(Explained(mark, mark.points, mark.possible, _verdict(mark), mark.notes, criteria))
    elsewhere = first.working.slip_in not in ((), (key.step.name,))
    as_worked = first.working.as_worked._asdict() if first.working.as_worked else {}
    as_worked |= {"slip": first.working.slip, "slip_in": first.working.slip_in}
    slipped = (
        _redone(exam, marks, first._replace(working=first.working._replace(**as_worked)))
        if elsewhere and first.working.as_worked
        else None
    )
    behind = tuple(unboxed[name] for name in first.working.slip_in if name in unboxed)
    redone = _redone(exam, marks, first)
    wrong = first.verdict in (Verdict.WRONG, Verdict.MISTAKE) or (
        first.verdict is Verdict.JUDGED and not _is_full(first)
    )
    lost = wrong or any(not _is_full(mark) and mark.verdict in _FAULTS for mark in own)
    return ExplainedStep(key, tuple(items), slipped, behind, redone, lost, wrong and not redone)


def _verdict(mark: Mark) -> str:
    if mark.verdict in (Verdict.PENDING, Verdict.REVIEW) and not mark.pending:
        return ""
    if mark.verdict is Verdict.MISTAKE and mark.working.slip_in and not mark.working.mistake:
        return "verdict_slip"
    return f"verdict_{mark.verdict.value}"


def _redone(exam: Exam, marks: QuestionMarks, mark: Mark) -> Redone | None:
    """The working behind a target that is not simply the key's."""
    values, question, step = mark.working.inputs, marks.question, mark.item.step
    if not (values and mark.working.method) or mark.working.target is None or mark.verdict is Verdict.REVIEW:
        return None
    problem, key = question.task.problem, question.variant.values
    if mark.working.target == key[step.name] and not mark.working.after:
        return None
    chain = {name: way for name, way in (mark.working.chain or {}).items() if values[name] != key[name]}
    chain[step.name] = mark.working.method
    workings = (working(problem, problem.steps[n], values, exam.decimal, way) for n, way in chain.items())
    return Redone(
        tuple(_start(exam, mark, question, name, values[name]) for name in mark.working.starts),
        tuple(
            tuple(line for line in lines if line.role in _CALCULATION) or lines for lines in workings if lines
        ),
        answer_prose(exam, question, step, mark.working.target),
        interval_ends(*mark.working.interval, step.unit, exam.decimal) if mark.working.interval else None,
    )


def _start(exam: Exam, mark: Mark, question: Question, name: str, value: Value) -> Prose:
    """A value that the student worked from: their answer to a step, or a given as they took it."""
    problem = question.task.problem
    unconverted = mark.working.slip is Slip.UNCONVERTED and name in mark.working.slip_in
    if name in problem.steps and not unconverted:
        return answer_prose(exam, question, problem.steps[name], value)
    unit = problem.units[name]
    printed = shown(float(value), unit.in_si if unconverted else unit, exam.decimal)
    return Prose(
        MARK, (Fill(f"{problem.tex[name]} = {printed.tex}", f"{name} = {printed.plain}", math=True),)
    )
