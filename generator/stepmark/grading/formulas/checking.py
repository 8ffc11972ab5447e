"""Gives the verdict on a typed formula."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import Expr, Value, substitute
from stepmark.exam.model import Exam, Question
from stepmark.grading.formulas.bare_numbers import bare_in_key, curve_of, in_printed_units, is_the_curve
from stepmark.grading.formulas.notation import Illegible
from stepmark.grading.formulas.numerals import MAX_RESTORATIONS, meanings, restorations
from stepmark.grading.formulas.parser import Typed
from stepmark.grading.formulas.points import Outcome, Points, branching, shared_points
from stepmark.grading.formulas.quantities import compare_quantity, lands_near
from stepmark.grading.formulas.reading import (
    equations_in,
    is_result,
    key_position,
    positions,
    textbook_reading,
    trimmed,
    unlabelled,
    usual_readings,
)
from stepmark.grading.messages import Message
from stepmark.grading.model import Verdict
from stepmark.problem.model import Kind, Mistake, Problem, Step
from stepmark.problem.presenting.working import say
from stepmark.problem.solving.methods import Stated
from stepmark.problem.solving.tolerance import half_width
from stepmark.text import to_readable

# Nodes compared for one text, over all its readings. A statement's are dearer: its functions are put in.
MAX_EFFORT, _STATEMENT_WEIGHT = 10_000, 8
_OTHER_FORM = "it is not in a form that can be compared with the key"


@dataclass(frozen=True)
class CheckedFormula:
    """The verdict on a typed formula."""

    verdict: Verdict
    message: Message | None = None  # why it is wrong
    doubt: str = ""  # why it is in review
    failed: bool = False  # the doubt is a fault of the grader's own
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
    short = trimmed(problem, step.name, text, exam.decimal)
    for spelt in (short, *unlabelled(problem, step, short)):
        with suppress(Illegible):
            typed = textbook_reading(problem, step, spelt)
            new = (
                found.verdict is Verdict.REVIEW
                or typed.sides != usual_readings(problem, step, short)[0][0].sides
            )
            if new and checker.reading(typed).outcome is Outcome.RIGHT:
                return CheckedFormula(Verdict.CORRECT)
    with suppress(Illegible):
        if slips and _follows(problem, step, short, tuple(slips.items())):
            return CheckedFormula(Verdict.FOLLOW_THROUGH, after=tuple(slips))
    return found


@lru_cache(maxsize=4096)
def _follows(problem: Problem, step: Step, text: str, slips: tuple[tuple[str, str], ...]) -> bool:
    from stepmark.grading.formulas.follow_through import (
        follows,  # It needs numpy, which most marking does without.
    )

    def equation(of: Step, typed: str) -> Expr:
        first, *others = equations_in(problem, of.name, textbook_reading(problem, of, typed))
        if others:
            raise Illegible(_OTHER_FORM)
        return first if positions(problem, first) else substitute(first, key_position(problem, of.name))

    own = {earlier: equation(problem.steps[earlier], typed) for earlier, typed in slips}
    return follows(shared_points(problem), step, equation(step, text), own)


def _as_spelt(
    exam: Exam, question: Question, step: Step, text: str, own: Mapping[str, Value]
) -> CheckedFormula:
    """The usual reading is marked. Another can send a formula to review, but never earns it anything."""
    problem = question.task.problem
    checker = _Checker(exam, question, step, own)
    try:
        (usual, *others), complete = usual_readings(
            problem, step, trimmed(problem, step.name, text, exam.decimal)
        )
        result = checker.reading(usual)
        if usual.unsure and result.outcome in (Outcome.FALSE, Outcome.EMPTY) and not result.mistake:
            raise Illegible("its symbols are not written as on the paper")
        if result.outcome is Outcome.FALSE and (not complete or any(map(checker.may_be_right, others))):
            raise Illegible("it can be read in more than one way")
    except Illegible as error:
        result = _Result(Outcome.DOUBT, reason=str(error))
    if result.outcome is Outcome.RIGHT:
        return CheckedFormula(Verdict.CORRECT)
    if is_result(step, text, exam.decimal):
        return CheckedFormula(Verdict.WRONG, Message.NOT_A_FORMULA)
    if result.outcome is Outcome.DOUBT:
        return CheckedFormula(Verdict.REVIEW, doubt=result.reason)
    if result.mistake:
        return CheckedFormula(Verdict.MISTAKE, mistake=result.mistake)
    empty = result.outcome is Outcome.EMPTY
    return CheckedFormula(Verdict.WRONG, Message.EMPTY_FORMULA if empty else Message.OTHER_FORMULA)


@lru_cache(maxsize=16384)
def _compare(points: Points, step_name: str, equation: Expr) -> _Result:
    step = points.problem.steps[step_name]
    if isinstance(step.method, Stated):
        # It needs numpy, which most marking does without.
        from stepmark.grading.formulas.statements import compare_statement

        return _Result(compare_statement(points, step, equation))
    return _Result(*compare_quantity(points, step, equation))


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
        links = [self.equation(each) for each in equations_in(self.problem, self.step.name, typed)]
        outcomes = {link.outcome: link for link in reversed(links)}
        if Outcome.RIGHT in outcomes and Outcome.FALSE in outcomes:
            return _Result(Outcome.DOUBT, reason="only a part of it agrees with the key")
        order = (Outcome.RIGHT, Outcome.DOUBT, Outcome.FALSE, Outcome.EMPTY)
        return next((outcomes[each] for each in order if each in outcomes), _Result(Outcome.EMPTY))

    def equation(self, equation: Expr) -> _Result:
        place = key_position(self.problem, self.step.name)
        if place and not positions(self.problem, equation) and place.keys() & set(equation.names):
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
