"""Reduces a variant's plots, and the data sheet's charts, to paths, ticks and labels."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from itertools import groupby, pairwise

from stepmark.algebra.functions import PIECEWISE, ROUNDINGS, NoValue
from stepmark.algebra.tree import Expr, Values, evaluate, holds
from stepmark.cache import code_version, remember
from stepmark.errors import InputError
from stepmark.problem.loading.figures import AxisSource, CurveSource, FigureSource, Labelled, PlotSource
from stepmark.problem.loading.relations import Chart, Scale
from stepmark.problem.model import Problem
from stepmark.problem.presenting.drawing import Axis, Curve, Figure, Picture, Plot, Point, Tick
from stepmark.problem.presenting.working import say
from stepmark.text import MARK, Fill, Prose, escape
from stepmark.units import Unit, tex_number

_SAMPLES = 24
_CHART_SAMPLES = 200
_MOST_POINTS = 400


def figures_for(
    problem: Problem, sources: Iterable[FigureSource], values: Values, decimal: str
) -> tuple[Figure, ...]:
    """The figures that one variant shows."""
    figures: list[Figure] = []
    for source in sources:
        try:
            if source.when is None or holds(source.when, values):
                figures.append(_figure(problem, source.content, values, decimal))
        except NoValue as error:
            raise InputError(f"figure: {error}; check the plot's expressions", source.place) from None
    return tuple(figures)


def _figure(
    problem: Problem, content: Picture | Labelled | PlotSource, values: Values, decimal: str
) -> Figure:
    if isinstance(content, PlotSource):
        return _plot(problem, content, values, decimal)
    if isinstance(content, Picture):
        return content
    code = say(problem, content.code, values, decimal)
    fills = (
        rf"{{\ensuremath{{{fill.tex}}}}}" if fill.math else f"{{{escape(fill.plain)}}}" for fill in code.fills
    )
    return replace(content.picture, data=re.sub(MARK, lambda _: next(fills), code.markdown).encode())


def blank_axes(
    problem: Problem, sources: Iterable[FigureSource], values: Values, decimal: str
) -> Plot | None:
    """Empty axes for a sketch whose model answer is a plot. Room below zero is the same on every paper."""
    for plot in (source.content for source in sources):
        if isinstance(plot, PlotSource):
            x, y = (Axis(say(problem, axis.label, values, decimal)) for axis in (plot.x, plot.y))
            return Plot(x, replace(y, zero=0.5 * _is_signed(plot, values)))
    return None


def _is_signed(plot: PlotSource, values: Values) -> bool:
    return not plot.y.unit.is_temperature and any(
        _switches(curve) or any(y < 0 for _, y in _points(curve, values)) for curve in plot.curves
    )


@lru_cache(maxsize=1024)
def _switches(curve: CurveSource) -> tuple[Expr, ...]:
    """The parts of a curve's formula at which it may jump or turn a corner."""
    parts = curve.y.walk() if curve.y else ()
    known = {*(curve.y.names if curve.y else ())}
    return tuple(
        p for p in parts if p.op in PIECEWISE and curve.over in p.names and known.issuperset(p.names)
    )


def _side(switch: Expr, values: Values) -> float:
    """Which of its pieces a piecewise function is on."""
    if switch.op in ROUNDINGS:
        return evaluate(switch, values)
    inner = [evaluate(arg, values) for arg in switch.args]
    return inner[0] >= 0 if len(inner) == 1 else inner.index(evaluate(switch, values))


def _points(curve: CurveSource, values: Values) -> list[Point]:
    if curve.y is None:
        return [(evaluate(x, values), evaluate(y, values)) for x, y in curve.points]
    low, high = (evaluate(end, values) for end in curve.ends)
    inputs = {key: values[key] for key in curve.y.names if key != curve.over}
    places = [low + (high - low) * n / _SAMPLES for n in range(_SAMPLES + 1)]
    if switches := _switches(curve):
        places = _with_breaks(places, lambda x: [_side(each, inputs | {curve.over: x}) for each in switches])
    return [(x, evaluate(curve.y, inputs | {curve.over: x})) for x in places]


def _with_breaks(places: list[float], sides: Callable[[float], object]) -> list[float]:
    """The places, and one on each side of every change of piece between them."""
    close = 1e-7 * abs(places[-1] - places[0])
    found = places[:1]
    for place in places[1:]:
        while sides(found[-1]) != sides(place) and len(found) < _MOST_POINTS:
            before, after, side = found[-1], place, sides(found[-1])
            while abs(after - before) > close:
                middle = (before + after) / 2
                before, after = (middle, after) if sides(middle) == side else (before, middle)
            found += [before, after]
        found.append(place)
    return found


def _plot(problem: Problem, source: PlotSource, values: Values, decimal: str) -> Plot:
    runs = [_points(curve, values) for curve in source.curves]

    def axis(each: AxisSource, which: int) -> tuple[Axis, Scale]:
        marks = [(tex, evaluate(level, values)) for tex, level in each.marks]
        seen = [point[which] for run in runs for point in run] + [level for _, level in marks]
        # A diagram that jumps, such as a shear force's, is read from zero.
        from_zero = which and not each.unit.is_temperature
        seen += [0.0] * bool(from_zero and each.low is None and any(map(_switches, source.curves)))
        margin = (
            0.1 * which * (max(seen) - min(seen)) if max(seen) > min(seen) else abs(max(seen)) / 10 or 1.0
        )
        low = min(seen) - margin if each.low is None else min(evaluate(each.low, values), *seen)
        high = max(seen) + margin if each.high is None else max(evaluate(each.high, values), *seen)
        scale = Scale("", each.unit, low, high if high > low else low + margin)
        label = say(problem, each.label, values, decimal)
        named = tuple(Tick(_share(level, scale), tex) for tex, level in marks)
        zero = _share(0, scale) if from_zero and scale.low < 0 < scale.high else 0.0
        if each.numbers:
            return Axis(_with_unit(label, each.unit), _ticks(scale, 6, 1, decimal), named, zero), scale
        return Axis(label, (), named, zero), scale

    (x, across), (y, up) = axis(source.x, 0), axis(source.y, 1)
    curves = tuple(
        Curve(
            (tuple((_share(a, across), _share(b, up)) for a, b in run),),
            say(problem, curve.label, values, decimal) if curve.label else None,
            arrow=curve.arrow,
        )
        for curve, run in zip(source.curves, runs, strict=True)
    )
    return Plot(x, y, curves)


def _share(value: float, scale: Scale) -> float:
    return (value - scale.low) / (scale.high - scale.low)


def _with_unit(label: Prose, unit: Unit) -> Prose:
    return (
        Prose(f"{label.markdown} ({MARK})", (*label.fills, Fill(unit.tex, unit.plain, math=True)))
        if unit.tex
        else label
    )


@lru_cache(maxsize=256)
def _ticks(scale: Scale, most: int, parts: int, decimal: str) -> tuple[Tick, ...]:
    """At most `most` intervals between round numbers, each divided into `parts` by unlabelled ticks."""
    low, high = scale.unit.from_si(scale.low), scale.unit.from_si(scale.high)
    decade = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(decade * m for m in (1, 2, 5, 10) if (high - low) / (decade * m) <= most + 1e-9) / parts
    return tuple(
        Tick((n * step - low) / (high - low), "" if n % parts else tex_number(n * step, decimal=decimal))
        for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    )


def chart_plot(chart: Chart, decimal: str) -> Plot:
    """A chart, with each curve labelled where it lies farthest from the others."""
    versions = code_version("problem", "scipy"), code_version("algebra", "sympy")
    laws = [(relation.method, fixed) for _, relation, fixed in chart.curves]
    traced = remember([*versions, repr((chart.over, chart.x, chart.y, laws))], lambda: _curves(chart))
    curves = tuple(
        Curve(tuple(tuple(map(tuple, path)) for path in paths), Prose(label), tag and tuple(tag))
        for (label, _, _), (paths, tag) in zip(chart.curves, traced, strict=True)
    )
    x, y = (Axis(_with_unit(Prose(s.label), s.unit), _ticks(s, 10, 5, decimal)) for s in (chart.x, chart.y))
    return Plot(x, y, curves, chart=True)


def _curves(chart: Chart) -> list[tuple[tuple[tuple[Point, ...], ...], Point | None]]:
    """Each curve's paths, and the place for its label."""
    curves = [
        Curve(_trace(partial(_height, chart, relation.method.compute, fixed)))
        for _, relation, fixed in chart.curves
    ]
    for index, curve in enumerate(curves):
        curves[index] = replace(curve, tag=_clearest(curve, curves[:index] + curves[index + 1 :]))
    return [(curve.paths, curve.tag) for curve in curves]


def _height(
    chart: Chart, compute: Callable[[Values], float], fixed: Mapping[str, Expr], share: float
) -> float | None:
    at = {chart.over: chart.x.low + share * (chart.x.high - chart.x.low)}
    try:
        up = _share(compute({key: evaluate(expr, at) for key, expr in fixed.items()} | at), chart.y)
    except NoValue:
        return None
    return up if -1e-6 <= up <= 1 + 1e-6 else None


def _trace(height: Callable[[float], float | None]) -> tuple[tuple[Point, ...], ...]:
    """Follow a curve across the chart, halving the step where it is steep or leaves the chart."""

    def refine(
        a: tuple[float, float | None], b: tuple[float, float | None], depth: int
    ) -> list[tuple[float, float | None]]:
        inside = [y for _, y in (a, b) if y is not None]
        if not depth or not inside or (len(inside) == 2 and abs(inside[0] - inside[1]) < 0.01):
            return [b]
        middle = ((a[0] + b[0]) / 2, height((a[0] + b[0]) / 2))
        return refine(a, middle, depth - 1) + refine(middle, b, depth - 1)

    samples = [(n / _CHART_SAMPLES, height(n / _CHART_SAMPLES)) for n in range(_CHART_SAMPLES + 1)]
    points = samples[:1] + [point for a, b in pairwise(samples) for point in refine(a, b, 12)]
    runs = (
        tuple((x, y) for x, y in run if y is not None) for _, run in groupby(points, lambda p: p[1] is None)
    )
    return tuple(run for run in runs if len(run) > 1)


def _clearest(curve: Curve, others: list[Curve]) -> Point | None:
    obstacles = [point for other in others for path in other.paths for point in path[::2]]
    tags = [other.tag for other in others if other.tag]

    def room(point: Point) -> float:
        x, y = point
        edge = min(x, 1 - x, y, 1 - y) * 0.6
        lines = min((math.hypot(x - a, y - b) for a, b in obstacles), default=1.0)
        labels = min((math.hypot((x - a) / 3, y - b) / 2 for a, b in tags), default=1.0)
        return min(edge, lines, labels)

    return max((point for path in curve.paths for point in path[::3]), key=room, default=None)
