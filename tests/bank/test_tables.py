"""The bank's property tables, against physical identities, independent figures and their own script."""

import runpy
from itertools import pairwise
from pathlib import Path

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from stepmark.problem.loading.library import Library, read_source
from stepmark.problem.loading.relations import load_table
from stepmark.problem.solving.tables import read_table

ROOT = Path(__file__).parents[2]
NAMES = sorted(path.stem for path in (ROOT / "templates/tables").glob("*.csv"))


def table(name):
    return load_table(name, Library.around(ROOT))


def rows(name):
    whole = table(name)
    for index, temperature in enumerate(whole.key.values):
        yield temperature, {key: column.values[index] for key, column in whole.columns.items()}


@pytest.mark.parametrize("name", NAMES)
def test_every_table_names_its_source(name):
    assert table(name).source


def test_the_generated_tables_are_what_the_script_writes(tmp_path):
    runpy.run_path(str(ROOT / "tools/make_tables.py"))["main"](tmp_path)
    assert sorted(path.stem for path in tmp_path.iterdir()) == [
        "r134a",
        "steam",
        "steam_saturated",
        "steam_superheated",
        "water",
    ]
    for path in tmp_path.iterdir():
        fresh, kept = read_table(path.stem, read_source(path)), table(path.stem)
        assert (fresh.key, fresh.columns) == (kept.key, kept.columns)


@pytest.mark.parametrize("name", ["air", "water", "steam", "r134a"])
def test_the_prandtl_number_follows_from_the_other_columns(name):
    for _, row in rows(name):
        assert row["Pr"] == approx(row["mu"] * row["cp"] / row["k"], rel=0.002)


def test_the_two_viscosities_of_air_agree():
    for _, row in rows("air"):
        assert row["nu"] == approx(row["mu"] / row["rho"], rel=0.003)


def test_air_is_close_to_coolprop_where_it_is_neither_near_condensing_nor_dissociating():
    outputs = {"rho": "Dmass", "cp": "Cpmass", "mu": "viscosity", "k": "conductivity"}
    for temperature, row in rows("air"):
        for column, output in outputs.items() if 200 <= temperature <= 1200 else ():
            assert row[column] == approx(PropsSI(output, "T", temperature, "P", 101325, "Air"), rel=0.035)


def test_warmer_oil_is_lighter_and_thinner_and_stores_more_heat():
    for (_, cool), (_, warm) in pairwise(rows("engine_oil")):
        assert warm["rho"] < cool["rho"] and warm["mu"] < cool["mu"] and warm["cp"] > cool["cp"]


@pytest.mark.parametrize(
    ("name", "temperature", "textbook", "within"),
    [
        ("water", 325, {"cp": 4182, "mu": 528e-6, "k": 0.645, "Pr": 3.42}, 0.01),
        ("water", 373.15, {"p": 101.42e3, "rho": 958.4, "h_fg": 2257e3, "Pr": 1.76}, 0.005),
        ("steam", 373.15, {"rho": 1 / 1.672, "h_fg": 2257e3}, 0.001),
        ("r134a", 247, {"p": 101.3e3, "h_fg": 217e3}, 0.003),
    ],
)
def test_generated_properties_are_close_to_textbook_figures(name, temperature, textbook, within):
    found = {column: table(name).read(column, temperature) for column in textbook}
    assert found == approx(textbook, rel=within)


def test_the_latent_heat_of_water_obeys_the_clapeyron_equation():
    water, steam = table("water"), table("steam")
    for t in (400, 450, 500, 550):
        slope = (water.read("p", t + 10) - water.read("p", t - 10)) / 20
        expansion = 1 / steam.read("rho", t) - 1 / water.read("rho", t)
        assert water.read("h_fg", t) == approx(t * expansion * slope, rel=0.015)


@pytest.mark.parametrize(("name", "fluid"), [("water", "Water"), ("r134a", "R134a")])
def test_interpolating_a_liquid_between_rows_is_good_to_half_a_percent(name, fluid):
    whole = table(name)
    outputs = {"rho": "Dmass", "cp": "Cpmass", "mu": "viscosity", "k": "conductivity", "Pr": "Prandtl"}
    for low, high in pairwise(whole.key.values):
        middle = (low + high) / 2
        for column, output in outputs.items():
            assert whole.read(column, middle) == approx(
                PropsSI(output, "T", middle, "Q", 0, fluid), rel=0.005
            )


def test_the_steam_tables_agree_with_the_industrial_formulation():
    # IAPWS-IF97, which is fitted independently of the equation of state that the tables are computed from.
    hot, wet = table("steam_superheated"), table("steam_saturated")
    assert [hot.read(name, 3e6, 623.15) for name in "hs"] == approx([3116.1e3, 6744.9], rel=1e-4)
    found = [wet.read(name, 75e3) for name in ("v_f", "h_f", "h_fg", "s_f", "s_fg")]
    assert found == approx([0.001037, 384.37e3, 2278.0e3, 1213.0, 6242.7], rel=3e-4)
