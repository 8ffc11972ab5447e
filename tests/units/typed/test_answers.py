"""Typed numerical answers, spelling by spelling."""

import csv
from pathlib import Path

import pytest

from stepmark.units import read_unit
from stepmark.units.typed import MAX_ANSWER_LENGTH, Blank, Number, Unreadable, read_answer, read_yes_no

with (Path(__file__).parent / "typed-answers.csv").open(encoding="utf-8", newline="") as table:
    ROWS = [(row["asked_in"], row["typed"], row["reads_as"]) for row in csv.DictReader(table)]


def box(asked):
    unit = read_unit(asked.removesuffix(" (a difference)"))
    return unit.as_difference() if asked.endswith("(a difference)") else unit


def each(*groups):
    """Rows of (unit asked, value in it, spellings split by |) as one case per spelling."""
    return [(asked, typed, value) for asked, value, spellings in groups for typed in spellings.split("|")]


@pytest.mark.parametrize(("asked", "typed", "expected"), ROWS)
def test_the_table_of_typed_answers_reads_as_it_says(asked, typed, expected):
    if asked == "yes/no":
        assert read_yes_no(typed) is (expected == "yes")
        return
    reading = read_answer(typed, box(asked))
    if expected == "blank":
        assert reading == Blank()
    elif expected == "review":
        assert isinstance(reading, Unreadable)
    elif expected == "another dimension":
        assert reading == Number(None, 25, 2, unit_written=True, other_unit=True)
    else:
        assert box(asked).from_si(reading.value) == pytest.approx(float(expected), rel=2e-5)


SPELLINGS = each(
    ("W", -12.5, '—12.5|‐12.5|‑12.5|- 12.5|－１２．５|’-12.5|\u200b-12.5\ufeff|\t-12.5\r\n|=-12.5|"-12.5"'),
    ("W", 12.5, '+12.5|12.5.|12,5.|12.5;|="12.5"|012.50|١٢.٥|12 1/2|12½|25/2|25 / 2 W|12.5 (W)|12.5 [W]'),
    ("W", 12.5, "q = 12.5|q''=12.5 W|Q_out ≈ 12.5|Answer: 12.5|heat loss = 12.5|~12.5|about 12.5|q/L = 12.5"),
    ("W", 12.5, "approx. 12.5 w|12.5 Watts|12.5 J/s|12.5 joules per second|12.5 N m/s|45 kJ/h|12500 mW"),
    ("W", 0.5, r".5|,5|½|\frac{1}{2}|0.500 000|5.e-1|1⁄2"),
    ("W", 1250000.5, "1,250,000.5|1.250.000,5|1 250 000.5|1'250'000.5|12,50,000.5|1\u202f250\u202f000,5"),
    (
        "W",
        2500,
        "2.5E3|2.5E+03|2.5 e 3|2,5e3|2.5X10^3|2.5*10**3|2.5·10³|2.5 10^3|2.5x10^(3)|2.5(10^3)|2.5(10)^3",
    ),
    (
        "W",
        2500,
        r"$2.5\times10^{3}\,\mathrm{W}$|2.5 KW|2.5 Kw|2.5 kilowatts|2500.|2 500W|2.500 10^3|0.0025 Mw",
    ),
    ("W", 0.001, "10^-3|10⁻³|1x10-3|1 × 10^−3|1e-3W|1×10-³"),
    ("W", 293.07107, "1000 Btu/h|1000 BTU/hr|1000 btu per hour"),
    ("degC", 60, "60°|60 degrees|60 c|60oC|60ºC|60˚C|60⁰C|60 ° C|60 *C|60 C°|60 degrees Celsius|60 deg. C"),
    (
        "degC",
        60,
        r"140 F|140℉|599.67 R|333.15 kelvin|333.15°K|333.15k|333.15\u212a|60^\circ C|T(0) = 60".replace(
            r"\u212a", "\u212a"
        ),
    ),
    ("degC", 60, "T(r) = 60|T_s,o = 60|T (°C) = 60|T∞ = 60|T₁ = 60|T (K) = 333.15 K"),
    ("degF", -40, "-40 C|233.15 K|-40|-40°"),
    ("K", 333.15, "60 °C|140 degF|333.15"),
    ("degC (a difference)", 15, "15 K|27 R|15|ΔT = 15 C|15°|15000 mK"),
    ("W/(m^2 K)", 25, "25 W/m2/K|25 W/m2.K|25 w/m2k|25 W/M2K|25 Wm-2K-1|25 W·m⁻²·K⁻¹|25 W/m²°C|25 W/m2C"),
    (
        "W/(m^2 K)",
        25,
        "25 W/(m^2)(K)|25 (W/m^2)/K|25 W/K m2|25 W/m^2*K|0.025 kW/m2-K|25 W/m2 deg C|25 W/m2oC",
    ),
    ("W/(m^2 K)", 25, "25 watts per square metre per kelvin|25 W / m^2 K|25 W/[m^2 K]|25 W m^(-2) K^{-1}"),
    ("W/(m^2 K)", 5.678263, "1 Btu/hr-ft2-F|1 BTU/h·ft²·°F|1 Btu/hr sq ft degF|1 Btu/hft2R"),
    ("W/(m K)", 0.8, "0.8 w/mk|0.8 W/m-K|0.8 W/m°C|0.8 W/mC|0.8 W/Km|8 mW/cmK|0.8 W/(mK)"),
    ("K/W", 0.025, "0.025 C/W|0.025 °C/W|25 K/kW|25 mK/W|0.045 F/W"),
    ("1/m", 5, "5 1/m|5/m|5 /m|5 m-1|5 m^-1|5 m⁻¹|5 per metre|0.05 cm-1|5.000 1/m|5 (1/m)"),
    ("m/s", 5, "5 ms-1|5 m/sec|18 km/h|5 M/S|500 cm s-1"),
    ("Pa s", 0.001, "0.001 kg/ms|1 mPas|1 cP|0.001 Ns/m2|0.001 Pa.s"),
    ("MPa", 6.894757, "1 ksi|1000 psi|1000 lb/in2|6.894757 Mpa|6.894757 N/mm2|68.94757 bar"),
    ("kN m", 1.355818, "1355.818 Nm|1.355818 kNm|1000 ft-lb|1 kip ft|1.355818 KN-m"),
    ("kg", 0.90718474, "2 lb|2 lbm|2 pounds|907.18474 g"),
    ("m", 0.0254, "1 in|1 inch|25.4 MM|2.54 cm|25400 microns|0.0254 M|25.4㎜"),
    ("ohm", 4700, "4.7 kΩ|4.7 kohm|4700 Ohms|4.7 k\u2126|4700 V/A"),
    ("uF", 47, "47 µF|47uf|47e-6 F|47000 nF"),
    ("C", 60, "60 C|60 A s"),
    ("L/min", 60, "1 l/s|3.6 m3/h|60 litres per minute|0.001 cubic meters per second"),
    ("%", 85, "85|85%|85 percent|85 per cent|0.85 (-)"),
    ("deg", 180, "180°|3.14159265 rad|180 degrees"),
    ("rpm", 60, "1 rev/s|6.2831853 rad/s|60 RPM"),
    ("nautical_mile", 1, "1 nautical_mile|1 nmi|1852 m"),
    ("kg", 2000, "2 Mg|2 tonnes|2000 Kg"),
    ("1/cm", 5, "500 1/m"),
    ("s", 120, "2 Min|2 Minutes|2 mins"),
    ("W/(m K)", 0.8, "0.8 W/(m∗K)"),
    ("m", 0.0025, "2.5E-3*m|2.5 mm thick"),
    ("deg", 66.55, "66°33'|66° 33′|66°33'00\""),
    ("USD", 1854.02, "$1,854.02|1854.02 dollars|USD 1854.02|1,854.02 $|US$1854.02"),
    ("USD", -3.5, "-$3.50|$-3.50"),
    ("EUR/kg", 3.5, "€3.50/kg|3,50 €/kg|€3.50"),
    ("kg", 10, "10 kilos"),
    ("kJ", 4.184, "1 Cal|1 kcal|1000 cal|1 Calorie"),
    ("1", 752, "752 people|752 voters|n = 752 people"),
    ("people", 752, "752|752 people|752 persons"),
    ("1", 2.01, "pH 2.01|pH = 2.01"),
    ("mol", 0.0712, "0.0712 mol Si|0.0712 mol of CO2|71.2 mmol NaCl|0.0712 moles of silicon"),
    ("dB", 87, "87 dB SPL|87 decibels"),
    ("ft/s", 1.83, "1.83 fps"),
    ("psig", 35.9, "35.9 psig|35.9 psi|35.9 psi gauge|50.59595 psia"),
    ("psia", 50.59595, "35.9 psig|50.59595 psi abs"),
    ("barg", 2, "3.01325 bara|200 kPag"),
)


@pytest.mark.parametrize(("asked", "typed", "expected"), SPELLINGS)
def test_every_usual_spelling_reads_as_meant(asked, typed, expected):
    reading = read_answer(typed, box(asked))
    assert isinstance(reading, Number), reading
    assert box(asked).from_si(reading.value) == pytest.approx(expected, rel=1e-6)
    assert reading.alternative is None


DOUBTFUL = each(
    (
        "W",
        None,
        "40 50|40-50|40, 50|40;50|40 W or 50 W|q = 40 or q = 50|a = 40, b = 50|40 ± 2|<40|q >= 40|40?",
    ),
    ("W", None, "inf|1e999|1e-999|1e308 MW|1/0|2+2|2*3|2^3|5²|2.5x103|1.2.3|1,25,0|12,34.5|1,250.000,5|1 25"),
    ("W", None, "(12.5)|12.5-|--5|+-5|0x10|1_000|3/4/2025|12:30|1/1,250|#DIV/0!|5①|5₂|e5|5e|1e2.5|.|?|$5"),
    ("W", None, "1.18 mw|5k|5K|5M|25 blorps|25 fins|25 W maybe|25 W)|25 (W|25 W/|q (kW) = 5|q in kW: 5|5 1"),
    ("m", None, "5 ft 3 in|5 Mm|5 m 20|2 m^0|5 m^99"),
    ("K", None, "60°|60 degrees"),
    ("degC", None, "T (K) = 333|T/K = 333|T [K] = 333|60 C (333 K)"),
    ("MPa", None, "5 mpa"),
    ("rpm", None, "50 Hz|3000 1/min"),
    ("rad/s", None, "50 Hz"),
    ("1", None, "5 1|3:4|752 or so|752 thousands|752 millions|752 more|752 not|12 dozens|180 months|2 pOH"),
    ("USD", None, "$3.50 million|$3.5k|3.50 cents|$3.50 or $4|$3.50 EUR"),
    ("mol", None, "0.0712 mol maybe|0.0712 mol less|0.0712 mol no"),
    ("kN", None, "24 kN down|-24 kN up|24 kN compression|24 kN each"),
    ("deg", None, "66°73'|N 30° E|30° below"),
    ("dB", None, "87 dBm|87 dB less"),
    ("kPa", None, "35 psig"),
)


@pytest.mark.parametrize(("asked", "typed"), [case[:2] for case in DOUBTFUL])
def test_what_is_in_doubt_is_left_to_a_person(asked, typed):
    reading = read_answer(typed, box(asked))
    assert isinstance(reading, Unreadable), reading


@pytest.mark.parametrize(
    ("asked", "typed"),
    [("W/K", "25 W/mK"), ("W/m^2", "25 kw"), ("W/m^2", "25 w"), ("W", "25 K"), ("1", "25 m"), ("W", "25 %")],
)
def test_a_unit_of_another_dimension_keeps_only_the_bare_number(asked, typed):
    assert read_answer(typed, box(asked)) == Number(None, 25, 2, unit_written=True, other_unit=True)


@pytest.mark.parametrize(
    ("typed", "decimal", "value", "alternative"),
    [
        ("1,250", "point", 1250, 1.25),
        ("1,250", "comma", 1.25, 1250),
        ("1.250", "comma", 1250, 1.25),
        ("1.250", "point", 1.25, None),
        ("-1,250 kW", "point", -1250000, -1250),
        ("1,250.", "point", 1250, 1.25),
        ("1,250e3", "comma", 1250, 1250000),
        ("12.5", "comma", 12.5, None),
        ("0.125", "comma", 0.125, None),
        ("1234,567", "point", 1234.567, None),
        ("2.5x10e3", "point", 2500, 25000),
    ],
)
def test_a_spelling_with_two_readings_gives_both(typed, decimal, value, alternative):
    reading = read_answer(typed, box("W"), decimal)
    assert (reading.value, reading.alternative) == (value, alternative)


@pytest.mark.parametrize(
    ("asked", "typed", "unit_written", "other_unit"),
    [
        ("W", "5", False, False),
        ("W", "5 J/s", True, False),
        ("W", "5 kW", True, True),
        ("degC", "5 K", True, True),
        ("K (a difference)", "5 °C", True, False),
        ("K (a difference)", "5 °F", True, True),
        ("W/(m K)", "5 W/m°C", True, False),
    ],
)
def test_only_a_unit_of_another_size_counts_as_another_unit(asked, typed, unit_written, other_unit):
    reading = read_answer(typed, box(asked))
    assert (reading.written, reading.unit_written, reading.other_unit) == (5, unit_written, other_unit)


@pytest.mark.parametrize(
    ("typed", "figures"),
    [("0.0250", 3), ("1200", 2), ("1200.", 4), ("1 205,0", 5), ("2.50x10^3", 3), ("0", 1), ("4/7", None)],
)
def test_significant_figures_are_counted_as_taught(typed, figures):
    assert read_answer(typed, box("W")).figures == figures


@pytest.mark.parametrize("typed", [" ", "—", "--", "___", "'", "\u200b\u00a0", " " * 500])
def test_an_empty_or_struck_box_is_blank(typed):
    assert read_answer(typed, box("W")) == Blank()


def test_an_overlong_answer_is_refused_with_the_limit():
    assert str(MAX_ANSWER_LENGTH) in read_answer("1" * 10**6, box("W")).reason
