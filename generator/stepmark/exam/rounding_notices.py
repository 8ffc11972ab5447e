"""Tells the author of each step whose tolerance is tighter than the rounding that the paper allows."""

import math
from collections.abc import Iterator, Sequence

from stepmark.algebra.tree import Values
from stepmark.exam.model import Exam, Paper, Task
from stepmark.exam.rounding import FIGURES_ASKED, MOST_FIGURES, Conflict, boxed_steps, conflicts, degree_step
from stepmark.problem.model import Step
from stepmark.problem.presenting.working import shown
from stepmark.units import plain_number

# Of each problem, so that a large class takes no longer than this many students.
_MOST_VARIANTS = 300


def rounding_notices(exam: Exam, papers: Sequence[Paper]) -> Iterator[str]:
    """One notice for each step where rounding leaves the key's interval on any of these papers."""
    for task, keys in _keys(papers).items():
        found = _by_step(exam, task, keys, FIGURES_ASKED)
        needed = _figures_needed(exam, task, keys, set(found))
        for step in (step for step in task.steps if step.name in found):
            # The key's own rounding comes first, since no box for an earlier step would cure that.
            own = [each for each in found[step.name] if not each.rests_on]
            conflict = (own or found[step.name])[0]
            advice = _advice(exam, task, conflict, needed.get(step.name))
            yield f"{task.key}: step {step.name}: {_example(task, conflict)}. {advice}"


def _keys(papers: Sequence[Paper]) -> dict[Task, list[Values]]:
    """For each task, the solutions of its different variants."""
    keys: dict[Task, dict[object, Values]] = {}
    for question in (question for paper in papers for question in paper.questions):
        variants = keys.setdefault(question.task, {})
        if len(variants) < _MOST_VARIANTS:
            variants[tuple(question.given.items())] = question.variant.values
    return {task: list(variants.values()) for task, variants in keys.items()}


def _by_step(exam: Exam, task: Task, keys: list[Values], figures: int) -> dict[str, list[Conflict]]:
    boxed = boxed_steps(task)
    found: dict[str, list[Conflict]] = {}
    for key in keys:
        for conflict in conflicts(exam, task, key, boxed, figures):
            found.setdefault(conflict.step.name, []).append(conflict)
    return found


def _figures_needed(exam: Exam, task: Task, keys: list[Values], steps: set[str]) -> dict[str, int]:
    """The fewest figures that keep each step in its interval. A step for which none do is left out."""
    needed: dict[str, int] = {}
    for figures in range(FIGURES_ASKED + 1, MOST_FIGURES + 1):
        if needed.keys() == steps:
            break
        still_outside = _by_step(exam, task, keys, figures)
        for name in steps.difference(still_outside):
            needed.setdefault(name, figures)
    return needed


def _example(task: Task, conflict: Conflict) -> str:
    unit = conflict.step.unit
    written = shown(conflict.written, unit, exact=True).plain
    outside = f"where the key accepts {_interval(conflict)}"
    if not conflict.rests_on:
        return f"rounding the answer gives {written}, {outside}"
    earlier = ", ".join(
        f"{name} to {shown(value, task.problem.units[name], exact=True).plain}"
        for name, value in conflict.rests_on.items()
    )
    return f"rounding {earlier} gives {written}, {outside}"


def _interval(conflict: Conflict) -> str:
    """The key's interval. Its ends are rounded inwards, so that the example never seems to lie inside."""
    unit = conflict.step.unit
    if not conflict.width:
        return f"only {shown(conflict.key, unit).plain}"
    middle, width = unit.from_si(conflict.key), conflict.width / unit.scale
    size = 10.0 ** (math.floor(math.log10(width)) - 1)
    low = math.ceil((middle - width) / size - 1e-7) * size
    high = math.floor((middle + width) / size + 1e-7) * size
    return f"{plain_number(low)} to {plain_number(high)} {unit.plain}".strip()


def _advice(exam: Exam, task: Task, conflict: Conflict, figures: int | None) -> str:
    cures = ["widen the tolerance"]
    if conflict.rests_on:
        cures.append(f"give a box to {', '.join(conflict.rests_on)}")
    steps = [conflict.step, *(task.problem.steps[name] for name in conflict.rests_on)]
    if exam.asks_three_figures:
        if figures is not None:
            cures.append(f"ask for {_precision(steps, figures)} under words:")
        accepted = "The paper allows that rounding, so such an answer will be accepted"
        return f"{accepted}. To make the two agree, {', or '.join(cures)}"
    if figures is None:
        return f"No number of figures is enough for this tolerance; {', or '.join(cures)}"
    needs = f"The tolerance needs {_precision(steps, figures)}, so the paper must ask for them"
    return f"{needs}. If your words: do not, change them, or {', or '.join(cures)}"


def _precision(steps: Sequence[Step], figures: int) -> str:
    """What the paper has to ask for, in the words of its cover."""
    if any(step.unit.is_temperature for step in steps):
        return f"{figures} figures and temperatures to {plain_number(degree_step(figures))} of a degree"
    return f"{figures} figures"
