from xml.etree import ElementTree

from stepmark.problem.presenting.drawing import Axis, Curve, Plot, Tick
from stepmark.text import Prose
from stepmark.typeset import plot_svg
from stepmark.typeset.figures import plot_tex
from stepmark.typeset.shapes import lay_out

X, Y = Axis(Prose("$x$"), (Tick(1, "L"),)), Axis(Prose("$T$"))
RISING = (((0.0, 0.0), (1.0, 1.0)),)


def test_a_plot_for_the_web_is_well_formed_and_its_labels_stay_text():
    svg = plot_svg(Plot(X, Y, (Curve(RISING, Prose("<script>oil</script> & $a<b$")),)))
    root = ElementTree.fromstring(svg)
    assert "<script>oil</script> & " in "".join(root.itertext())
    assert "M0.0 -0.0L240.0 -120.0" in [path.get("d") for path in root.findall("{*}path")]


def test_the_label_of_a_rising_curve_is_set_off_to_one_side_of_it():
    labels = lay_out(Plot(X, Y, (Curve(RISING, Prose("hot water"), (0.5, 0.5)),))).labels
    assert labels[-1].anchor in ((1, 0), (0, 1))


def test_labels_of_close_levels_do_not_overlap():
    y = Axis(Prose(""), marks=(Tick(0.5, "T_1"), Tick(0.51, "T_2")))
    low, high = (label.at[1] for label in lay_out(Plot(Axis(Prose("")), y)).labels)
    assert high - low >= 10


def test_a_backward_arrow_points_against_the_axis():
    level = (((0.0, 0.5), (1.0, 0.5)),)
    ((tip, *corners),) = lay_out(Plot(X, Y, (Curve(level, arrow="backward"),))).strokes[-1].paths
    assert tip == (120, 60)
    assert all(x > 120 for x, _ in corners)


def test_curves_in_a_legend_differ_without_colour():
    curves = tuple(Curve(RISING, Prose(name)) for name in "abc")
    drawn = [s for s in lay_out(Plot(X, Y, curves)).strokes if s.paths == (((0, 0), (240, 120)),)]
    assert len({stroke.dashes for stroke in drawn}) == 3


def test_a_greek_letter_stands_upright_beside_its_axis_and_a_long_title_is_turned():
    assert "rotatebox" not in plot_tex(Plot(X, Axis(Prose(r"$\varepsilon_\lambda$"))))
    assert "rotatebox" in plot_tex(Plot(X, Axis(Prose("Temperature"))))
