import pytest

from marked_papers import Sitting
from small_problems import HEATER, PARTS, ROD, RUBRIC
from stepmark.exam.load import load_exam


@pytest.fixture
def sit(put):
    def load(template, rubric="", settings=""):
        put("templates/own.yaml", template)
        if rubric:
            put("rubrics/own.yaml", rubric)
        return Sitting(load_exam(put("exam.yaml", f"title: T\n{settings}\nproblems: [own]")))

    return load


@pytest.fixture
def heater(sit):
    def load(settings="", template=HEATER, **rubric):
        entries = RUBRIC | rubric
        lines = [
            f"{part}:" + "".join(f"\n  {n}: {entries[n]}" for n in names) for part, names in PARTS.items()
        ]
        return sit(template, "\n".join(lines), settings)

    return load


@pytest.fixture
def rod(sit):
    return lambda area=0, settings="": sit(ROD, f"a: {{A: {area}, m: 2, stress: 2, S: 2, cost: 2}}", settings)
