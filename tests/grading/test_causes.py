"""Marks follow from where the work departs from the key. A cause is said only where it is known."""

import pytest

from marked_papers import bank_sitting
from small_problems import HALVED, scored, template
from stepmark.grading.messages import Message, for_marker, worded
from stepmark.text import to_readable

# With h = 100 in place of 85.5 W/(m^2 K), and the friction worked back from it through Nu = hL/k.
ASSUMED_H = {"h_o": "100", "Cf": "0.00382", "drag": "2.87", "Q": "2238", "h_i": "46.6", "T_so": "-4.3"}


def causes(sitting, typed):
    return {name: mark.cause for name, mark in sitting.marks(typed).items() if mark.cause}


def test_a_given_is_named_where_boxes_that_each_use_it_agree_and_no_other_cause_does(rod):
    doubled = {"m": "4.90", "stress": "7.16"}
    assert causes(rod(), doubled | {"S": "0.0628"}) == {"m": "given:D"}
    # Without the surface, the same numbers come from an area with no quarter in it.
    mark = rod().marks(doubled)["m"]
    assert (mark.cause, mark.note) == (
        "value:A",
        "Your m and σ would come from A_c = 0.001257 m² in place of 3.142e-4 m².",
    )


def test_one_answer_blames_a_given_only_for_what_looks_like_a_miscopy(sit):
    sitting = sit(template("{x: 0.52, a: 3.1}", "y: {solve: y = a*exp(x)}"))
    assert causes(sitting, {"y": "3.9805"}) == {"y": "given:x"}  # 3.1 e^0.25
    assert "(two digits exchanged)" in sitting.marks({"y": "3.9805"})["y"].note
    assert causes(sitting, {"y": "8.7706"}) == {"y": "value:y"}  # 3.1 e^1.04


def test_a_number_that_nothing_explains_is_given_no_cause(heater):
    marks = heater().marks({"I": "4.17", "P": "69.6"})
    assert [(marks[name].verdict, marks[name].cause) for name in "IP"] == [
        ("wrong", ""),
        ("follow_through", ""),
    ]
    assert marks["I"].note == ""


def test_a_known_mistake_in_a_step_that_nobody_saw_is_only_a_possibility_beside_other_causes(heater):
    sitting = heater(P=f"{{value: 1, mistakes: [{HALVED}]}}")
    assert causes(sitting, {"P": 18}) == {"P": "mistake:P"}
    mark = sitting.marks({"I": 3, "E": 180})["P"]
    assert (mark.points, mark.cause) == (0.25, "value:E")
    assert "One possible cause: It is direct current." in mark.note


@pytest.mark.parametrize(
    ("formula", "typed", "change"),
    [
        ("y = a + b*ln(c)", "6.9409", "the wrong kind of logarithm"),  # 2.3 + 5.3 x 0.87564
        ("y = a + b*ln(c)", "10.686", "a term left out"),
        ("y = a + b/c", "3.7170", "a ratio turned upside down"),
        ("y = a + b*sqrt(c)", "42.103", "a power or a root left out"),
        ("y = (b - a)*exp(c/b)", "10.552", "two symbols exchanged"),  # (7.51 - 2.3) e^(5.3/7.51)
    ],
)
def test_a_changed_formula_is_named(sit, formula, typed, change):
    mark = sit(template("{a: 2.3, b: 5.3, c: 7.51}", f"y: {{solve: {formula}}}")).marks({"y": typed})["y"]
    assert (mark.cause, mark.note) == ("formula:y", f"The likely cause is {change} in the formula for y.")


def test_a_fit_through_a_minimum_says_nothing_of_the_size_of_a_slip(sit):
    given = "{m_h: 2 kg/s, c_h: 2.1 kJ/(kg K), m_c: 1.5 kg/s, c_c: 4.18 kJ/(kg K)}"
    sitting = sit(template(given, "C: {solve: 'C = min(m_h*c_h, m_c*c_c)', unit: kW/K}"))
    assert causes(sitting, {"C": "6.27"}) == {"C": "formula:C"}


def test_a_wrong_decision_is_not_paid_for_by_a_slip_that_other_numbers_belie(sit):
    given = "{V: 20 V, I_B: 0.15 mA, R_C: 2 kohm, beta: 100}"
    steps = (
        "saturated: {decide: beta*I_B*R_C > V}",
        "I_C: {solve: 'I_C = min(V/R_C, beta*I_B)', unit: mA}",
        "V_CE: {solve: V_CE = V - I_C*R_C, unit: V}",
    )
    marks = sit(template(given, *steps)).marks({"saturated": "no", "I_C": "15", "V_CE": "-10"})
    assert [mark.points for mark in marks.values()] == [0, 0, 1]
    assert not any("R_C" in mark.note or mark.cause.startswith("given") for mark in marks.values())


def test_a_slip_that_turns_a_decision_is_charged_there(sit):
    steps = "over: {decide: a > limit}", "gap: {solve: gap = exp(limit/a)}", "more: {solve: more = a*limit}"
    # The limit of 3.7 is taken as 7.3.
    typed = {"over": "no", "gap": "4.1847", "more": "37.23"}
    assert scored(sit(template("{a: 5.1, limit: 3.7}", *steps)), typed) == [
        ("mistake", 0),
        *[("follow_through", 1)] * 2,
    ]


def test_a_slip_is_never_charged_to_a_step_that_a_typed_formula_has_right(sit):
    given = "{Q: 6.4 W, L: 0.35 m, A: 0.002 m^2, dT: {example: 17 K, difference: true}}"
    steps = "Q_x: {solve: Q_x = Q/2, unit: W}", "k: {solve: Q_x = k*A*dT/L, unit: W/(m K)}"
    rubric = "a: {Q_x: {value: 3, mistakes: [{solve: Q_x = Q, say: Half each.}]}, k: {formula: 3, value: 3}}"
    sitting = sit(template(given, *steps), rubric)
    assert sitting.verdicts({"k": "65.88"})["Q_x"] == "mistake"
    marks = sitting.marks({"k": "65.88", "k.formula": "k = (Q/2)*L/(A*dT)"})
    assert [mark.points for mark in marks.values()] == [3, 0, 3]
    assert not any("Half each" in mark.note for mark in marks.values())


@pytest.mark.parametrize("written", ["100", "assume 100", "100 (assumed)"])
def test_an_assumed_value_earns_nothing_and_carries_forward(written):
    marked = bank_sitting("windshield", None, "boxes: final").grade(ASSUMED_H | {"h_o": written})
    # Re, Nu and h_o have 5 of the 25 points.
    assert (marked.total, marked.marks[0].cause) == (20, "value:h_o")
    assert (marked.marks[0].verdict == "review") == (written == "100")
    assert not any("C =" in mark.note or "slip" in mark.note for mark in marked.marks)


def test_an_assumed_value_earns_nothing_even_if_it_is_right_and_shows_no_step_behind_it(heater):
    found = scored(heater(), {"P": "assume 36", "E": 360}, "I", "P", "E")
    assert found == [("blank", 0), ("wrong", 0), ("correct", 1)]


def test_a_number_follows_from_the_wrong_formula_that_was_typed_for_it(heater):
    sitting = heater(P="{value: 1, formula: 2}")
    typed = {"I": 3, "P.formula": "I*R", "P": 12, "E": 120}
    assert scored(sitting, typed, "P.formula", "P", "E") == [("wrong", 0), *[("follow_through", 1)] * 2]
    assert scored(sitting, typed | {"P": ""}, "P.formula", "E") == [("wrong", 0), ("follow_through", 1)]


def test_a_wrong_equation_carries_into_the_number_that_is_solved_from_it():
    # (532 + 12)/2 = 272 degC.
    marks = bank_sitting("electric_heater").marks(
        {"film.formula": "T_film = (T_s + T_wall)/2", "T_film": "545.2"}
    )
    assert [(marks[n].verdict, marks[n].points) for n in ("film.formula", "T_film")] == [
        ("wrong", 0),
        ("follow_through", 1),
    ]


def test_two_numbers_in_each_others_boxes_cost_half_a_step(heater):
    typed = {"I": 36, "P": 3, "E": 360}
    assert scored(heater(), typed) == [("mistake", 0.5), ("follow_through", 1), ("correct", 1)]
    assert causes(heater(), typed) == {"I": "box:I", "P": "box:P"}


def test_a_habit_of_other_units_is_charged_once(heater):
    typed = {"T": "303.15", "eta": "50", "loss": "0.5"}
    assert scored(heater(), typed) == [("wrong_unit", 0.5), ("follow_through", 1), ("correct", 1)]
    assert heater().marks(typed)["eta"].note.startswith("The number is right in per cent")


def test_a_number_that_is_used_in_the_wrong_unit_is_not_just_misplaced(heater):
    assert scored(heater(), {"P": "36000", "E": "360000"})[0][1] == 0
    assert scored(heater(), {"P": "36000", "E": "360"}) == [("wrong_unit", 0.5), ("correct", 1)]


def test_a_note_can_be_worded_for_a_marker_or_in_another_language(heater):
    notes = heater().marks({"E": 360})["P"].notes
    assert for_marker(notes) == "Left blank, but their E shows it."
    german = {Message.IMPLIED: "Ihr {answer} zeigt diesen Schritt."}
    assert to_readable(worded(notes[0], german)) == "Ihr E zeigt diesen Schritt."
