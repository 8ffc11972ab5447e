"""Several unknowns from one set of equations, in closed form and numerically."""

import math

import pytest
from scipy.optimize import fsolve

from stepmark.checks.run import check_task
from stepmark.errors import InputError
from stepmark.exam.compose import question_key

DIVIDER = "{E: 12 V, R: 1 kohm, S: 3 kohm}"


@pytest.mark.parametrize("units", ["[mA, V]", "{U: V, I: mA}", "'mA, V'"])
def test_each_unknown_has_its_own_unit_box_and_points(sit, units):
    step = f"I, U: {{solve: [E = I*R + U, U = I*S], unit: {units}}}"
    for boxes in ("all", "final"):
        marks = sit(DIVIDER, step, rubric="{I: 2, U: 3}", exam=f"boxes: {boxes}").marks({"I": 3, "U": 9})
        assert {name: mark.points for name, mark in marks.items()} == {"I": 2, "U": 3}


def test_a_later_unknown_follows_from_a_wrong_one_by_either_equation(sit):
    sitting = sit(DIVIDER, "I, U: {solve: [E = I*R + U, U = I*S], unit: [mA, V]}")
    verdicts = [sitting.verdicts({"I": 3.7, "U": each})["U"] for each in (8.3, 11.1, 9, 10)]
    assert verdicts == ["follow_through", "follow_through", "correct", "wrong"]


def test_a_root_may_be_chosen_by_any_of_the_unknowns(solved):
    # Masses of 1 and 3, in an elastic collision at 4 m/s; and a circle cut by a line.
    laws = "[m*u = m*v + M*w, m*u^2 = m*v^2 + M*w^2]"
    assert solved("{m: 1, M: 3, u: 4}", f"v, w: {{solve: {laws}, root: w > 0}}") == pytest.approx(
        {"v": -2, "w": 2}
    )
    circle = "x, y: {solve: [x^2 + y^2 = r^2, x = 3], root: positive}"
    assert solved("{r: 5}", circle) == pytest.approx({"x": 3, "y": 4})


def test_a_large_system_is_shown_in_numbers_and_not_as_one_formula(sit):
    laws = [
        "a*p + b*q = 5",
        "b*p + a*q + c*r = 13",
        "c*q + a*r + b*s = 17",
        "b*r + c*s + a*t = 23",
        "c*s + b*t = 22",
    ]
    sitting = sit("{a: 1, b: 2, c: 3}", f"p, q, r, s, t: {{solve: [{', '.join(laws)}]}}")
    assert [sitting.question.variant.values[name] for name in "pqrst"] == pytest.approx([1, 2, 3, 4, 5])
    ((_, steps),) = question_key(sitting.exam, sitting.question).parts
    assert [line.role for line in steps[0].lines].count("substituted") == 5


def test_a_diode_and_its_resistor_are_solved_numerically(solved):
    given = "{E: 5 V, R: 1 kohm, I_s: 1e-12 A, V_T: 26 mV}"
    step = "U, I: {solve: [E = I*R + U, I = I_s*(exp(U/V_T) - 1)], between: [0 V, 1 V], unit: [V, mA]}"
    (voltage,) = fsolve(lambda u: u - 0.026 * math.log((5 - u[0]) / 1e-9 + 1), [0.6])
    assert solved(given, step) == pytest.approx({"U": voltage, "I": 5 - voltage})


COUPLED = "x, y: {solve: [x + exp(x) + y + sin(y) = a, x^3 + x - y^3 - y = b], between: %s}"


def test_unknowns_that_no_equation_gives_are_searched_for_together(sit):
    def residuals(at):
        x, y = at
        return x + math.exp(x) + y + math.sin(y) - 6, x**3 + x - y**3 - y - 1

    sitting = sit("{a: 6, b: 1}", COUPLED % "{x: [0, 2], y: [-3, 6]}", more="statement: '{{ a }} {{ b }}'")
    values = sitting.question.variant.values
    assert [values["x"], values["y"]] == pytest.approx(fsolve(residuals, [1, 1]))
    assert check_task("p", sitting.exam, sitting.question.task, 1, typeset=False).faults == ()


@pytest.mark.parametrize(
    ("step", "rubric", "cure"),
    [
        (COUPLED % "{x: [0, 2]}", "", "y must be searched for too"),
        (COUPLED % "[0, 2]", "{x: {formula: 1}}", "formula: does not apply"),
        ("x, y: {solve: x + y = a}", "", "1 equations for 2 unknowns"),
        ("x: {solve: [x + b = a, x - b = a]}", "", "name the step after all"),
        ("x, y: {solve: [x + y = a, 2*x + 2*y = 2*a]}", "", "step x"),
        ("x, y: {solve: [x + y = a, x = y], unit: [1, 1, 1]}", "", "unit: does not match the unknowns"),
        ("x, x: {solve: [x = a, x = b]}", "", "used twice"),
        ("x, a: {solve: [x = a, x = b]}", "", "used twice"),
        ("x, y: {decide: a > b}", "", "several unknowns need solve:"),
    ],
)
def test_a_faulty_system_is_refused_with_its_cure(sit, step, rubric, cure):
    with pytest.raises(InputError, match=cure):
        sit("{a: 6, b: 1}", step, rubric=rubric)


def test_an_answer_that_follows_through_may_equal_a_given_by_chance_but_not_by_copying(sit):
    steps = "x: {solve: x = a/100}", "y: {solve: y = b + x*c, unit: J}"
    sitting = sit("{a: 50, b: 400 J, c: 2000 J}", *steps)
    assert sitting.verdicts({"x": 0.8, "y": 2000})["y"] == "review"
    assert sitting.verdicts({"x": 0.8, "y": 2000, "y.slip": "yes"})["y"] == "follow_through"
    assert sitting.verdicts({"x": 0.001, "y": 400})["y"] == "wrong"


def test_any_of_the_unknowns_may_be_the_one_with_bounds(solved):
    step = "I, U: {solve: [E = I*R + U, I = 1 mA*(U/1 V)^3], between: {U: [0, 5]}, unit: [mA, V]}"
    assert solved("{E: 10 V, R: 1 kohm}", step) == pytest.approx({"I": 8, "U": 2})
