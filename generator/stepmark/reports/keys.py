"""Finds the steps at which the class disagrees with the key so steadily that the key may be wrong."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import isfinite
from statistics import median

from stepmark.exam.model import Aspect, Exam, Item, Question, Task
from stepmark.grading import Change, Mark, Verdict
from stepmark.problem.model import Kind, Step
from stepmark.reports.by_problem import ACCEPTED, ERRORS, Column, ProblemMarks
from stepmark.reports.mistakes import error_name, error_words
from stepmark.students import Student
from stepmark.text import Prose

_LEAST_AGREEING, _SHARE_AGREEING = 3, 0.25
_LEAST_FAILING, _SHARE_FAILING = 5, 0.8
_MANY = 10  # fewer than this must outnumber those who agree with the key
_EXAMPLES = 3


@dataclass(frozen=True)
class Rejected:
    """An answer that the key did not accept."""

    script: int
    student: Student
    question: Question
    mark: Mark


@dataclass(frozen=True)
class Pattern:
    """A ratio to the key, measured from zero or from the temperature `origin`; or else an offset, in SI."""

    amount: float
    is_offset: bool = False
    origin: str = ""


@dataclass(frozen=True)
class KeyDoubt:
    """A step to check. The counts are of the students who answered it."""

    task: Task
    item: Item
    answered: int
    accepted: int
    students: int  # those whose answers are the evidence
    # Set where they agree on nothing, but are most of this many, who came to the step with no error.
    from_right_inputs: int | None
    pattern: Pattern | None
    named: Prose | None  # the mistake or slip as which most of those answers were marked
    known: bool  # whether that is one of the rubric's
    examples: tuple[Rejected, ...]
    unseen: tuple[str, ...]  # earlier steps that few wrote down, where the fault may really lie
    after: tuple[str, ...]  # earlier steps that are in doubt too
    settled: Change | None  # set once the item has been given to everyone, or dropped

    @property
    def name(self) -> str:
        return f"{self.task.key}.{self.item.name}"


def key_doubts(exam: Exam, marked_problem: ProblemMarks) -> Iterator[KeyDoubt]:
    """The doubts about one task's key, in the order of its steps."""
    ancestors, doubted = marked_problem.task.problem.ancestors, list[str]()
    for column in marked_problem.columns.values():
        step = column.item.step
        if column.item.aspect is Aspect.VALUE or step.kind is Kind.FORMULA:
            after = tuple(name for name in doubted if name in ancestors[step.name])
            if doubt := _doubt(exam, marked_problem, column, after):
                doubted.append(step.name)
                yield doubt


def _doubt(
    exam: Exam, marked_problem: ProblemMarks, column: Column, after: tuple[str, ...]
) -> KeyDoubt | None:
    step = column.item.step
    # A wrong key looks like one slip that the whole class made, so no explanation counts as agreement.
    marks = [mark.without_explanation for mark in column.marks]
    rows = list(zip(column.scripts, column.students, column.questions, marks, strict=True))
    accepted = [script for script, _, _, mark in rows if mark.verdict in ACCEPTED]
    wrong = [Rejected(*row) for row in rows if _is_rejected(row[-1])]
    answered = len(accepted) + len(wrong)
    enough = max(
        _LEAST_AGREEING, _SHARE_AGREEING * answered, len(accepted) / 2, min(len(accepted) + 1, _MANY)
    )
    if len(wrong) < enough:
        return None
    pattern, evidence = _best_pattern(step, wrong) if step.kind is Kind.NUMBER else (None, [])
    if len(alike := _commonest_error(wrong)) > 1.25 * len(evidence):
        pattern, evidence = None, alike

    earlier = marked_problem.task.problem.ancestors[step.name]

    def sound(script: int) -> bool:
        before = (mark for mark in marked_problem.work[script].marks if mark.item.step.name in earlier)
        return not any(mark.verdict in ERRORS and mark.answer.strip() for mark in before)

    failing = [each for each in wrong if sound(each.script)]
    arrived: int | None = len(failing) + sum(map(sound, accepted))
    nearly_all = len(failing) >= max(_LEAST_FAILING, _SHARE_FAILING * (arrived or 0)) and len(wrong) > len(
        accepted
    )
    # Where most fail, a ratio that a few of them share is more likely chance than the fault.
    if len(evidence) >= enough and not (nearly_all and 2 * len(evidence) < len(wrong)):
        arrived = None
    elif nearly_all:
        pattern, evidence = None, failing
    else:
        return None
    alike = _commonest_error(evidence)
    named = alike[0] if 2 * len(alike) > len(evidence) else None
    changes = {mark.adjustment.change for mark in column.marks if mark.adjustment} - {Change.OVERRIDE}
    return KeyDoubt(
        marked_problem.task,
        column.item,
        answered,
        len(accepted),
        len(evidence),
        arrived,
        pattern,
        error_words(exam, named.question, named.mark) if named else None,
        bool(named and named.mark.working.mistake),
        tuple(evidence[:_EXAMPLES]),
        _unseen(marked_problem, step, answered),
        after,
        next(iter(changes), None),
    )


def _is_rejected(mark: Mark) -> bool:
    return (mark.verdict in (Verdict.WRONG, Verdict.MISTAKE) or mark.working.unmatched) and bool(
        mark.answer.strip()
    )


def _commonest_error(wrong: Sequence[Rejected]) -> list[Rejected]:
    names = [error_name(each.mark) for each in wrong]
    top = [name for name, _ in Counter(filter(None, names)).most_common(1)]
    return [each for each, name in zip(wrong, names, strict=True) if name in top]


def _unseen(marked_problem: ProblemMarks, step: Step, answered: int) -> tuple[str, ...]:
    worked = {each.name: each for each in marked_problem.task.steps if each.has_value}
    found, todo = set(), [step]
    while todo:
        for name in todo.pop().method.uses:
            marks = marked_problem.columns[name].marks if name in marked_problem.columns else []
            if (
                name in worked
                and name not in found
                and 2 * sum(m.working.value is not None for m in marks) < answered
            ):
                found.add(name)
                todo.append(worked[name])
    return tuple(name for name in worked if name in found)


def _best_pattern(step: Step, wrong: Sequence[Rejected]) -> tuple[Pattern | None, list[Rejected]]:
    """The pattern that most answers fit; of those that do about as well, the likeliest kind of fault."""
    units = wrong[0].question.task.problem.units
    origins = [n for n in step.method.uses if step.unit.is_temperature and units[n].is_temperature]
    # A ratio of two temperatures in kelvin is near one whatever the fault, so it comes last.
    plain = [Pattern(0, is_offset=True), Pattern(0)][:: 1 if step.unit.is_temperature else -1]
    fits = [_fit(kind, step, wrong) for kind in (*(Pattern(0, origin=name) for name in origins), *plain)]
    most = max(len(agreeing) for _, agreeing in fits)
    return next(fit for fit in fits if len(fit[1]) >= 0.95 * most)


def _fit(kind: Pattern, step: Step, wrong: Sequence[Rejected]) -> tuple[Pattern | None, list[Rejected]]:
    """The amount on which the most answers agree, each to within half of the step's tolerance."""
    measured = [(each, *m) for each in wrong if (m := _measure(kind, step, each)) and isfinite(sum(m))]
    if not measured:
        return None, []
    edges = sorted(edge for _, x, slack in measured for edge in ((x - slack, -1), (x + slack, 1)))
    depths = list(accumulate(-closes for _, closes in edges))
    point = edges[depths.index(max(depths))][0]
    agreeing = [(each, x) for each, x, slack in measured if x - slack <= point <= x + slack]
    amount = median(x for _, x in agreeing)
    return Pattern(amount, kind.is_offset, kind.origin), [each for each, _ in agreeing]


def _measure(kind: Pattern, step: Step, rejected: Rejected) -> tuple[float, float] | None:
    """An answer's ratio or offset, and its slack, against what the key makes of the student's own inputs."""
    mark = rejected.mark
    if not (
        isinstance(mark.working.value, float)
        and isinstance(mark.working.target, float)
        and mark.working.interval
    ):
        return None
    value, target, slack = (
        mark.working.value,
        mark.working.target,
        (mark.working.interval[1] - mark.working.interval[0]) / 4,
    )
    if step.rubric.either_sign:
        value, target = abs(value), abs(target)
    if kind.is_offset:
        return value - target, slack
    origin = (
        float((mark.working.inputs or rejected.question.variant.values)[kind.origin]) if kind.origin else 0.0
    )
    if abs(target - origin) <= slack:
        return None
    ratio = (value - origin) / (target - origin)
    # Rounding scales with the number written, except for a temperature, which is given to a fixed place.
    scale = max(abs(ratio), 1) if step.unit.is_temperature else abs(ratio)
    return ratio, scale * slack / abs(target - origin)
