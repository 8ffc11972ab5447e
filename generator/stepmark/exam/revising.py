"""Compares an exam with the one that was issued, and carries issued papers over to a corrected one."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from stepmark.errors import Fault, InputError
from stepmark.exam.load import EXAM_FILE
from stepmark.exam.model import Exam, Question, Record, Task
from stepmark.problem.loading.library import Source
from stepmark.problem.loading.yamlfile import read_yaml
from stepmark.problem.model import Given, Problem
from stepmark.problem.presenting.wording import Wording
from stepmark.problem.solving.tables import Table

_CURE = "undo this change, or build a new exam"


def _content(key: str, data: bytes | None) -> object:
    """What a file says, whatever its comments, its encoding and its line ends."""
    if data is None or not (".yaml" in key or key.endswith((".csv", ".tikz"))):
        return data
    source = Source(key, data)
    return json.dumps(read_yaml(source).data) if ".yaml" in key else source.text


def changed_sources(before: Exam, after: Exam) -> list[str]:
    """The files that differ in what they say."""
    keys = sorted({*before.sources, *after.sources})
    changed = [k for k in keys if _content(k, before.sources.get(k)) != _content(k, after.sources.get(k))]
    return list(dict.fromkeys(after.place.file if k == EXAM_FILE else k.partition("#")[0] for k in changed))


def _tasks(exam: Exam) -> dict[str, Task]:
    return {task.key: task for entry in exam.entries for task in entry.tasks}


def revised(record: Record, exam: Exam, printed: Exam) -> tuple[Record, list[str]]:
    """The record's papers under a corrected exam, with notices. `printed` is the exam as it was first issued.

    Raises InputError if the correction would need papers other than those that the students had.
    """
    faults = [Fault(f"{trouble}; {_CURE}", exam.place) for trouble in _exam_troubles(printed, exam)]
    # Scans are aligned by marks whose places follow from the paper's size.
    if exam.paper != record.exam.paper and any(paper.printed for paper in record.papers):
        faults.append(Fault(f"paper: differs from what the papers were printed on; {_CURE}", exam.place))
    before, after = _tasks(printed), _tasks(exam)
    for key in before if not faults else ():
        faults += _task_faults(before[key], after[key], record.example)
    if faults:
        raise InputError(faults)
    notices = [notice for key in before for notice in _task_notices(before[key], after[key])]
    if _scoring(exam) not in (_scoring(printed), _scoring(record.exam)):
        notices.append(
            f"best: or bonus: has changed, and the exam is now out of {exam.points:g}; "
            f"the covers keep the old wording, and say {printed.points:g}"
        )

    def carried(question: Question) -> Question:
        return replace(question, task=after[question.task.key])

    papers = tuple(replace(paper, questions=tuple(map(carried, paper.questions))) for paper in record.papers)
    # Solving every paper now refuses a correction that has no result for one of them.
    broken = Counter(
        warning for p in papers for question in p.questions for warning in question.variant.warnings
    )
    notices += [f"{warning}, on {times} of {len(papers)} papers" for warning, times in broken.items()]
    return replace(record, exam=exam, papers=papers, revision=record.revision + 1), notices


def _scoring(exam: Exam) -> object:
    return exam.choice, [entry.bonus for entry in exam.entries]


def _exam_troubles(before: Exam, after: Exam) -> Iterator[str]:
    if [entry.name for entry in before.entries] != [entry.name for entry in after.entries]:
        yield "the problems, or their order, differ from those on the papers"
    for setting in ("seed", "shuffle", "decimal"):
        if getattr(before, setting) != getattr(after, setting):
            yield f"{setting}: differs from what the papers were printed with"


def _drawn(given: Given, example: bool) -> object:
    """All that decides a given's printed value."""
    fixed = example or not (given.choices or given.derive)
    rounding = (given.derive, given.round_to, given.figures)
    return given.unit, given.choices, given.rows, rounding, given.hidden, fixed and given.example


def _cells(table: Table) -> object:
    return table.key.values, table.ends and table.ends.values, {n: c.values for n, c in table.columns.items()}


def _task_faults(before: Task, after: Task, example: bool) -> Iterator[Fault]:
    old, new = before.problem, after.problem
    for name in {**old.givens, **new.givens}:
        if name not in old.givens or name not in new.givens:
            state = "is not on the papers" if name in new.givens else "is on the papers, but no longer here"
            yield Fault(
                f"the given {name} {state}; {_CURE}",
                new.givens[name].place if name in new.givens else new.place,
            )
        elif _drawn(old.givens[name], example) != _drawn(new.givens[name], example):
            yield Fault(
                f"the given {name} would differ from the one on the papers; {_CURE}", new.givens[name].place
            )
    stated = {name: each.value for name, each in old.constants.items()}
    changed = [name for name, each in new.constants.items() if stated.get(name, each.value) != each.value]
    changed += [
        name for name, table in new.tables.items() if _cells(old.tables.get(name, table)) != _cells(table)
    ]
    for name in changed:
        yield Fault(f"{name} would differ from the data sheet that was printed; {_CURE}", new.place)
    if before.pinned != after.pinned or not set(after.supplied) <= set(before.supplied):
        yield Fault(f"the papers would have to state other values than they did; {_CURE}", new.place)
    boxed = {item.step.name for item in before.items}
    for step in new.steps.values():
        was = old.steps.get(step.name)
        if step.options and (was is None or (was.kind, set(was.options)) != (step.kind, set(step.options))):
            yield Fault(f"the options of {step.name} differ from those on the papers; {_CURE}", step.place)
        elif any(item.step is step for item in after.items):
            if was is None or step.name not in boxed:
                yield Fault(
                    f"{step.name} would earn points, but the papers have no box for it; {_CURE}", step.place
                )
            elif (was.kind, was.unit.plain) != (step.kind, step.unit.plain):
                yield Fault(
                    f"the box for {step.name} asked for another unit or kind of answer; {_CURE}", step.place
                )


def _wording(problem: Problem) -> list[Wording]:
    return [problem.statement, *(text for part in problem.parts.values() for text in (part.setup, part.ask))]


def _task_notices(before: Task, after: Task) -> Iterator[str]:
    if _wording(before.problem) != _wording(after.problem):
        yield f"{after.key}: the wording has changed, but the papers keep the old"
    if before.points != after.points:
        yield f"{after.key} is now marked out of {after.points:g}; the papers say {before.points:g}"
