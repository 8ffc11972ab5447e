import pytest

from marked_papers import Sitting
from stepmark.exam.load import load_exam


@pytest.fixture
def sit(put):
    """Sets a problem of one part, whose statement prints every given."""

    def load(given, *steps, rubric="", more="", exam=""):
        lines = "".join(f"\n      {step}" for step in steps)
        put(
            "templates/p.yaml",
            f"title: P\ngiven: {given}\n{more}\nparts:\n  a:\n    ask: Go.\n    steps:{lines}",
        )
        if rubric:
            put("rubrics/p.yaml", f"a: {rubric}")
        return Sitting(load_exam(put("exam.yaml", f"title: T\n{exam}\nproblems: [p]")))

    return load


@pytest.fixture
def solved(sit):
    """Such a problem's results, each in its own unit."""

    def values(*arguments, **options):
        variant = sit(*arguments, **options).question.variant
        steps = variant.problem.steps.values()
        return {step.name: step.unit.from_si(variant.values[step.name]) for step in steps if step.has_value}

    return values
