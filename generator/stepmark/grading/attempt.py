"""The first stage: reads one student's answers to one question, with what markers have said of them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from stepmark.exam.model import Aspect, Exam, Item, Question
from stepmark.grading.labels import OWN_WORK, RULING, given_names
from stepmark.grading.messages import Message
from stepmark.grading.other_papers import OtherPapers
from stepmark.grading.reading import Reading, read_number, read_value
from stepmark.grading.recompute import Work
from stepmark.grading.rulings import Ruling, read_ruling
from stepmark.grading.typed_formulas import TypedFormulas
from stepmark.grading.verdicts import failure
from stepmark.problem.model import Problem
from stepmark.students import Answer
from stepmark.units import round_figures
from stepmark.units.typed import Number, Unreadable


@dataclass(frozen=True)
class Circumstances:
    """What marks depend on besides the paper and the answers."""

    other_papers: OtherPapers | None = None
    # The folder was first graded when a right answer implied every step behind it. Those keep their credit.
    implies_as_before: bool = False
    # The labels of the boxes that nobody has entered or seen empty.
    unentered: frozenset[str] = frozenset()


USUAL = Circumstances()


@dataclass(frozen=True)
class Attempt:
    """All that the verdicts on one question follow from."""

    exam: Exam
    question: Question
    readings: Mapping[str, Reading]
    formulas: TypedFormulas
    circumstances: Circumstances = USUAL
    # By step, a marker's answer to a query about its working, and to one about another paper's numbers.
    rulings: Mapping[str, Ruling] = field(default_factory=dict)
    own_work: Mapping[str, Ruling] = field(default_factory=dict)
    # The givens that a marker saw taken as other values, in SI.
    used: Mapping[str, float] = field(default_factory=dict)

    @property
    def problem(self) -> Problem:
        return self.question.task.problem

    @property
    def has_working(self) -> bool:
        """Whether there is any working for a person to look at."""
        return self.exam.judged == "mark" and not self.question.task.online

    @cached_property
    def numbers(self) -> dict[str, Number]:
        return {name: read for name, read in self.readings.items() if isinstance(read, Number)}

    @cached_property
    def figures(self) -> int:
        """The most figures to which any number is written."""
        return max((each.figures or 0 for each in self.numbers.values()), default=0)

    @cached_property
    def printed_givens(self) -> set[float]:
        """The bare numbers that the paper prints."""
        units, values = self.problem.units, self.question.variant.values
        return {round_figures(units[n].from_si(float(values[n])), 9) for n in given_names(self.question.task)}

    @cached_property
    def boxes(self) -> dict[str, Item]:
        """By step, the items that are a number, a decision, a choice or an order."""
        return {item.step.name: item for item in self.question.task.items if item.aspect is Aspect.VALUE}

    @cached_property
    def carriers(self) -> dict[str, Item]:
        """For each step with no box of its own, the item that holds its points."""
        return {name: item for item in self.question.task.items for name in item.carries}

    def start(self) -> Work:
        """The working before any of the student's answers is put into it."""
        task, tolerance = self.question.task, self.exam.marking.tolerance
        return Work(task.problem, self.question.variant.values, task.worked, tolerance)


def read_attempt(
    exam: Exam, question: Question, answers: Mapping[str, Answer], circumstances: Circumstances = USUAL
) -> Attempt:
    """Read one question, from answers by label."""
    readings: dict[str, Reading] = {}
    rulings, own_work = dict[str, Ruling](), dict[str, Ruling]()
    for step in question.task.steps:
        if not step.has_value:
            continue
        label = f"{question.number}.{step.name}"
        answer = answers.get(label)
        try:
            readings[step.name] = read_value(exam, question, step, answer)
        except Exception as error:
            failure(error)
            readings[step.name] = Unreadable(Message.FAILED.value)
        for found, ending in ((rulings, RULING), (own_work, OWN_WORK)):
            if label + ending in answers and (
                ruling := read_ruling(answers[label + ending], answer, question.task.worked)
            ):
                found[step.name] = ruling
    formulas = TypedFormulas(exam, question, answers, readings)
    used = _givens_used(exam, question, answers)
    return Attempt(exam, question, readings, formulas, circumstances, rulings, own_work, used)


def _givens_used(exam: Exam, question: Question, answers: Mapping[str, Answer]) -> dict[str, float]:
    used = {}
    for name in given_names(question.task):
        answer = answers.get(f"{question.number}.{name}")
        if answer is None or answer.doubt:
            continue
        read = read_number(answer, question.task.problem.units[name], exam.decimal)
        value = read.value if isinstance(read, Number) else None
        if value is not None and not math.isclose(value, float(question.variant.values[name])):
            used[name] = value
    return used
