"""Figures as they are handed to a printer: a file, or a plot reduced to paths."""

from dataclasses import dataclass

from stepmark.text import Prose

# From (0, 0) at the bottom left of the axes to (1, 1) at the top right.
Point = tuple[float, float]


@dataclass(frozen=True)
class Picture:
    """A figure from a file. `name` ends in .tikz, .pdf, .png, .jpg or .jpeg.

    A .tikz file holds a whole tikzpicture environment.
    """

    name: str
    data: bytes
    width: float | None = None  # centimetres; otherwise its natural size, within the text's width


@dataclass(frozen=True)
class Tick:
    """A place along an axis, from 0 to 1, with a label in math-mode TeX (empty for a minor grid line)."""

    at: float
    tex: str


@dataclass(frozen=True)
class Axis:
    """`marks` are named levels: a dotted line across the plot, labelled on the side opposite the ticks."""

    label: Prose
    ticks: tuple[Tick, ...] = ()
    marks: tuple[Tick, ...] = ()
    zero: float = 0.0  # where the other axis crosses this one


@dataclass(frozen=True)
class Curve:
    """Unbroken runs of points. Its label goes at `tag`, on the curve, if there is one; else in a legend."""

    paths: tuple[tuple[Point, ...], ...]
    label: Prose | None = None
    tag: Point | None = None
    arrow: str = ""  # "forward" or "backward": the direction of flow, shown at mid-length


@dataclass(frozen=True)
class Plot:
    """Axes with curves. A chart is printed large, on a grid, to be read from. Blank axes have no curves."""

    x: Axis
    y: Axis
    curves: tuple[Curve, ...] = ()
    chart: bool = False


Figure = Picture | Plot
