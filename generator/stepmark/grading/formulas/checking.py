"""Gives the verdict on a typed formula."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice

from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import Expr, Value, name, node, substitute
from stepmark.exam.model import Exam, Question
from stepmark.grading.comparing import Finding
from stepmark.grading.formulas.calculus import applied, check_size
from stepmark.grading.formulas.notation import MAX_LENGTH, Illegible, normalise
from stepmark.grading.formulas.numerals import MAX_RESTORATIONS, meanings, restorations
from stepmark.grading.formulas.parser import Typed, readings
from stepmark.grading.formulas.points import Outcome, Points, branching, shared_points
from stepmark.grading.formulas.quantities import compare_quantity, lands_near
from stepmark.grading.formulas.spellings import exact, stem
from stepmark.grading.model import Verdict
from stepmark.grading.notes import plain
from stepmark.problem.model import Kind, Mistake, Problem, Step
from stepmark.problem.solving.methods import Stated
from stepmark.problem.solving.tolerance import half_width
from stepmark.units.typed import Number, read_answer

# Nodes compared for one text, over all its readings. A statement's are dearer: its functions are put in.
MAX_EFFORT, _STATEMENT_WEIGHT = 10_000, 8
_NOT_A_FORMULA = "A number by itself is not a formula."
_OTHER_FORM = "it is not in a form that can be compared with the key"


@dataclass(frozen=True)
class _Result:
    outcome: Outcome
    mistake: Mistake | None = None
    reason: str = _OTHER_FORM  # for a doubt


def check_formula(exam: Exam, question: Question, step: Step, text: str, own: Mapping[str, Value]) -> Finding:
    """`own` holds the student's answers to other steps, which they may have typed in place of symbols.

    The usual reading is marked. Another reading can send a formula to review, but never earns it anything.
    """
    problem = question.task.problem
    spare = isinstance(step.method, Stated) and bool(step.method.constants)
    checker = _Checker(exam, question, step, own)
    try:
        (usual, *others), complete = readings(
            problem, _trimmed(problem, step.name, text, exam.decimal), spare
        )
        result = checker.reading(usual)
        if usual.unsure and result.outcome in (Outcome.FALSE, Outcome.EMPTY) and not result.mistake:
            raise Illegible("its symbols are not written as on the paper")
        if result.outcome is Outcome.FALSE and (not complete or any(map(checker.may_be_right, others))):
            raise Illegible("it can be read in more than one way")
    except Illegible as error:
        result = _Result(Outcome.DOUBT, reason=str(error))
    if result.outcome is Outcome.RIGHT:
        return Finding(Verdict.CORRECT)
    if _is_result(step, text, exam.decimal):
        return Finding(Verdict.WRONG, remark=_NOT_A_FORMULA)
    if result.outcome is Outcome.DOUBT:
        return Finding(Verdict.REVIEW, remark=result.reason)
    if result.mistake:
        return Finding(Verdict.MISTAKE, mistake=result.mistake)
    empty = result.outcome is Outcome.EMPTY
    remark = (
        "It says nothing about what was asked." if empty else "It is not equivalent to the key's formula."
    )
    return Finding(Verdict.WRONG, remark=remark)


def _is_result(step: Step, text: str, decimal: str) -> bool:
    """Whether a text is one number, perhaps with its name and its unit."""
    if step.kind is not Kind.NUMBER:
        return bool(re.fullmatch(r"[-+]?[\d.,]+", text.strip()))
    read = read_answer(text, step.unit, decimal)
    return isinstance(read, Number) and read.value is not None and not re.search(r"\d\s*/\s*\d", text)


@lru_cache(maxsize=4096)
def _trimmed(problem: Problem, step_name: str, text: str, decimal: str) -> str:
    """A number's formula without the result after it, and with its own symbol where that was shortened."""
    step = problem.steps[step_name]
    if step.kind is not Kind.NUMBER or len(text) > MAX_LENGTH or "=" not in text:
        return text
    *sides, last = re.split("[=≈]", text)
    if len(sides) > 1 and _is_result(step, last, decimal):
        text = "=".join(sides)
    left, _, rest = text.partition("=")
    left = normalise(left)
    valued = (*problem.givens, *problem.constants, *problem.steps)
    if re.fullmatch(stem(step.tex), left) and not any(re.fullmatch(exact(problem, n), left) for n in valued):
        return f"{step.name} ={rest}"
    return text


@lru_cache(maxsize=16384)
def _compare(points: Points, step_name: str, equation: Expr) -> _Result:
    step = points.problem.steps[step_name]
    if isinstance(step.method, Stated):
        # It needs numpy, which most marking does without.
        from stepmark.grading.formulas.statements import compare_statement

        return _Result(compare_statement(points, step, equation))
    return _Result(*compare_quantity(points, step, equation))


@lru_cache(maxsize=4096)
def _equations(problem: Problem, step_name: str, typed: Typed) -> tuple[Expr, ...]:
    """Each pair of sides as an equation, with every function at its position."""
    step, sides = problem.steps[step_name], typed.sides
    if len(sides) == 1:
        subject = step.method.equation.args[0] if isinstance(step.method, Stated) else name(step.name)
        whole = subject.op == "name" or (subject.op == "apply" and not _positions(problem, subject))
        if not whole or (subject.text in sides[0].names and sides[0].op not in ("name", "apply")):
            raise Illegible("it is not an equation")
        sides = (subject, *sides)
    check_size(node("=", *sides))
    if typed.position and any(part.op in ("apply", "diff") for part in typed.position[1].walk()):
        raise Illegible("its position cannot be read")
    sides = tuple(applied(side, problem.variables) for side in sides)
    position = dict([typed.position]) if typed.position else {}
    named = _positions(problem, node("=", *sides))
    if not position and len(named) == 1 and _key_position(problem, step_name):
        # In -k T'(L) = h (T - T_inf), the bare T is at L too.
        position = dict(named)
    return tuple(substitute(node("=", *pair), position) for pair in combinations(sides, 2))


def _positions(problem: Problem, expr: Expr) -> set[tuple[str, Expr]]:
    """The fixed places at which a tree takes its functions, each with the coordinate's name."""
    calls = ((problem.variables[p.text], p.args[0]) for p in expr.walk() if p.op == "apply" and p.args)
    return {(variable, at) for variable, at in calls if variable not in at.names}


@lru_cache(maxsize=1024)
def _key_position(problem: Problem, step_name: str) -> dict[str, Expr]:
    """The one place at which a boundary condition holds."""
    method = problem.steps[step_name].method
    found = _positions(problem, method.equation) if isinstance(method, Stated) else set()
    return dict(found) if len(found) == 1 else {}


@dataclass
class _Checker:
    exam: Exam
    question: Question
    step: Step
    own: Mapping[str, Value]
    effort: int = 0

    @property
    def problem(self) -> Problem:
        return self.question.task.problem

    def compare(self, points: Points, equation: Expr) -> _Result:
        weight = _STATEMENT_WEIGHT if isinstance(self.step.method, Stated) else 1
        self.effort += weight * len(list(islice(equation.walk(), MAX_EFFORT)))
        if self.effort >= MAX_EFFORT:
            raise Illegible("it has too many readings to try")
        return _compare(points, self.step.name, equation)

    def may_be_right(self, typed: Typed) -> bool:
        try:
            return self.reading(typed).outcome is Outcome.RIGHT
        except Illegible:
            return self.effort >= MAX_EFFORT

    def reading(self, typed: Typed) -> _Result:
        """In a chain, a = b = c, one link has to be the formula and none may be false."""
        links = [self.equation(each) for each in _equations(self.problem, self.step.name, typed)]
        outcomes = {link.outcome: link for link in reversed(links)}
        if Outcome.RIGHT in outcomes and Outcome.FALSE in outcomes:
            return _Result(Outcome.DOUBT, reason="only a part of it agrees with the key")
        order = (Outcome.RIGHT, Outcome.DOUBT, Outcome.FALSE, Outcome.EMPTY)
        return next(outcomes[each] for each in order if each in outcomes)

    def equation(self, equation: Expr) -> _Result:
        place = _key_position(self.problem, self.step.name)
        if place and not _positions(self.problem, equation) and place.keys() & set(equation.names):
            result = self.with_numbers(substitute(equation, place))
            label = "".join(plain(self.exam, self.question, self.step.label).split())
            labelled = all(f"{variable}={to_text(at)}" in label for variable, at in place.items())
            if result.outcome is Outcome.RIGHT and not labelled:
                return _Result(Outcome.DOUBT, reason="it does not say where the condition holds")
            return result
        return self.with_numbers(equation)

    def with_numbers(self, equation: Expr) -> _Result:
        """Compare an equation as it stands, and then with the paper's numbers read as their symbols."""
        step, values = self.step, self.question.variant.values
        shared = branching(self.problem).isdisjoint((step.name, *equation.names))
        points = shared_points(self.problem) if shared else Points(self.problem, values)
        result = self.compare(points, equation)
        if result.outcome in (Outcome.RIGHT, Outcome.EMPTY) or result.mistake:
            return result
        options = meanings(self.question, step, self.own, equation)
        forms = [equation]
        for restored in restorations(equation, options):
            other = self.compare(points, restored)
            if other.outcome is Outcome.RIGHT:
                return other
            if other.mistake or (other.outcome is not Outcome.FALSE and result == _Result(Outcome.FALSE)):
                result = other
            forms.append(restored)
        if result != _Result(Outcome.FALSE):
            return result
        if not 0 < math.prod(map(len, options)) <= MAX_RESTORATIONS:
            return _Result(Outcome.DOUBT, reason="its numbers cannot be traced to the paper")
        if step.kind is Kind.NUMBER:
            width = half_width(
                self.problem, step, float(values[step.name]), values, self.exam.marking.tolerance
            )
            if any(lands_near(each, step.name, values, width) for each in forms):
                return _Result(
                    Outcome.DOUBT, reason="it gives the right number, but not by the key's formula"
                )
        return result
