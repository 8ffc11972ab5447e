"""Gives the verdict on a typed formula."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice

from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import Expr, Value, name, node, substitute
from stepmark.exam.model import Exam, Question
from stepmark.grading.formulas.bare_numbers import bare_in_key, curve_of, in_printed_units, is_the_curve
from stepmark.grading.formulas.calculus import applied, check_size
from stepmark.grading.formulas.notation import MAX_LENGTH, Illegible, normalise
from stepmark.grading.formulas.numerals import MAX_RESTORATIONS, meanings, restorations
from stepmark.grading.formulas.parser import Typed, readings
from stepmark.grading.formulas.points import Outcome, Points, branching, shared_points
from stepmark.grading.formulas.quantities import compare_quantity, lands_near
from stepmark.grading.formulas.spellings import exact, stem
from stepmark.grading.messages import Message
from stepmark.grading.model import Verdict
from stepmark.problem.model import Kind, Mistake, Problem, Step
from stepmark.problem.presenting.working import say
from stepmark.problem.solving.methods import Stated
from stepmark.problem.solving.tolerance import half_width
from stepmark.text import to_readable
from stepmark.units.typed import Number, read_answer

# Nodes compared for one text, over all its readings. A statement's are dearer: its functions are put in.
MAX_EFFORT, _STATEMENT_WEIGHT = 10_000, 8
_LABEL = r"[^\W\d_][\u0300-\u036f']*(?:_?\(?[\w,]{1,8}\)?)?'*"
_OTHER_FORM = "it is not in a form that can be compared with the key"


@dataclass(frozen=True)
class CheckedFormula:
    """The verdict on a typed formula."""

    verdict: Verdict
    message: Message | None = None  # why it is wrong
    doubt: str = ""  # why it is in review
    mistake: Mistake | None = None
    after: tuple[str, ...] = ()  # the wrong equations that it follows from


@dataclass(frozen=True)
class _Result:
    outcome: Outcome
    mistake: Mistake | None = None
    reason: str = _OTHER_FORM  # for a doubt


def check_formula(
    exam: Exam, question: Question, step: Step, text: str, own: Mapping[str, Value], slips: Mapping[str, str]
) -> CheckedFormula:
    """Mark a formula as the paper spells it, then as a textbook might, then as the sequel of earlier slips.

    `own` holds the student's answers to other steps, which they may have typed in place of symbols.
    `slips` holds the earlier equations that they got wrong.
    """
    found = _as_spelt(exam, question, step, text, own)
    if found.verdict in (Verdict.CORRECT, Verdict.MISTAKE) or found.message is Message.NOT_A_FORMULA:
        return found
    problem, checker = question.task.problem, _Checker(exam, question, step, own)
    trimmed = _trimmed(problem, step.name, text, exam.decimal)
    for spelt in (trimmed, *_unlabelled(problem, step, trimmed)):
        with suppress(Illegible):
            typed = _textbook_reading(problem, step, spelt)
            new = found.verdict is Verdict.REVIEW or typed.sides != _usual(problem, step, trimmed)[0][0].sides
            if new and checker.reading(typed).outcome is Outcome.RIGHT:
                return CheckedFormula(Verdict.CORRECT)
    with suppress(Illegible):
        if slips and _follows(problem, step, trimmed, tuple(slips.items())):
            return CheckedFormula(Verdict.FOLLOW_THROUGH, after=tuple(slips))
    return found


def _usual(problem: Problem, step: Step, text: str, within: str = "") -> tuple[tuple[Typed, ...], bool]:
    return readings(problem, text, isinstance(step.method, Stated) and bool(step.method.constants), within)


def _textbook_reading(problem: Problem, step: Step, text: str) -> Typed:
    return _usual(problem, step, text, step.name)[0][0]


def _unlabelled(problem: Problem, step: Step, text: str) -> list[str]:
    """A formula without the student's own name for its result, unless the paper has that symbol in it."""
    left, equals, right = text.partition("=")
    label = normalise(left)
    if step.kind is not Kind.NUMBER or not equals or "=" in right or not re.fullmatch(_LABEL, label):
        return []
    named = (step.name, *step.method.uses)
    return [] if any(re.fullmatch(exact(problem, n), label) for n in named) else [right]


@lru_cache(maxsize=4096)
def _follows(problem: Problem, step: Step, text: str, slips: tuple[tuple[str, str], ...]) -> bool:
    from stepmark.grading.formulas.sequels import follows  # It needs numpy, which most marking does without.

    def equation(of: Step, typed: str) -> Expr:
        first, *others = _equations(problem, of.name, _textbook_reading(problem, of, typed))
        if others:
            raise Illegible(_OTHER_FORM)
        return first if _positions(problem, first) else substitute(first, _key_position(problem, of.name))

    own = {earlier: equation(problem.steps[earlier], typed) for earlier, typed in slips}
    return follows(shared_points(problem), step, equation(step, text), own)


def _as_spelt(
    exam: Exam, question: Question, step: Step, text: str, own: Mapping[str, Value]
) -> CheckedFormula:
    """The usual reading is marked. Another can send a formula to review, but never earns it anything."""
    problem = question.task.problem
    checker = _Checker(exam, question, step, own)
    try:
        (usual, *others), complete = _usual(problem, step, _trimmed(problem, step.name, text, exam.decimal))
        result = checker.reading(usual)
        if usual.unsure and result.outcome in (Outcome.FALSE, Outcome.EMPTY) and not result.mistake:
            raise Illegible("its symbols are not written as on the paper")
        if result.outcome is Outcome.FALSE and (not complete or any(map(checker.may_be_right, others))):
            raise Illegible("it can be read in more than one way")
    except Illegible as error:
        result = _Result(Outcome.DOUBT, reason=str(error))
    if result.outcome is Outcome.RIGHT:
        return CheckedFormula(Verdict.CORRECT)
    if _is_result(step, text, exam.decimal):
        return CheckedFormula(Verdict.WRONG, Message.NOT_A_FORMULA)
    if result.outcome is Outcome.DOUBT:
        return CheckedFormula(Verdict.REVIEW, doubt=result.reason)
    if result.mistake:
        return CheckedFormula(Verdict.MISTAKE, mistake=result.mistake)
    empty = result.outcome is Outcome.EMPTY
    return CheckedFormula(Verdict.WRONG, Message.EMPTY_FORMULA if empty else Message.OTHER_FORMULA)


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
    # To say that something is to be differentiated is not to do it.
    if curve_of(problem, step) and not (sides := tuple(s for s in sides if not _is_undone(problem, s))):
        return ()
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


def _is_undone(problem: Problem, side: Expr) -> bool:
    return any(part.op == "diff" and problem.variables.keys().isdisjoint(part.names) for part in side.walk())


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

    def compare(self, points: Points, equation: Expr, *, printed: bool = False) -> _Result:
        """With `printed`, each symbol stands for the bare number on the paper."""
        weight = _STATEMENT_WEIGHT if isinstance(self.step.method, Stated) else 1
        self.effort += weight * len(list(islice(equation.walk(), MAX_EFFORT)))
        if self.effort >= MAX_EFFORT:
            raise Illegible("it has too many readings to try")
        bare = bare_in_key(self.problem, self.step)
        in_si = in_printed_units(self.problem, equation) if printed else substitute(equation, bare)
        return _compare(points, self.step.name, in_si)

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
        return next((outcomes[each] for each in order if each in outcomes), _Result(Outcome.EMPTY))

    def equation(self, equation: Expr) -> _Result:
        place = _key_position(self.problem, self.step.name)
        if place and not _positions(self.problem, equation) and place.keys() & set(equation.names):
            result = self.with_numbers(substitute(equation, place))
            said = say(self.problem, self.step.label, self.question.variant.values, self.exam.decimal)
            label = "".join(to_readable(said).split())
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
        if is_the_curve(self.problem, step, equation, values, self.own) or (
            step.kind is Kind.NUMBER and self.compare(points, equation, printed=True).outcome is Outcome.RIGHT
        ):
            return _Result(Outcome.RIGHT)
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
        if curve_of(self.problem, step) and all(
            unit.dimension.is_one for unit in self.problem.units.values()
        ):
            # With no units to take another way, its numbers have been tried as they stand.
            return result
        if not 0 < math.prod(map(len, options)) <= MAX_RESTORATIONS:
            return _Result(Outcome.DOUBT, reason="its numbers cannot be traced to the paper")
        if step.kind is Kind.NUMBER:
            width = half_width(
                self.problem, step, float(values[step.name]), values, self.exam.marking.tolerance
            )
            if any(
                lands_near(substitute(each, bare_in_key(self.problem, step)), step.name, values, width)
                for each in forms
            ):
                return _Result(
                    Outcome.DOUBT, reason="it gives the right number, but not by the key's formula"
                )
        return result
