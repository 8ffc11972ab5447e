"""Students with one error, on a problem small enough to work in the head.

I = 12/4 = 3 A, P = 3^2 x 4 = 36 W, E = 36 x 1000 = 36 kJ, c = 2000 J/(kg K), T = 20 + 36000/2000 = 38 degC.
"""

from random import Random

import pytest

from marked_papers import bank_sitting
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.simulation.copying import copied_script
from stepmark.simulation.flawed_students import boxes, slipped_scripts
from stepmark.simulation.one_error import Flaw, flawed_scripts

TEMPLATE = """
title: Heater
given: {V: 12 V, R: 4 ohm, t: 1000 s, m: 1 kg, T_0: 20 degC}
parts:
  a:
    ask: Find the temperature.
    answers: [T]
    steps:
      I: {solve: V = I*R, unit: A}
      P: {solve: P = I^2*R, unit: kW}
      E: {solve: E = P*t, unit: kJ}
      c: {lookup: syrup.c, at: T_0}
      T: {solve: E = m*c*(T - T_0), unit: degC}
"""
RUBRIC = """
a:
  I: 1
  P:
    value: 1
    formula: 0.5
    mistakes: [{solve: P = I*R, say: The current is squared., credit: 0.25}]
  E: 1
  T: 2
"""
RIGHT = {"I": "3", "P": "0.036", "E": "36", "T": "38"}


@pytest.fixture
def heater(put):
    put("templates/heater.yaml", TEMPLATE)
    put("rubrics/heater.yaml", RUBRIC)
    put("templates/tables/syrup.csv", "T [degC],c [J/(kg K)]\n20,2000\n40,3000\n")

    def scripts(kind, source, boxes="all", seed=1):
        exam = load_exam(put("exam.yaml", f"title: T\nboxes: {boxes}\nproblems: [heater]"))
        question = deal(exam, example=True, seed="1").papers[0].questions[0]
        every = flawed_scripts(exam, question, Random(seed))
        return [script for script in every if script.kind is kind and script.source == source]

    return scripts


def by_detail(scripts):
    return {script.detail: script for script in scripts}


def test_a_slip_in_a_given_costs_the_first_step_that_it_spoils(heater):
    script = by_detail(heater(Flaw.VALUE, "t"))["halved"]
    assert script.typed == {**RIGHT, "E": "18", "T": "29"}
    assert script.differing == {"t", "E", "T"}
    assert script.true_causes == {"given:t"}
    assert script.fair == (4.5, 4.5)
    assert set(script.counted) == {"I", "P", "P.formula", "E", "T"}


def test_a_slipped_value_is_in_the_working_but_not_in_its_box(heater):
    script = by_detail(heater(Flaw.VALUE, "P"))["doubled"]
    assert script.typed == {"I": "3", "P": "", "E": "72", "T": "56"}
    assert script.working == {"I": "3", "P": "0.072", "E": "72", "c": "2000", "T": "56"}
    assert script.fair == (4, 4.5)


@pytest.mark.parametrize("boxes", ["all", "final"])
def test_a_known_mistake_keeps_its_credit_whether_or_not_it_has_a_box(heater, boxes):
    (script,) = heater(Flaw.KNOWN, "P", boxes)
    assert script.typed["T"] == "26"
    assert script.true_causes == {"mistake:P", "formula:P"}
    assert script.fair == (4.25, 4.75)


def test_a_misread_table_without_points_is_charged_at_the_next_step(heater):
    (script,) = heater(Flaw.TABLE, "c")
    assert script.typed == {**RIGHT, "T": "32"}
    assert script.true_causes == {"table:c"}
    assert script.fair == (3.5, 3.5)


def test_a_changed_formula_that_equals_a_known_mistake_is_that_mistake_too(heater):
    scripts = [script for seed in range(4) for script in heater(Flaw.FORMULA, "P", seed=seed)]
    found = {(s.typed["P"] == "0.012", "mistake:P" in s.true_causes, s.fair) for s in scripts}
    assert found == {(True, True, (4.25, 4.75)), (False, False, (4, 4.5))}


def test_an_unboxed_step_that_a_changed_formula_leaves_out_is_skipped(heater):
    scripts = [script for seed in range(6) for script in heater(Flaw.FORMULA, "P", "final", seed)]
    script = next(script for script in scripts if script.working["P"] == "0.004")
    assert script.skipped == {"I"}
    assert script.fair == (3, 3.5)


def test_misplaced_numbers_cost_one_step_at_most(heater):
    scripts = by_detail(heater(Flaw.MISPLACED, "P"))
    exchanged, habit = scripts["exchanged with E"], scripts["in SI, as a habit"]
    assert exchanged.typed == {**RIGHT, "P": "36", "E": "0.036"}
    assert exchanged.true_causes == {"box:P", "box:E"}
    assert habit.typed == {**RIGHT, "P": "36", "E": "36000"}
    assert habit.true_causes == {"unit:P", "unit:E"}
    assert habit.fair == exchanged.fair == (4.5, 5.5)
    assert not habit.differing
    assert heater(Flaw.MISPLACED, "T")[0].typed["T"] == "311.2"


def test_an_assumed_value_and_the_steps_skipped_for_it_earn_nothing(heater):
    scripts = by_detail(heater(Flaw.ASSUMED, "E"))
    for script in scripts.values():
        assumed = float(script.working["E"].removeprefix("assume "))
        assert float(script.typed["T"]) == 20 + assumed / 2
        assert script.skipped == {"I", "P"}
        assert script.typed["I"] == script.typed["P"] == ""
        assert set(script.working) == {"E", "c", "T"}
        assert script.fair == (2, 2)
    assert scripts["bare"].typed["E"].isdigit()
    assert "assume" in scripts["declared"].typed["E"]
    assert scripts["blank"].typed["E"] == ""


def test_the_slips_in_values_are_those_of_the_same_stream():
    sitting = bank_sitting("steam_cycle")
    slipped = slipped_scripts(sitting.exam, sitting.question, Random(1))
    flawed = flawed_scripts(sitting.exam, sitting.question, Random(1))
    filled = [{n: text for n, text in s.typed.items() if text} for s in flawed if s.kind is Flaw.VALUE]
    assert filled == [script.typed for script in slipped]


def test_a_table_is_misread_in_every_column_at_that_place():
    sitting = bank_sitting("steam_cycle")
    scripts = flawed_scripts(sitting.exam, sitting.question, Random(1))
    assert {script.true_causes for script in scripts if script.kind is Flaw.TABLE} == {
        frozenset({"table:s_1", "table:h_1"}),
        frozenset({"table:s_f", "table:s_fg", "table:h_f", "table:h_fg", "table:v_f"}),
    }


def test_a_copier_has_the_neighbours_numbers():
    own, neighbour = bank_sitting("steam_cycle", "7"), bank_sitting("steam_cycle")
    typed = copied_script(own.exam, own.question, neighbour.question)
    assert list(typed) == [step.name for step in boxes(own.question)]
    # The textbook's cycle between 3 MPa, 350 degC and 75 kPa.
    assert (typed["x_2"], typed["h_2"], typed["eta"]) == ("0.886", "2400", "26")
