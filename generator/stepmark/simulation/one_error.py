"""Students who make exactly one error, with the truth about it. They share no code with the grader.

One error costs one step, once: the first step with points that it moves outside the key's interval. If I, P
and E have a point each, a wrong P from which E is rightly worked earns 2 of the 3; an assumed P, with I
skipped, earns 1. `fair_points` has the whole rule.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from random import Random

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.exam.compose import key_accepts
from stepmark.exam.model import Exam, Question
from stepmark.problem.loading.values import rounded
from stepmark.problem.model import Kind, Step
from stepmark.problem.solving.methods import Fixed, Lookup, Method
from stepmark.problem.solving.tolerance import half_width, is_count
from stepmark.simulation.changed_formulas import changed_formulas
from stepmark.simulation.fair_points import counted_items, fair_points, fair_points_if_misplaced
from stepmark.simulation.flawed_students import GUESSED_KELVIN, boxes, differs, slipped_scripts, written
from stepmark.simulation.misplaced_numbers import misplacements
from stepmark.simulation.misread_tables import misread_tables
from stepmark.simulation.working import Working, spoiled_steps, steps_left_unused, work
from stepmark.units import plain_number

_FORMULAS_FOR_A_STEP = 3
_TRIES_AT_ASSUMING = 20
_DIFFERING_SHARE = 0.005


class Flaw(StrEnum):
    """The kind of a script's one error."""

    VALUE = "value"  # a given or a worked value halved, doubled, miscopied or unconverted
    KNOWN = "known"  # one of the rubric's known mistakes
    TABLE = "table"  # a table read at another row
    FORMULA = "formula"  # one step worked with a changed formula
    MISPLACED = "misplaced"  # right numbers, in each other's boxes or in another unit
    ASSUMED = "assumed"  # a round number in place of a value that the student could not find


@dataclass(frozen=True)
class Flawed:
    """A script with one error, which moves at least one boxed answer outside the key's interval."""

    kind: Flaw
    detail: str
    source: str  # the given or the step in which the error was made; of several, the first
    typed: Mapping[str, str]  # by step, for every value box; "" where it is left empty
    working: Mapping[str, str]  # each number that was worked out or assumed, and a given that was mistaken
    skipped: frozenset[str]  # the steps that were never done
    # The givens and steps over 0.5 % from the key in SI. One that is nearer, as a temperature may be, is
    # here too if it is the value that was slipped, or if the error moves it outside its interval.
    differing: frozenset[str]
    spoiled: str  # the first step with points that the error moves outside its interval, if there is one
    true_causes: frozenset[str]  # each as `KIND:NAME`, such as `formula:P`
    fair: tuple[float, float]  # the least and the most points that a fair examiner gives
    counted: tuple[str, ...]  # the items that `fair` is a sum over


def flawed_scripts(exam: Exam, question: Question, random: Random) -> Iterator[Flawed]:
    """Scripts of every kind. Those of `slipped_scripts` come first, as it gives them for the same stream."""
    yield from _slipped_values(exam, question, random)
    yield from _known_mistakes(exam, question, random)
    yield from _misread_tables(exam, question, random)
    yield from _changed_formulas(exam, question, random)
    yield from _misplaced_numbers(exam, question, random)
    yield from _assumed_values(exam, question, random)


def _slipped_values(exam: Exam, question: Question, random: Random) -> Iterator[Flawed]:
    for slipped in slipped_scripts(exam, question, random):
        source = slipped.source
        cause = f"value:{source}" if source in question.task.worked else f"given:{source}"
        working = Working(slipped.values, slipped=source)
        yield _script(exam, question, working, Flaw.VALUE, str(slipped.error), source, {cause}, {source: ""})


def _known_mistakes(exam: Exam, question: Question, random: Random) -> Iterator[Flawed]:
    for step in question.task.steps:
        for index, mistake in enumerate(step.rubric.mistakes, 1):
            if mistake.follows or not step.has_value:
                continue
            working = _with_method(exam, question, step, mistake.method, random)
            if working is None:
                continue
            working = replace(working, credit=mistake.credit)
            is_lookup = isinstance(mistake.method, Lookup) or isinstance(step.method, Lookup)
            causes = {f"mistake:{step.name}", f"table:{step.name}" if is_lookup else f"formula:{step.name}"}
            yield _script(exam, question, working, Flaw.KNOWN, f"mistake {index}", step.name, causes, {})


def _misread_tables(exam: Exam, question: Question, random: Random) -> Iterator[Flawed]:
    key = question.variant.values
    for detail, methods in misread_tables(question, random):
        # A column may hold the same number in both rows, and then nothing was misread in it.
        changed = {name: each for name, each in methods.items() if not _gives(question, each, key[name])}
        if working := _attempt(exam, question, changed, (), random):
            causes = {f"table:{name}" for name in changed}
            yield _script(exam, question, working, Flaw.TABLE, detail, next(iter(changed)), causes, {})


def _changed_formulas(exam: Exam, question: Question, random: Random) -> Iterator[Flawed]:
    for step in question.task.steps:
        results: list[Value] = []
        for detail, method in changed_formulas(question, step, random):
            value = _result(question, method)
            if value is None or _is_accepted_method(exam, question, step, float(value)):
                continue
            if any(_gives(question, method, earlier) for earlier in results):
                continue
            working = _with_method(exam, question, step, method, random)
            if working is None:
                continue
            causes = {f"formula:{step.name}"}
            if known := [each for each in step.rubric.mistakes if _gives(question, each.method, value)]:
                causes.add(f"mistake:{step.name}")
                working = replace(working, credit=known[0].credit)
            yield _script(exam, question, working, Flaw.FORMULA, detail, step.name, causes, {})
            results.append(value)
            if len(results) == _FORMULAS_FOR_A_STEP:
                break


def _misplaced_numbers(exam: Exam, question: Question, random: Random) -> Iterator[Flawed]:
    steps = question.task.problem.steps
    exact = question.variant.values
    from_rounded = work(question, {}, (), rounds=True)
    # Where rounding alone moves an answer, it would be a second error.
    if from_rounded is None or any(differs(exam, question, s, from_rounded[s.name]) for s in boxes(question)):
        from_rounded = dict(exact)
    for pair in zip(misplacements(question, exact), misplacements(question, from_rounded), strict=True):
        misplaced, values = random.choice(list(zip(pair, (exact, from_rounded), strict=True)))
        numbers = misplaced.numbers
        if all(key_accepts(exam, question, steps[n], steps[n].unit.to_si(x)) for n, x in numbers.items()):
            continue
        texts = {name: plain_number(number, decimal=exam.decimal) for name, number in numbers.items()}
        causes = {f"{misplaced.cause}:{name}" for name in numbers}
        first = next(iter(numbers))
        script = _script(
            exam, question, Working(values), Flaw.MISPLACED, misplaced.detail, first, causes, texts
        )
        yield replace(script, fair=fair_points_if_misplaced(exam, question, numbers))


def _assumed_values(exam: Exam, question: Question, random: Random) -> Iterator[Flawed]:
    task = question.task
    used = {name for step in task.steps if step.has_value for name in step.method.uses}
    # What the question asks for is worth doing for its own sake.
    asked = {name for part in task.problem.parts.values() for name in part.answers}
    asked.update(step.name for step in task.steps if step.rubric.shown)
    for step in task.steps:
        if step.kind is not Kind.NUMBER or step.name not in used:
            continue
        skipped = steps_left_unused(task, step, (), asked)
        forms = {"not in a box": ""}
        if step in boxes(question):
            forms = {"bare": "{}", "declared": random.choice(("assume {}", "{} (assumed)")), "blank": ""}
        for detail, form in forms.items():
            value = _round_number(exam, question, step, random)
            if value is None:
                continue
            working = _attempt(exam, question, {step.name: Fixed(value)}, skipped, random, own_box=bool(form))
            if working is None:
                continue
            working = replace(working, assumed=step.name)
            texts = {step.name: form.format(written(exam, question, step, value))}
            causes = {f"value:{step.name}"}
            yield _script(exam, question, working, Flaw.ASSUMED, detail, step.name, causes, texts)


def _round_number(exam: Exam, question: Question, step: Step, random: Random) -> float | None:
    """A wrong value of one or two figures, within about a factor of two or 20 K; None if none is found."""
    right = float(question.variant.values[step.name])
    for _ in range(_TRIES_AT_ASSUMING):
        if step.unit.is_temperature:
            value = right + random.uniform(-GUESSED_KELVIN, GUESSED_KELVIN)
        else:
            value = right * 2 ** random.uniform(-1, 1)
        value = rounded(value, step.unit, random.choice((1, 2)))
        if is_count(step):
            value = rounded(value, step.unit, 2, 1.0)
        if step.unit.is_temperature and abs(value - right) > GUESSED_KELVIN:
            continue
        if differs(exam, question, step, value):
            return value
    return None


def _result(question: Question, method: Method) -> Value | None:
    """What a method gives from the key's values."""
    try:
        return method.compute(question.variant.values)
    except NoValue:
        return None


def _gives(question: Question, method: Method, value: Value) -> bool:
    result = _result(question, method)
    return result is not None and math.isclose(float(result), float(value), rel_tol=1e-6)


def _is_accepted_method(exam: Exam, question: Question, step: Step, value: float) -> bool:
    """Whether a changed formula comes to the right one, or to a second method that the rubric accepts."""
    if _gives(question, step.method, value):
        return True
    problem, key = question.task.problem, question.variant.values
    for alternative in step.rubric.also:
        result = _result(question, alternative.method)
        if result is None:
            continue
        if abs(value - float(result)) <= half_width(
            problem, step, float(result), key, exam.marking.tolerance
        ):
            return True
    return False


def _with_method(
    exam: Exam, question: Question, step: Step, method: Method, random: Random
) -> Working | None:
    """The working with one wrong method. A student never works an unboxed step that it has no use for."""
    with_items = {item.step.name for item in question.task.items}
    choices_and_equations = [name for name in step.needs if name not in step.method.uses]
    reads = (*method.uses, *choices_and_equations) if step.kind is Kind.NUMBER else step.needs
    skipped = steps_left_unused(question.task, step, reads, with_items)
    working = _attempt(exam, question, {step.name: method}, skipped, random)
    return None if working is None else replace(working, wrong_formula=step.name)


def _attempt(
    exam: Exam,
    question: Question,
    changed: Mapping[str, Method],
    skipped: Collection[str],
    random: Random,
    *,
    own_box: bool = True,
) -> Working | None:
    """The working, if the error shows in a box. Without `own_box`, a changed step's box is left empty.

    Half the students go on from rounded values. The error must show without that rounding too.
    """
    filled = {step.name for step in boxes(question) if own_box or step.name not in changed}

    def shown(*, rounds: bool) -> Working | None:
        values = work(question, changed, skipped, rounds=rounds)
        if values is None:
            return None
        working = Working(values, changed=changed, skipped=frozenset(skipped))
        return working if any(s.name in filled for s in spoiled_steps(exam, question, working)) else None

    exact = shown(rounds=False)
    if exact is not None and random.random() < 0.5:
        return shown(rounds=True)
    return exact


def _script(
    exam: Exam,
    question: Question,
    working: Working,
    kind: Flaw,
    detail: str,
    source: str,
    causes: Collection[str],
    texts: Mapping[str, str],
) -> Flawed:
    """Each box holds the working's value, but for those whose `texts` are given."""
    typed = {}
    for step in boxes(question):
        if step.name in texts:
            typed[step.name] = texts[step.name]
        elif step.name in working.skipped:
            typed[step.name] = ""
        else:
            typed[step.name] = written(exam, question, step, working.values[step.name])
    return Flawed(
        kind=kind,
        detail=detail,
        source=source,
        typed=typed,
        working=_numbers_on_the_page(exam, question, working),
        skipped=working.skipped,
        differing=_differing(exam, question, working),
        spoiled=next((s.name for s in spoiled_steps(exam, question, working) if s.rubric.points), ""),
        true_causes=frozenset(causes),
        fair=fair_points(exam, question, working, [name for name, text in typed.items() if not text]),
        counted=tuple(item.name for item in counted_items(question)),
    )


def _numbers_on_the_page(exam: Exam, question: Question, working: Working) -> dict[str, str]:
    numbers = {}
    if working.slipped and working.slipped not in question.task.worked:
        taken = question.task.problem.units[working.slipped].from_si(float(working.values[working.slipped]))
        numbers[working.slipped] = plain_number(taken, 6, decimal=exam.decimal, zeros=False)
    for step in question.task.steps:
        if step.kind is not Kind.NUMBER or step.name in working.skipped:
            continue
        value = float(working.values[step.name])
        if step.name == working.assumed:
            numbers[step.name] = f"assume {written(exam, question, step, value)}"
        else:
            figures = None if is_count(step) else 4
            numbers[step.name] = plain_number(
                step.unit.from_si(value), figures, decimal=exam.decimal, zeros=False
            )
    return numbers


def _differing(exam: Exam, question: Question, working: Working) -> frozenset[str]:
    names = {step.name for step in spoiled_steps(exam, question, working)}
    if working.slipped:
        names.add(working.slipped)
    for name, value in working.values.items():
        right = question.variant.values[name]
        if isinstance(right, bool | str):
            if value != right:
                names.add(name)
        elif abs(float(value) - right) > _DIFFERING_SHARE * abs(right):
            names.add(name)
    return frozenset(names)
