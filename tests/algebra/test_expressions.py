import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepmark.algebra.arrange import isolate, tidy
from stepmark.algebra.dimensions import dimension_of
from stepmark.algebra.functions import NoValue, find_root
from stepmark.algebra.latex import Printer, symbol_for, with_numbers
from stepmark.algebra.parse import parse_condition, parse_equation, parse_expression
from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import AlgebraError, evaluate, holds, name, node, number
from stepmark.units import read_unit

VALUES = {"a": 2.0, "b": 3.0, "c": 5.0}
SEEDED = settings(derandomize=True, database=None, max_examples=300, deadline=None)
TREES = st.recursive(
    st.sampled_from([*map(name, VALUES), number(0), number(1), number(2.5)]),
    lambda inner: (
        st.builds(node, st.sampled_from("+-*/"), inner, inner) | st.builds(node, st.just("neg"), inner)
    ),
    max_leaves=8,
)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("a + b*c", 17),
        ("-a^2", -4),
        ("a^b^2", 512),
        ("a^-1", 0.5),
        ("c - b - a", 0),
        ("c/a/a", 1.25),
        ("1 /a", 0.5),
        ("a**b − 1e1", -2),
        ("log(exp(a))", 2),
        ("-10 degC", 263.15),
        ("-3 [m]^2", -9),
        ("-3 [m] ** 2", -9),
        ("a*(-3 [m]^2)", -18),
        ("(-3 [m])^2", 9),
        ("36 km/h", 10),
        ("2 [kN m]*a", 4000),
        ("I0(1)", 1.2660658778),
        ("quadrature(x^2, x, 0, b)", 9),
    ],
)
def test_expressions_have_their_usual_values(text, value):
    assert evaluate(parse_expression(text), VALUES) == pytest.approx(value)


def test_names_that_sympy_keeps_for_itself_are_ordinary():
    values = {"E": 2.0, "I": 3.0, "N": 4.0, "S": 5.0, "beta": 6.0, "gamma": 7.0, "lambda": 8.0}
    assert evaluate(parse_expression("E*I*N*S*beta*gamma*lambda"), values) == 40320


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "a.b.c",
        "a[0]",
        "a b",
        "2a",
        "(a",
        "a +",
        "sqrt(a, b)",
        "a = b",
        "(" * 99,
        "a+" * 600,
    ],
)
def test_what_is_not_an_expression_is_refused(text):
    with pytest.raises(AlgebraError):
        parse_expression(text)


@SEEDED
@given(st.text("ab12.e+-*/^(),<>= '\"[]Kmsqrt", max_size=25))
def test_any_text_parses_and_prints_back_or_is_refused(text):
    try:
        tree = parse_expression(text)
    except AlgebraError:
        return
    assert parse_expression(to_text(tree)).names == tree.names


@pytest.mark.parametrize("text", ["1/(a - 2)", "sqrt(-a)", "(-a)^0.5", "ln(0)", "9^9^9^9"])
def test_complex_and_infinite_results_have_no_value(text):
    with pytest.raises(NoValue):
        evaluate(parse_expression(text), VALUES)


def test_comparisons_chain_and_ignore_rounding_noise():
    assert holds(parse_condition("1 < a <= 2 and not b > c"), VALUES)
    assert not holds(parse_condition("1 < a < 2"), VALUES)
    assert holds(parse_condition("0.1 + 0.2 <= 0.3"), {})


@SEEDED
@given(TREES)
def test_printing_and_tidying_keep_the_value(tree):
    try:
        value = evaluate(tree, VALUES)
    except NoValue:
        return
    assert evaluate(parse_expression(to_text(tree)), VALUES) == pytest.approx(value)
    assert evaluate(tidy(tree), VALUES) == pytest.approx(value, abs=1e-12)


@pytest.mark.parametrize(
    ("law", "formula"),
    [
        ("q*L = h*(x - T)", "T + q*L/h"),
        ("Q = U*pi*D*x*m", "Q/(U*pi*D*m)"),
        ("1/x = 1/a + 1/b", "1/(1/a + 1/b)"),
        ("a = b*exp(-x/c)", "-ln(a/b)*c"),
    ],
)
def test_rearranging_keeps_the_authors_groups(law, formula):
    assert to_text(isolate(parse_equation(law), "x")) == formula


def test_a_pole_is_not_taken_for_a_root():
    assert find_root(lambda x: math.tan(x) - 1, 0, 3) == pytest.approx(math.pi / 4)
    with pytest.raises(NoValue, match="2 roots"):
        find_root(math.cos, 0, 6)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("m = L/t^2", "the left side is m/s, the right side is m/s"),
        ("m = L/t + L", "L/t is m/s but L is m"),
        ("m = L/t*exp(t)", "argument of exp"),
        ("m = L^(L/L)/t", "exponent must be a plain number"),
    ],
)
def test_dimension_faults_name_both_sides(text, complaint):
    known = {key: read_unit(unit).dimension for key, unit in {"m": "m/s", "L": "m", "t": "s"}.items()}
    with pytest.raises(AlgebraError, match=complaint):
        dimension_of(parse_equation(text), known, {})


@pytest.mark.parametrize(
    ("text", "tex"),
    [
        ("rho_w", r"\rho_{w}"),
        ("T_inf", r"T_{\infty}"),
        ("m_dot_h", r"\dot{m}_{h}"),
        ("C1", "C_{1}"),
        ("Re", r"\mathrm{Re}"),
    ],
)
def test_names_spell_their_symbols(text, tex):
    assert symbol_for(text) == tex


def test_negative_numbers_and_powers_of_ten_are_bracketed_when_put_in():
    printer = Printer({}, numbers={"a": "-2", "b": r"3 \times 10^{-5}"})
    printed = printer.tex(parse_expression("1 - a + a^2*b")).replace("{}", "")
    assert printed == r"1- (-2)+ (-2)^{2}\times (3 \times 10^{-5})"


@pytest.mark.parametrize(
    ("a", "b", "printed"),
    [
        (2, 3, r"1- 2+ 2^{2}\times 3"),
        (-2, 3e-5, r"1- (-2)+ (-2)^{2}\times (3 \times 10^{-5})"),
        (1e-6, -4, r"1- 10^{-6}+ (10^{-6})^{2}\times (-4)"),
    ],
)
def test_a_formula_printed_again_with_other_numbers_gets_the_brackets_that_they_need(a, b, printed):
    printer, formula = Printer({}), parse_expression("1 - a + a^2*b")
    with_numbers(printer, formula, {"a": 7, "b": 8})
    assert "".join(with_numbers(printer, formula, {"a": a, "b": b})).replace("{}", "") == printed
