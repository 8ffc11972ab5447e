"""Rounding and printing numbers."""

from decimal import ROUND_HALF_UP, Context, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepmark.units import plain_number, round_figures, tex_number


@settings(derandomize=True, database=None, max_examples=400, deadline=None)
@given(st.integers(-(10**6), 10**6), st.integers(-30, 30), st.integers(1, 8))
def test_rounding_agrees_with_decimal_arithmetic(digits, exponent, figures):
    exact = Decimal(f"{digits}e{exponent}")
    expected = float(Context(prec=figures, rounding=ROUND_HALF_UP).plus(exact))
    assert round_figures(float(exact), figures) == expected
    assert float(plain_number(float(exact), figures)) == expected


def test_noise_from_arithmetic_does_not_decide_a_half():
    assert round_figures(1.15 * 3, 2) == 3.5
    assert round_figures(-2.675, 3) == -2.68


@pytest.mark.parametrize(
    ("x", "options", "tex", "plain"),
    [
        (0.1 + 0.2, {}, "0.3", "0.3"),
        (50.0, {}, "50", "50"),
        (2.5, {"figures": 3}, "2.50", "2.50"),
        (9.996, {"figures": 3}, "10.0", "10.0"),
        (1234, {"figures": 3}, "1230", "1230"),
        (12345.5, {}, r"12\,345.5", "12345.5"),
        (0.001, {}, "0.001", "0.001"),
        (-1.25e-5, {}, r"-1.25 \times 10^{-5}", "-1.25e-5"),
        (1e-5, {}, "10^{-5}", "1e-5"),
        (999999, {"figures": 2}, "10^{6}", "1.0e6"),
        (2.5e6, {"figures": 3, "decimal": "comma"}, r"2{,}50 \times 10^{6}", "2,50e6"),
        (-0.0, {}, "0", "0"),
        (-0.04, {"places": 1}, "0.0", "0.0"),
        (0.05, {"places": 1}, "0.1", "0.1"),
        (99.95, {"places": 1}, "100.0", "100.0"),
        (1e-30, {"places": 2}, "0.00", "0.00"),
        (60.5, {"places": 0}, "61", "61"),
        (float("-inf"), {}, r"-\infty", "-inf"),
    ],
)
def test_numbers_print_as_a_person_writes_them(x, options, tex, plain):
    assert (tex_number(x, **options), plain_number(x, **options)) == (tex, plain)
