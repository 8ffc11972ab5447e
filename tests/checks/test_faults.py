"""Each fault, tripped by a template that has it."""

import re
from dataclasses import replace

import pytest

from stepmark.checks import simulated_students as students

V = "V: {example: 12 V, draw: 6 to 240 step 1}"
R = "R: {example: 470 ohm, draw: [220, 330, 470, 680]}"
OHM = "I: {solve: V = I*R, unit: mA}"
X = "x: {example: 3, draw: 1 to 4 step 1}"


def only(report):
    (fault,) = report.faults
    return str(fault)


def test_a_sound_problem_has_no_findings(report):
    assert report([V, R], [OHM], typeset=True).findings == ()


def test_the_draws_and_each_answers_range_are_reported(report):
    found = report([X], ["y: {solve: y = 10*x}", "big: {decide: x > 2.5}"], more="require: x > 1", count=600)
    accepted, rejected, *_, lone, everywhere = found.facts
    assert lone == "a lone wrong guess: 0% earn a fifth of the points, and 0% go to review"
    assert re.fullmatch(r"a guess in every box earns \d% of the points", everywhere)
    assert re.fullmatch(r"7\d% of \d+ draws accepted; 3 distinct among 600 variants", accepted)
    assert re.fullmatch(r"2\d% rejected by templates/p.yaml:12: x > 1", rejected)
    assert found.spreads[0].values == "20 to 40"
    assert re.fullmatch(r"yes 6\d%, no 3\d%", found.spreads[1].values)


def test_a_requirement_that_nothing_meets_is_named(report):
    fault = only(report([X], ["y: {solve: y = 2*x}"], more="require:\n  - x > 1\n  - x > 5"))
    assert fault.startswith("templates/p.yaml:13: fault: none of 20,000 draws is valid")
    assert "fail at 'x > 5'" in fault


@pytest.mark.parametrize("formula", ["sqrt(x - 1.5)", "(x - 1.5)^0.5", "1/(x - 1)", "exp(800/x^9)"])
def test_a_complex_or_infinite_value_is_a_fault(report, formula):
    fault = only(report([X], [f"y: {{solve: y = {formula}}}"]))
    assert re.match(r"templates/p.yaml:10: fault: step y: .*, in [123]\d% of draws; narrow", fault)


def test_draws_that_a_requirement_rules_out_need_no_value(report):
    assert report([X], ["y: {solve: y = sqrt(x - 1.5)}"], more="require: x > 1.5").faults == ()


def test_reading_outside_a_table_is_a_fault(report, put):
    put("templates/tables/gas.csv", "x,k\n2,10\n4,20\n")
    fault = only(report([X], ["k: {lookup: gas.k, at: x}"]))
    assert "step k: outside the rows of the table gas (2 to 4)" in fault


def test_a_root_that_does_not_satisfy_its_equation_is_a_fault(report):
    # Squaring gives y = (x - 2)^2, which is no root where x < 2.
    given = ["x: {example: 5, draw: [1, 5, 7]}"]
    fault = only(report(given, ["y: {solve: sqrt(y) = x - 2}"]))
    assert "step y: the solved value does not satisfy sqrt(y) = x - 2 (as with x=1)" in fault


def test_a_given_that_nothing_uses_is_a_fault(report):
    fault = only(report([V, R, "L: 2 m"], [OHM]))
    assert fault.startswith("templates/p.yaml:5: fault: given L is never used")


@pytest.mark.parametrize(
    ("step", "rubric"),
    [
        (OHM, "{I: {value: 1, mistakes: [{solve: I = V/R/L, say: No.}]}}"),
        ("I: {solve: V = I*R, unit: mA, why: 'The length, {{ L }}, is of no use.'}", None),
    ],
)
def test_a_given_may_be_there_to_mislead(report, step, rubric):
    assert report([V, R, "L: 2 m"], [step], rubric=rubric).faults == ()


@pytest.mark.parametrize("statement", ["Take {{ V }}.", "Take {{ V }} and {{ R | symbol }}."])
def test_a_given_that_is_never_printed_is_a_fault(report, statement):
    fault = only(report([V, R], [OHM], statement=statement))
    assert fault.startswith("templates/p.yaml:4: fault: given R is never printed")


def test_a_given_that_one_branch_leaves_out_is_a_fault(report):
    statement = "Take {{ V }}{% if V > 100 V %} and {{ R }}{% endif %}."
    assert "given R is needed but not printed in some" in only(report([V, R], [OHM], statement=statement))


@pytest.mark.parametrize("typed", ["12 V", r"$12\,\mathrm{V}$", "12.0 V", "12-V"])
def test_a_givens_value_typed_into_the_text_is_a_fault(report, typed):
    fault = only(report([V, R], [OHM], statement="Take {{ V }} and {{ R }}.\n  The source is " + typed))
    assert fault.startswith("templates/p.yaml:7: fault: 12")
    assert fault.endswith("write {{ V }}")


def test_numbers_that_are_no_given_may_be_typed(report):
    statement = "Take {{ V }} and {{ R }} in 2 wires, 12 m long, where $x_{12} = y^{470}$."
    assert report([V, R], [OHM], statement=statement).faults == ()


def test_a_key_of_zero_needs_an_absolute_tolerance(report):
    steps = ["y: {solve: y = x - 1}"]
    assert "the key is zero in 25% of variants" in str(report([X], steps).faults[0])
    given = ["x: {example: 3, draw: 1 to 40 step 1}"]
    assert report(given, steps, rubric="{y: {value: 1, tolerance: 0.01}}").faults == ()


def test_a_temperature_needs_another_to_be_measured_from(report):
    given, steps = ["b: {example: 3 m K, draw: 3 to 9 step 1}", "L: 7 mm"], ["T: {solve: T*L = b, unit: K}"]
    assert "measured from absolute zero" in only(report(given, steps))
    assert report(given, steps, rubric="{T: {value: 1, tolerance: 0.5 K}}").faults == ()


def test_a_tolerance_that_only_the_rounding_of_the_key_could_meet_is_a_fault(report):
    found = report([V, R], [OHM], rubric="{I: {value: 1, tolerance: 1e-9 mA}}")
    assert re.search(r"step I: a student who rounds .* it needs tolerance: [\d.]+ mA", only(found))


def test_a_key_is_marked_by_the_real_grader(report, monkeypatch):
    def stingy(*arguments):
        marked = grade(*arguments)
        return replace(marked, marks=tuple(mark._replace(points=mark.points / 2) for mark in marked.marks))

    grade = students.grade_question
    monkeypatch.setattr(students, "grade_question", stingy)
    assert "the key's own answer" in only(report([V, R], [OHM]))


def test_a_rounding_student_who_leaves_the_interval_is_told_the_tolerance_that_cures_it(report):
    # With x = 151, u = 50.333 is rounded to 50.3, and y = 0.333 becomes 0.3: 10% off.
    given, steps = ["x: {example: 151, draw: [151, 181]}"], ["u: {solve: u = x/3}", "y: {solve: y = u - 50}"]
    fault = only(report(given, steps))
    assert fault.startswith("templates/p.yaml:11: fault: step y: a student who rounds every step")
    assert "leaves the key's interval in 50% of variants (as with x=151)" in fault
    needed = re.search(r"it needs tolerance: (1[01]%)", fault)[1]
    assert report(given, steps, rubric=f"{{u: 1, y: {{value: 1, tolerance: {needed}}}}}").faults == ()


def test_a_rounding_student_who_cannot_go_on_is_a_fault(report):
    given = ["x: {example: 150.1, draw: [150.1, 180]}"]
    found = report(given, ["u: {solve: u = x/3}", "y: {solve: y = 1/(u - 50)}"])
    assert "cannot work it out" in only(found)


def test_zero_must_not_earn_a_steps_points(report):
    found = report([X], ["y: {solve: y = x/10}"], rubric="{y: {value: 1, tolerance: 0.15}}")
    assert only(found).startswith("rubrics/p.yaml:1: fault: step y: an answer of zero earns points in 25%")


def test_a_sheet_of_zeros_must_not_pass(report):
    found = report([X], ["y: {solve: y = 0*x}"], rubric="{y: {value: 1, tolerance: 0.1}}")
    assert "a sheet of zeros earns most of the points in every variant" in only(found)


def test_a_line_past_the_margin_is_a_fault(report):
    statement = "Take {{ V }} and {{ R }}. $$" + "a + " * 60 + "b$$"
    fault = only(report([V, R], [OHM], statement=statement, typeset=True, count=5))
    assert fault.startswith("templates/p.yaml:5: fault: ")
    assert "margin" in fault


def test_a_command_that_tex_does_not_know_is_found_on_its_line(report):
    statement = "Take {{ V }} and {{ R }}.\n  Then $\\alhpa$."
    fault = only(report([V, R], [OHM], statement=statement, typeset=True, count=5))
    assert fault.startswith("templates/p.yaml:7: fault: ")
    assert r"\alhpa is not a command" in fault


def test_text_that_the_example_does_not_show_is_typeset_too(report):
    statement = "Take {{ V }} and {{ R }}. {% if V > 100 V %}$\\alhpa${% endif %}"
    assert r"\alhpa" in only(report([V, R], [OHM], statement=statement, typeset=True, count=20))


def test_a_figure_that_does_not_compile_is_a_fault(report, put):
    put("templates/figures/f.tikz", "\\begin{tikzpicture}\n\\drwa (0,0) -- (1,0);\n\\end{tikzpicture}")
    fault = only(report([V, R], [OHM], more="figure: f.tikz", typeset=True, count=5))
    assert "f.tikz" in fault
    assert r"\drwa" in fault
