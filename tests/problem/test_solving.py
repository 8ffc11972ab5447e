import math

import pytest

from stepmark.algebra.plain import to_text
from stepmark.errors import InputError
from stepmark.problem.loading.load import load_problem
from stepmark.problem.solving.tolerance import half_width
from stepmark.problem.solving.variants import example


@pytest.fixture
def problem(put):
    def load(given, steps, symbols="{}"):
        lines = "".join(f"\n      {step}" for step in steps)
        put(
            "templates/p.yaml",
            f"title: P\ngiven: {given}\nsymbols: {symbols}\nparts:\n  a:\n    ask: Go.\n    steps:{lines}",
        )
        return load_problem("p")

    return load


@pytest.mark.parametrize(
    ("root", "value"), [("largest", 3), ("smallest", -1), ("positive", 3), ("x < a", -1)]
)
def test_the_template_says_which_root_is_physical(problem, root, value):
    loaded = problem("{a: 2, b: 3}", [f"x: {{solve: x^2 = a*x + b, root: {root}}}"])
    assert example(loaded).values["x"] == pytest.approx(value)


def test_a_root_condition_that_two_roots_meet_is_refused(problem):
    with pytest.raises(InputError, match="2 real roots"):
        problem("{a: 5, b: 6}", ["x: {solve: x^2 + b = a*x, root: positive}"])


def test_simultaneous_equations_eliminate_the_other_unknowns(problem):
    step = "V: {solve: [E - V = I*R1, V = I*R2], eliminate: I, unit: V}"
    loaded = problem("{E: 12 V, R1: 1 kohm, R2: 3 kohm}", [step], "{I: A}")
    assert example(loaded).values["V"] == pytest.approx(9)


def test_an_ode_and_its_conditions_give_the_value(problem):
    steps = [
        "general: {ode: y'' = -g, constants: [A, B], result: y = A + B*t - g*t^2/2}",
        "path: {apply: [y(0) = 0, y'(0) = u]}",
        "height: {solve: height = y(t1), unit: m}",
    ]
    symbols = "{t: {unit: s, between: [0, t1]}, y: {unit: m, of: t}, A: m, B: m/s}"
    loaded = problem("{g: 10 m/s^2, u: 20 m/s, t1: 3 s}", steps, symbols)
    assert example(loaded).values["height"] == pytest.approx(15)
    assert loaded.ancestors["height"] == {"general", "path"}


@pytest.mark.parametrize("wrong", ["A + B*t - g*t^2", "A + B*t1 - g*t^2/2"])
def test_a_stated_general_solution_must_be_one(problem, wrong):
    symbols = "{t: {unit: s, between: [0, t1]}, y: {unit: m, of: t}, A: m, B: m/s}"
    with pytest.raises(InputError, match="not the general solution"):
        problem(
            "{g: 10 m/s^2, t1: 3 s}", [f"y0: {{ode: y'' = -g, constants: [A, B], result: {wrong}}}"], symbols
        )


def test_an_integral_is_done_with_real_logarithms(problem):
    loaded = problem("{a: 0.9}", ["n: {solve: 'n = integral(1/(1 - x), x, 0, a)'}"], "{x: 1}")
    assert example(loaded).values["n"] == pytest.approx(math.log(10))
    assert to_text(loaded.steps["n"].method.roots[0]) == "-ln(1 - a)"


def test_a_tidy_result_must_equal_the_derived_one(problem):
    with pytest.raises(InputError, match="differs from what sympy derives"):
        problem("{a: 2, b: 2}", ["x: {solve: 1/x = 1/a + 1/b, result: (a + b)/(a*b)}"])


def test_an_identity_that_is_false_is_not_confirmed(problem):
    symbols = "{x: {between: [0, 1]}, f: {of: x}, g: {of: x}}"
    assert (
        problem("{}", ["p: {judge: proof, confirm: [\"diff(f*g, x) = f'*g + f*g'\"]}"], symbols).points == 1
    )
    with pytest.raises(InputError, match="does not confirm"):
        problem("{}", ["p: {judge: proof, confirm: [\"diff(f*g, x) = f'*g'\"]}"], symbols)


def test_a_bracket_gives_a_numeric_root(problem):
    loaded = problem("{a: 1}", ["x: {solve: x = a*cos(x), between: [0, 1]}"])
    assert example(loaded).values["x"] == pytest.approx(0.7390851332)


@pytest.mark.parametrize(
    ("step", "complaint"),
    [
        ("x: {solve: x = a - b, unit: K}", "add difference: true"),
        ("x: {solve: x = (a + b)/2, unit: K, difference: true}", "remove difference: true"),
        ("x: {solve: x = a + b, unit: degC}", "two temperatures are added"),
        ("x: {solve: x = a + 5 degC, unit: degC}", "two temperatures are added"),
        ("x: {decide: a - b > 5 degC}", "write the number in K"),
    ],
)
def test_temperatures_and_differences_are_different_kinds(problem, step, complaint):
    with pytest.raises(InputError, match=complaint):
        problem("{a: 80 degC, b: 20 degC}", [step])


@pytest.mark.parametrize("unit", ["K", "degC", "degF"])
@pytest.mark.parametrize(("rise", "width"), [(50, 1.0), (1.1, 0.2)])
def test_a_temperatures_tolerance_is_a_share_of_a_difference(problem, unit, rise, width):
    given = f"{{T0: 300 K, rise: {{example: {rise} K, difference: true}}}}"
    loaded = problem(given, [f"T: {{solve: T = T0 + rise, unit: {unit}}}"])
    values = example(loaded).values
    assert half_width(loaded, loaded.steps["T"], values["T"], values) == pytest.approx(width)


def test_the_paper_cannot_print_a_steps_value(problem):
    with pytest.raises(InputError, match="cannot be printed here"):
        problem("{a: 1}", ["x: {solve: x = 2*a, label: 'It is {{ x }}'}"])


@pytest.mark.parametrize("text", ["{{ a.__class__ }}", "{{ 9**9**9 }}", "{% for i in a %}x{% endfor %}"])
def test_text_holds_no_code(problem, text):
    with pytest.raises(InputError, match="only"):
        problem("{a: 1}", [f"x: {{solve: x = 2*a, why: '{text}'}}"])


def test_a_rubric_says_which_working_must_be_shown(problem, put):
    put("rubrics/p.yaml", "a:\n  law: {formula: 1, shown: true}\n  x: 1")
    steps = problem("{a: 2}", ["law: {state: x = 2*a}", "x: {solve: law}"], "{x: 1}").steps
    assert (steps["law"].rubric.shown, steps["x"].rubric.shown) == (True, False)
