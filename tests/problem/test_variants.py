import hashlib

import pytest

from stepmark.errors import InputError
from stepmark.problem.loading.load import load_problem
from stepmark.problem.solving.variants import draw, example, read_pins

TEMPLATE = """
title: Wire
tables: {copper: 300 to 400}
given:
  metal: {example: soft, rows: {soft: {limit: 100}, hard: {limit: 200}}}
  limit: 100 MPa
  F: {example: 500 N, draw: 100 to 900 step 10}
  d: {example: 2 mm, draw: [1.5, 2, 2.5, 3]}
  L: {example: 1 m, derive: 333*d, round: 0.25}
  T: {example: 350 K, draw: 250 to 450 step 10}
require:
  - F > %s
parts:
  a:
    ask: Will it hold?
    steps:
      stress: {solve: F = stress*pi*d^2/4, unit: MPa}
      holds: {decide: stress < limit}
      rho: {lookup: copper.rho, at: T}
      rank: {order: {x: X, y: Y}}
"""
TABLE = "T [K],rho [kg/m^3]\n200,9000\n300,8900\n400,8850\n500,8700\n"


@pytest.fixture
def wire(put):
    put("templates/tables/copper.csv", TABLE)

    def load(least="200 N"):
        put("templates/wire.yaml", TEMPLATE % least)
        return load_problem("wire")

    return load


def test_every_draw_meets_requirements_margins_and_table_rows(wire):
    problem = wire()
    drawn = [draw(problem, str(seed)) for seed in range(300)]
    for variant in drawn:
        values = variant.values
        assert values["F"] > 200
        assert 300 <= values["T"] <= 400
        assert abs(values["stress"] - values["limit"]) > 0.02 * values["stress"]
        assert values["limit"] == {"soft": 1e8, "hard": 2e8}[values["metal"]]
        assert values["L"] == {15: 0.5, 20: 0.75, 25: 0.75, 30: 1.0}[round(values["d"] * 1e4)]
        assert variant.orders["rank"] == ("y", "x")
    assert {variant.values["holds"] for variant in drawn} == {True, False}


def test_a_draw_is_a_digest_of_its_names_and_so_never_changes(put):
    put(
        "templates/p.yaml",
        "title: P\ngiven: {n: {draw: 0 to 9999 step 1}}\nparts: {a: {ask: x, steps: {m: {solve: m = n}}}}",
    )
    expected = int(hashlib.sha256(b"stream\x1f0\x1fn").hexdigest()[:32], 16) % 10_000
    assert draw(load_problem("p"), "stream").values["n"] == expected


def test_with_no_valid_variant_the_error_names_what_rejects_most(wire):
    with pytest.raises(InputError, match=r"wire.yaml:11: no valid variant .* 100% fail at 'F > 2 kN'"):
        draw(wire("2 kN"), "1")


def test_an_example_that_breaks_a_requirement_is_solved_with_a_warning(wire):
    variant = example(wire("600 N"))
    assert variant.values["rho"] == pytest.approx(8875)
    assert "F > 600 N" in variant.warnings[0]


def test_a_table_is_never_extrapolated(wire):
    with pytest.raises(InputError, match="outside the rows of the table copper"):
        example(wire(), {"T": 401.0})


def test_pins_reach_rows_derived_givens_and_lookups(wire):
    problem = wire()
    pins = read_pins(problem, {"metal": "hard", "d": "0.15 cm", "rho": "8000"})
    for variant in (example(problem, pins), draw(problem, "1", pins)):
        assert (variant.values["limit"], variant.values["L"], variant.values["rho"]) == (2e8, 0.5, 8000)


@pytest.mark.parametrize(
    ("pin", "complaint"),
    [({"d": "2"}, "write its unit"), ({"d": "2 kg"}, "not a unit of mm"), ({"stress": "1 MPa"}, "no given")],
)
def test_a_doubtful_pin_is_refused(wire, pin, complaint):
    with pytest.raises(InputError, match=complaint):
        read_pins(wire(), pin)
