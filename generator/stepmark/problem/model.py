"""A problem once it is loaded: a graph of named quantities, each step with its method and its rubric.

Every value is in SI, with temperatures in kelvin.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property

from stepmark.algebra.tree import Expr, Value
from stepmark.errors import Place
from stepmark.problem.loading.figures import FigureSource
from stepmark.problem.loading.relations import Constant, Family
from stepmark.problem.presenting.wording import Wording
from stepmark.problem.solving.methods import Method
from stepmark.problem.solving.tables import Table
from stepmark.units import Unit


class Kind(Enum):
    """What a student writes for a step."""

    NUMBER = "number"
    DECISION = "decision"  # yes or no; the value is a bool
    CHOICE = "choice"  # one option; the value is its key
    ORDER = "order"  # all the options in order; the value is their keys, joined by spaces
    FORMULA = "formula"  # an equation; the step has no value
    JUDGED = "judged"  # anything that a person marks; the step has no value


class Measure(Enum):
    """What sort of quantity a number is, which decides how two values of it are compared."""

    SIZE = "size"  # within a share of itself
    DIRECTION = "direction"  # round the circle
    COUNT = "count"  # exactly
    LEVEL = "level"  # a logarithm, such as decibels or a pH: within a fixed width


@dataclass(frozen=True)
class Given:
    """A quantity or a word that the paper states: drawn from `choices`, derived, set by a row, or fixed."""

    name: str
    tex: str
    unit: Unit | None  # None for a word
    example: Value
    place: Place
    label: str = ""
    choices: tuple[Value, ...] = ()
    rows: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # word -> the givens that it sets
    derive: Expr | None = None
    round_to: float | None = None  # in `unit`
    figures: int = 3
    hidden: bool = False  # serves the draw alone, and is never printed
    # value -> the decimals it was written to; None: any other
    places: Mapping[float | None, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Symbol:
    """A name with no value: a coordinate, an unknown function `of` one, or a constant of integration."""

    name: str
    tex: str
    unit: Unit
    label: str = ""
    of: str = ""
    between: tuple[Expr, Expr] | None = None


@dataclass(frozen=True)
class Tolerance:
    """A share of the value compared against, or a fixed width in SI."""

    amount: float
    absolute: bool = False


@dataclass(frozen=True)
class Mistake:
    """A known way to go wrong. It earns `credit`, a share of the step's value points.

    Where the student picked the options in `follows` (step -> option), it is the right sequel to that choice.
    """

    method: Method
    say: Wording
    place: Place
    credit: float = 0.0
    follows: Mapping[str, Value] = field(default_factory=dict)


@dataclass(frozen=True)
class Alternative:
    """A second accepted method for a step."""

    method: Method
    say: Wording


@dataclass(frozen=True)
class Criterion:
    """One thing that a person looks for in a judged answer."""

    say: Wording
    points: float


@dataclass(frozen=True)
class Rubric:
    """How one step is marked. `value` covers numbers, decisions, choices and orders."""

    value: float = 0.0
    formula: float = 0.0
    criteria: tuple[Criterion, ...] = ()
    tolerance: Tolerance | None = None
    measured_from: Expr | None = None
    mistakes: tuple[Mistake, ...] = ()
    also: tuple[Alternative, ...] = ()
    implies: bool = True  # whether a right answer implies the blank steps that lead to it
    # The question asks for this working itself: no later number implies it.
    shown: bool = False
    either_sign: bool = False
    partial: bool = False  # whether an order that is nearly right earns part of its points
    place: Place | None = None

    @property
    def points(self) -> float:
        return self.value + self.formula + sum(criterion.points for criterion in self.criteria)


@dataclass(frozen=True, eq=False)
class Step:
    """One thing that a student works out, states or draws."""

    name: str
    kind: Kind
    part: str
    tex: str
    unit: Unit  # a pure number's, for steps that are not numbers
    place: Place
    method: Method  # `method.compute(values)` gives the step's value, and `method.uses` names what it reads
    needs: tuple[str, ...]  # the earlier steps that it rests on directly, formulas and choices among them
    label: Wording  # printed beside its box
    why: Wording  # the key's reason; for a judged step, the model answer
    rubric: Rubric = Rubric()
    options: Mapping[str, Wording] = field(default_factory=dict)  # for an order, in the right order
    shuffle: bool = True
    within: tuple[float, float] | None = None  # what is physically possible, such as 0 to 1
    figures: tuple[FigureSource, ...] = ()  # printed in the key alone
    space: float | None = None  # centimetres
    # Whether the formula holds in degrees Celsius as it does in kelvin.
    shiftable: bool = False
    measure: Measure = Measure.SIZE
    system: tuple[str, ...] = ()  # the steps that one set of equations gives together, this one among them

    @property
    def has_value(self) -> bool:
        return self.kind not in (Kind.FORMULA, Kind.JUDGED)


@dataclass(frozen=True)
class Part:
    """A lettered part of a problem. `setup` is printed for later parts even when this one is left out."""

    name: str
    setup: Wording
    ask: Wording
    steps: tuple[str, ...]
    answers: tuple[str, ...]  # the steps that the question asks for
    place: Place
    figures: tuple[FigureSource, ...] = ()
    space: float | None = None


@dataclass(frozen=True)
class Requirement:
    """A condition that every drawn variant meets."""

    condition: Expr
    text: str
    place: Place


@dataclass(frozen=True, eq=False)
class Problem:
    """A template with its rubric, solved symbolically. Steps are in the order in which they are worked."""

    name: str
    title: str
    topics: tuple[str, ...]
    place: Place
    statement: Wording
    figures: tuple[FigureSource, ...]
    givens: Mapping[str, Given]
    constants: Mapping[str, Constant]
    symbols: Mapping[str, Symbol]
    steps: Mapping[str, Step]
    parts: Mapping[str, Part]
    requirements: tuple[Requirement, ...]
    tables: Mapping[str, Table]  # cut to the rows that the data sheet prints
    families: Mapping[str, Family]
    # Symbols that the paper does not have, but a student's formula may, each with what it stands for.
    notation: Mapping[str, Expr] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()  # faults that are put up with, since papers were issued with them
    # Whether the temperatures of a system have one tolerance. On an earlier release's papers they do not.
    systems_share_tolerance: bool = True

    @property
    def points(self) -> float:
        return sum(step.rubric.points for step in self.steps.values())

    @cached_property
    def tex(self) -> Mapping[str, str]:
        """The printed symbol of every name."""
        return {item.name: item.tex for item in self._named}

    @cached_property
    def units(self) -> Mapping[str, Unit]:
        """The printed unit of every name that is not a word."""
        return {item.name: item.unit for item in self._named if item.unit is not None}

    @cached_property
    def variables(self) -> Mapping[str, str]:
        """Each unknown function's variable."""
        return {symbol.name: symbol.of for symbol in self.symbols.values() if symbol.of}

    @cached_property
    def ancestors(self) -> Mapping[str, frozenset[str]]:
        """For each step, all the steps that it rests on, however indirectly."""
        found: dict[str, frozenset[str]] = {}
        for step in self.steps.values():
            found[step.name] = frozenset(step.needs).union(*(found[need] for need in step.needs))
        return found

    @property
    def _named(self) -> list[Given | Constant | Symbol | Step]:
        return [*self.givens.values(), *self.constants.values(), *self.symbols.values(), *self.steps.values()]


@dataclass(frozen=True)
class Variant:
    """One set of numbers for a problem, and its solution."""

    problem: Problem
    # What the solution starts from: every given, and any step whose value the paper states.
    given: Mapping[str, Value]
    values: Mapping[str, Value]  # the givens, the constants and every step that has a value
    orders: Mapping[str, tuple[str, ...]]  # for each choice or order, its options as lettered on the paper
    warnings: tuple[str, ...] = ()  # requirements that the numbers break; a drawn variant has none
