"""A blank step is credited only where a later number really shows it."""

import pytest

from marked_papers import bank_sitting
from small_problems import scored, template
from stepmark.grading import Circumstances

# The walls are cold, so the rod's net loss is the same to 0.7 % whatever it absorbs.
WITHOUT_PART_B = {"F_rod": "0.738", "eps": "0.357", "Q": "5150", "q_gen": "65.6"}


def test_a_step_that_hardly_moves_an_answer_is_not_shown_by_it():
    marks = bank_sitting("fuel_rod").marks(WITHOUT_PART_B)
    assert [marks[name].verdict for name in ("F_wall", "alpha")] == ["blank", "blank"]
    assert bank_sitting("fuel_rod").grade({"Q": "5150"}).total == 16


@pytest.mark.parametrize(("typed", "total"), [("2", 2), ("2.0", 8), ("2.01", 8)])
def test_a_number_rounded_to_one_figure_shows_nothing(typed, total):
    assert bank_sitting("acid_ionisation").grade({"pH": typed}).total == total


def test_a_number_of_one_figure_that_is_exactly_the_keys_shows_its_steps(heater):
    assert scored(heater(), {"eta": "0.5"}, "I", "P") == [("implied", 1)] * 2


def test_a_step_with_no_box_keeps_its_points_with_a_right_answer(sit):
    steps = "small: {solve: small = a/1000}", "y: {solve: y = b + small}"
    sitting = sit(template("{a: 3, b: 7.5}", *steps), settings="boxes: final")
    assert sitting.grade({"y": "7.50"}).total == 2


def test_a_wrong_answer_does_not_show_a_blank_step_that_may_hold_its_slip(sit):
    given = "{V: 18 V, R: 30 ohm, r: 70 ohm, R_b: 20 ohm}"
    steps = (
        "i_a: {solve: i_a = V/R, unit: A}",
        "v: {solve: v = r*i_a, unit: V}",
        "i_b: {solve: i_b = (v - V)/R_b, unit: A}",
        "P: {solve: P = v*i_b, unit: W}",
    )
    # The power is half of the right 50.4 W.
    found = scored(sit(template(given, *steps)), {"i_a": "0.6", "v": "42", "P": "25.2"}, "i_b", "P")
    assert found == [("mistake", 0), ("follow_through", 1)]


def test_a_right_answer_shows_nothing_behind_a_wrong_value_that_it_hardly_depends_on(sit):
    steps = (
        "x: {solve: x = 2*a}",
        "h: {solve: h = 40*x}",
        "U: {solve: 1/U = 1/h + 1/b}",
        "Q: {solve: Q = 3*U}",
    )
    # h = 400 gives U = 9.756, and a made-up 650 gives 9.848.
    typed = {"h": "650", "U": "9.85", "Q": "29.5"}
    assert scored(sit(template("{a: 5, b: 10}", *steps)), typed, "x") == [("blank", 0)]


def test_a_box_that_nobody_has_looked_at_is_pending_and_not_lost():
    unentered = Circumstances(unentered=frozenset({"1.F_wall", "1.alpha"}))
    marked = bank_sitting("fuel_rod").grade(WITHOUT_PART_B, circumstances=unentered)
    assert (marked.total, marked.pending) == (20, 10)
    assert [mark.verdict for mark in marked.marks if mark.pending] == ["pending"] * 3
