"""Looks over many variants for tolerances that cannot work, and for ways to score without the work."""

import math
from collections.abc import Iterable, Iterator

from stepmark.algebra.functions import NoValue
from stepmark.checks.findings import Finding, Spread, in_rubric, percent
from stepmark.checks.sample import Sample, outcome
from stepmark.problem.model import Kind, Mistake, Step, Variant
from stepmark.problem.solving.methods import Cases, Decision, Solved
from stepmark.problem.solving.tolerance import fixed_width, miss, temperature_difference

# Shares of variants from which each coincidence is worth an author's attention.
_SHARED = 0.2
_EQUAL = 0.1
_HIDDEN_MISTAKE = 0.02


def check_tolerances(sample: Sample) -> Iterator[Finding]:
    """A percentage needs something to be a percentage of."""
    for step in sample.numbers:
        if fixed_width(step) is not None:
            continue
        keys = sample.keys(step)
        if step.unit.is_temperature:
            if temperature_difference(sample.problem, step, sample.variants[0].values) is None:
                yield Finding(
                    f"step {step.name}: its formula uses no other temperature, so its tolerance is "
                    "measured from absolute zero; in the rubric, name one under measured_from:, "
                    "or set a tolerance such as 0.5 K",
                    in_rubric(step),
                )
            continue
        noise = 1e-12 * max(map(abs, keys))
        if zeros := sum(abs(float(variant.values[step.name])) <= noise for variant in sample.distinct):
            width = f"0.01 {step.unit.text}".strip()
            yield Finding(
                f"step {step.name}: the key is zero in {sample.share(zeros)}, where a percentage allows "
                f"nothing; in the rubric, set an absolute tolerance, such as {width}",
                in_rubric(step),
            )


def advise_on_celsius(sample: Sample) -> Iterator[Finding]:
    """Without `difference: true`, a rise of 10 °C is put in as 283.15 K, and the dimensions balance."""
    problem, values = sample.problem, sample.variants[0].values
    for step in (step for step in sample.task.steps if isinstance(step.method, Solved)):
        for given in (problem.givens[name] for name in step.method.uses if name in problem.givens):
            if not (given.unit and given.unit.offset) or step.unit.is_temperature:
                continue
            try:
                doubled = step.method.compute({**values, given.name: 2 * float(values[given.name])})
                ratio = float(doubled) / float(values[step.name])
            except (NoValue, ZeroDivisionError):
                continue
            if math.isclose(ratio, 2) or math.isclose(ratio, 0.5):
                yield Finding(
                    f"step {step.name} is {'' if ratio > 1 else 'inversely '}proportional to {given.name}, "
                    f"which is put in as an absolute temperature; if {given.name} is a difference, "
                    "add difference: true",
                    given.place,
                    advice=True,
                )


def advise_on_copying(sample: Sample, spreads: Iterable[Spread]) -> Iterator[Finding]:
    for spread in spreads:
        if spread.shared is not None and spread.shared >= _SHARED:
            yield Finding(
                f"step {spread.step}: one student's answer passes on another's paper "
                f"{percent(spread.shared)} of the time; vary the givens that it depends on more widely",
                sample.problem.steps[spread.step].place,
                advice=True,
            )


def advise_on_equal_answers(sample: Sample) -> Iterator[Finding]:
    """Boxes that can be filled by copying a given or an earlier box."""
    problem = sample.problem
    others = [*(given.name for given in problem.givens.values() if not given.hidden), *sample.task.supplied]
    for step in sample.numbers:
        keys = [(each.values, sample.width(step, each)) for each in sample.distinct]
        kind = (step.unit.dimension, step.unit.is_temperature)
        for other in others:
            unit = problem.units.get(other)
            if unit is None or (unit.dimension, unit.is_temperature) != kind:
                continue
            if other in problem.steps and problem.steps[other].kind is not Kind.NUMBER:
                continue
            count = sum(
                abs(float(values[other]) - float(values[step.name])) <= width for values, width in keys
            )
            if count >= _EQUAL * len(keys):
                what = "the given" if other in sample.variants[0].given else "the answer"
                message = f"step {step.name} is within tolerance of {what} {other} in {sample.share(count)}"
                cure = "move its points, or keep the two apart under require:"
                yield Finding(f"{message}, so copying earns its points; {cure}", step.place, advice=True)
        others.append(step.name)


def advise_on_mistakes(sample: Sample) -> Iterator[Finding]:
    """Known mistakes that would be marked right, or that no student could make."""
    for step in sample.task.steps:
        for mistake in step.rubric.mistakes:
            passes = [_passes(sample, step, mistake, variant) for variant in sample.distinct]
            # A tempting option is rightly the answer in some variants.
            worrying = _HIDDEN_MISTAKE if step.kind is Kind.NUMBER else 1
            if all(each is None for each in passes):
                message = "this known mistake has no value in any variant; correct it or remove it"
            elif passes.count(True) >= worrying * len(passes):
                message = (
                    "the tolerance cannot tell this known mistake from the right answer in "
                    f"{sample.share(passes.count(True))}; tighten it, or keep the two apart under require:"
                )
            else:
                continue
            yield Finding(f"step {step.name}: {message}", mistake.place, advice=True)


def _passes(sample: Sample, step: Step, mistake: Mistake, variant: Variant) -> bool | None:
    try:
        wrong, key = mistake.method.compute(variant.values), variant.values[step.name]
    except NoValue:
        return None
    if step.kind is not Kind.NUMBER:
        return wrong == key
    return miss(step, float(wrong), float(key)) <= sample.width(step, variant)


def advise_on_decisions(sample: Sample) -> Iterator[Finding]:
    for step in (step for step in sample.boxed if isinstance(step.method, Decision | Cases)):
        first, *others = {variant.values[step.name] for variant in sample.variants}
        if not others:
            message = f"step {step.name} always comes out '{outcome(first)}'"
            yield Finding(f"{message}; widen the givens' ranges if it should vary", step.place, advice=True)
