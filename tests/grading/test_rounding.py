"""Rounding as the paper asks is never wrong."""

import pytest

from small_problems import scored, template

DENSITY = template("{m: 2.468 kg, V: 2 L}", "rho: {solve: rho = m/V, unit: kg/L}")
TIGHT = "a: {rho: {value: 1, tolerance: 0.1%}}"
# e^0.2 = 1.2214, so the difference is 0.0214, or 0.02 from 1.22.
DIFFERENCE = template("{x: 0.2}", "y: {solve: y = exp(x)}", "e: {solve: e = y - (1 + x)}")


@pytest.mark.parametrize(
    ("typed", "verdict"), [("1.23", "correct"), ("1.24", "wrong"), ("1.2", "wrong"), ("1.230", "wrong")]
)
def test_the_key_to_three_figures_is_right_under_any_tolerance(sit, typed, verdict):
    assert sit(DENSITY, TIGHT).verdicts({"rho": typed})["rho"] == verdict


def test_a_paper_that_asks_for_other_figures_is_held_to_its_tolerance(sit):
    sitting = sit(DENSITY, TIGHT, "words: {rule_figures_only: Give five figures.}")
    assert sitting.verdicts({"rho": "1.23"})["rho"] == "wrong"


@pytest.mark.parametrize(("typed", "points"), [("0.0200", 2), ("0.02", 2), ("0.0207", 2), ("0.0190", 0)])
def test_a_step_with_no_box_may_be_rounded_before_a_difference(sit, typed, points):
    assert sit(DIFFERENCE, settings="boxes: final").grade({"e": typed}).total == points


def test_a_near_miss_that_two_figures_would_explain_goes_to_a_person(sit):
    # y = 1.1618 is taken as 1.2, which makes z 3.3 % too large.
    steps = "y: {solve: y = exp(x)}", "z: {solve: z = 7.3*y}"
    sitting = sit(template("{x: 0.15}", *steps), settings="boxes: final")
    found = [scored(sitting, {"z": "8.76", "z.slip": word}, "z")[0] for word in ("", "yes", "no")]
    assert found == [("review", 0), ("correct", 2), ("wrong", 0)]
    assert sitting.verdicts({"z": "8.83"})["z"] == "wrong"


def test_a_given_that_was_rounded_is_not_called_a_slip(sit):
    # 1.149 is taken as 1.1, which makes z = 7.3 x 1.1 = 8.03 in place of 8.388.
    sitting = sit(template("{x: 1.149, c: 7.3}", "z: {solve: z = c*x}"))
    mark = sitting.marks({"z": "8.03"})["z"]
    assert (mark.verdict, mark.cause) == ("review", "")
    assert scored(sitting, {"z": "8.03", "z.slip": "yes"}, "z") == [("correct", 1)]


def test_the_steps_behind_a_near_miss_can_be_ticked_if_it_is_not_rounding(sit):
    steps = "y: {solve: y = exp(x)}", "z: {solve: z = 7.3*y}"
    sitting = sit(template("{x: 0.15}", *steps), settings="boxes: final")
    assert '"shown" and those of y, z' in sitting.marks({"z": "8.76"})["z"].doubt
    assert scored(sitting, {"z": "8.76", "z.slip": "shown y"}, "z") == [("wrong", 1)]
