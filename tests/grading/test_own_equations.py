"""A wrong equation carries into the numbers worked from it. Expected values are worked from the givens."""

import math
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from marked_papers import PROBLEMS, bank_sitting
from stepmark.algebra.plain import to_text
from stepmark.grading.formulas.own_equations import methods_from, steps_spelt_out
from stepmark.problem.presenting.working import working
from stepmark.problem.solving.methods import Solved

ICE = 273.15
ROD = """
title: Rod
given: {a: 2 m, b: 5 m, s: 3 1/m, w: 7 mm, N: 600 rpm, M: 17 N m}
symbols:
  x: {unit: m, between: [0, a]}
  f: {unit: m, of: x}
parts:
  a:
    ask: Go.
    steps:
      y: {solve: y = a + b, unit: m}
      z: {solve: z*tan(z) = s*a, between: [0, pi/2]}
      P: {solve: P = N*M, unit: W}
      df: {state: "f' = diff(s*x^2, x)"}
      slope: {solve: "slope = f'(b)"}
"""
SLAB = """
title: Slab
given: {T_a: 400 K, T_b: 300 K, L: 2 m, g: 8 K/m^2}
symbols:
  x: {unit: m, between: [0, L]}
  T: {unit: K, of: x}
  C1: K/m
  C2: K
parts:
  a:
    ask: Go.
    steps:
      general: {ode: T'' + g = 0, constants: [C1, C2], result: T = -g*x^2/2 + C1*x + C2}
      C2: {solve: T(0) = T_a, unit: K}
      C1: {solve: T(L) = T_b, unit: K/m}
      T_mid: {solve: T_mid = T(L/2), unit: K}
"""


def carried(sitting, wrong, own=None):
    """The value of each method on the paper. Each has to use earlier names only, and has to print."""
    problem, values = sitting.question.task.problem, sitting.question.variant.values
    found, order = {}, list(problem.steps)
    for name, each in methods_from(sitting.exam, sitting.question, wrong, own).items():
        assert set(each.method.uses) <= values.keys() - set(order[order.index(name) :])
        assert each.equations and set(each.equations) <= wrong.keys()
        assert working(problem, problem.steps[name], values, "point", each.method)
        found[name] = each.method.compute({key: values[key] for key in each.method.uses})
    return found


def methods(problem, **wrong):
    sitting = bank_sitting(problem)
    return methods_from(sitting.exam, sitting.question, wrong)


# The wall has T_in = 50 °C, q = 1000 W/m³, L = 0.2 m, k = 4, h_i = 20, h_o = 5 and T_out = 25 °C.
@pytest.mark.parametrize(
    ("text", "celsius"),
    [
        ("T_in - q_gen*L/h_i", 40),
        ("T_L = T∞i + q̇L/ho", 90),
        ("q_gen*L = h_i*(T_in - T_L)", 40),
        ("h_i*T_L + h_o*T_L = q_gen*L + (h_i + h_o)*T_in", 58),
        ("T_L = T_in + 0.7*q_gen*L/h_i", 57),
        ("50 - 1000*0.2/20", 40),
        ("T_L = 50 + 1000*0.2/4", 100),
        ("T_L = 50 + 273 - 1000*200/20", 40),
        ("T_L = T_in - q_gen*L/h_i = 50 - 1000*0.2/20 = 40 °C", 40),
        ("T_wall = T_in - q_gen*L/h_i", 40),
    ],
)
def test_a_numbers_own_formula_gives_its_value_however_it_is_written(text, celsius):
    assert carried(bank_sitting("heated_wall"), {"T_L": text}) == pytest.approx({"T_L": celsius + ICE})


@pytest.mark.parametrize(
    "text",
    [
        *("", "62", "T_L = 62 °C", "50", "T_in", "T_L = T_in", "T_L = 1*T_in", "31*2", "T_L = 50 + 12"),
        *("T_L = T_L", "T_L/3*3 = T_L + T_in", "T_L = T(L)", "0 = 0", "T_L^2 = -T_in", "T_in/(L - L)"),
        *("55 + q_gen*L/h_i", "T_L = T_0 + q_gen*L/k", "T_L = T_in + q_in/h_i", "T_L = T_inf + q_gen*L/h"),
        *("T_L = T_in - q_gen*L/h_i = T_in + q_gen*L/k", "use an energy balance", "T_in + " * 100 + "L"),
    ],
)
def test_a_text_that_is_unclear_fixes_nothing_or_shows_no_working_is_left_out(text):
    assert methods("heated_wall", T_L=text) == {}


def test_the_method_reads_the_students_earlier_values_even_where_numbers_were_typed():
    for text in ("h_i*(T_0 - T_out)", "20*(65 - 25)"):
        method = methods("heated_wall", q_heater=text)["q_heater"].method
        assert method.compute({"h_i": 20, "T_0": 350, "T_out": 300}) == pytest.approx(1000)


def test_a_students_own_earlier_answer_is_traced_when_it_is_known():
    wall, wrong = bank_sitting("heated_wall"), {"q_heater": "20*(71 - 25)"}
    assert carried(wall, wrong) == {}
    assert carried(wall, wrong, {"T_0": 71 + ICE}) == pytest.approx({"q_heater": 20 * (65 - 25)})


def test_the_rubrics_notation_is_read():
    found = carried(bank_sitting("plasma_particle"), {"L_c": "L_c = 2 V/A"})
    assert found == pytest.approx({"L_c": 50e-6 / 3})


def test_a_law_in_bare_numbers_is_worked_in_the_keys_unit():
    found = carried(bank_sitting("acid_ionisation"), {"x": "K_a = x^2/c_0"})
    assert found == pytest.approx({"x": 1000 * math.sqrt(1.8e-4 * 0.534)})


def test_an_equation_that_cannot_be_rearranged_is_searched(sit):
    rod = sit(ROD)
    assert carried(rod, {"y": "y^2 + a*y = b^2"}) == pytest.approx({"y": math.sqrt(26) - 1})
    # The first root of z tan z = 15 is tabulated as 1.4729.
    assert carried(rod, {"z": "z*tan(z) = s*b"}) == pytest.approx({"z": 1.4729}, abs=1e-4)
    assert carried(rod, {"y": "(y - a)*(y - b) = 0"}) == {}


def test_a_formula_that_converts_units_is_left_out(sit):
    assert carried(sit(ROD), {"P": "pi*N*M/60"}) == {}


@pytest.mark.parametrize(
    ("problem", "wrong", "expected"),
    [
        ("electric_heater", {"film": "T_film = (T_s + T_wall)/2"}, {"T_film": 272 + ICE}),
        ("electric_heater", {"film": "(T_s + T_inf)/3"}, {"T_film": (805.15 + 297.15) / 3}),
        ("electric_heater", {"film": "T_film = T_s"}, {}),
        (
            "plasma_particle",
            {"balance": "h*A*(T_inf - T_i)*t_melt = rho*V*h_fusion"},
            {"t_melt": 3970 * 50e-6 / 6 * 3577e3 / (30000 * 9700)},
        ),
        # 200 = 10 (T - 50) - 5 (T - 25)
        ("heated_wall", {"balance": "q_heater = q_in - q_out"}, {"T_0_off": 115 + ICE}),
        ("heated_wall", {"balance": "q_heater = q_in"}, {"T_0_off": 70 + ICE}),
        # 200 = 10 (T - 50) + 20 (T - 25)
        ("heated_wall", {"outward": "q_out = h_i*(T_0_off - T_out)"}, {"T_0_off": 40 + ICE}),
        (
            "heated_wall",
            {"balance": "q_heater = q_out", "outward": "q_out = h_i*(T_0_off - T_out)"},
            {"T_0_off": 35 + ICE},
        ),
        ("heated_wall", {"balance": "q_in + q_out = q_out + q_in"}, {}),
    ],
)
def test_a_stated_equation_carries_into_the_number_solved_from_it(problem, wrong, expected):
    assert carried(bank_sitting(problem), wrong) == pytest.approx(expected)


def test_a_numbers_own_formula_comes_before_the_equation_that_it_is_solved_from():
    film = "T_film = (T_s + T_wall)/2"
    assert methods("electric_heater", film=film, T_film="T_s/2")["T_film"].equations == ("T_film",)
    assert methods("electric_heater", film=film, T_film="545")["T_film"].equations == ("film",)


@pytest.mark.parametrize(
    ("wrong", "c1", "t_l", "t_0"),
    [
        # The flux at L is 200 W/m², and T_0 - T_L is 5 K.
        ({"bc_inner": "k*T'(L) = h_i*(T(L) - T_in)"}, None, 40, 45),
        ({"bc_inner": "-k dT/dx = h_o*(T_L - T_in)"}, None, 90, 95),
        ({"bc_inner": "T(L) = T_in"}, None, 50, 55),
        ({"bc_inner": "T(0.2) = 50"}, None, 50, 55),
        # 200 - 4 C1 = 20 (T_0 - 5 + 0.2 C1 - 50)
        ({"bc_outer": "T(0) = T_out"}, 100, 40, 25),
        ({"bc_outer": "T(0) = 0"}, 162.5, 27.5, 0),
        # The flux at L is 400 W/m², and T_0 - T_L is 10 K.
        ({"profile": "T = -q_gen*x^2/k + C1*x + C2"}, None, 70, 80),
        ({"profile": "T = -q_gen*x^2/k + C1*x + C2", "bc_inner": "T(L) = T_in"}, None, 50, 60),
    ],
)
def test_wrong_conditions_or_a_wrong_general_solution_carry_into_the_walls_numbers(wrong, c1, t_l, t_0):
    expected = {"T_L": t_l + ICE, "T_0": t_0 + ICE, "C2": t_0 + ICE}
    if c1 is not None:
        expected["C1"] = c1
    assert carried(bank_sitting("heated_wall"), wrong) == pytest.approx(expected)


def test_a_general_solution_may_have_the_students_own_constants():
    found = carried(bank_sitting("heated_wall"), {"profile": "T = q_gen*x^2/(2k) + a x + b"})
    assert found == pytest.approx({"T_L": 40 + ICE, "T_0": 35 + ICE})


def test_a_number_rests_only_on_the_equations_that_make_a_difference_to_it():
    found = methods("heated_wall", profile="T = -q_gen*x^2/k + C1*x + C2", bc_inner="T(L) = T_in")
    assert found["T_L"].equations == ("bc_inner",)
    assert found["T_0"].equations == ("profile", "bc_inner")


def test_conditions_that_contradict_each_other_give_nothing():
    assert methods("heated_wall", bc_inner="T'(L) = 0") == {}


# The die has R = 1 mm, κ = 0.5 and v = 1 m/s. In mm³/s: a plug gives 750π, and the key's profile this.
COATING = 1000 * math.pi * (0.75 / (2 * math.log(2)) - 0.25)
LINEAR = 2000 * math.pi * 2 * ((1 - 0.25) / 2 - (1 - 0.125) / 3)


@pytest.mark.parametrize(
    ("wrong", "flow", "equations"),
    [
        ({"bc_wire": "v(kappa*R) = 0", "bc_die": "v(R) = V"}, 750 * math.pi - COATING, ("bc_wire", "bc_die")),
        ({"bc_wire": "v = -v_wire"}, -COATING, ("bc_wire",)),
        ({"general": "v = C1*r + C2"}, LINEAR, ("general",)),
        ({"profile": "v = v_wire*(R - r)/(R - kappa*R)", "bc_die": "v(R) = V"}, LINEAR, ("profile",)),
    ],
)
def test_a_wrong_profile_carries_into_its_integral(wrong, flow, equations):
    assert carried(bank_sitting("wire_coating"), wrong) == pytest.approx({"V_dot": flow * 1e-9})
    assert methods("wire_coating", **wrong)["V_dot"].equations == equations


def test_a_flat_profile_shows_no_working():
    assert methods("wire_coating", profile="v = v_wire") == {}


def test_a_fins_tip_follows_its_profile_or_its_general_solution():
    fin = bank_sitting("nanowire_fin")
    m, h = (fin.question.variant.values[name] for name in ("m", "h"))
    insulated = {"profile": "(T - T_inf)/(T_b - T_inf) = cosh(m(L - x))/cosh(mL)"}
    assert carried(fin, insulated) == pytest.approx({"T_tip": 3000 - 1000 / math.cosh(m * 50e-6)})
    waves = {"general": "T = T_inf + C1*cos(m*x) + C2*sin(m*x)"}
    tip = 3000 - 1000 / (math.cos(m * 50e-6) + h / (30 * m) * math.sin(m * 50e-6))
    assert carried(fin, waves) == pytest.approx({"T_tip": tip})


def test_a_stated_derivative_carries_into_its_value(sit):
    assert carried(sit(ROD), {"df": "f' = s*x"}) == pytest.approx({"slope": 15})


def test_constants_that_are_steps_are_found_by_their_own_laws(sit):
    # 300 = -8*4 + 2 C1 + 400, and T_mid is then worked from the key's C1 of -42.
    found = carried(sit(SLAB), {"general": "T = -g*x^2 + C1*x + C2"})
    assert found == pytest.approx({"C1": -34, "T_mid": -8 - 42 + 400})


@pytest.mark.parametrize(
    ("wrong", "watts"),
    [
        # The pipe runs from 50 mm and 400 K to 100 mm and 300 K, with k from 20 to 10.
        ({"fourier": "Q = 2*pi*r*L*k*T'"}, -2 * math.pi * 1500 / math.log(2)),
        ({"fourier": "Q = -k*pi*r^2*dT/dr"}, math.pi * 1500 / (20 - 10)),
        ({"conductivity": "k = k0*T/T0"}, 2 * math.pi * 1750 / math.log(2)),
    ],
)
def test_a_rate_law_is_integrated_as_the_keys_is(wrong, watts):
    assert carried(bank_sitting("variable_k_pipe"), wrong) == pytest.approx({"Q": watts})


def plain_formulas(sitting):
    """The steps whose formulas can be typed, each with its formula."""
    for name, step in sitting.question.task.problem.steps.items():
        if isinstance(step.method, Solved) and step.method.uses:
            solved, index = step.method.branch(sitting.question.variant.values)
            root = solved.roots[index]
            if not any(p.op in ("quadrature", "unit") or (p.op == "number" and p.text) for p in root.walk()):
                yield name, to_text(root)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_formula_of_the_bank_tripled_gives_three_times_its_value(problem):
    sitting = bank_sitting(problem, "1")
    for name, formula in plain_formulas(sitting):
        tripled = 3 * sitting.question.variant.values[name]
        assert carried(sitting, {name: f"3*({formula})"}) == pytest.approx({name: tripled}), formula
        assert spelt_out(sitting, name, formula) == set()


def spelt_out(sitting, step, text):
    return steps_spelt_out(sitting.exam, sitting.question, sitting.question.task.problem.steps[step], text)


@pytest.mark.parametrize(
    ("problem", "step", "text", "expected"),
    [
        ("nanowire_laser", "k", "k = Q_x*(L/2)/(A_c*dT)", set()),
        ("nanowire_laser", "k", "k = (Q/2)*(L/2)/(A_c*dT)", {"Q_x"}),
        ("nanowire_laser", "k", "Q/2 = k*side^2*(T_centre - T_0)/(L/2)", {"Q_x", "A_c"}),
        ("nanowire_laser", "k", "k = Q_x*L/(2*A_c*dT) = Q*L/(4*A_c*dT)", {"Q_x"}),
        ("nanowire_laser", "k", "k = Q*L/(A_c*dT)", set()),
        ("nanowire_fin", "m", "sqrt(4*h/(k_wire*D))", {"P", "A_c"}),
        ("heated_wall", "q_heater", "h_o*(T_L + q_gen*L^2/(2k) - T_out)", {"T_0"}),
        ("heated_wall", "q_heater", "h_o*(T_in + q_gen*L/h_i + q_gen*L^2/(2k) - T_out)", {"T_0", "T_L"}),
        ("heated_wall", "T_0", "60 + 1000*0.2^2/(2*4)", set()),
        ("heated_wall", "T_0", "50 + 1000*0.2/20 + 1000*0.2^2/(2*4)", {"T_L"}),
        ("heated_wall", "T_0", "what?", set()),
    ],
)
def test_a_right_formula_spells_out_the_steps_that_it_writes_in_full(problem, step, text, expected):
    assert spelt_out(bank_sitting(problem), step, text) == expected


SYMBOLS = (
    "T T' T'' T(0) T(L) T'(0) T_L T_0 T_in h_i q_gen k L x C1 C2 A v v(R) r R κ Q k0 q_in q_out T_0_off d/dx"
)
OTHERS = "0 1 2 50 0,5 1e308 1e-320 9^9 200 e pi"
TERMS = st.recursive(
    st.sampled_from([*SYMBOLS.split(), *OTHERS.split()]),
    lambda inner: st.one_of(
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/^"), inner),
        st.builds("{}({})".format, st.sampled_from(["ln", "exp", "sqrt", "abs", "ceil", "I0", "-"]), inner),
    ),
    max_leaves=5,
)
FUZZED = [
    *(("heated_wall", step) for step in ("T_0", "C1", "profile", "bc_outer", "bc_inner", "outward")),
    *(("wire_coating", step) for step in ("general", "profile", "bc_die", "R_coat")),
    *(("variable_k_pipe", step) for step in ("fourier", "conductivity")),
]


@settings(derandomize=True, deadline=None, max_examples=300, database=None)
@given(st.sampled_from(FUZZED), TERMS | st.builds("{} = {}".format, TERMS, TERMS) | st.text(max_size=20))
def test_no_text_raises(box, text):
    sitting = bank_sitting(box[0])
    carried(sitting, {box[1]: text})
    spelt_out(sitting, box[1], text)


def test_sympy_is_not_imported_once_the_problem_is_cached():
    bank_sitting("heated_wall")
    script = (
        f"import sys; sys.path.insert(0, {str(Path(__file__).parents[1])!r})\n"
        "from marked_papers import bank_sitting\n"
        "from stepmark.grading.formulas.own_equations import methods_from\n"
        "wall = bank_sitting('heated_wall')\n"
        "assert methods_from(wall.exam, wall.question, {'bc_inner': 'T(L) = T_in', 'R_in': 'L/k'})\n"
        "assert 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
