"""A chart's curves may tie their relation's symbols to the chart's variable."""

import pytest
from pytest import approx

from stepmark.errors import InputError
from stepmark.problem.loading.library import Library
from stepmark.problem.loading.relations import load_family
from stepmark.problem.presenting.plots import chart_plot

FAMILY = """
title: Rectangles
symbols: {A: m^2, a: m, b: m, n: 1}
relations:
  area: {title: Area, formula: A = a*b, source: Euclid}
charts:
  - title: Area
    over: n
    x: {label: n, from: 0, to: 2}
    y: {label: A, from: 0, to: 4}
    curves: [{relation: area, with: {a: 50 cm, b: SIDE}, label: strip}]
"""


def chart(folder, side):
    (folder / "templates/relations").mkdir(parents=True)
    (folder / "templates/relations/rectangles.yaml").write_text(FAMILY.replace("SIDE", side))
    return load_family("rectangles", Library.around(folder)).charts[0]


@pytest.mark.parametrize(("side", "ends"), [("n*3 m", (0, 0.75)), ("2*n*1 m", (0, 0.5)), ("4", (0.5, 0.5))])
def test_a_symbol_follows_the_variable_or_stays_fixed(tmp_path, side, ends):
    (path,) = chart_plot(chart(tmp_path, side), "point").curves[0].paths
    assert (path[0][1], path[-1][1]) == approx(ends)


@pytest.mark.parametrize(
    ("side", "message"), [("n*a", "in terms of n alone"), ("n*3", "should be"), ("3 kg", "not a unit of")]
)
def test_a_symbol_that_cannot_follow_the_variable_is_refused(tmp_path, side, message):
    with pytest.raises(InputError, match=message):
        chart(tmp_path, side)
