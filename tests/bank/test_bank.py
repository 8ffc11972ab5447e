"""The bank against values that were worked out independently of any template."""

import json
import re
from itertools import combinations
from pathlib import Path

import pytest

from stepmark.exam.compose import question_content, question_key
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.problem.loading.library import BANK, Library
from stepmark.problem.loading.load import load_problem
from stepmark.problem.solving.variants import example

REFERENCE = json.loads((Path(__file__).parent / "reference-values.json").read_text())
POINTS = {
    "final": {
        "heated_wall": 7.5,
        "plasma_particle": 2.5,
        "nanowire_fin": 4.5,
        "nanowire_heat_sink": 5,
        "tube_bank": 10,
        "fouled_exchanger": 5,
    },
    "convection": dict.fromkeys(
        ["convection_concepts", "shell_and_tube", "windshield", "tankless_heater"], 25
    ),
    "homework": {"oil_heater_fouling": 10, "oil_cooler": 10},
    "radiation_and_fins": dict.fromkeys(
        ["nanowire_laser", "water_air_exchanger", "fuel_rod", "triangular_oven"], 30
    ),
    "transport": {
        "electric_heater": 15,
        "laplacian_identity": 5,
        "wire_coating": 20,
        "variable_k_pipe": 20,
        "ammonia_vent": 20,
        "bearing_quench": 11,
        "double_pipe_resistance": 9,
    },
    "other_subjects": dict.fromkeys(
        [
            *("overhanging_beam", "three_branch_circuit", "acid_ionisation", "survey_size"),
            *("loan_repayment", "tyre_pressure", "steam_cycle", "water_main_bore"),
        ],
        10,
    ),
}
# Worked examples as textbooks and other programs publish them, each in its step's unit.
PUBLISHED = {
    "overhanging_beam": {"R_B": 56, "R_D": 24, "M_C": 48, "x_0": 2.154},
    "three_branch_circuit": {"I_1": 0.2, "I_2": 0.3, "I_3": 0.5},
    "acid_ionisation": {"x": 0.00971, "pH": 2.01},
    "survey_size": {"n": 752},
    "loan_repayment": {"n": 180, "A": 1854.02},
    "tyre_pressure": {"m": 0.707, "p_2": 35.9},
    "steam_cycle": {"eta": 26.0},
    "water_main_bore": {"D": 1.85},
}
PROBLEMS = [name for paper in POINTS.values() for name in paper]


def test_the_bank_is_these_problems_and_papers_and_the_docs_list_them():
    bank, page = Library((BANK,)), (BANK / "docs/bank.md").read_text("utf-8")
    assert set(bank.problems()) == set(PROBLEMS)
    assert set(bank.exams()) == set(POINTS)
    for name, points in (item for paper in POINTS.values() for item in paper.items()):
        assert re.search(rf"^\| `{name}` \|.*\| {points:g} \|$", page, re.MULTILINE), name


@pytest.mark.parametrize("name", REFERENCE)
def test_the_worked_example_reproduces_the_reference(name):
    reference = REFERENCE[name]
    values = example(load_problem(name), {key: float(x) for key, x in reference["looked_up"].items()}).values
    for key, expected in (reference["given"] | reference["steps"]).items():
        assert values[key] == (
            expected if isinstance(expected, bool) else pytest.approx(expected, rel=1e-5, abs=0)
        ), key


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_worked_example_has_the_published_answers(name):
    variant = example(load_problem(name))
    found = {key: variant.problem.units[key].from_si(variant.values[key]) for key in PUBLISHED[name]}
    assert found == pytest.approx(PUBLISHED[name], rel=2e-3)
    assert variant.warnings == ()


@pytest.mark.parametrize(
    ("paper", "total"),
    [
        ("final", 34.5),
        ("convection", 100),
        ("homework", 20),
        ("radiation_and_fins", 120),
        ("transport", 100),
        ("other_subjects", 80),
    ],
)
def test_the_sample_papers_have_their_points(paper, total):
    exam = load_exam(paper)
    assert [(entry.name, entry.points) for entry in exam.entries] == list(POINTS[paper].items())
    assert exam.points == total


@pytest.mark.parametrize("name", PROBLEMS)
def test_any_parts_can_be_set_under_any_policy(name, put):
    problem = load_problem(name)
    subsets = [list(parts) for size in (1, 2) for parts in combinations(problem.parts, size)]
    entries = json.dumps([{"use": name, "parts": parts} for parts in subsets] + ["oil_cooler"])
    for policy in ("", "boxes: final", "judged: skip"):
        exam = load_exam(put("exam.yaml", f"title: T\nseed: 1\n{policy}\nproblems: {entries}"))
        for question in deal(exam).papers[0].questions[:-1]:
            task, sheet = question.task, question_content(exam, question)
            rubrics = [step.rubric for step in problem.steps.values() if step.part in task.parts]
            judged = sum(criterion.points for rubric in rubrics for criterion in rubric.criteria)
            expected = sum(rubric.points for rubric in rubrics) - judged * (policy == "judged: skip")
            assert sum(part.points for part in sheet.parts) == pytest.approx(expected)
            assert len(question_key(exam, question).parts) == len(sheet.parts)
            texts = [
                sheet.statement,
                *(t for part in sheet.parts for t in (*part.setup, *part.supplied, part.ask)),
            ]
            stated = " ".join(fill.plain for text in texts for fill in text.fills)
            worked = {step.name for step in task.steps}
            for used in {used for step in task.steps for used in step.method.uses} - worked:
                if isinstance(question.variant.values[used], float) and used in task.supplied:
                    assert f"{used} = " in stated
