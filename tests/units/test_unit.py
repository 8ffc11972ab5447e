"""Dimensions, temperatures and printed units."""

from fractions import Fraction

import pytest
from latex2mathml.converter import convert

from stepmark.units import DIMENSIONLESS, ONE, TEMPERATURE, read_unit, si_unit, tex_quantity
from stepmark.units.atoms import COMMON_WORDS


def test_dimensions_multiply_divide_and_take_roots():
    h, k, length = (read_unit(text).dimension for text in ("W/(m^2 K)", "W/(m K)", "m"))
    assert str((h / (k * length)) ** Fraction(1, 2)) == "1/m"
    assert (h * length / k).is_one
    assert not TEMPERATURE.is_one
    assert si_unit(DIMENSIONLESS) is ONE


@pytest.mark.parametrize(
    "text",
    [
        "W",
        "W/m^2",
        "W/m^3",
        "K/W",
        "W/K",
        "m^2 K/W",
        "N",
        "Pa",
        "Pa/m",
        "J",
        "J/K",
        "kg/s",
        "kg/m^3",
        "m^2/s",
        "m/s^2",
        "K/m",
        "1/s",
        "V/m",
        "ohm",
        "kg m^2",
        "K",
    ],
)
def test_the_si_unit_is_written_as_an_engineer_would(text):
    assert si_unit(read_unit(text).dimension) == read_unit(text)


def test_a_difference_has_no_offset():
    fahrenheit = read_unit("degF")
    assert fahrenheit.to_si(212) == pytest.approx(373.15)
    assert fahrenheit.from_si(273.15) == pytest.approx(32)
    assert fahrenheit.as_difference().to_si(9) == pytest.approx(5)


def test_only_a_lone_scale_is_a_temperature():
    assert all(read_unit(text).is_temperature for text in ("K", "degC", "degF", "degR", "celsius"))
    assert not any(read_unit(text).is_temperature for text in ("K/W", "K^2", "1/degC", "delta_degC"))
    assert not read_unit("K").as_difference().is_temperature


@pytest.mark.parametrize(
    ("text", "plain", "tex"),
    [
        ("W/(m^2 K)", "W/(m²·K)", r"5\,\mathrm{W}/(\mathrm{m}^{2}{\cdot}\mathrm{K})"),
        ("degC", "°C", r"5\,{}^{\circ}\mathrm{C}"),
        ("deg", "°", r"5{}^{\circ}"),
        ("1/m", "m⁻¹", r"5\,\mathrm{m}^{-1}"),
        ("umol", "µmol", r"5\,\text{µ}\mathrm{mol}"),
        ("kiloohm", "kΩ", r"5\,\mathrm{k}\Omega"),
        ("%", "%", r"5\,\%"),
        ("1", "", "5"),
    ],
)
def test_units_print_upright_with_their_signs(text, plain, tex):
    unit = read_unit(text)
    assert (unit.plain, tex_quantity("5", unit)) == (plain, tex)


def test_every_common_unit_keeps_its_symbol_and_converts_to_mathml():
    for word in COMMON_WORDS:
        assert read_unit(word).plain == word
        assert "\\" not in convert(read_unit(f"{word}^2").tex)
