"""Solves a problem for its worked example or for drawn variants, and writes the working as text."""

import json
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import Value, Values
from stepmark.errors import InputError
from stepmark.exam.deal import version_name
from stepmark.problem.loading.load import load_problem
from stepmark.problem.model import Kind, Problem, Step, Variant
from stepmark.problem.presenting.working import shown
from stepmark.problem.solving.methods import Bracketed, Cases, Decision, Lookup, Solved, Stated, laws_of
from stepmark.problem.solving.variants import draw, example, read_pins
from stepmark.text.columns import aligned

DEFAULT_SEED = "0"


def read_settings(settings: Iterable[str]) -> dict[str, str]:
    """Split each `NAME=VALUE`."""
    texts: dict[str, str] = {}
    for setting in settings:
        name, _, text = (piece.strip() for piece in setting.partition("="))
        if not name or not text:
            raise InputError(f"--set {setting}: write NAME=VALUE, as in --set 'L=150 mm'")
        if texts.setdefault(name, text) != text:
            raise InputError(f"--set gives {name} two values; keep one")
    return texts


def solve_variants(
    problem: str | Path,
    *,
    seed: str | None = None,
    count: int | None = None,
    settings: Mapping[str, str] | None = None,
) -> Iterator[Variant]:
    """The worked example; or with a seed or a count, the variants of versions A, B, ... under that seed."""
    loaded = load_problem(problem)
    pinned = read_pins(loaded, settings or {})
    if seed is None and count is None:
        yield example(loaded, pinned)
        return
    for index in range(count or 1):
        yield draw(loaded, version_stream(loaded, seed or DEFAULT_SEED, index), pinned)


def version_stream(problem: Problem, seed: str, index: int) -> str:
    """The random stream from which an exam with this seed draws the problem for a version."""
    return f"{seed}\x1fversion {version_name(index)}\x1f{problem.name}"


def as_json(variant: Variant) -> str:
    """One line: every value by name, with numbers in SI."""
    return json.dumps({"problem": variant.problem.name, "values": dict(variant.values)})


def as_table(variant: Variant) -> str:
    """The givens, then each step's result and formula."""
    problem, values = variant.problem, variant.values
    rows: list[tuple[str, ...] | str] = [f"{problem.name}: {problem.title}", "", "Given"]
    notes = {name: "(hidden)" if given.hidden else given.label for name, given in problem.givens.items()}
    notes |= {name: constant.label for name, constant in problem.constants.items()}
    rows += [
        (f"  {name}", _value(problem, name, values[name], exact=True), note) for name, note in notes.items()
    ]
    for part in problem.parts.values():
        rows += ["", f"Part {part.name}"]
        for step in (problem.steps[name] for name in part.steps):
            pinned = step.name in variant.given
            result = _value(problem, step.name, values[step.name], exact=pinned) if step.has_value else ""
            rows.append((f"  {step.name}", result, "(set)" if pinned else _formula(step, values)))
    return aligned(rows)


def _value(problem: Problem, name: str, value: Value, *, exact: bool) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else shown(value, problem.units[name], exact=exact).plain


def _formula(step: Step, values: Values) -> str:
    match step.method:
        case Solved() as solved:
            branch, root = solved.branch(values)
            return f"{step.name} = {to_text(branch.roots[root])}"
        case Bracketed(low=low, high=high):
            laws = "; ".join(map(to_text, laws_of(step.method)))
            return f"{laws}, solved between {to_text(low)} and {to_text(high)}"
        case Lookup(table=table, column=column, places=places):
            return f"{step.name} = {table.name}.{column}({', '.join(map(to_text, places))})"
        case Decision(condition=condition):
            return f"whether {to_text(condition)}"
        case Cases(conditions=conditions):
            return f"because {to_text(conditions[values[step.name]])}"
        case Stated(equation=equation):
            return to_text(equation)
    return "(marked by a person)" if step.kind is Kind.JUDGED else ""
