"""Counts the errors that have a name: the rubric's known mistakes, and the slips that were found."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass

from stepmark.exam.model import Exam, Question, Task
from stepmark.grading import Mark, Slip, Verdict
from stepmark.grading.causes import CauseKind
from stepmark.grading.messages import worded
from stepmark.grading.notes import Notes
from stepmark.problem.model import Step
from stepmark.problem.presenting.working import say
from stepmark.reports.by_problem import ERRORS, ProblemMarks
from stepmark.text import Prose

_SLIPS = {
    Slip.SIGN: "The wrong sign.",
    Slip.DOUBLED: "Twice the right value.",
    Slip.HALVED: "Half the right value.",
    Slip.POWER_OF_TEN: "Out by a power of ten.",
    Slip.CELSIUS_FOR_KELVIN: "Celsius and kelvin mixed up.",
    Slip.TOO_FEW_FIGURES: "Rounded to too few figures.",
}
_SLIPS_IN = {
    Slip.SIGN: "{} taken with the wrong sign.",
    Slip.DOUBLED: "{} doubled.",
    Slip.HALVED: "{} halved.",
    Slip.UNCONVERTED: "{} used without converting the unit.",
    Slip.MISREAD_TABLE: "{} read from the wrong place in a table.",
    Slip.MISCOPIED: "{} miscopied or miscalculated.",
    Slip.DIGITS_EXCHANGED: "{} copied with two digits exchanged.",
    Slip.POWER_OF_TEN: "{} out by a power of ten.",
    Slip.CHANGED_FORMULA: "A wrong formula for {}.",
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
    working = mark.working
    if mark.verdict not in ERRORS:
        return None
    if working.mistake:
        return id(working.mistake)
    if working.slip_in:
        return working.slip, working.slip_in
    if working.slip:
        return working.slip if working.slip in _SLIPS else Slip.SEVERAL
    if mark.cause.startswith(CauseKind.BOX):
        return CauseKind.BOX
    return Verdict.WRONG_UNIT if mark.verdict is Verdict.WRONG_UNIT else None


def error_words(exam: Exam, question: Question, mark: Mark) -> Prose:
    """The sentence for a mark whose error has a name."""
    working = mark.working
    if working.mistake:
        return say(question.task.problem, working.mistake.say, question.variant.values, exam.decimal)
    if working.slip and working.slip_in:
        names = worded(Notes(exam, question).names(working.slip_in))
        return Prose(_SLIPS_IN[working.slip].format(names.markdown), names.fills)
    if working.slip:
        return Prose(
            _SLIPS.get(working.slip, "One slip, which could have been made in any of several values.")
        )
    if mark.cause.startswith(CauseKind.BOX):
        return Prose("Two right numbers in each other's boxes.")
    return Prose("The right number in another unit.")


def common_mistakes(exam: Exam, by_problem: Iterable[ProblemMarks]) -> list[CommonMistake]:
    """Every named error, the commonest first."""
    found = [mistake for marked_problem in by_problem for mistake in _mistakes(exam, marked_problem)]
    return sorted(found, key=lambda mistake: -mistake.students)


def _mistakes(exam: Exam, marked_problem: ProblemMarks) -> Iterator[CommonMistake]:
    steps = marked_problem.task.problem.steps
    # A mistake in a step with no box shows in a later answer, and one in a value shows in its formula too.
    made_in = {id(mistake): step.name for step in steps.values() for mistake in step.rubric.mistakes}
    counts: Counter[tuple[str, Hashable]] = Counter()
    examples: dict[tuple[str, Hashable], tuple[Question, Mark]] = {}
    for marked in marked_problem.work.values():
        made = {
            (made_in.get(id(mark.working.mistake), mark.item.step.name), name): mark
            for mark in marked.marks
            if (name := error_name(mark))
        }
        for key, mark in made.items():
            counts[key] += 1
            examples.setdefault(key, (marked.question, mark))
    for key, (question, mark) in examples.items():
        words, known = error_words(exam, question, mark), mark.working.mistake is not None
        yield CommonMistake(
            marked_problem.task, steps[key[0]], words, known, counts[key], len(marked_problem.work)
        )
