"""The bank's relations, against the `ht` library and solutions of the equations that they summarise."""

import math
from functools import cache
from itertools import pairwise, product
from pathlib import Path

import ht
import numpy as np
import pytest
from pytest import approx
from scipy import constants
from scipy.integrate import quad, solve_bvp, solve_ivp
from scipy.linalg import expm

from stepmark.algebra.tree import holds
from stepmark.problem.loading.library import Library
from stepmark.problem.loading.relations import load_family, load_table
from stepmark.problem.presenting.plots import chart_plot

ROOT = Path(__file__).parents[2]
FAMILIES = sorted({path.stem for path in (ROOT / "templates/relations").glob("*.yaml")} - {"constants"})


@cache
def family(name):
    return load_family(name, Library.around(ROOT))


@cache
def table(name):
    return load_table(name, Library.around(ROOT))


def relation(reference):
    name, key = reference.split(".")
    return family(name).relations[key]


def value(reference, **values):
    return relation(reference).method.compute({name: float(x) for name, x in values.items()})


def valid(reference, **values):
    numbers = {name: float(x) for name, x in values.items()}
    return all(holds(condition, numbers) for condition in relation(reference).range)


@pytest.mark.parametrize("name", FAMILIES)
def test_every_relation_states_its_range_and_source(name):
    assert [key for key, each in family(name).relations.items() if not (each.range and each.source)] == []


# Convection


def test_churchill_bernstein_agrees_with_ht():
    for re, pr in product(np.geomspace(0.4, 1e7, 15), (0.6, 0.7, 7, 500)):
        expected = ht.Nu_cylinder_Churchill_Bernstein(re, pr)
        assert value("external_flow.churchill_bernstein", Re=re, Pr=pr) == approx(expected)


def test_the_laminar_plate_agrees_with_ht():
    for re, pr in product(np.geomspace(100, 5e5, 6), (0.6, 0.7, 7, 9.9)):
        expected = ht.Nu_horizontal_plate_laminar_Baehr(re, pr)
        assert value("external_flow.laminar_plate", Re=re, Pr=pr) == approx(expected)


@pytest.mark.parametrize("case", ["heating", "cooling"])
def test_dittus_boelter_agrees_with_ht(case):
    for re, pr in product(np.geomspace(1e4, 5e6, 8), (0.6, 3, 160)):
        expected = ht.turbulent_Dittus_Boelter(re, pr, heating=case == "heating")
        assert value(f"internal_flow.dittus_boelter_{case}", Re=re, Pr=pr) == approx(expected)


def test_laminar_tube_flow_agrees_with_ht_to_three_figures():
    assert value("internal_flow.laminar_temperature") == approx(ht.laminar_T_const(), abs=0.005)
    assert value("internal_flow.laminar_flux") == approx(ht.laminar_Q_const(), abs=0.005)


@pytest.mark.parametrize(
    ("reference", "inside", "outside"),
    [
        ("external_flow.churchill_bernstein", {"Re": 0.34, "Pr": 0.6}, {"Re": 0.32}),
        ("external_flow.laminar_plate", {"Re": 5e5, "Pr": 0.7}, {"Re": 6e5}),
        ("internal_flow.dittus_boelter_heating", {"Re": 1e4, "Pr": 3}, {"Re": 9900}),
        ("internal_flow.dittus_boelter_cooling", {"Re": 1e4, "Pr": 160}, {"Pr": 170}),
        ("internal_flow.laminar_flux", {"Re": 2300}, {"Re": 2400}),
        ("tube_banks.aligned", {"Re": 2e6, "Pr": 0.685}, {"Re": 3e6}),
        ("analogy.chilton_colburn", {"Pr": 0.7}, {"Pr": 0.02}),
        ("lmtd.log_mean", {"dT_1": 5, "dT_2": 1}, {"dT_2": -1}),
        ("correction_factor.one_shell", {"P": 0.58, "R": 1}, {"P": 0.59}),
        ("effectiveness.parallel_ntu", {"eps": 0.66, "Cr": 0.5}, {"eps": 0.67}),
        ("effectiveness.cross_cmin_mixed_ntu", {"eps": 0.86, "Cr": 0.5}, {"eps": 0.87}),
        ("effectiveness.cross_cmax_mixed_ntu", {"eps": 0.78, "Cr": 0.5}, {"eps": 0.79}),
        ("transient.sphere_centre", {"Fo": 0.2}, {"Fo": 0.19}),
    ],
)
def test_a_range_ends_where_the_relation_stops_holding(reference, inside, outside):
    assert valid(reference, **inside)
    assert not valid(reference, **inside | outside)


def bank_nusselt(layout, re, pr, s_t):
    bands = table(f"bank_{layout}")
    looked_up = {column: bands.read(column, re) for column in bands.columns}
    return value(f"tube_banks.{layout}", Re=re, Pr=pr, Pr_s=0.8 * pr, C2=1, S_T=s_t, S_L=0.05, **looked_up)


@pytest.mark.parametrize(("layout", "s_t"), [("aligned", 0.05), ("staggered", 0.04), ("staggered", 0.09)])
def test_a_deep_tube_bank_agrees_with_ht(layout, s_t):
    for re, pr in product(np.geomspace(10, 2e6, 30), (0.7, 5, 500)):
        expected = ht.Nu_Zukauskas_Bejan(re, pr, 20, pitch_parallel=0.05, pitch_normal=s_t, Pr_wall=0.8 * pr)
        if layout == "aligned" and 100 <= re < 1000:
            continue  # ht 1.2 has an exponent of 0.05 for 0.5 here; the next test covers this band.
        assert bank_nusselt(layout, re, pr, s_t) == approx(expected)


def test_the_aligned_band_from_100_to_1000_nearly_meets_its_neighbours():
    for edge in (100, 1000):
        below, above = (bank_nusselt("aligned", edge * factor, 1, 0.05) for factor in (0.999, 1.001))
        assert 0.75 < above / below < 1.3
    assert bank_nusselt("aligned", 400, 1, 0.05) == approx(0.52 * 20 / 0.8**0.25)


@pytest.mark.parametrize(
    ("layout", "known"),
    [("aligned", {1: 3.4, 2: -1.1, 3: -1.0, 5: -1.1, 6: -1.2}), ("staggered", {1: 2.0, 2: -1.2, 6: -1.1})],
)
def test_the_row_factor_is_within_one_percent_of_ht_but_for_a_few_shallow_banks(layout, known):
    # The textbooks' table has two figures, and ht digitised a graph. `known` is their gap, in per cent.
    gaps = {}
    for rows in range(1, 21):
        digitised = ht.Zukauskas_tube_row_correction(rows, staggered=layout == "staggered", Re=1e4)
        gaps[rows] = 100 * (table("bank_rows").read(layout, rows) / digitised - 1)
    assert {rows: round(gap, 1) for rows, gap in gaps.items() if abs(gap) >= 1} == known


def test_the_analogy_turns_the_laminar_plate_into_the_friction_of_blasius():
    for re, pr in product((1e3, 4e5), (0.7, 9)):
        stanton = value("analogy.stanton", Nu=ht.Nu_horizontal_plate_laminar_Baehr(re, pr), Re=re, Pr=pr)
        assert value("analogy.chilton_colburn", St=stanton, Pr=pr) == approx(1.328 / math.sqrt(re))


# Heat exchangers


def test_the_log_mean_agrees_with_ht():
    for first, second in product((0.5, 12, 300), (1, 12.001, 80)):
        expected = ht.LMTD(Thi=400 + first, Tho=300 + second, Tci=300, Tco=400)
        assert value("lmtd.log_mean", dT_1=first, dT_2=second) == approx(expected)


@pytest.mark.parametrize("second", [30, 30 + 1e-13, 30 + 1e-6])
def test_the_log_mean_of_equal_end_differences_is_that_difference(second):
    assert value("lmtd.log_mean", dT_1=30, dT_2=second) == approx(30)


@pytest.mark.parametrize("r", [0.1, 0.5, 0.999, 1, 1.001, 2, 6])
def test_the_correction_factor_agrees_with_ht(r):
    for p in np.linspace(0.02, 0.98, 9) * 2 / (r + 1 + math.hypot(r, 1)):
        expected = ht.F_LMTD_Fakheri(Thi=1, Tho=1 - r * p, Tci=0, Tco=p, shells=1) if r != 1 else near_one(p)
        assert value("correction_factor.one_shell", P=p, R=r) == approx(expected, rel=1e-5)


def near_one(p):
    return np.mean([ht.F_LMTD_Fakheri(Thi=1, Tho=1 - r * p, Tci=0, Tco=p) for r in (1 - 1e-5, 1 + 1e-5)])


ARRANGEMENTS = {
    "parallel": "parallel",
    "counterflow": "counterflow",
    "cross_cmin_mixed": "crossflow, mixed Cmin",
    "cross_cmax_mixed": "crossflow, mixed Cmax",
}


@pytest.mark.parametrize(("key", "subtype"), ARRANGEMENTS.items())
def test_effectiveness_agrees_with_ht_both_ways(key, subtype):
    for ntu, cr in product((0.05, 0.5, 1, 2.5, 6), (0.01, 0.3, 0.75, 0.9999, 1)):
        eps = ht.effectiveness_from_NTU(ntu, cr, subtype)
        assert value(f"effectiveness.{key}", NTU=ntu, Cr=cr) == approx(eps)
        assert valid(f"effectiveness.{key}_ntu", eps=eps, Cr=cr)
        assert value(f"effectiveness.{key}_ntu", eps=eps, Cr=cr) == approx(ntu)


@pytest.mark.parametrize("key", ARRANGEMENTS)
def test_the_arrangement_does_not_matter_when_one_stream_changes_phase(key):
    assert value(f"effectiveness.{key}", NTU=math.log(4), Cr=0) == approx(0.75)
    assert value(f"effectiveness.{key}_ntu", eps=0.75, Cr=0) == approx(math.log(4))


@pytest.mark.parametrize("cr", [1, 1 - 1e-15, 1 - 1e-7])
def test_counterflow_has_its_limit_at_equal_capacity_rates(cr):
    assert value("effectiveness.counterflow", NTU=3, Cr=cr) == approx(0.75)
    assert value("effectiveness.counterflow_ntu", eps=0.75, Cr=cr) == approx(3)


# Fins

FIN = {"h": 80, "k": 15, "P": 0.03, "A_c": 5e-5, "theta_b": 60}


def solved_fin(length, tip):
    """The excess temperature and the heat rate along a fin, from its energy balance."""
    h, k, perimeter, area, base = FIN.values()
    x = np.linspace(0, length, 50)
    return solve_bvp(
        lambda _, y: [-y[1] / (k * area), -h * perimeter * y[0]],
        lambda start, end: [start[0] - base, tip(*end)],
        x,
        np.zeros((2, x.size)),
        tol=1e-7,
        max_nodes=20000,
    ).sol


@pytest.mark.parametrize(
    ("length", "tip", "profile", "rate"),
    [
        (0.02, lambda theta, q: q - 80 * 5e-5 * theta, "convecting_tip", "convecting_tip_heat"),
        (0.02, lambda theta, q: theta, None, "cold_tip_heat"),
        (0.3, lambda theta, q: q, "infinite", "infinite_heat"),
    ],
)
def test_a_uniform_fin_agrees_with_its_energy_balance(length, tip, profile, rate):
    solution = solved_fin(length, tip)
    fin = FIN | {"L": length, "m": value("fins.parameter", **FIN)}
    assert value(f"fins.{rate}", **fin) == approx(solution(0)[1], rel=1e-5)
    for x in (0, 0.007, 0.02) if profile else ():
        assert value(f"fins.{profile}", x=x, **fin) == approx(solution(x)[0], rel=1e-5)


def tapered_efficiency(ml, area_power, perimeter_power):
    """Integrate from the tip of a fin whose section and perimeter vary as powers of the distance from it."""

    def slopes(log_s, y):
        s = math.exp(log_s)
        return [s * y[1] / s**area_power, s * ml**2 * s**perimeter_power * y[0]]

    theta, heat = solve_ivp(slopes, (-30, 0), [1, 0], rtol=1e-9, atol=1e-40, first_step=1e-3).y[:, -1]
    return heat / theta * (perimeter_power + 1) / ml**2


SHAPES = {
    "rectangular": (0, 0),
    "triangular": (1, 0),
    "parabolic": (2, 0),
    "cylindrical_pin": (0, 0),
    "conical_pin": (2, 1),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_fin_efficiency_agrees_with_the_fin_equation(shape):
    for ml in (0.1, 0.7, 2, 5):
        found = value(f"fin_efficiency.{shape}", m=40, L=ml / 40, L_c=ml / 40)
        assert found == approx(tapered_efficiency(ml, *SHAPES[shape]), rel=1e-5)


def annular_efficiency(m, inner, outer):
    return ht.fin_efficiency_Kern_Kraus(Do=2 * inner, D_fin=2 * outer, t_fin=1e-3, k_fin=200, h=m**2 / 10)


def test_the_annular_fin_agrees_with_ht():
    for m, ratio in product((5, 40, 200), (1.1, 2, 5)):
        found = value("fin_efficiency.annular", m=m, r_1=0.0125, r_2c=0.0125 * ratio)
        assert found == approx(annular_efficiency(m, 0.0125, 0.0125 * ratio))


def test_overall_efficiency_weighs_the_fins_and_the_bare_base_by_area():
    assert value("fin_efficiency.overall", N=10, A_f=0.3, A_t=4, eta_f=0.6) == approx((3 * 0.6 + 1) / 4)


# Radiation and transient conduction


def test_band_fractions_agree_with_the_spectrum_in_ht():
    for wavelength in (0.7, 1.5, 2.898, 6, 20, 100):
        band, _ = quad(lambda um: ht.blackbody_spectral_radiance(1000, um * 1e-6), 0.1, wavelength, epsabs=0)
        expected = math.pi * band * 1e-6 / (constants.sigma * 1000**4)
        assert value("blackbody.band_fraction", lambda_T=wavelength * 1e-3) == approx(expected, rel=1e-4)


def test_band_fractions_agree_with_their_series_in_every_printed_row():
    c2 = constants.h * constants.c / constants.k
    for row in family("blackbody").computed[0].rows:
        z = c2 / row
        terms = (
            math.exp(-n * z) / n * (z**3 + 3 * z**2 / n + 6 * z / n**2 + 6 / n**3) for n in range(1, 400)
        )
        expected = 15 / math.pi**4 * sum(terms)
        assert value("blackbody.band_fraction", lambda_T=row) == approx(expected, rel=1e-6, abs=0)


def sphere(bi):
    root = value("transient.sphere_eigenvalue", Bi=bi)
    return np.array([root, value("transient.sphere_coefficient", lambda1=root)])


def test_the_sphere_has_its_closed_forms():
    assert sphere(1) == approx([math.pi / 2, 4 / math.pi])
    assert sphere(1e-4) == approx([math.sqrt(3e-4), 1], rel=1e-4)
    assert sphere(1e5) == approx([math.pi, 2], rel=1e-4)


@pytest.mark.parametrize("bi", [0.05, 1.5, 20])
def test_the_one_term_solution_agrees_with_a_sphere_of_many_shells(bi):
    count, fo = 120, 0.6
    faces = np.linspace(0, 1, count + 1)
    between = faces[1:-1] ** 2 * count
    surface = 1 / (1 / bi + 0.5 / count)
    losses = np.append(between, surface) + np.append(0, between)
    rates = np.diag(between, 1) + np.diag(between, -1) - np.diag(losses)
    centre = expm(fo * rates / (np.diff(faces**3) / 3)[:, None])[0].sum()
    root, coefficient = sphere(bi)
    assert value("transient.sphere_centre", A1=coefficient, lambda1=root, Fo=fo) == approx(centre, rel=1e-3)


# What the data sheet prints


def test_interpolating_between_printed_band_fractions_is_good_to_a_thousandth():
    def fraction(x):
        return value("blackbody.band_fraction", lambda_T=x)

    for low, high in pairwise(family("blackbody").computed[0].rows):
        assert (fraction(low) + fraction(high)) / 2 == approx(fraction((low + high) / 2), abs=1e-3)


def test_interpolating_between_printed_sphere_coefficients_is_good_to_half_a_percent():
    # Below a Biot number of 0.1 the lumped model serves.
    for low, high in pairwise(bi for bi in family("transient").computed[0].rows if bi >= 0.1):
        assert (sphere(low) + sphere(high)) / 2 == approx(sphere((low + high) / 2), rel=0.005)


def chart_readings(name, index):
    """Each curve's label, and a function that reads its height off the drawn line."""
    chart = family(name).charts[index]
    for curve in chart_plot(chart, "point").curves:
        (path,) = curve.paths
        across, up = np.array(path).T
        xs, ys = (s.low + share * (s.high - s.low) for s, share in ((chart.x, across), (chart.y, up)))
        yield curve.label.markdown, lambda x, xs=xs, ys=ys: np.interp(x, xs, ys)


def labelled_number(label):
    return float(label.strip("$").split("=")[-1])


def test_each_correction_factor_curve_is_the_one_its_label_names():
    for label, read in chart_readings("correction_factor", 0):
        r = labelled_number(label) + 1e-6
        p = 0.9 * 2 / (r + 1 + math.hypot(r, 1))
        assert read(p) == approx(ht.F_LMTD_Fakheri(Thi=1, Tho=1 - r * p, Tci=0, Tco=p), abs=2e-3)


@pytest.mark.parametrize(("index", "subtype"), [(0, "parallel"), (1, "counterflow")])
def test_each_effectiveness_curve_is_the_one_its_label_names(index, subtype):
    for label, read in chart_readings("effectiveness", index):
        assert read(1.7) == approx(ht.effectiveness_from_NTU(1.7, labelled_number(label), subtype), abs=1e-3)


def test_each_fin_efficiency_curve_is_the_one_its_label_names():
    for label, read in chart_readings("fin_efficiency", 0):
        (shape,) = (key for key in SHAPES if label.startswith(key.removesuffix("_pin")))
        assert read(1.3) == approx(tapered_efficiency(1.3, *SHAPES[shape]), abs=1e-3)
    for label, read in chart_readings("fin_efficiency", 1):
        ratio = labelled_number(label)
        expected = annular_efficiency(1.3 / (ratio - 1), 1, ratio) if ratio > 1 else math.tanh(1.3) / 1.3
        assert read(1.3) == approx(expected, abs=1e-3)
