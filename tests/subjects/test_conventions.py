"""Laws whose dimensions balance, or do not, and what becomes of the units that they were written for."""

import math

import pytest

from stepmark.checks.run import check_task
from stepmark.errors import InputError

MACHINE = "{N: 500 rpm, T: 12 kN m, D: 0.2 m, f: 60 Hz, p: 4, t: 2 s, P: 10 kW, w: 50 rad/s, beta: 90 deg}"


@pytest.mark.parametrize(
    ("law", "unit", "cure"),
    [
        ("y = 2*pi*N*T", "kW", "y = N*T"),
        ("y = 2*pi*N*T/60", "kW", "y = N*T"),
        ("y = N*T/9550", "kW", "y = N*T"),
        ("y = 120*f/p", "rpm", "y = 4*pi*f/p"),
        ("y = 2*f/p", "rpm", "y = 4*pi*f/p"),
        ("y = 2*pi*N/60", "rad/s", "y = N"),
        ("y = pi*N/30", "rad/s", "y = N"),
        ("y = 60*w/(2*pi)", "rpm", "y = w"),
        ("y = pi*D*N", "m/s", "y = D*N/2"),
        ("y = N/60", "Hz", "y = N/(2*pi)"),
        ("P = 2*pi*N*y", "N m", "y = P/N"),
        ("y = 60/t", "rpm", "y = 2*pi/t"),
        ("y = (2*pi*N)^2*D/2", "m/s^2", "y = N^2*D/2"),
        ("y = w + 2*pi*N", "rad/s", "the law without"),
        ("y = D*sin(2*pi*N*t)", "m", "the law without"),
    ],
)
def test_a_law_written_for_revolutions_is_refused_with_what_to_write(sit, law, unit, cure):
    with pytest.raises(InputError, match=r"revolutions.*radians") as refusal:
        sit(MACHINE, f"y: {{solve: {law}, unit: {unit}}}")
    assert f"write {cure}" in str(refusal.value)


@pytest.mark.parametrize(
    ("law", "unit", "expected"),
    [
        ("N*T", "kW", 628.32),
        ("N*D/2", "m/s", 5.236),
        ("4*pi*f/p", "rpm", 1800),
        ("2*f*(1 rev)/p", "rpm", 1800),
        ("N/(2*pi)", "Hz", 8.3333),
        ("2*pi/N", "s", 0.12),
        ("N*60/20", "rpm", 1500),
        ("N*t", "rev", 16.667),
        ("16*P/(pi*N*D^3)", "MPa", 0.12159),
        ("pi*D*N/(2*beta)", "m/s", 10.472),
        ("2*pi*f", "rad/s", 376.99),
    ],
)
def test_a_law_in_radians_keeps_its_key(solved, law, unit, expected):
    assert solved(MACHINE, f"y: {{solve: y = {law}, unit: {unit}}}")["y"] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("given", "step", "expected"),
    [
        ("{c: 10 mM}", "y: {solve: y = -log10(c)}", 2),
        ("{pH: 3}", "y: {solve: y = 10^(-pH), unit: mM}", 1),
        ("{s: 0.01 M}", "y: {solve: y = 4*s^3}", 4e-6),
        ("{a: 2 bar, b: 0.5 bar}", "y: {solve: y = a^2/b}", 8),
        ("{P: 100 EUR, r: 10 %, t: 2 years}", "y: {solve: y = P*(1 + r)^t, unit: EUR}", 121),
        ("{P: 100 GBP, r: 10 %/year, t: 2 year}", "y: {solve: y = P*(1 + r)^t, unit: GBP}", 121),
        ("{r: 100 %}", "y: {solve: 8 = (1 + r)^y, unit: year}", 3),
        ("{K: 9}", "y: {solve: y = sqrt(K), unit: rad/s}", 3),
    ],
)
def test_a_law_that_custom_writes_in_bare_numbers_is_worked_in_them(solved, given, step, expected):
    assert solved(given, step)["y"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("given", "step", "cure"),
    [
        ("{c: 1 M}", "y: {solve: y = c/10}", "lack its unit"),
        ("{p: 1 bar}", "y: {solve: y = 2*p}", "lack its unit"),
        ("{c: 1 M}", "pH: {solve: pH = -log(c)}", "base 10; write log10"),
        ("{p: 10 kPa}", "y: {solve: y = ln(p)}", r"divide it by the unit"),
        ("{a: 1 USD, b: 1 EUR}", "y: {solve: y = a + b, unit: USD}", "a is USD but b is EUR"),
        ("{p: {example: 30 psig, draw: [45 psia]}}", "y: {solve: y = p/p}", "differ by the atmosphere"),
        ("{R: 3 ohm}", "y: {solve: y = R + j*R, unit: ohm}", "^[^;]*complex numbers are not supported"),
        ("{R: 3+4j ohm}", "y: {solve: y = R, unit: ohm}", "complex numbers"),
        ("{R: 10∠30 V}", "y: {solve: y = R, unit: V}", "complex numbers"),
        ("{R: 3 ohm}", "y: {solve: y = abs(R*(1 + 2j)), unit: ohm}", "complex numbers"),
        ("{F: [3, 4, 0]}", "y: {solve: y = 1}", "vectors, matrices and lists"),
        ("{F: '(3, 4) N'}", "y: {solve: y = F, unit: N}", "vectors, matrices and lists"),
        ("{F: 3i + 4j N}", "y: {solve: y = F, unit: N}", "vectors, matrices and lists"),
        ("{x: {example: [1, 2, 3], unit: m}}", "y: {solve: y = 1}", "vectors, matrices and lists"),
        ("{x: 1}", "y: {solve: y = mean(x)}", "vectors, matrices and lists"),
        ("{x: 1}", "y: {solve: 'y = dot(x, x)'}", "vectors, matrices and lists"),
        ("{x: 1}", "y: {solve: y = x, label: [a, b]}", "one value, not a list"),
    ],
)
def test_what_cannot_be_set_is_refused_for_what_it_is(sit, given, step, cure):
    with pytest.raises(InputError, match=cure):
        sit(given, step)


def advice(sitting):
    report = check_task("p", sitting.exam, sitting.question.task, 1, typeset=False)
    return [
        each.message
        for each in report.advice
        if each.message.startswith("step y: ") and "passes" not in each.message
    ]


@pytest.mark.parametrize(
    ("given", "law", "unit", "warning"),
    [
        ("{f: 50 Hz}", "y = f", "rad/s", "2*pi*f"),
        ("{f: 50 Hz, L: 2 mH}", "y = f*L", "ohm", "2*pi*f"),
        ("{k: 50 N/m, m: 2 kg}", "y = sqrt(k/m)", "Hz", "y is in Hz"),
        ("{w: 50 rad/s}", "y = 2*pi*w", "Hz", "y is in Hz"),
        ("{w: 50 rad/s, L: 2 mH}", "y = 2*pi*w*L", "ohm", "counted twice"),
        ("{N: 50 rpm, t: 2 s}", "y = N*t", "1", "revolutions"),
        ("{N: 50 rpm, V: 2 L}", "y = V*N/2", "L/s", "revolutions"),
        ("{a: 2 W, b: 5 W}", "y = 100*a/b", "'%'", "per cent"),
        ("{r: 5 %, P: 10 USD}", "y = P*(1 + r/100)^2", "USD", "per cent"),
        ("{a: 30 deg}", "y = sin(a*pi/180)", "1", "a is in deg"),
        ("{Y: 3 year}", "y = 12*Y", "month", "converted already"),
        ("{G: 20 dB, P: 2 W}", "y = G*P", "W", "10^(G/10)"),
        ("{a: 2 W, b: 5 W}", "y = a/b", "dB", "10^(y/10)"),
        ("{a: 2 W, b: 5 W}", "y = 10*log(a/b)", "dB", "log10"),
        ("{c: 2 mM}", "y = -log10(c)", "1", "goes into it in M"),
        ("{pK_a: 4.7, r: 2}", "y = pK_a + log(r)", "1", "natural logarithm"),
        ("{a: 3 N, b: -4 N}", "tan(y) = a/b", "deg", "atan2(a, b)"),
        ("{p: 30 psig, T: 300 K, T_2: 350 K}", "y/T_2 = p/T", "psig", "gauge"),
        ("{p: 30 psig}", "y = p", "psia", "gauge"),
    ],
)
def test_check_warns_of_a_law_that_may_be_meant_for_other_units(sit, given, law, unit, warning):
    assert any(warning in each for each in advice(sit(given, f"y: {{solve: {law}, unit: {unit}}}")))


@pytest.mark.parametrize(
    ("given", "law", "unit"),
    [
        ("{f: 50 Hz}", "y = 2*pi*f", "rad/s"),
        ("{f: 50 Hz, c: 340 m/s}", "c = f*y", "m"),
        ("{k: 50 N/m, m: 2 kg}", "y = sqrt(k/m)/(2*pi)", "Hz"),
        ("{F: 50 N, mu: 2 g/m, L: 1 m}", "y = sqrt(F/mu)/(2*L)", "Hz"),
        ("{N: 50 rpm, T: 2 N m}", "y = N*T", "W"),
        ("{a: 2 W, b: 5 W}", "y = a/b", "'%'"),
        ("{r: 6 %}", "y = r/12", "'%'"),
        ("{G: 20 dB, P: 2 W}", "y = P*10^(G/10)", "W"),
        ("{G: 20 dB, A: 3 dB}", "y = G - A", "dB"),
        ("{a: 2 m, b: 5 m}", "y = log(b/a)", "1"),
        ("{a: -3 N, b: 4 N}", "tan(y) = a/b", "deg"),
        ("{p: 30 psig, p_atm: 14.7 psia}", "y = p + p_atm", "psia"),
    ],
)
def test_check_is_silent_on_a_law_that_is_sound(sit, given, law, unit):
    assert advice(sit(given, f"y: {{solve: {law}, unit: {unit}}}")) == []


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("ceil(0.1*3*10)", 3),
        ("floor(-2.5)", -3),
        ("round(2.5)", 3),
        ("round(2.675, 2)", 2.68),
        ("sign(-x)", -1),
        ("step(x - 2) + step(-x)", 1),
        ("norminv(0.975)", 1.959964),
        ("atan2(-x, -x)", -0.75 * math.pi),
    ],
)
def test_the_functions_give_their_textbook_values(solved, formula, expected):
    assert solved("{x: 2}", f"y: {{solve: 'y = {formula}'}}")["y"] == pytest.approx(expected)


def test_molecules_are_an_amount_of_substance_and_a_food_calorie_is_a_kilocalorie(solved):
    steps = "y: {solve: y = n, unit: molecules}", "z: {solve: z = E, unit: J}"
    assert solved("{n: 1 mol, E: 1 Cal}", *steps) == pytest.approx({"y": 6.02214076e23, "z": 4184})


def test_a_template_keeps_its_own_quantity_or_function_of_a_functions_name(solved):
    symbols = "symbols: {x: {between: [0, 1]}, step: {of: x}, C: 1}"
    steps = [
        "g: {ode: step' = sign, constants: [C]}",
        "h: {apply: step(0) = floor}",
        "y: {solve: y = step(2)}",
    ]
    assert solved("{sign: 3, floor: 1}", *steps, more=symbols)["y"] == 7
