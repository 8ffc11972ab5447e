"""What a paper, its key and its data sheet say, free of any layout.

These are tuples because they are made for every step of every paper, and serve as keys of caches.
"""

from typing import NamedTuple

from stepmark.exam.model import Item
from stepmark.problem.model import Step
from stepmark.problem.presenting.drawing import Figure, Plot
from stepmark.problem.presenting.working import Line
from stepmark.text import Prose


class Box(NamedTuple):
    """Where the answer to one step goes. `step.kind` says what it looks like."""

    label: str  # such as `1.T_L`
    step: Step
    items: tuple[Item, ...]  # a number may have a value item and a formula item
    points: float
    caption: Prose  # may be empty
    symbol: str  # math-mode TeX; empty unless the step is a number
    unit: str  # math-mode TeX
    options: tuple[tuple[str, Prose], ...]  # letter and text, for a choice or an order
    axes: Plot | None  # blank axes for a sketch
    space: float  # centimetres to draw or write in, for a judged step or a formula


class PartContent(NamedTuple):
    """One part. Print `setup`, `supplied`, `ask`, the figures, room to work, then the boxes."""

    name: str
    setup: tuple[Prose, ...]
    supplied: tuple[Prose, ...]  # such as "$Q = 9.94$ kW": values to take as given, from parts left out
    ask: Prose
    figures: tuple[Figure, ...]
    space: float  # centimetres of room to work
    points: float
    boxes: tuple[Box, ...]


class QuestionContent(NamedTuple):
    """One problem as a student sees it."""

    number: int
    title: str
    points: float
    statement: Prose
    figures: tuple[Figure, ...]
    parts: tuple[PartContent, ...]


class StepKey(NamedTuple):
    """One step of the worked key. A step with no items earns no points."""

    label: str
    step: Step
    items: tuple[Item, ...]
    points: float
    caption: Prose
    why: Prose  # for a judged step, the model answer
    source: str  # the title of the relation or table used, if any
    lines: tuple[Line, ...]
    answer: Prose  # the result alone: "$T_L = 60.00$ °C", "yes", "B: ...", an equation; empty if judged
    figures: tuple[Figure, ...]
    mistakes: tuple[tuple[Prose, Prose, float], ...]  # the wrong result, what went wrong, and its points
    also: tuple[tuple[Prose, Prose], ...]  # another accepted result, and its method
    interval: tuple[str, str] | None = None  # the accepted ends in math-mode TeX, each with its unit
    criteria: tuple[tuple[Prose, float], ...] = ()
    carries: tuple[Prose, ...] = ()  # the unboxed steps whose points are counted here


class QuestionKey(NamedTuple):
    """The solution of one problem."""

    given: tuple[str, ...]  # math-mode TeX such as "L = 200 mm", for each number used
    parts: tuple[tuple[str, tuple[StepKey, ...]], ...]  # in step with `QuestionSheet.parts`


class TableContent(NamedTuple):
    """A table on the data sheet. Symbols, units and cells are math-mode TeX."""

    title: Prose
    symbols: tuple[str, ...]
    units: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    source: str


class RelationContent(NamedTuple):
    """A relation on the data sheet."""

    title: Prose
    formula: tuple[str, ...]  # math-mode pieces, as in `Line`
    range: tuple[str, ...]  # math-mode conditions
    limit: tuple[str, str] | None  # a condition, and the formula that holds there
    note: Prose
    source: str


class FamilyContent(NamedTuple):
    """Relations among which the student has to choose, with their tables and charts."""

    title: Prose
    note: Prose
    relations: tuple[RelationContent, ...]
    tables: tuple[TableContent, ...]
    charts: tuple[tuple[Prose, Plot], ...]


class DataSheet(NamedTuple):
    """All that a student needs beyond the problems. It is the same for every variant, and may be empty."""

    constants: tuple[tuple[Prose, str], ...]  # a name, and math-mode TeX such as "g = 9.81 m/s^2"
    tables: tuple[TableContent, ...]
    families: tuple[FamilyContent, ...]
