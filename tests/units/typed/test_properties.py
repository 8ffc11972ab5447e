"""Any value reads back from any supported spelling, and no text breaks the reader."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepmark.units import plain_number, read_unit, tex_number, tex_quantity
from stepmark.units.atoms import COMMON_WORDS
from stepmark.units.typed import Blank, Number, Unreadable, clean, read_answer, read_yes_no

seeded = settings(derandomize=True, deadline=None, max_examples=300, database=None)
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
DECIMALS = st.sampled_from(["point", "comma"])
BOXES = st.sampled_from(["W", "degC", "K", "1", "%", "W/(m^2 K)", "1/m", "rpm", "MPa m^0.5"]).map(read_unit)
UNITS = [("", 1), (" W/m2K", 1), ("kW/(m^2 K)", 1e3), (" W m⁻² K⁻¹", 1), (" W/cm²·°C", 1e4), (" w/m^2-k", 1)]


@seeded
@given(
    whole=st.integers(0, 10**9),
    decimals=st.text("0123456789", min_size=1, max_size=6),
    marks=st.sampled_from(
        [("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("\u2009", "."), ("'", ".")]
    ),
    sign=st.sampled_from(["", "+", "-", "−", "–"]),
    power=st.sampled_from(["", "e{}", " E{}", "x10^{}", " × 10{raised}", "*10**({})", "·10^{{{}}}"]),
    exponent=st.integers(-30, 30),
    unit=st.sampled_from(UNITS),
    before=st.sampled_from(["", "'", " ", "h = ", "≈ ", "\u202a"]),
    after=st.sampled_from(["", ".", " ", "\u202c"]),
)
def test_any_value_reads_back_from_any_spelling(
    whole, decimals, marks, sign, power, exponent, unit, before, after
):
    group, mark = marks
    digits = f"{whole:,}".replace(",", group) + mark + decimals
    ten = power.format(exponent, raised=str(exponent).translate(RAISED))
    typed = before + sign + digits + ten + unit[0] + after
    expected = float(f"{whole}.{decimals}e{exponent if power else 0}") * unit[1]
    reading = read_answer(typed, read_unit("W/(m^2 K)"), "comma" if mark == "," else "point")
    assert reading.value == pytest.approx(expected if sign in ("", "+") else -expected, rel=1e-12, abs=0)


@seeded
@given(
    x=st.floats(1e-20, 1e20) | st.floats(-1e6, -1e-3),
    decimal=DECIMALS,
    words=st.lists(st.sampled_from([w for w in COMMON_WORDS if w != "mK"]), min_size=1, max_size=3),
    powers=st.lists(st.sampled_from([1, 1, -1, 2, -3, 0.5]), min_size=3, max_size=3),
)
def test_whatever_is_printed_reads_back(x, decimal, words, powers):
    unit = read_unit(" ".join(f"{word}^{power}" for word, power in zip(words, powers, strict=False)))
    reading = read_answer(f"{plain_number(x, decimal=decimal)} {unit.plain}", unit, decimal)
    assert reading.written == pytest.approx(x, rel=1e-11, abs=0)
    assert reading.value == unit.to_si(reading.written)


@seeded
@given(x=st.floats(1e-20, 1e20), decimal=DECIMALS, unit=BOXES)
def test_the_latex_of_a_quantity_reads_back(x, decimal, unit):
    reading = read_answer(f"${tex_quantity(tex_number(x, decimal=decimal), unit)}$", unit, decimal)
    assert (reading.written, reading.other_unit) == (pytest.approx(x, rel=1e-11, abs=0), False)


PIECES = st.sampled_from(
    [
        *"0123456789.,-+ eEx*/^()[]{}'=%°²⁻½µ\\$",
        "10",
        "250",
        "W",
        "m",
        "K",
        "k",
        "C",
        "deg",
        " per ",
        "mm",
        "e308",
    ]
)
JUNK = st.text(max_size=30) | st.lists(PIECES, max_size=14).map("".join)


@settings(seeded, max_examples=1500)
@given(start=st.sampled_from(["", "5", "1.5 ", "1,250"]), junk=JUNK, unit=BOXES, decimal=DECIMALS)
def test_any_text_gives_a_reading_that_an_invisible_character_does_not_change(start, junk, unit, decimal):
    typed = start + junk
    reading = read_answer(typed, unit, decimal)
    if isinstance(reading, Number):
        assert all(math.isfinite(x or 0) for x in (reading.value, reading.written, reading.alternative))
    assert read_answer("\u200b" + typed, unit, decimal) == reading
    assert isinstance(read_yes_no(typed), bool | Blank | Unreadable)
    assert clean(clean(typed)) == clean(typed)


@pytest.mark.parametrize("piece", ["(", "m", "mm ", "mmm/", "9^", "1 ", "a ", "a(", "m^12 ", "pm^-12 ", "°"])
def test_long_repetitions_end_without_a_value(piece):
    for start in ("", "5 "):
        reading = read_answer((start + piece * 200)[:200], read_unit("W"))
        assert isinstance(reading, Unreadable)


def test_junk_adds_nothing_to_the_cache_on_disk(tmp_path, monkeypatch):
    watt = read_unit("W")
    monkeypatch.setenv("STEPMARK_CACHE", str(tmp_path))
    for typed in ("5 furlongs", "5 zorks", "5 attowatt"):
        assert isinstance(read_answer(typed, watt), Unreadable)
    assert not list(tmp_path.iterdir())
