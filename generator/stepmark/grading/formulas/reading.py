"""Reads the text in one step's box as equations, before anything is compared or solved."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import combinations

from stepmark.algebra.tree import Expr, name, node, substitute
from stepmark.grading.formulas.bare_numbers import curve_of
from stepmark.grading.formulas.calculus import applied, check_size
from stepmark.grading.formulas.notation import MAX_LENGTH, Illegible, normalise
from stepmark.grading.formulas.parser import Typed, readings
from stepmark.grading.formulas.spellings import exact, stem
from stepmark.problem.model import Kind, Problem, Step
from stepmark.problem.solving.methods import Stated
from stepmark.units.typed import Number, read_answer

_LABEL = r"[^\W\d_][\u0300-\u036f']*(?:_?\(?[\w,]{1,8}\)?)?'*"


@lru_cache(maxsize=4096)
def trimmed(problem: Problem, step_name: str, text: str, decimal: str) -> str:
    """A number's formula without the result after it, and with its own symbol where that was shortened."""
    step = problem.steps[step_name]
    if step.kind is not Kind.NUMBER or len(text) > MAX_LENGTH or "=" not in text:
        return text
    *sides, last = re.split("[=≈]", text)
    if len(sides) > 1 and is_result(step, last, decimal):
        text = "=".join(sides)
    left, _, rest = text.partition("=")
    left = normalise(left)
    valued = (*problem.givens, *problem.constants, *problem.steps)
    if re.fullmatch(stem(step.tex), left) and not any(re.fullmatch(exact(problem, n), left) for n in valued):
        return f"{step.name} ={rest}"
    return text


def is_result(step: Step, text: str, decimal: str) -> bool:
    """Whether a text is one number, perhaps with its name and its unit."""
    if step.kind is not Kind.NUMBER:
        return bool(re.fullmatch(r"[-+]?[\d.,]+", text.strip()))
    read = read_answer(text, step.unit, decimal)
    return isinstance(read, Number) and read.value is not None and not re.search(r"\d\s*/\s*\d", text)


def usual_readings(
    problem: Problem, step: Step, text: str, within: str = ""
) -> tuple[tuple[Typed, ...], bool]:
    return readings(problem, text, isinstance(step.method, Stated) and bool(step.method.constants), within)


def textbook_reading(problem: Problem, step: Step, text: str) -> Typed:
    return usual_readings(problem, step, text, step.name)[0][0]


def unlabelled(problem: Problem, step: Step, text: str) -> list[str]:
    """A formula without the student's own name for its result, unless the paper has that symbol in it."""
    left, equals, right = text.partition("=")
    label = normalise(left)
    if step.kind is not Kind.NUMBER or not equals or "=" in right or not re.fullmatch(_LABEL, label):
        return []
    named = (step.name, *step.method.uses)
    return [] if any(re.fullmatch(exact(problem, n), label) for n in named) else [right]


def readings_in_turn(problem: Problem, step: Step, text: str, decimal: str) -> Iterator[Typed]:
    """A text as the paper spells it, as a textbook might, and without its own name for the result."""
    text = trimmed(problem, step.name, text, decimal)
    with suppress(Illegible):
        yield usual_readings(problem, step, text)[0][0]
    for spelt in (text, *unlabelled(problem, step, text)):
        with suppress(Illegible):
            yield textbook_reading(problem, step, spelt)


@lru_cache(maxsize=4096)
def equations_in(problem: Problem, step_name: str, typed: Typed) -> tuple[Expr, ...]:
    """Each pair of sides as an equation, with every function at its position."""
    step, sides = problem.steps[step_name], typed.sides
    # To say that something is to be differentiated is not to do it.
    if curve_of(problem, step) and not (sides := tuple(s for s in sides if not _is_undone(problem, s))):
        return ()
    if len(sides) == 1:
        subject = step.method.equation.args[0] if isinstance(step.method, Stated) else name(step.name)
        whole = subject.op == "name" or (subject.op == "apply" and not positions(problem, subject))
        if not whole or (subject.text in sides[0].names and sides[0].op not in ("name", "apply")):
            raise Illegible("it is not an equation")
        sides = (subject, *sides)
    check_size(node("=", *sides))
    if typed.position and any(part.op in ("apply", "diff") for part in typed.position[1].walk()):
        raise Illegible("its position cannot be read")
    sides = tuple(applied(side, problem.variables) for side in sides)
    position = dict([typed.position]) if typed.position else {}
    named = positions(problem, node("=", *sides))
    if not position and len(named) == 1 and key_position(problem, step_name):
        # In -k T'(L) = h (T - T_inf), the bare T is at L too.
        position = dict(named)
    return tuple(substitute(node("=", *pair), position) for pair in combinations(sides, 2))


def _is_undone(problem: Problem, side: Expr) -> bool:
    return any(part.op == "diff" and problem.variables.keys().isdisjoint(part.names) for part in side.walk())


def positions(problem: Problem, expr: Expr) -> set[tuple[str, Expr]]:
    """The fixed places at which a tree takes its functions, each with the coordinate's name."""
    calls = ((problem.variables[p.text], p.args[0]) for p in expr.walk() if p.op == "apply" and p.args)
    return {(variable, at) for variable, at in calls if variable not in at.names}


@lru_cache(maxsize=1024)
def key_position(problem: Problem, step_name: str) -> dict[str, Expr]:
    """The one place at which a boundary condition holds."""
    method = problem.steps[step_name].method
    found = positions(problem, method.equation) if isinstance(method, Stated) else set()
    return dict(found) if len(found) == 1 else {}
