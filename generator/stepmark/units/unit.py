"""A unit: how it converts to SI and how it is printed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property

from stepmark.units.dimension import DIMENSIONLESS, SI_UNITS, TEMPERATURE, Dimension, si_powers, spell
from stepmark.units.numbers import round_figures


class UnitError(ValueError):
    """A unit or a quantity that cannot be read. The message says how to write it."""


@dataclass(frozen=True)
class Atom:
    """One word of a unit, such as `kW` or `°C`, with the symbol that is printed for it."""

    symbol: str
    dimension: Dimension
    scale: float = 1.0
    offset: float = 0.0


Factor = tuple[Atom, Fraction]

TEMPERATURE_SCALES = ("K", "°C", "°F", "°R")
GAUGE, ABSOLUTE = frozenset({"psig", "barg", "kPag"}), frozenset({"psia", "bara", "kPaa"})
TURNS = ("rev", "rpm", "rps", "turn")
ANGLES = ("°", "rad", "mrad")
HERTZ = ("mHz", "Hz", "kHz", "MHz", "GHz")
CALENDAR = ("year", "month", "week", "day")
STANDARD_ATMOSPHERE = 101_325.0


@dataclass(frozen=True)
class Unit:
    """A number x in this unit is `x * scale + offset` in SI."""

    text: str
    dimension: Dimension
    scale: float
    offset: float
    difference: bool
    tex: str
    plain: str
    factors: tuple[Factor, ...] = field(default=(), compare=False, repr=False)
    # For an answer's box: what its number counts or is called, such as months or pOH; and the pressure that
    # parts gauge from absolute, which is None where it differs from paper to paper.
    noun: str = ""
    atmosphere: float | None = STANDARD_ATMOSPHERE
    # How far rounding may move a printed result: as a share of it, and in SI.
    leeway: tuple[float, float] = (math.inf, math.inf)

    def __hash__(self) -> int:
        # Hashing its fractions would cost more than reading a typed answer.
        return hash(self.text)

    def __str__(self) -> str:
        return self.text

    def to_si(self, x: float) -> float:
        return x * self.scale + self.offset

    def from_si(self, x: float) -> float:
        return (x - self.offset) / self.scale

    @cached_property
    def is_temperature(self) -> bool:
        """Whether this is a lone K, °C, °F or °R that is not a difference."""
        return not self.difference and self.plain in TEMPERATURE_SCALES

    @cached_property
    def is_money(self) -> bool:
        """Whether this is a lone currency, whose hundredths are printed."""
        return self.scale == 1 and self.dimension.is_money

    def digits(self, printed: float, figures: int) -> tuple[int | None, int | None]:
        """The figures, or else the decimal places, to which a result in this unit is printed.

        That is so many `figures`, or hundredths of a degree or a currency; and more where a box would refuse
        the number so rounded. Both are None for a number that needs no rounding.
        """
        share, width = self.leeway
        allowed = min(share * abs(printed) if printed else math.inf, width / self.scale)
        if self.is_money and abs(printed) >= 1 and abs(round(printed, 2) - printed) <= allowed:
            return None, 2
        if abs(round_figures(printed, figures) - printed) <= 1e-11 * abs(printed):
            return None, None
        if self.is_temperature:
            return None, next((n for n in range(2, 9) if abs(round(printed, n) - printed) <= allowed), 9)
        enough = (n for n in range(figures, 12) if abs(round_figures(printed, n) - printed) <= allowed)
        return next(enough, None), None

    def power_of(self, *symbols: str) -> Fraction:
        """The power to which these words stand in the unit, taken together."""
        return sum((power for atom, power in self.factors if atom.symbol in symbols), Fraction(0))

    @cached_property
    def in_si(self) -> "Unit":
        """The SI unit of the same kind: a moment stays a moment, and an angle an angle."""
        force, radian = SI_UNITS["N"], (Atom("rad", DIMENSIONLESS), Fraction(1))
        if self.dimension == SI_UNITS["J"] and any(atom.dimension == force for atom, _ in self.factors):
            return compose("N m", [(Atom(symbol, SI_UNITS[symbol]), Fraction(1)) for symbol in "Nm"])
        if self.power_of(*ANGLES, *TURNS) == 1:
            factors = [radian, *si_unit(self.dimension).factors]
            return compose(spell(tuple((atom.symbol, power) for atom, power in factors)), factors)
        return si_unit(self.dimension).as_difference() if self.difference else si_unit(self.dimension)

    def as_difference(self) -> "Unit":
        return replace(self, offset=0.0, difference=True)


_TEX_SIGNS = {"µ": r"\text{µ}", "Ω": r"\Omega", "°": r"{}^{\circ}", "%": r"\%", "Å": r"\text{Å}", "_": r"\_"}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _tex_power(symbol: str, power: Fraction) -> str:
    tex = letters = ""
    for sign in (*symbol, ""):
        if sign and sign not in _TEX_SIGNS:
            letters += sign
            continue
        tex += (rf"\mathrm{{{letters}}}" if letters else "") + _TEX_SIGNS.get(sign, "")
        letters = ""
    if power == 1:
        return tex
    return f"({tex})^{{{power}}}" if symbol == "°" else f"{tex}^{{{power}}}"


def _plain_power(symbol: str, power: Fraction) -> str:
    if power == 1:
        return symbol
    return symbol + str(power).translate(_SUPERSCRIPTS) if power.denominator == 1 else f"{symbol}^({power})"


def _print(factors: Sequence[Factor], raised: Callable[[str, Fraction], str], dot: str) -> str:
    above = [raised(atom.symbol, power) for atom, power in factors if power > 0]
    below = [raised(atom.symbol, -power) for atom, power in factors if power < 0]
    if not above or not below:
        # After a number, "5 1/m" would read as fifty-one.
        return dot.join(raised(atom.symbol, power) for atom, power in factors)
    return f"{dot.join(above)}/{below[0] if len(below) == 1 else f'({dot.join(below)})'}"


def compose(text: str, factors: Sequence[Factor]) -> Unit:
    """Multiply factors into a unit. Only a lone temperature keeps its offset."""
    dimension, scale = DIMENSIONLESS, 1.0
    for atom, power in factors:
        dimension *= atom.dimension**power
        scale *= atom.scale ** float(power)
    offset = factors[0][0].offset if len(factors) == 1 and dimension == TEMPERATURE else 0.0
    tex, plain = _print(factors, _tex_power, r"{\cdot}"), _print(factors, _plain_power, "·")
    return Unit(text, dimension, float(f"{scale:.15g}"), offset, False, tex, plain, tuple(factors))


ONE = compose("", ())


@cache
def si_unit(dimension: Dimension) -> Unit:
    """The coherent SI unit of a dimension, as an engineer would write it."""
    if dimension.is_one:
        return ONE
    powers = si_powers(dimension)
    factors = [(Atom(name.replace("ohm", "Ω"), SI_UNITS[name]), power) for name, power in powers]
    return compose(spell(powers), factors)


def tex_quantity(number_tex: str, unit: Unit) -> str:
    """Join a number, already in LaTeX, to its unit."""
    if unit.plain == "°":
        return number_tex + unit.tex
    if unit.plain in CALENDAR and number_tex != "1":
        return rf"{number_tex}\,\mathrm{{{unit.plain}s}}"
    return rf"{number_tex}\,{unit.tex}" if unit.tex else number_tex
