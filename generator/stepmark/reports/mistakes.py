"""Counts the errors that have a name: the rubric's known mistakes, and the slips that any problem allows."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass

from stepmark.exam.model import Exam, Question, Task
from stepmark.grading import Mark, Slip, Verdict
from stepmark.problem.model import Step
from stepmark.problem.presenting.working import say
from stepmark.reports.by_problem import ERRORS, Sitting
from stepmark.text import Prose

_SLIPS = {
    Slip.SIGN: "The wrong sign.",
    Slip.POWER_OF_TEN: "Out by a power of ten.",
    Slip.CELSIUS_FOR_KELVIN: "Celsius and kelvin mixed up.",
    Slip.TOO_FEW_FIGURES: "Rounded to too few figures.",
}


@dataclass(frozen=True)
class CommonMistake:
    """A named error at one step. Values in its words are those on the first paper that shows it."""

    task: Task
    step: Step
    words: Prose
    known: bool  # whether the rubric names it
    students: int
    out_of: int


def error_name(mark: Mark) -> Hashable | None:
    """What tells this mark's error from others, if it has a name."""
    if mark.verdict not in ERRORS:
        return None
    if mark.mistake:
        return id(mark.mistake)
    return Verdict.WRONG_UNIT if mark.verdict is Verdict.WRONG_UNIT else mark.slip


def error_words(exam: Exam, question: Question, mark: Mark) -> Prose:
    """The sentence for a mark whose error has a name."""
    if mark.mistake:
        return say(question.task.problem, mark.mistake.say, question.variant.values, exam.decimal)
    return Prose(_SLIPS[mark.slip] if mark.slip else "The right number with another unit.")


def common_mistakes(exam: Exam, sittings: Iterable[Sitting]) -> list[CommonMistake]:
    """Every named error, the commonest first."""
    found = [mistake for sitting in sittings for mistake in _mistakes(exam, sitting)]
    return sorted(found, key=lambda mistake: -mistake.students)


def _mistakes(exam: Exam, sitting: Sitting) -> Iterator[CommonMistake]:
    steps = sitting.task.problem.steps
    # A mistake in a step with no box shows in a later answer, and one in a value shows in its formula too.
    made_in = {id(mistake): step.name for step in steps.values() for mistake in step.rubric.mistakes}
    counts: Counter[tuple[str, Hashable]] = Counter()
    examples: dict[tuple[str, Hashable], tuple[Question, Mark]] = {}
    for marked in sitting.work.values():
        made = {
            (made_in.get(id(mark.mistake), mark.item.step.name), name): mark
            for mark in marked.marks
            if (name := error_name(mark))
        }
        for key, mark in made.items():
            counts[key] += 1
            examples.setdefault(key, (marked.question, mark))
    for key, (question, mark) in examples.items():
        words, known = error_words(exam, question, mark), mark.mistake is not None
        yield CommonMistake(sitting.task, steps[key[0]], words, known, counts[key], len(sitting.work))
