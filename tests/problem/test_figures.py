"""Figures that depend on the variant: numbers in labels, and curves that jump."""

import pytest

from stepmark.errors import InputError
from stepmark.problem.loading.load import load_problem
from stepmark.problem.presenting.plots import blank_axes, figures_for
from stepmark.problem.solving.variants import example

BEAM = """
title: Beam
given: {P: 30 kN, a: 1.30 m, L: 4 m}
figure: beam.tikz
parts:
  a:
    ask: Go.
    steps:
      R: {solve: R*L = P*(L - a), unit: kN}
      shear:
        judge: sketch
        why: It drops at the load.
        figure:
          plot:
            x: {label: $x$, unit: m}
            y: {label: $V$, unit: kN}
            curves: [{y: R - P*step(x - a), over: x, from: 0, to: L}]
"""


@pytest.fixture
def beam(put):
    def load(labels):
        put("templates/beam.yaml", BEAM)
        put("templates/figures/beam.tikz", f"\\begin{{tikzpicture}}\n{labels}\n\\end{{tikzpicture}}")
        problem = load_problem("beam")
        return problem, example(problem).values

    return load


def test_a_label_prints_a_givens_value_and_other_double_braces_stay_tex(beam):
    problem, values = beam("\\node {{ a | named }}; \\node {$\\frac{{L}}{2}$ {{ z }}}; % {{ R }}")
    [figure] = figures_for(problem, problem.figures, values, "comma")
    assert figure.data.decode().splitlines()[1] == (
        "\\node {\\ensuremath{a = 1{,}30\\,\\mathrm{m}}}; \\node {$\\frac{{L}}{2}$ {{ z }}}; % {{ R }}"
    )


def test_a_figure_on_the_paper_cannot_give_an_answer_away(beam):
    with pytest.raises(InputError, match="the value of R cannot be printed here"):
        beam("\\node {{ R }};")


def test_a_jump_is_upright_at_its_place_and_the_axis_lies_at_zero(beam):
    problem, values = beam("")
    sources = problem.steps["shear"].figures
    [plot] = figures_for(problem, sources, values, "point")
    [path] = plot.curves[0].paths
    top, bottom = path[0][1], path[-1][1]
    assert {y for _, y in path} == {top, bottom}
    assert max(x for x, y in path if y == top) == pytest.approx(1.3 / 4, abs=1e-6)
    assert min(x for x, y in path if y == bottom) == pytest.approx(1.3 / 4, abs=1e-6)
    # The shear is 20.25 kN, and then -9.75 kN.
    assert (top - plot.y.zero) / (plot.y.zero - bottom) == pytest.approx(20.25 / 9.75)
    assert blank_axes(problem, sources, values, "point").y.zero == 0.5
