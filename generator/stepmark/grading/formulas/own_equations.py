"""Carries a wrong equation that a student typed into the numbers that are worked from it."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, Value, substitute
from stepmark.exam.model import Exam, Question
from stepmark.grading.formulas.bare_numbers import bare_in_key
from stepmark.grading.formulas.notation import MAX_LENGTH, Illegible
from stepmark.grading.formulas.quantities import known_before
from stepmark.grading.formulas.reading import equations_in, key_position, positions, readings_in_turn
from stepmark.grading.formulas.rearranging import method_for
from stepmark.grading.formulas.separating import integrated, separated_function
from stepmark.grading.formulas.spelt_out import steps_spelt_out
from stepmark.grading.formulas.tracing import in_symbols
from stepmark.problem.model import Kind, Problem, Step
from stepmark.problem.solving.methods import Bracketed, Method, Solved, Stated, laws_of

__all__ = ["OwnMethod", "methods_from", "steps_spelt_out"]

# The sides of a chain, a = b = c, may differ by the rounding of a coefficient.
_CHAIN_AGREES = 0.005


@dataclass(frozen=True)
class OwnMethod:
    """How a student's own equations give a number, and the steps under which they typed them."""

    method: Method
    equations: tuple[str, ...]


def methods_from(
    exam: Exam, question: Question, wrong: Mapping[str, str], own: Mapping[str, Value] | None = None
) -> dict[str, OwnMethod]:
    """For each number that is worked directly from a wrong equation, the method that the equation gives.

    `wrong` holds the typed text of formulas that are not the key's, by step. `own` holds the student's
    answers, which they may have typed in place of symbols. If the key has t = E/P from the step `balance`,
    then {"balance": "2*P*t = E"} gives {"t": OwnMethod(t = E/(2*P), ("balance",))}.

    A number is left out if the text cannot be read with confidence, does not fix it, or shows no working.
    A number's own formula comes before the equations that it is solved from.
    """
    if not wrong:
        return {}
    working = _Working(exam, question, wrong, own or {})
    found = {}
    for step in question.task.problem.steps.values():
        if step.kind is not Kind.NUMBER or step.name in question.given:
            continue
        for way in (
            working.by_own_formula,
            working.off_function,
            working.by_separating,
            working.by_statements,
        ):
            with suppress(Illegible, NoValue):
                if method := way(step):
                    found[step.name] = method
                    break
    return found


@lru_cache(maxsize=4096)
def _links(problem: Problem, step: Step, text: str, decimal: str) -> tuple[Expr, ...]:
    """The equations, if any, in the first sure reading of a text; for a number, those that hold it."""
    if len(text) > MAX_LENGTH:
        return ()
    for typed in readings_in_turn(problem, step, text, decimal):
        if typed.unsure:
            continue
        # In Q = h*A*dT = 20*3*5, the last side only repeats the one before it.
        in_letters = tuple(side for side in typed.sides if side.names)
        sides = in_letters if len(in_letters) > 1 else typed.sides
        with suppress(Illegible):
            links = equations_in(problem, step.name, replace(typed, sides=sides))
            if step.kind is Kind.NUMBER:
                links = tuple(link for link in links if step.name in link.names)
            if links:
                return links
    return ()


def _shows_working(method: Solved | Bracketed) -> bool:
    """A number by itself shows none, and nor does one symbol copied."""
    if isinstance(method, Bracketed):
        return len(method.law.names) > 1
    return bool(method.uses) and method.roots[0].op != "name"


@dataclass(frozen=True)
class _Working:
    """One student's wrong equations for one question.

    Each way to a number gives None where it does not apply, and raises Illegible or NoValue where it fails.
    """

    exam: Exam
    question: Question
    wrong: Mapping[str, str]
    own: Mapping[str, Value]

    @property
    def problem(self) -> Problem:
        return self.question.task.problem

    def by_own_formula(self, step: Step) -> OwnMethod | None:
        if step.name not in self.wrong:
            return None
        links = _links(self.problem, step, self.wrong[step.name], self.exam.decimal)
        methods = [self.solve(step, [self.in_si(step, link)]) for link in links]
        values = [method.compute(self.question.variant.values) for method in methods]
        if not values or not all(math.isclose(each, values[0], rel_tol=_CHAIN_AGREES) for each in values):
            return None
        return OwnMethod(methods[0], (step.name,))

    def off_function(self, step: Step) -> OwnMethod | None:
        """A constant of integration, a value or an integral of the student's own function."""
        stated = [each for each in self.problem.steps.values() if isinstance(each.method, Stated)]
        if not self.problem.variables or not any(each.name in self.wrong for each in stated):
            return None
        # It needs numpy, which most marking does without.
        from stepmark.grading.formulas.own_functions import read_off, steps_behind

        behind = [each for each in steps_behind(self.problem, step) if each.name in self.wrong]
        if not behind:
            return None
        method, equations = read_off(
            self.problem, step, tuple((each.name, self.statement(each)) for each in behind)
        )
        method.compute(self.question.variant.values)  # It may have a value on other papers only.
        return OwnMethod(method, equations) if equations else None

    def by_separating(self, step: Step) -> OwnMethod | None:
        """For a step whose law is the integral of equations stated above it, such as Fourier's law."""
        stated = self.stated_for(step)
        theirs = tuple(each for each in stated if each in self.wrong)
        if not theirs or not separated_function(self.problem, step):
            return None
        known, values = known_before(self.problem, step.name), self.question.variant.values

        def solve(equations: Mapping[str, Expr]) -> Solved | Bracketed:
            return self.solve(step, [integrated(self.problem, step, list(equations.values()), known, values)])

        # The law may rest on more than these equations. If it does, they do not give the key's value.
        if not math.isclose(solve(stated).compute(values), float(values[step.name]), rel_tol=1e-6):
            return None
        return OwnMethod(
            solve(stated | {each: self.statement(self.problem.steps[each]) for each in theirs}), theirs
        )

    def by_statements(self, step: Step) -> OwnMethod | None:
        """The key's laws, with the student's equation in place of each that has a step of its own."""
        laws = laws_of(step.method)
        theirs = {law: key for key, law in self.stated_for(step).items() if key in self.wrong and law in laws}
        if not theirs:
            return None
        equations = [
            self.statement(self.problem.steps[theirs[law]]) if law in theirs else law for law in laws
        ]
        return OwnMethod(self.solve(step, equations), tuple(theirs.values()))

    def stated_for(self, step: Step) -> dict[str, Expr]:
        """The key's equation for each of the equation steps that a step rests on directly."""
        methods = {each: self.problem.steps[each].method for each in step.needs}
        return {key: method.equation for key, method in methods.items() if isinstance(method, Stated)}

    def statement(self, step: Step) -> Expr:
        """What the student typed for a step that is an equation. A condition holds where the key's does."""
        links = _links(self.problem, step, self.wrong[step.name], self.exam.decimal)
        if len(links) != 1:
            raise Illegible("it is not one equation")
        equation = self.in_si(step, links[0])
        if positions(self.problem, equation):
            return equation
        return substitute(equation, key_position(self.problem, step.name))

    def in_si(self, step: Step, typed: Expr) -> Expr:
        return substitute(in_symbols(self.question, step, typed, self.own), bare_in_key(self.problem, step))

    def solve(self, step: Step, laws: list[Expr]) -> Solved | Bracketed:
        if any(part.op in ("apply", "diff") for law in laws for part in law.walk()):
            raise NoValue("it holds a function that has no formula")
        method = method_for(step, laws, known_before(self.problem, step.name), self.question.variant.values)
        if not _shows_working(method):
            raise NoValue("it shows no working")
        return method
