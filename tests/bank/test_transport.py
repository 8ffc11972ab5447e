"""The transport paper's problems, answered in the ways that students answer them."""

import pytest

from stepmark.exam.compose import question_key
from stepmark.exam.deal import deal
from stepmark.exam.load import exam_of
from stepmark.grading import grade_question
from stepmark.students import Answer


def example(name):
    exam = exam_of(name)
    return exam, deal(exam, example=True).papers[0].questions[0]


def verdicts(name, typed):
    marks = grade_question(*example(name), {f"1.{item}": Answer(text) for item, text in typed.items()}).marks
    return {mark.item.name: mark.verdict for mark in marks if mark.item.name in typed}


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        # Interpolated between Biot numbers of 1 and 2.
        ("bearing_quench", {"lambda1": "1.7998", "A1": "1.3763", "Fo": "0.824", "t_water": "3.09"}),
        ("ammonia_vent", {"m_B": "-3.02e-8"}),
        ("ammonia_vent", {"N_A_stefan.formula": "-C_total*D_AB*ln(1 - x_A0)/L"}),
        ("wire_coating", {"general.formula": "v = C1*ln(r) + C2"}),
        ("wire_coating", {"profile.formula": "v = v_wire*ln(R/r)/ln(1/kappa)"}),
        ("wire_coating", {"R_coat.formula": "R*sqrt((1 - kappa^2)/(2*ln(1/kappa)))"}),
        ("variable_k_pipe", {"conductivity.formula": "k = k1 + (k0 - k1)*(T - T1)/(T0 - T1)"}),
        ("variable_k_pipe", {"Q.formula": "2*pi*L*((k0 + k1)/2)*(T1 - T0)/ln(R0/R1)"}),
    ],
)
def test_another_right_way_is_accepted(name, typed):
    assert verdicts(name, typed) == dict.fromkeys(typed, "correct")


@pytest.mark.parametrize(
    ("name", "item", "text"),
    [
        ("electric_heater", "Q_rad", "240.6"),  # Celsius to the fourth power
        ("ammonia_vent", "N_A_stefan", "3.68e-5"),  # Fick's law
        ("bearing_quench", "t_water", "1.96"),  # the lumped model
        ("wire_coating", "R_coat", "0.75"),  # the middle of the gap
    ],
)
def test_a_typical_slip_is_named(name, item, text):
    assert verdicts(name, {item: text}) == {item: "mistake"}


def test_reading_the_sphere_table_at_the_other_biot_number_is_named():
    typed = {"Bi_water": "1.5", "lambda1": "1.1656", "A1": "1.1441"}
    assert list(verdicts("bearing_quench", typed).values()) == ["correct", "mistake", "follow_through"]


def test_taking_the_radius_for_volume_over_area_costs_once():
    typed = {"L_c": "5", "Bi_air": "0.0025", "t_air": "281", "Bi_water_lumped": "1.5"}
    assert list(verdicts("bearing_quench", typed).values()) == ["mistake", *["follow_through"] * 3]


def test_a_wrong_area_of_the_vent_costs_once():
    typed = {"A_c": "28.3", "m_A": "7.08e-8", "m_B": "-1.21e-7", "m_A_stefan": "1.63e-7"}
    assert list(verdicts("ammonia_vent", typed).values()) == ["mistake", *["follow_through"] * 3]


def test_the_flow_of_air_may_be_scaled_from_a_wrong_flow_of_ammonia():
    typed = {"m_A": "5.1e-8", "m_B": "-8.7e-8"}
    assert verdicts("ammonia_vent", typed) == {"m_A": "wrong", "m_B": "follow_through"}


def test_the_key_names_a_relation_unless_the_caption_already_does():
    sources = {step.step.name: step.source for step in question_key(*example("bearing_quench")).parts[1][1]}
    assert (sources["lambda1"], sources["Fo"]) == ("", "One-term solution at the centre")
