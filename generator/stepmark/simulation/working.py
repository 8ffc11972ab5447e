"""Works a question as a student does who departs from the key's method in some of its steps."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.exam.model import Exam, Question, Task
from stepmark.problem.model import Kind, Step
from stepmark.problem.solving.counts import as_asked
from stepmark.problem.solving.methods import Method
from stepmark.simulation.flawed_students import boxes, differs


@dataclass(frozen=True)
class Working:
    """What a student did, whatever they then put in the boxes."""

    values: Mapping[str, Value]  # in SI; a skipped step has none
    slipped: str = ""  # a given or a worked value that was taken as another number
    changed: Mapping[str, Method] = field(default_factory=dict)  # the student's own method, by step
    skipped: frozenset[str] = frozenset()
    assumed: str = ""  # the step whose value was assumed
    wrong_formula: str = ""  # the step that was worked with one
    credit: float = 0.0  # the share of its value points that a known mistake keeps


def work(
    question: Question, changed: Mapping[str, Method], skipped: Collection[str], *, rounds: bool
) -> dict[str, Value] | None:
    """The student's values, or None if they get no value or would notice an impossible one.

    With `rounds`, the student goes on from each number as it is written in its box.
    """
    values = {name: value for name, value in question.variant.values.items() if name not in skipped}
    boxed = {step.name for step in boxes(question)}
    for step in question.task.steps:
        if not step.has_value or step.name in skipped:
            continue
        method = changed.get(step.name) or _method_after_choices(step, values)
        if any(name in skipped for name in method.uses):
            return None
        try:
            value = method.compute(values)
        except NoValue:
            return None
        if step.kind is Kind.NUMBER:
            if _is_impossible(step, float(value)):
                return None
            if rounds and step.name in boxed:
                value = as_asked(step, float(value))
        values[step.name] = value
    return values


def _method_after_choices(step: Step, values: Mapping[str, Value]) -> Method:
    """A student who picked another correlation goes on with that one, where the rubric gives it."""
    for mistake in step.rubric.mistakes:
        if mistake.follows and all(values.get(name) == option for name, option in mistake.follows.items()):
            return mistake.method
    return step.method


def _is_impossible(step: Step, value: float) -> bool:
    if step.unit.is_temperature and value < 0:
        return True
    return step.within is not None and not step.within[0] <= value <= step.within[1]


def spoiled_steps(exam: Exam, question: Question, working: Working) -> list[Step]:
    """The steps, in order, that rest on the error and are outside the key's intervals."""
    reached = {working.slipped, *working.changed}
    spoiled = []
    for step in question.task.steps:
        if step.name in reached or reached.intersection((*step.needs, *step.method.uses)):
            reached.add(step.name)
            if step.name in working.values and differs(exam, question, step, working.values[step.name]):
                spoiled.append(step)
    return spoiled


def steps_left_unused(task: Task, source: Step, reads: Collection[str], kept: Collection[str]) -> set[str]:
    """The steps, other than those `kept`, that lead nowhere once `source` rests only on what it `reads`."""
    needed = set(reads)
    dropped: set[str] = set()
    unused = set()
    for step in reversed(task.steps):
        inputs = (*step.needs, *step.method.uses)
        if step is source:
            dropped.update(inputs)
        elif step.name in dropped and step.name not in needed and step.name not in kept:
            unused.add(step.name)
            dropped.update(inputs)
        else:
            needed.update(inputs)
    return unused
