"""A plot laid out as strokes and labels, in big points from its origin, for any printer to draw."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from stepmark.problem.presenting.drawing import Curve, Plot, Point, Tick
from stepmark.text import MARK, Fill, Prose, to_plain

Colour = tuple[float, float, float]
Path = tuple[Point, ...]

_BLACK = (0.0, 0.0, 0.0)
# Told apart by their dashes too, since most papers are printed in black and white.
_COLOURS = (_BLACK, (0.1, 0.25, 0.6), (0.65, 0.1, 0.1), (0.1, 0.4, 0.2))
_DASHES: tuple[tuple[float, ...], ...] = ((), (5, 2.5), (1.2, 2), (6, 2, 1.2, 2), (10, 3))
_LINE_HEIGHT = 11.0
_OVERSHOOT = 9.0


class Stroke(NamedTuple):
    """Lines of one look, or filled outlines if `width` is zero."""

    paths: tuple[Path, ...]
    width: float
    colour: Colour = _BLACK
    dashes: tuple[float, ...] = ()


class Label(NamedTuple):
    """Text whose `anchor`, from (0, 0) at its bottom left to (1, 1) at its top right, lies `at` a point."""

    text: Prose
    at: Point
    anchor: Point
    backed: bool = False  # on white, to be read over a grid


@dataclass(frozen=True)
class Shapes:
    """All of a plot but the titles of its axes, which a printer puts clear of the labels."""

    width: float
    height: float
    strokes: tuple[Stroke, ...]
    labels: tuple[Label, ...]


@lru_cache(maxsize=1024)
def label_width(text: Prose) -> float:
    """A generous guess, for where the text cannot be measured."""
    letters = re.sub(r"\\[A-Za-z]+", "mm", to_plain(text))  # a command such as \theta prints one wide symbol
    return 5.0 * len(letters.translate(str.maketrans("", "", "\\{}_^$")))


def _math(tick: Tick) -> Prose:
    return Prose(MARK, (Fill(tick.tex, tick.tex, math=True),))


def _spread(places: Sequence[float], gap: float) -> list[float]:
    """The places, moved apart until no two are nearer than the gap."""
    result = list(places)
    order = sorted(range(len(result)), key=result.__getitem__)
    for _ in range(4 * len(order)):
        before = list(result)
        for low, high in pairwise(order):
            push = max(0.0, gap - (result[high] - result[low])) / 2
            result[low] -= push
            result[high] += push
        if result == before:
            break
    return result


def _head(start: Point, tip: Point, size: float = 6.0) -> Path:
    angle = math.atan2(tip[1] - start[1], tip[0] - start[0])
    corners = (
        (tip[0] - size * math.cos(angle + a), tip[1] - size * math.sin(angle + a)) for a in (-0.35, 0.35)
    )
    return (tip, *corners)


def _halfway(path: Path) -> tuple[Point, Point]:
    """A point at mid-length, after one just before it."""
    left = sum(math.dist(a, b) for a, b in pairwise(path)) / 2
    for a, b in pairwise(path):
        length = math.dist(a, b)
        if length > left:
            share = left / length
            point = (a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]))
            return (point[0] - b[0] + a[0], point[1] - b[1] + a[1]), point
        left -= length
    return path[0], path[-1]


def _axes(plot: Plot, width: float, height: float) -> Iterator[Stroke]:
    def lines(xs: Sequence[Tick], ys: Sequence[Tick], top: float, right: float) -> tuple[Path, ...]:
        upright = [((t.at * width, 0.0), (t.at * width, top)) for t in xs]
        return (*upright, *(((0.0, t.at * height), (right, t.at * height)) for t in ys))

    labelled = [t for t in plot.x.ticks if t.tex], [t for t in plot.y.ticks if t.tex]
    if plot.chart:
        yield Stroke(lines(plot.x.ticks, plot.y.ticks, height, width), 0.25, (0.72, 0.72, 0.72))
        yield Stroke(lines(*labelled, height, width), 0.4, (0.45, 0.45, 0.45))
        yield Stroke((((0, 0), (width, 0), (width, height), (0, height), (0, 0)),), 0.7)
    else:
        level = plot.y.zero * height
        right, top = (width + _OVERSHOOT, level), (0.0, height + _OVERSHOOT)
        yield Stroke((((right[0] - 3, level), (0, level)), ((0, 0), (0, top[1] - 3))), 0.6)
        yield Stroke((_head((0, level), right), _head((0, 0), top)), 0)
        if level and labelled[0]:
            # The numbers stay along the foot, where no curve crosses them.
            yield Stroke((((0, 0), (width, 0)),), 0.3, (0.45, 0.45, 0.45))
    yield Stroke(lines(*labelled, -3, -3), 0.5)
    yield Stroke(lines(plot.x.marks, plot.y.marks, height, width), 0.5, (0.3, 0.3, 0.3), (1, 2))


def _scales(plot: Plot, width: float, height: float) -> Iterator[Label]:
    for ticks, y, anchor in ((plot.x.ticks, -5.0, 1), (plot.x.marks, height + _OVERSHOOT + 2, 0)):
        yield from (Label(_math(t), (t.at * width, y), (0.5, anchor)) for t in ticks if t.tex)
    for ticks, x, anchor in ((plot.y.ticks, -5.0, 1), (plot.y.marks, width + _OVERSHOOT + 2, 0)):
        named = [t for t in ticks if t.tex]
        for tick, y in zip(named, _spread([t.at * height for t in named], _LINE_HEIGHT), strict=True):
            yield Label(_math(tick), (x, y), (anchor, 0.5))


def _tag(text: Prose, at: Point, paths: Sequence[Path], size: Point) -> Label:
    """A curve's label, on whichever side of the point is clear of every curve and inside the axes."""
    wide = min(label_width(text), 90.0) + 2
    points = [
        (a[0] + (b[0] - a[0]) * n / steps, a[1] + (b[1] - a[1]) * n / steps)
        for path in paths
        for a, b in pairwise(path)
        if min(a[0], b[0]) < at[0] + wide + 4 and max(a[0], b[0]) > at[0] - wide - 4
        for steps in (1 + int(math.dist(a, b) / 3),)
        for n in range(steps)
    ]
    best, fewest = Label(text, at, (0, 0)), math.inf
    for ax, ay in ((0.5, 0.0), (0.0, 0.0), (1.0, 0.0), (0.5, 1.0), (0.0, 1.0), (1.0, 1.0)):
        x, y = at[0] + 3 - 6 * ax, at[1] + 4 - 8 * ay
        left, bottom = x - ax * wide, y - ay * _LINE_HEIGHT
        clashes = sum(
            left < px < left + wide and bottom - 1 < py < bottom + _LINE_HEIGHT for px, py in points
        )
        clashes += 3 * (left < 0 or bottom < 0 or left + wide > size[0] + _OVERSHOOT)
        if clashes < fewest:
            best, fewest = Label(text, (x, y), (ax, ay)), clashes
        if not clashes:
            break
    return best


def _arrow(curve: Curve, paths: Sequence[Path]) -> Path:
    longest = max(paths, key=len)
    return _head(*_halfway(longest if curve.arrow == "forward" else longest[::-1]), size=9)


def lay_out(plot: Plot) -> Shapes:
    """Size a plot, and place its grid, curves and labels."""
    width, height = (380.0, 235.0) if plot.chart else (240.0, 120.0)
    strokes, labels = list(_axes(plot, width, height)), list(_scales(plot, width, height))
    scaled = [tuple(tuple((x * width, y * height) for x, y in p) for p in c.paths if p) for c in plot.curves]
    in_legend = 0
    # The plain black line is in the legend only if no other curve is drawn with it.
    first_look = 0 if all(curve.label and not curve.tag for curve in plot.curves) else 1
    legend_x = width + 16 + max((label_width(_math(mark)) for mark in plot.y.marks), default=0)
    for curve, paths in zip(plot.curves, scaled, strict=True):
        colour: Colour = _BLACK
        dashes: tuple[float, ...] = ()
        if curve.label and curve.tag:
            at = (curve.tag[0] * width, curve.tag[1] * height)
            everything = [path for group in scaled for path in group]
            on_chart = Label(curve.label, at, (0.5, 0.5), backed=True)
            labels.append(on_chart if plot.chart else _tag(curve.label, at, everything, (width, height)))
        elif curve.label:
            look = first_look + in_legend
            colour, dashes = _COLOURS[look % len(_COLOURS)], _DASHES[look % len(_DASHES)]
            y = height - 5 - in_legend * (_LINE_HEIGHT + 3)
            strokes.append(Stroke((((legend_x, y), (legend_x + 20, y)),), 1.1, colour, dashes))
            labels.append(Label(curve.label, (legend_x + 24, y), (0, 0.5)))
            in_legend += 1
        strokes.append(Stroke(paths, 0.9 if plot.chart else 1.1, colour, dashes))
        if curve.arrow and paths:
            strokes.append(Stroke((_arrow(curve, paths),), 0, colour))
    return Shapes(width, height, tuple(stroke for stroke in strokes if stroke.paths), tuple(labels))
