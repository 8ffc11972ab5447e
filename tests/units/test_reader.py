"""Units and quantities as authors write them. Conversion factors are those of NIST SP 811."""

import os
import re
import subprocess
import sys
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepmark.units import ONE, UnitError, read_quantity, read_unit


@pytest.mark.parametrize(
    ("text", "si", "scale"),
    [
        ("Btu/(h ft^2 degF)", "W/(m^2 K)", 5.678263),
        ("Btu/(lbm degR)", "J/(kg K)", 4186.8),
        ("W/(m²·°C)", "W/(m^2 K)", 1),
        ("W/m/K", "W/(m K)", 1),
        ("W*m**-2", "W/m^2", 1),
        ("L/min", "m^3/s", 1.666667e-5),
        ("gpm", "m^3/s", 6.309020e-5),
        ("um", "m", 1e-6),
        ("mil", "m", 2.54e-5),
        ("1/cm", "1/m", 100),
        ("kmol/m^3", "mol/m^3", 1000),
        ("lbmol", "mol", 453.59237),
        ("kN m", "J", 1000),
        ("kohm", "ohm", 1000),
        ("uF", "F", 1e-6),
        ("psi", "Pa", 6894.757),
        ("h", "s", 3600),
        ("MPa m^0.5", "Pa m^(1/2)", 1e6),
        ("%", "1", 0.01),
        ("deg", "1", 0.01745329),
        ("rad", "1", 1),
    ],
)
def test_a_unit_has_its_published_size(text, si, scale):
    unit = read_unit(text)
    assert (unit.text, str(unit.dimension), unit.offset) == (text, si, 0)
    assert unit.scale == pytest.approx(scale, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("W/m^2 K", "write W/(m^2 K)"),
        ("W/m*K", "write W/(m K)"),
        ("W/mK", "write W/(m K)"),
        ("mK/W", "write m K/W"),
        ("kg/ms", "write kg/(m s)"),
        ("J/kgK", "did you mean kg K"),
        ("Nm", "did you mean N m"),
        ("Pas", "did you mean Pa s"),
        ("kw", "did you mean kW"),
        ("W/(m k)", "did you mean K"),
        ("degc", "did you mean degC"),
        ("R", "did you mean degR"),
        ("dBm", "write dB"),
        ("m2", "write powers with ^"),
        ("W/(m K", "closing bracket"),
        ("m)", "opening bracket"),
        ("W/", "incomplete"),
        ("m^999", "between -12 and 12"),
        ("(" * 500, "at most 100"),
    ],
)
def test_a_doubtful_unit_is_refused_with_its_cure(text, cure):
    with pytest.raises(UnitError, match=re.escape(cure)):
        read_unit(text)


@pytest.mark.parametrize(
    ("text", "si"),
    [
        ("50 degC", 323.15),
        ("−40 °F", 233.15),
        ("9 delta_degF", 5),
        ("200mm", 0.2),
        ("1e5", 1e5),
        ("2.5 x 10^3 W", 2500),
        ("5 1/cm", 500),
        ("5/cm", 500),
        ("85 %", 0.85),
    ],
)
def test_a_quantity_is_a_number_in_its_unit(text, si):
    number, unit = read_quantity(text)
    assert unit.to_si(number) == pytest.approx(si)


@pytest.mark.parametrize("text", ["", "W", "12,5 W", "1 250 W", "1.2.3", "1/2 in", "1e999", "nan"])
def test_a_doubtful_number_is_refused(text):
    with pytest.raises(UnitError):
        read_quantity(text)


def test_a_pure_number_has_one_unit():
    assert read_unit("") is read_unit(" 1 ") is ONE


@settings(derandomize=True, database=None, max_examples=500, deadline=None)
@given(st.lists(st.sampled_from([*"()/*^-. 10²°%_", "m ", "degC ", "^2", "^(1/2)", "delta_"]), max_size=8))
def test_any_text_is_a_unit_that_reads_back_or_a_unit_error(pieces):
    unit = ONE
    with suppress(UnitError):
        unit = read_unit("".join(pieces))
    assert read_unit(unit.plain).dimension == unit.dimension


def test_only_the_first_run_imports_pint(tmp_path):
    program = (
        "import sys; from stepmark.units import read_unit; from stepmark.units.typed import read_answer;"
        "print(read_answer('2 km', read_unit('parsec')).value, 'pint' in sys.modules)"
    )
    environment = os.environ | {"STEPMARK_CACHE": str(tmp_path)}
    runs = [
        subprocess.check_output([sys.executable, "-c", program], env=environment, text=True) for _ in "12"
    ]
    assert [run.split() for run in runs] == [["2000.0", "True"], ["2000.0", "False"]]
