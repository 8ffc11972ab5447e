"""Finds the earlier steps whose formulas a right formula writes out in place of their symbols."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from itertools import islice

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, Value, substitute
from stepmark.exam.model import Exam, Question
from stepmark.grading.formulas.bare_numbers import bare_in_key, in_printed_units
from stepmark.grading.formulas.notation import MAX_LENGTH, Illegible
from stepmark.grading.formulas.numerals import meanings, restorations
from stepmark.grading.formulas.points import Outcome, Points, branching, shared_points
from stepmark.grading.formulas.quantities import gives
from stepmark.grading.formulas.reading import equations_in, readings_in_turn
from stepmark.problem.model import Kind, Step
from stepmark.problem.solving.methods import Method, Solved

# Nodes compared for one equation, over all the meanings of its numbers.
_MAX_EFFORT = 10_000


def steps_spelt_out(
    exam: Exam, question: Question, step: Step, text: str, own: Mapping[str, Value] | None = None
) -> frozenset[str]:
    """The earlier steps whose own formulas a right formula writes out; none for any other text.

    With Q_x = Q/2 and k = Q_x*L/(A*dT), `k = (Q/2)*L/(A*dT)` writes out Q_x, and `k = Q_x*L/(A*dT)` nothing.
    `own` holds the student's answers to other steps, which they may have typed in place of symbols.
    """
    if step.kind is not Kind.NUMBER or len(text) > MAX_LENGTH:
        return frozenset()
    problem = question.task.problem
    for typed in readings_in_turn(problem, step, text, exam.decimal):
        with suppress(Illegible, NoValue):
            links = (
                _in_equation(question, step, each, own or {})
                for each in equations_in(problem, step.name, typed)
            )
            if right := [found for found in links if found is not None]:
                return frozenset().union(*right)
    return frozenset()


def _in_equation(question: Question, step: Step, equation: Expr, own: Mapping[str, Value]) -> set[str] | None:
    """The steps that every right reading of an equation's numbers writes out; None if none is right."""
    found = [
        _written_out(question, method, names) for method, names in _right_forms(question, step, equation, own)
    ]
    return set.intersection(*found) if found else None


def _right_forms(
    question: Question, step: Step, equation: Expr, own: Mapping[str, Value]
) -> Iterator[tuple[Method, tuple[str, ...]]]:
    """For each right way to read an equation's numbers, the method that it is and the symbols that it has."""
    problem, values = question.task.problem, question.variant.values
    if not values.keys() >= set(equation.names) or any(part.op == "apply" for part in equation.walk()):
        return
    shared = branching(problem).isdisjoint((step.name, *equation.names))
    points = shared_points(problem) if shared else Points(problem, values)
    bare = bare_in_key(problem, step)

    def method_of(in_si: Expr) -> Method | None:
        methods = (step.method, *(other.method for other in step.rubric.also))
        return next((each for each in methods if gives(points, step, each, in_si) is Outcome.RIGHT), None)

    if method := method_of(substitute(equation, bare)) or method_of(in_printed_units(problem, equation)):
        yield method, equation.names
        return
    most = _MAX_EFFORT // len(list(equation.walk()))
    for restored in islice(restorations(equation, meanings(question, step, own, equation)), most):
        if method := method_of(substitute(restored, bare)):
            yield method, restored.names


def _written_out(question: Question, method: Method, typed: Collection[str]) -> set[str]:
    """The steps that a method uses, and those that they use, for which the typed symbols stand in."""
    problem = question.task.problem
    at_hand = set(typed)
    behind: dict[str, set[str]] = {}
    for key, step in problem.steps.items():
        if key in typed or key in question.given or not isinstance(step.method, Solved):
            continue
        if at_hand.issuperset(step.method.uses):
            at_hand.add(key)
            # A step that uses nothing, such as C1 = 0, leaves no trace to be recognised by.
            if step.method.uses:
                behind[key] = {key}.union(*(behind.get(each, ()) for each in step.method.uses))
    return set().union(*(behind.get(each, ()) for each in method.uses))
