"""What a feedback sheet says about each mark, free of any layout."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.exam.compose import answer_prose, interval_ends
from stepmark.exam.content import StepKey
from stepmark.exam.model import Aspect, Exam, Question
from stepmark.grading import ItemKey, Mark, QuestionMarks, ScriptMarks, Verdict
from stepmark.grading.notes import plain
from stepmark.problem.model import Step
from stepmark.problem.presenting.working import Line, say, working
from stepmark.problem.solving.methods import Method
from stepmark.text import Prose


@dataclass(frozen=True)
class Returned:
    """A script to hand back. `met` says which criteria a marker ticked, for the items where that is known."""

    script: ScriptMarks
    met: Mapping[ItemKey, Sequence[bool]]

    def digest(self, revision: int) -> str:
        """A fingerprint that changes whenever the sheet would say something else."""
        script = self.script
        marks = [
            (m.label, m.answer, m.verdict.value, m.points, m.possible, m.pending, m.note, m.interval)
            for m in script.marks
        ]
        facts = (revision, script.student.id, script.student.name, script.paper.name, marks, self.met)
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
    """One item. `verdict` is the key of a fixed word, and `note` is plain text around an author's own."""

    mark: Mark
    verdict: str
    note: tuple[str | Prose, ...]
    criteria: tuple[tuple[Prose, float, bool | None], ...]  # each with its points, and whether it was met


@dataclass(frozen=True)
class ExplainedStep:
    """A step's items, and what they were compared with."""

    key: StepKey
    items: tuple[Explained, ...]
    redone: Redone | None
    worked: bool  # whether to show how the key gets its answer


def explain(
    exam: Exam, marks: QuestionMarks, key: StepKey, met: Mapping[ItemKey, Sequence[bool]]
) -> ExplainedStep:
    """Say what was made of a step that has points."""
    own = [mark for mark in marks.marks if mark.item.step is key.step]
    own.sort(key=lambda mark: mark.item.aspect is Aspect.FORMULA)
    items = []
    for mark in own:
        ticks = met.get(marks.key(mark)) if mark.verdict is Verdict.JUDGED else None
        criteria = tuple(
            (text, points, ticks[n] if ticks else None)
            for n, (text, points) in enumerate(key.criteria if mark.item.criteria else ())
        )
        items.append(Explained(mark, _verdict(mark), _note(exam, marks.question, mark), criteria))
    redone, first = _redone(exam, marks, own[0]), own[0]
    lost = first.verdict in (Verdict.WRONG, Verdict.MISTAKE) or (
        first.verdict is Verdict.JUDGED and first.points < first.possible - 1e-9
    )
    return ExplainedStep(key, tuple(items), redone, lost and not redone)


def _verdict(mark: Mark) -> str:
    settled = mark.verdict in (Verdict.PENDING, Verdict.REVIEW) and not mark.pending
    return "" if settled else f"verdict_{mark.verdict.value}"


def _note(exam: Exam, question: Question, mark: Mark) -> tuple[str | Prose, ...]:
    """The note, with the mathematics put back into the sentences that come from the rubric."""
    problem, pieces, rest = question.task.problem, list[str | Prose](), mark.note
    wordings = [mark.mistake.say] if mark.mistake else []
    if mark.inputs:
        wordings += [way.say for step in problem.steps.values() for way in step.rubric.also]
    for wording in wordings:
        if (text := plain(exam, question, wording)) and text in rest:
            before, _, rest = rest.partition(text)
            pieces += [before, say(problem, wording, question.variant.values, exam.decimal)]
    return (*pieces, rest)


def _method(step: Step, values: Mapping[str, Value]) -> Method | None:
    """The way of working a step that gives exactly the value that the grader filled in for it."""
    rubric = step.rubric
    for method in (step.method, *(w.method for w in rubric.also), *(w.method for w in rubric.mistakes)):
        try:
            if method.compute(values) == values[step.name]:
                return method
        except NoValue:
            continue
    return None


def _redone(exam: Exam, marks: QuestionMarks, mark: Mark) -> Redone | None:
    """The working behind a target that is not simply the key's."""
    values, question, step = mark.inputs, marks.question, mark.item.step
    if not (values and mark.method) or mark.target is None or mark.verdict is Verdict.REVIEW:
        return None
    problem, key = question.task.problem, question.variant.values
    if mark.target == key[step.name] and not mark.after:
        return None
    answered = {each.item.step.name for each in marks.marks if each.value is not None}
    own: list[str] = []
    chain: dict[str, Method] = {}

    def visit(method: Method) -> None:
        for name in method.uses:
            if name not in problem.steps or name in own or name in chain:
                continue
            if name in answered:
                own.append(name)
            elif values[name] != key[name]:
                if earlier := _method(problem.steps[name], values):
                    visit(earlier)
                    chain[name] = earlier
                else:
                    own.append(name)

    visit(mark.method)
    chain[step.name] = mark.method
    workings = (working(problem, problem.steps[n], values, exam.decimal, way) for n, way in chain.items())
    return Redone(
        tuple(answer_prose(exam, question, problem.steps[name], values[name]) for name in own),
        tuple(filter(None, workings)),
        answer_prose(exam, question, step, mark.target),
        interval_ends(*mark.interval, step.unit, exam.decimal) if mark.interval else None,
    )
