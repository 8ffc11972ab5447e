"""A script is explained by its fewest slips, on evidence.

A rod: A = pi 0.02^2/4 = 3.1416e-4 m^2, m = 7800 x 0.5 A = 1.2252 kg, stress = 9000/A = 28.648 MPa,
S = pi x 0.02 x 0.5 = 0.031416 m^2, and cost = 13 m = 15.928.
"""

from random import Random

import pytest

from marked_papers import bank_sitting
from small_problems import scored
from stepmark.checks.fairness import tally
from stepmark.exam.compose import question_key
from stepmark.grading import Slip
from stepmark.simulation.flawed_students import boxes, guess

RIGHT = {"m": 1.225, "stress": 28.65, "S": 0.03142, "cost": 15.93}
FULL, FOLLOWS, CHARGED, WRONG = ("correct", 2), ("follow_through", 2), ("mistake", 0), ("wrong", 0)


@pytest.mark.parametrize(
    ("typed", "slip", "words"),
    [
        ((4.9, 7.16, 0.0628, 63.7), Slip.DOUBLED, "D = 40 mm in place of 20 mm"),
        ((1.23e6, 2.86e-5, 31.4, 1.6e7), Slip.UNCONVERTED, "D = 20 m in place of 20 mm"),
        ((2.07, 16.95, 0.0408, 26.9), Slip.MISCOPIED, "D = 26"),
    ],
)
def test_a_slip_in_a_given_is_named_and_charged_once(rod, typed, slip, words):
    typed = dict(zip(RIGHT, typed, strict=True))
    assert scored(rod(), typed) == [CHARGED, FOLLOWS, FOLLOWS, FOLLOWS]
    mark = rod().marks(typed)["m"]
    assert (mark.working.slip, mark.working.slip_in) == (slip, ("D",))
    assert words in mark.note


def test_a_right_answer_tells_an_unboxed_value_from_the_given_behind_it(rod):
    typed = RIGHT | {"m": 1.568, "stress": 22.39, "cost": 20.38}
    assert scored(rod(), typed) == [CHARGED, FOLLOWS, FULL, FOLLOWS]
    marks = rod().marks(typed)
    assert "A_c = 4.021e-4 m² in place of 3.142e-4 m²" in marks["m"].note
    assert marks["stress"].note == "It follows from the earlier slip (see m)."


def test_a_slip_in_a_blank_box_is_charged_there_where_two_answers_agree(rod):
    typed = RIGHT | {"m": 1.568, "stress": 22.39, "cost": 20.38}
    assert scored(rod(1), typed, "A", "m", "stress") == [CHARGED, FOLLOWS, FOLLOWS]


def test_a_fitted_value_needs_an_answer_that_does_not_already_follow(rod):
    assert scored(rod(1), {"m": 1.568, "cost": 20.38}, "A", "m", "cost") == [("blank", 0), WRONG, FOLLOWS]


def test_two_slips_that_do_not_agree_cost_twice(rod):
    assert scored(rod(), RIGHT | {"m": 1.568, "stress": 19.1}, "m", "stress") == [WRONG, WRONG]


@pytest.mark.parametrize(
    ("typed", "verdicts"),
    [("57.30", ["mistake", "follow_through"]), ("57", ["blank", "review"]), ("58.2", ["blank", "wrong"])],
)
def test_the_closeness_of_a_lone_answer_decides_what_is_claimed(rod, typed, verdicts):
    marks = rod(3).marks({"stress": typed})
    assert [marks["A"].verdict, marks["stress"].verdict] == verdicts
    assert bool(marks["stress"].queries) == ("review" in verdicts)
    # Twice the stress may come from half the area, so it never shows the area.
    assert marks["A"].points == 0


@pytest.mark.parametrize(
    ("ruling", "verdict", "total"),
    [("yes", "mistake", 3), ("yes: 57", "mistake", 3), ("no", "wrong", 0), ("yes: 56", "review", 0)],
)
def test_a_marker_rules_on_a_proposed_slip_for_the_answer_that_they_saw(rod, ruling, verdict, total):
    marked = rod(3).grade({"stress": "57", "stress.slip": ruling})
    assert (marked.marks[2].verdict, marked.total) == (verdict, total)


def test_a_close_fit_on_which_no_mark_hangs_troubles_nobody(rod):
    assert scored(rod(), {"stress": "57"}) == [WRONG]


def test_with_final_boxes_a_slip_costs_its_own_steps_points(rod):
    typed = RIGHT | {"m": 2.45, "stress": 14.32, "cost": 31.85}
    assert scored(rod(1, "boxes: final"), typed) == [("mistake", 2), FOLLOWS, FULL, FOLLOWS]


def test_a_search_that_runs_out_makes_no_claim(rod, monkeypatch):
    monkeypatch.setattr("stepmark.grading.explaining.calculations.MAX_EFFORT", 5)
    assert scored(rod(), {"m": 4.9, "stress": 7.16}) == [WRONG, WRONG]


def test_a_wrong_sign_carries_where_the_quantity_may_have_either(rod, sit):
    template = """
title: Loop
given: {V: 12 V, R: 4 ohm, R_2: 1.5 ohm}
parts: {a: {ask: Go., steps: {I: {solve: V = I*R, unit: A}, V_2: {solve: V_2 = I*R_2, unit: V}}}}
"""
    assert scored(rod(), {"m": -1.4, "cost": -18.2}) == [WRONG, WRONG]
    assert [points for _, points in scored(sit(template, "a: {I: 1, V_2: 1}"), {"I": -3, "V_2": -4.5})] == [
        0,
        1,
    ]


def test_working_that_is_asked_for_is_never_implied_and_keeps_its_box(rod):
    assert scored(rod("{value: 1, shown: true}"), RIGHT, "A") == [("blank", 0)]
    assert scored(rod("{value: 1, shown: true}", "boxes: final"), RIGHT, "A", "m") == [("blank", 0), FULL]


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ({"profile": "v = v_wire (1 - ln(r/R)/ln κ)"}, "follow_through"),
        ({"profile": "v = v_wire ln(r/R)"}, "wrong"),
        ({"general": "v = C1 r + C2", "profile": "v = v_wire (r - κR)/(R - κR)"}, "follow_through"),
        ({"bc_die": "v(R) = 0", "profile": "v = 0"}, "wrong"),
    ],
)
def test_a_wrong_equation_carries_into_the_next(typed, verdict):
    typed = {"bc_wire": "v(κR) = 0", "bc_die": "v(R) = v_wire"} | typed
    marks = bank_sitting("wire_coating").marks({f"{name}.formula": text for name, text in typed.items()})
    assert marks["profile.formula"].verdict == verdict


@pytest.mark.parametrize(
    ("problem", "step", "text", "right"),
    [
        ("electric_heater", "film", "Tf = (Ts + T∞)/2", True),
        ("electric_heater", "film", "Tf = (Ts + Tw)/2", False),
        ("plasma_particle", "t_melt", "t = rho V hsf/(hA(T∞ - Tm))", True),
        ("plasma_particle", "t_melt", "t = rho V hsf/(h(T∞ - Tm))", False),
        ("nanowire_laser", "T_b", "Tb = T0 + Qx tanh(mL/2)/(kAm)", True),
        ("heated_wall", "T_L", "TL = Ti + qL/h", True),
        ("heated_wall", "T_L", "TL = Ti + qL/ho", False),
        ("heated_wall", "bc_inner", "-kA T'(L) = hi (T(L) - Ti)", False),
    ],
)
def test_a_textbooks_spelling_is_credited_only_in_a_right_formula(problem, step, text, right):
    assert (bank_sitting(problem).formula(step, text).verdict == "correct") == right


@pytest.mark.parametrize("settings", ["", "boxes: final"])
@pytest.mark.parametrize("problem", ["variable_k_pipe", "nanowire_laser", "double_pipe_resistance"])
def test_the_key_prints_what_a_known_mistake_earns(problem, settings):
    sitting = bank_sitting(problem, None, settings)
    values, checked = sitting.question.variant.values, 0
    for key in (step for _, steps in question_key(sitting.exam, sitting.question).parts for step in steps):
        step = key.step
        if not key.items or len(key.mistakes) != len(step.rubric.mistakes):
            continue
        for mistake, (_, _, printed) in zip(step.rubric.mistakes, key.mistakes, strict=True):
            marks = sitting.marks({step.name: f"{step.unit.from_si(mistake.method.compute(values)):#.6g}"})
            if marks[step.name].working.mistake is mistake:
                assert sum(marks[item.name].points for item in key.items) == pytest.approx(printed)
                checked += 1
    assert checked


def test_simulated_slips_are_charged_once_and_guesses_earn_little():
    sitting = bank_sitting("double_pipe_resistance", "1")
    found = tally(sitting.exam, [sitting.question], 50)
    assert found.slips.total() > 20
    assert found.share("once") >= 0.95
    assert found.lone_paid <= 1
    assert found.guessed < 0.1 * found.possible


def test_a_guess_is_plausible():
    sitting, random = bank_sitting("double_pipe_resistance"), Random(1)
    guesses = [
        float(guess(sitting.exam, sitting.question, boxes(sitting.question)[-1], random)[0])
        for _ in range(99)
    ]
    # U_o is 315 W/(m^2 K).
    assert 150 <= min(guesses) < 200 < 500 < max(guesses) <= 640
