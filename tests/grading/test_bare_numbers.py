"""Formulas typed with the paper's numbers and units, outside heat transfer."""

import pytest

from stepmark.grading.formulas.checking import check_formula

TEMPLATE = """
title: Several subjects
given:
  a: {example: 3, draw: 2 to 9 step 1}
  b: {example: 2.5, draw: 2 to 4 step 0.1}
  P: {example: 30 kN, draw: 10 to 40 step 5}
  c: {example: 1 m, draw: [1, 1.5, 2]}
  s: {example: 3 m, draw: [3, 4]}
  H: {example: 0.00971 M, draw: 0.001 to 0.02 step 0.00001}
  v: {example: 70 m/s, draw: 50 to 90 step 2}
  theta: {example: 75 deg, draw: 40 to 80 step 5}
  N: {example: 500 rpm, draw: 200 to 900 step 50}
symbols:
  x: {unit: m, between: [c, c + s]}
  M: {unit: kN m, of: x}
parts:
  a:
    ask: Go.
    steps:
      R: {solve: R*s = P*(s + 2*c) + P*c*2/3, unit: kN}
      moment: {state: M = -P*x + R*(x - c)}
      pH: {solve: pH = -log10(H)}
      u: {solve: u = v*sin(theta), unit: m/s}
      phi: {solve: tan(phi) = c/s, unit: deg}
      psi: {solve: 'psi = atan2(c, -s)', unit: deg}
      W: {solve: W = N*P*c, unit: kW}
      n: {solve: n = ceil(a^2*b*7.3)}
"""
DERIVATIVE = """
title: Product rule
given:
  a: {example: 3, draw: 2 to 9 step 1}
  b: {example: 2.5, draw: 2 to 4 step 0.1}
symbols: {x: 1, f: {unit: 1, of: x}}
statement: Let $f(x) = x^{ {{ a }} } e^{ {{ b }} x}$.
parts:
  a:
    ask: Differentiate.
    steps:
      df: {state: "f' = diff(x^a*exp(b*x), x)"}
"""


def verdict(sitting, step, text, **own):
    steps = sitting.question.task.problem.steps
    return check_formula(sitting.exam, sitting.question, steps[step], text, own, {}).verdict.value


@pytest.mark.parametrize(
    ("step", "text"),
    [
        # R is 56.67 kN.
        ("moment", "M = 26.7x - 56.7"),
        ("moment", "M(x) = 26.667 x - 56.667"),
        ("moment", "26700x - 56700"),
        ("moment", "M = -30x + 56.7(x - 1)"),
        ("moment", "M = -P x + R(x - c)"),
        ("pH", "-log10(H)"),
        ("pH", "pH = -log H"),
        ("pH", "-log(0.00971)"),
        ("u", "70 sin 75°"),
        ("u", "v sin(75 deg)"),
        ("phi", "tan^-1(c/s)"),
        ("phi", "tan⁻¹(c/s)"),
        ("psi", "atan2(c, -s)"),
        ("W", "2 pi N P c/60"),
        ("n", "ceil(7.3 a^2 b)"),
    ],
)
def test_a_formula_in_the_papers_numbers_and_units_is_right(sit, step, text):
    assert verdict(sit(TEMPLATE), step, text) == "correct"


@pytest.mark.parametrize(
    ("step", "text"),
    [
        ("moment", "M = 27x - 57"),
        ("moment", "M = 26.7x + 56.7"),
        ("moment", "M = 26.2x - 56.7"),
        ("moment", "M = 10"),
        ("pH", "-log10(H/1000)"),
        ("pH", "-ln(H)"),
        ("u", "70 cos 75°"),
        ("phi", "tan^-1(s/c)"),
        ("psi", "atan2(-s, c)"),
        ("W", "2 pi N P c"),
        ("n", "floor(7.3 a^2 b)"),
    ],
)
def test_one_that_is_near_it_earns_nothing_unseen(sit, step, text):
    assert verdict(sit(TEMPLATE), step, text) in ("wrong", "review")


def test_a_function_may_rest_on_the_students_own_earlier_value(sit):
    assert verdict(sit(TEMPLATE), "moment", "M = 20x - 50", R=50_000.0) == "correct"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3x^2 e^(2.5x) + 2.5x^3 e^(2.5x)", "correct"),
        ("f'(x) = x^2 e^(2.5x)(3 + 2.5x)", "correct"),
        ("df/dx = (a/x + b) x^a e^(b x)", "correct"),
        ("d/dx(x^3 e^(2.5x)) = 3x^2 e^(2.5x) + 2.5x^3 e^(2.5x)", "correct"),
        ("d/dx(x^3 e^(2.5x))", "wrong"),
        ("f' = d/dx(x^a e^(b x))", "wrong"),
        ("7.5x^2 e^(2.5x)", "wrong"),
        ("3x^2 e^(2.5x) + x^3 e^(2.5x)", "wrong"),
    ],
)
def test_a_derivative_must_be_carried_out(sit, text, expected):
    assert verdict(sit(DERIVATIVE), "df", text) == expected
