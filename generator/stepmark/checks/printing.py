"""Typesets worked examples, to find what TeX refuses and what runs past the margin."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from stepmark.algebra.tree import holds
from stepmark.checks.findings import Finding
from stepmark.checks.sample import Sample
from stepmark.errors import InputError, Place
from stepmark.exam.model import Exam, Paper, Question, Record, Task
from stepmark.problem.loading.library import Source
from stepmark.problem.loading.yamlfile import read_yaml
from stepmark.problem.model import Variant
from stepmark.problem.presenting.wording import Branch
from stepmark.problem.solving.variants import example
from stepmark.typeset import typeset_papers

_MOST_FORMS = 4
_WHERE = re.compile(r"(?s).*?: problem (?P<problem>.+?)(?:, (?P<kind>part|step) (?P<name>\w+))?(?=: | runs )")


def template_source(exam: Exam, task: Task) -> Source:
    return Source(task.problem.place.file, exam.sources[f"templates/{task.problem.name}.yaml"])


def other_forms(sample: Sample) -> list[Variant]:
    """Variants that between them show the text and the figures that the worked example does not."""
    problem = sample.problem
    figures = [*problem.figures, *(each for part in problem.parts.values() for each in part.figures)]
    figures += [each for step in problem.steps.values() for each in step.figures]
    texts = [problem.statement, *(text for part in problem.parts.values() for text in (part.setup, part.ask))]
    texts += [text for step in problem.steps.values() for text in (step.label, step.why)]
    branches = [piece for text in texts for piece in text.walk() if isinstance(piece, Branch)]
    conditions = [branch.condition for branch in branches if not branch.is_for_judged]
    conditions += [each.when for each in figures if each.when]

    def form(variant: Variant) -> set[tuple[int, bool]]:
        return {(n, holds(condition, variant.values)) for n, condition in enumerate(conditions)}

    seen = form(example(problem, sample.task.pinned, sample.task.supplied))
    variants: list[Variant] = []
    for variant in sample.distinct:
        if len(variants) < _MOST_FORMS and not form(variant) <= seen:
            seen |= form(variant)
            variants.append(variant)
    return variants


def check_printing(exam: Exam, engine: str | None, others: Sequence[Variant] = ()) -> Iterator[Finding]:
    """Typeset one paper and key: the example of every task, pools included, and then `others`."""
    tasks = [(index, task) for index, entry in enumerate(exam.entries) for task in entry.tasks]
    try:
        variants = [(index, task, example(task.problem, task.pinned, task.supplied)) for index, task in tasks]
        for warning in (warning for _, _, variant in variants for warning in variant.warnings):
            where, _, message = warning.partition(": these values ")
            file, _, line = where.rpartition(":")
            yield Finding(f"the example's values {message}", Place(file, int(line)), advice=True)
        variants += [(i, task, each) for each in others for i, task in tasks if task.problem is each.problem]
        questions = tuple(
            Question(number, index, task, variant.given, variant.orders)
            for number, (index, task, variant) in enumerate(variants, 1)
        )
        record = Record(exam, "check", (Paper("A", "A", None, "A", questions),), versions=1, example=True)
        with tempfile.TemporaryDirectory(prefix="stepmark-") as folder:
            typeset = typeset_papers(record, record.papers, Path(folder), engine=engine, jobs=1)
    except InputError as error:
        for fault in error.faults:
            yield Finding(fault.message, fault.place) if fault.place else _located(exam, fault.message)
        return
    for overfull in typeset.overfull:
        yield _located(exam, f"{overfull}; shorten it, or make the figure smaller")
    for notice in typeset.notices:
        yield Finding(notice, None, advice=True)


def _located(exam: Exam, message: str) -> Finding:
    """TeX's messages name a problem, and perhaps a part or a step. Find the line."""
    match = _WHERE.match(message)
    tasks = [task for entry in exam.entries for task in entry.tasks]
    task = next((task for task in tasks if match and task.problem.name == match["problem"]), None)
    if match is None or task is None:
        return Finding(message, exam.place)
    source, problem = template_source(exam, task), task.problem
    owner = (problem.parts if match["kind"] == "part" else problem.steps).get(match["name"] or "")
    line = (owner.place if owner else read_yaml(source).place("statement")).line
    if command := re.search(r"(\\\w+) is not a command", message):
        uses = [
            n
            for n, text in enumerate(source.text.split("\n"), 1)
            if re.search(re.escape(command[1]) + r"\b", text)
        ]
        line = min(uses, key=lambda n: abs(n - (line or 1)), default=line)
    return Finding(message.removeprefix(f"{source.file}: "), Place(source.file, line))
