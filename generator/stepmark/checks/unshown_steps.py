"""Finds the steps whose points an answer earns under `boxes: final`, though it hardly depends on them."""

from collections.abc import Iterator

from stepmark.checks.findings import Finding, in_rubric
from stepmark.checks.sample import Sample
from stepmark.exam.model import Item
from stepmark.exam.tasks import make_task
from stepmark.grading.implying import depends_on
from stepmark.grading.recompute import Target
from stepmark.problem.model import Kind, Step, Variant

_VARIANTS = 10


def advise_on_unshown_steps(sample: Sample) -> Iterator[Finding]:
    variants, problem = sample.distinct[:_VARIANTS], sample.problem
    task = sample.task
    final = make_task(problem, task.key, task.parts, task.pinned, final=True, judged=False)
    for item in (each for each in final.items if each.step.kind is Kind.NUMBER):
        for step in (problem.steps[name] for name in item.carries):
            if step.kind is not Kind.NUMBER or step.name not in problem.ancestors[item.step.name]:
                continue
            unshown = sum(not _shows(sample, item, step, variant) for variant in variants)
            if 2 * unshown > len(variants):
                yield Finding(
                    f"step {step.name}: under boxes: final its points go with {item.step.name}, which "
                    f"would be accepted even with a plainly wrong {step.name}; to give it a box, list it "
                    "under its part's answers:, or else move its points",
                    in_rubric(step),
                    advice=True,
                )


def _shows(sample: Sample, item: Item, step: Step, variant: Variant) -> bool:
    target = Target(variant.values[item.step.name], sample.width(item.step, variant))
    return depends_on(sample.problem, item.step, step.name, variant.values, target)
