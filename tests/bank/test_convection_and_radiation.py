"""The convection and radiation papers' problems, answered in the ways that students answer them."""

import json

import pytest

from stepmark.errors import InputError
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.grading import grade_question
from stepmark.problem.loading.library import BANK
from stepmark.students import Answer

# m = 10,000 per metre and mL/2 = 1, so the centre is 5 tanh(1) = 3.81 K above the sinks, and not 5 K.
SHORT_WIRE = {"use": "nanowire_laser", "set": {"h": "5 W/(m^2 K)"}}


@pytest.fixture
def verdicts(put):
    def grade(entry, typed):
        exam = load_exam(put("exam.yaml", json.dumps({"title": "T", "problems": [entry]})))
        question = deal(exam, example=True).papers[0].questions[0]
        marks = grade_question(exam, question, {f"1.{item}": Answer(text) for item, text in typed.items()})
        found = {mark.item.name: mark.verdict for mark in marks.marks}
        return [found[item] for item in typed]

    return grade


@pytest.mark.parametrize(
    ("entry", "typed"),
    [
        ("shell_and_tube", {"F": "0.87", "L": "36.6"}),
        ("water_air_exchanger", {"NTU": "2.1", "A": "157.5", "L": "2005"}),
        ("fuel_rod", {"F_rod": "0.738", "eps": "0.357", "F_wall": "0", "alpha": "0.8"}),
        (SHORT_WIRE, {"infinite_fin": "no", "T_b": "303.8"}),
    ],
)
def test_readings_from_the_data_sheet_are_accepted(verdicts, entry, typed):
    assert set(verdicts(entry, typed)) == {"correct"}


@pytest.mark.parametrize(
    ("entry", "typed"),
    [
        ("shell_and_tube", {"Re": "220700", "Nu": "737"}),  # all the water in one tube
        ("windshield", {"Re": "7.55e6", "Nu": "8540"}),  # km/h as m/s
        ("fuel_rod", {"alpha": "0.357"}),  # the emissivity
        ("triangular_oven", {"R_total": "1.472", "T_heater": "229.8"}),  # a resistance among conductances
        ("nanowire_laser", {"Q_x": "2", "k": "2", "T_b": "302.24"}),  # all the power to one half
    ],
)
def test_a_typical_slip_is_named_and_costs_once(verdicts, entry, typed):
    assert verdicts(entry, typed) == ["mistake"] + ["follow_through"] * (len(typed) - 1)


@pytest.mark.parametrize(
    ("decision", "expected"), [("yes", ["wrong", "follow_through"]), ("no", ["correct", "mistake"])]
)
def test_a_method_that_follows_a_wrong_decision_is_not_charged_again(verdicts, decision, expected):
    assert verdicts(SHORT_WIRE, {"infinite_fin": decision, "T_b": "305"}) == expected


def test_a_mistake_can_follow_only_yes_or_no_of_a_decision(verdicts, put):
    rubric = (BANK / "rubrics/nanowire_laser.yaml").read_text("utf-8")
    put("templates/nanowire_laser.yaml", (BANK / "templates/nanowire_laser.yaml").read_text("utf-8"))
    put("rubrics/nanowire_laser.yaml", rubric.replace("infinite_fin: yes", "infinite_fin: maybe"))
    with pytest.raises(InputError, match="write yes or no"):
        verdicts("nanowire_laser", {})
