import json
import subprocess
import sys

import pytest

from command_line import run
from stepmark.commands.listing import list_exams, list_problems
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam

KETTLE = """
title: Kettle
topics: [energy, water]
constants: [g]
given:
  m: {example: 500 g, draw: 200 to 1500 step 10, label: Mass}
  T_1: {example: 20 degC, draw: 5 to 30 step 1}
  c: 4 kJ/(kg K)
  P: 2 kW
require: [m < 2 kg]
statement: "{{ m }} at {{ T_1 }}; {{ c }}; {{ P }}."
parts:
  a:
    ask: Find the heat needed to reach 100 °C.
    steps:
      Q: {solve: Q = m*c*(100 degC - T_1), unit: kJ}
  b:
    ask: Does it take under two minutes?
    steps:
      t: {solve: Q = P*t, unit: s}
      quick: {decide: t < 2 min}
"""


@pytest.fixture(autouse=True)
def kettle(put):
    put("templates/kettle.yaml", KETTLE)


def words(ran):
    assert ran.code == 0, ran.err
    return [" ".join(line.split()) for line in ran.out.splitlines()]


def values(*options):
    return [json.loads(line)["values"] for line in words(run("solve", "kettle", "--json", *options))]


def test_list_stars_your_own_files_and_puts_them_before_the_banks(put):
    put("rubrics/kettle.yaml", "a: {Q: {value: 2, formula: 0.5}}\nb: {t: 1}")
    put("quiz.yaml", "title: Quiz\nproblems: [{use: kettle, parts: [a]}, {use: kettle, points: 10}]")
    put("notes.yaml", "shopping: [milk]")
    lines = words(run("list"))
    assert lines[:2] == ["Problem Points Title Topics", "* kettle 3.5 Kettle energy, water"]
    assert lines[lines.index("Exam Points Title Problems") + 1] == "* quiz.yaml 12.5 Quiz kettle, kettle"
    assert any(line.startswith("heated_wall 7.5 ") for line in lines)
    assert not any("notes" in line for line in lines)


def test_list_counts_a_point_for_each_step_with_no_rubric():
    assert [each.points for each in list_problems() if each.own] == [3]


def test_list_shows_where_a_file_is_broken_and_goes_on(put):
    put("templates/bad.yaml", "title: Bad\nprats: 3")
    lines = words(run("list"))
    assert lines[1].startswith("* bad ? (has a fault at templates/bad.yaml:2;")
    assert lines[2].startswith("* kettle 3")


def test_list_gives_each_sample_paper_the_total_that_it_is_built_with():
    listed = {each.name: each.points for each in list_exams()}
    assert "final" in listed
    assert listed == pytest.approx({name: load_exam(name).points for name in listed})


@pytest.mark.parametrize("argument", ["--help", "list"])
def test_help_and_list_import_no_heavy_library(argument, monkeypatch, tmp_path):
    monkeypatch.setenv("STEPMARK_CACHE", str(tmp_path / "empty"))
    command = [sys.executable, "-X", "importtime", "-m", "stepmark", argument]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.split("|")[-1].strip().split(".")[0] for line in report.splitlines()}
    assert "typer" in imported
    assert not imported & {"sympy", "scipy", "pint", "numpy"}


def test_solve_prints_the_examples_givens_results_and_formulas():
    lines = words(run("solve", "kettle"))
    assert lines[:4] == ["kettle: Kettle", "", "Given", "m 500 g Mass"]
    assert lines[-3:] == ["Part b", "t 80 s t = Q/P", "quick yes whether t < 2 min"]


def test_json_holds_every_value_in_si_with_kelvin_and_booleans():
    (line,) = words(run("solve", "templates/kettle.yaml", "--json"))
    expected = {"g": 9.81, "m": 0.5, "T_1": 293.15, "c": 4000, "P": 2000, "Q": 160e3, "t": 80, "quick": True}
    assert json.loads(line) == {"problem": "kettle", "values": pytest.approx(expected)}
    assert '"quick": true' in line


def test_count_draws_the_versions_of_an_exam_with_that_seed(put):
    drawn = values("--seed", "7", "--count", 4)
    record = deal(load_exam(put("quiz.yaml", "title: Quiz\nseed: 7\nproblems: [kettle]")), versions=4)
    assert drawn == [dict(paper.questions[0].variant.values) for paper in record.papers]
    assert len({each["Q"] for each in drawn}) == 4
    assert values("--seed", "7") == drawn[:1] != values("--seed", "8")


def test_set_pins_a_given_in_any_unit_while_the_others_are_drawn():
    drawn = values("--count", 5, "--set", "T_1 = 122 degF", "--set", "P=1000 W")
    assert [each["t"] for each in drawn] == pytest.approx([each["m"] * 4000 * 50 / 1000 for each in drawn])
    assert len({each["m"] for each in drawn}) > 1


def test_an_example_that_breaks_a_requirement_is_solved_with_a_warning_apart_from_the_json():
    ran = run("solve", "kettle", "--json", "--set", "m=3 kg")
    assert json.loads(ran.out)["values"]["t"] == pytest.approx(480)
    assert ran.err.startswith("warning:") and "m < 2 kg" in ran.err


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["ketle"], "did you mean kettle?"),
        (["gone.yaml"], "gone.yaml: there is no such file"),
        (["kettle", "--set", "m"], "write NAME=VALUE"),
        (["kettle", "--set", "T1=3 degC"], "did you mean T_1?"),
        (["kettle", "--set", "m=3 s"], "set m:"),
        (["kettle", "--set", "P=1000"], "write its unit"),
        (["kettle", "--set", "Q=3 kJ"], "set Q:"),
        (["kettle", "--set", "m=1 kg", "--set", "m=2 kg"], "two values"),
        (["kettle", "--seed", "1", "--set", "m=3 kg"], "m < 2 kg"),
        (["kettle", "--count", "0"], "--count"),
    ],
)
def test_bad_input_to_solve_exits_with_2_and_prints_no_result(arguments, said):
    ran = run("solve", *arguments)
    assert (ran.code, ran.out) == (2, "")
    assert said in ran.err
