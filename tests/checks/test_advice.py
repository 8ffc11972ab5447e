"""Each piece of advice, tripped by a template that needs it. None is a fault."""

import re

V = "V: {example: 12 V, draw: 6 to 240 step 1}"
X = "x: {example: 30, draw: 20 to 900 step 1}"
DOUBLE = "y: {solve: y = 2*x}"


def only(report):
    assert report.faults == ()
    (advice,) = report.advice
    return str(advice)


def test_how_often_an_answer_passes_on_another_paper(report):
    # Of two equally likely papers, a neighbour has the same one half of the time.
    found = report(["x: {example: 30, draw: [30, 60]}"], [DOUBLE], count=400)
    assert re.search(r"step y: one student's answer passes on another's paper (49|50|51)% of", only(found))


def test_an_answer_that_equals_a_given(report):
    advice = only(report([X], ["y: {solve: y = 1.01*x}"]))
    assert advice.startswith(
        "templates/p.yaml:10: advice: step y is within tolerance of the given x in every"
    )


def test_an_answer_that_equals_another(report):
    advice = only(report([X], [DOUBLE, "z: {solve: z = 2.01*x}"]))
    assert "step z is within tolerance of the answer y in every variant" in advice


def test_equal_numbers_of_different_dimensions_are_no_coincidence(report):
    assert report([V, "R: 1 ohm"], ["I: {solve: V = I*R, unit: A}"]).findings == ()


def test_a_known_mistake_that_the_tolerance_accepts(report):
    rubric = "{y: {value: 1, mistakes: [{solve: y = 2.02*x, say: Near.}, {solve: y = x, say: Far.}]}}"
    advice = only(report([X], [DOUBLE], rubric=rubric))
    assert advice.startswith("rubrics/p.yaml:1: advice: step y: the tolerance cannot tell this known mistake")


def test_a_known_mistake_that_nobody_could_make(report):
    rubric = "{y: {value: 1, mistakes: [{solve: y = sqrt(-x), say: Odd.}]}}"
    assert "has no value in any variant" in only(report([X], [DOUBLE], rubric=rubric))


def test_a_decision_that_always_comes_out_the_same(report):
    assert "step big always comes out 'yes'" in only(report([X], ["big: {decide: x > 5}"]))
    assert report([X], ["big: {decide: x > 400}"]).findings == ()


def test_a_rise_in_celsius_that_is_taken_for_a_temperature(report):
    given = ["rise: {example: 10 degC, draw: 5 to 60 step 1}", "C: {example: 9 J/K, draw: 5 to 90 step 1}"]
    advice = only(report(given, ["Q: {solve: Q = C*rise, unit: J}"]))
    assert advice.endswith("if rise is a difference, add difference: true")


def test_a_typed_number_that_may_be_a_given(report):
    found = report([V], ["U: {solve: U = 2*V, unit: V}"], statement="Take {{ V }}, from 24 V.")
    assert only(found).endswith("if that is what it stands for, write {{ V }}")


def test_draws_that_are_seldom_valid(report):
    found = report([X], [DOUBLE], more="require: x < 30 and x*x > 0", count=20)
    assert any("fail at 'x < 30 and x*x > 0'" in str(advice) for advice in found.advice)
    assert found.faults == ()


def test_an_example_that_breaks_a_requirement(report):
    advice = only(report([X], [DOUBLE], more="require: x > 50", typeset=True))
    assert advice == "templates/p.yaml:11: advice: the example's values break the requirement 'x > 50'"


def test_latex_outside_a_formula(report):
    statement = "Take $\\alpha = {{ x }} \\cdot 1$, at \\$5.\n  Be \\textbf{quick} with $\\beta$."
    advice = only(report([X], [DOUBLE], statement=statement))
    assert advice.startswith(r"templates/p.yaml:6: advice: \textbf is outside $...$")


def test_a_step_with_no_box_that_its_answer_hardly_depends_on(report):
    found = report([X, V], ["small: {solve: small = x/1e5}", "y: {solve: y = (1 + small)*V, unit: V}"])
    (advice,) = [str(each) for each in found.advice if "under boxes: final" in str(each)]
    assert "step small: under boxes: final its points go with y" in advice
