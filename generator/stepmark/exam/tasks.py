"""Sets a problem for an exam: which parts are printed, what the paper supplies, and what earns the points."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from stepmark.algebra.tree import Value
from stepmark.exam.model import Aspect, Item, Task
from stepmark.problem.model import Kind, Mistake, Problem, Step
from stepmark.problem.solving.methods import Method


def make_task(
    problem: Problem,
    key: str,
    parts: Collection[str],
    pinned: Mapping[str, Value],
    *,
    final: bool,
    judged: bool,
) -> Task:
    """With `final`, only what each part asks for has a box. Without `judged`, no item needs a person."""
    steps = [
        step
        for step in problem.steps.values()
        if step.part in parts and step.name not in pinned and (judged or step.kind is not Kind.JUDGED)
    ]
    marked = {step.part for step in steps if step.rubric.points}
    steps = [step for step in steps if step.part in marked]
    worked = {step.name for step in steps}
    needed = {need for step in steps for need in _inputs(problem, step)} | set(pinned)
    supplied = tuple(name for name in problem.steps if name in needed - worked)
    items = [item for step in steps for item in _items(step)]
    if final:
        items = _final_items(problem, items)
    kept = tuple(part for part in problem.parts if part in marked)
    return Task(problem, key, kept, pinned, supplied, tuple(steps), tuple(items))


def _inputs(problem: Problem, step: Step) -> list[str]:
    """The values and the equations without which a step cannot be worked."""
    return [*step.method.uses, *(need for need in step.needs if problem.steps[need].kind is Kind.FORMULA)]


def _items(step: Step) -> list[Item]:
    rubric = step.rubric
    if step.kind is Kind.JUDGED:
        return [Item(step.name, step, Aspect.JUDGED, rubric.points, rubric.criteria)] if rubric.points else []
    # A number with formula points alone still has a box, since a right value earns them.
    value = [Item(step.name, step, Aspect.VALUE, rubric.value)] if step.has_value and rubric.points else []
    return value + (
        [Item(f"{step.name}.formula", step, Aspect.FORMULA, rubric.formula)] if rubric.formula else []
    )


def _final_items(problem: Problem, items: list[Item]) -> list[Item]:
    """Move the points of unboxed steps to the boxed answer that each leads to."""
    boxed: dict[str, Item] = {}
    for name, part in problem.parts.items():
        own = [item for item in items if item.step.part == name and item.aspect is not Aspect.JUDGED]
        asked = [item for item in own if item.step.name in part.answers] or [
            item for item in own if item.step is own[-1].step
        ]
        for item in (*asked, *(item for item in own if item.step.rubric.shown)):
            boxed.setdefault(item.step.name, item)
    for item in items:
        step = item.step
        if item.aspect is Aspect.JUDGED or (step.name in boxed and boxed[step.name].name == item.name):
            continue
        near = [each.step.name for each in boxed.values() if each.step.part == step.part]
        leads_to = [
            name for name in (*near, *boxed) if name == step.name or step.name in problem.ancestors[name]
        ]
        # A step that leads nowhere, such as the choice of a method, goes with the last answer of its part.
        name = step.name if step.name in boxed else leads_to[0] if leads_to else near[-1]
        carries = boxed[name].carries + (step.name,) * (step.name not in (name, *boxed[name].carries))
        boxed[name] = replace(boxed[name], points=boxed[name].points + item.points, carries=carries)
    kept = {item.name: item for item in boxed.values()}
    return [kept.get(item.name, item) for item in items if item.name in kept or item.aspect is Aspect.JUDGED]


def kept_share(problem: Problem, item: Item, lost: Mapping[str, float]) -> float:
    """The share of an item's points that is left when each `lost` step keeps only a share of its own."""
    points = {name: problem.steps[name].rubric.points for name in (item.step.name, *item.carries)}
    return 1 - sum(points[name] * (1 - kept) for name, kept in lost.items()) / sum(points.values())


def skipped_by(problem: Problem, item: Item, made_in: str, wrong: Method) -> set[str]:
    """The unboxed steps whose points are in an item, but which a student with a wrong method never works."""

    def behind(name: str, mistaken: bool) -> set[str]:
        seen, todo = set[str](), [name]
        while todo:
            name = todo.pop()
            method = wrong if mistaken and name == made_in else problem.steps[name].method
            todo += (new := [used for used in method.uses if used in problem.steps and used not in seen])
            seen.update(new)
        return seen

    return (behind(item.step.name, False) - behind(item.step.name, True)).intersection(item.carries)


def mistake_points(problem: Problem, item: Item, mistake: Mistake) -> float:
    """What an answer earns that is one of its own step's known mistakes, all else being right."""
    if not item.carries or item.step.kind is not Kind.NUMBER:
        return item.points * mistake.credit
    lost = dict.fromkeys(skipped_by(problem, item, item.step.name, mistake.method), 0.0)
    return item.points * kept_share(problem, item, {**lost, item.step.name: mistake.credit})


def rescaled(task: Task, points: float) -> Task:
    """The task with its items in the same proportions, and another total."""
    factor = points / sum(item.points for item in task.items)

    def scale(item: Item) -> Item:
        criteria = tuple(replace(each, points=each.points * factor) for each in item.criteria)
        return replace(item, points=item.points * factor, criteria=criteria)

    return replace(task, items=tuple(map(scale, task.items)))
