"""Physical dimensions, and the SI spelling that an engineer would give each."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache

# Each currency is a dimension of its own, so that none is ever converted into another.
CURRENCIES = ("USD", "EUR", "GBP")
BASE_UNITS = ("kg", "m", "s", "A", "K", "mol", "cd", *CURRENCIES)

Powers = tuple[tuple[str, Fraction], ...]
"""Symbols with their exponents, in the order in which they are written."""


@dataclass(frozen=True)
class Dimension:
    """The exponent of each of BASE_UNITS."""

    exponents: tuple[Fraction, ...] = (Fraction(0),) * len(BASE_UNITS)

    @classmethod
    def of(cls, **exponents: int) -> "Dimension":
        """Build from base units by name: `Dimension.of(m=1, s=-1)`."""
        return cls(tuple(Fraction(exponents.get(base, 0)) for base in BASE_UNITS))

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(a + b for a, b in zip(self.exponents, other.exponents, strict=True)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(a - b for a, b in zip(self.exponents, other.exponents, strict=True)))

    def __pow__(self, power: Fraction | int) -> "Dimension":
        return Dimension(tuple(a * Fraction(power) for a in self.exponents))

    @property
    def is_one(self) -> bool:
        return not any(self.exponents)

    @property
    def is_money(self) -> bool:
        return self in _MONEY

    @property
    def is_time(self) -> bool:
        """Whether it is a time, a rate or some other power of time."""
        return self.power_in(_TIME) is not None

    def power_in(self, base: "Dimension") -> Fraction | None:
        """The power of another dimension that this one is, unless it is none of them or a pure number."""
        power = next(own / other for own, other in zip(self.exponents, base.exponents, strict=True) if other)
        return power if power and base**power == self else None

    def __str__(self) -> str:
        return spell(si_powers(self))

    def __repr__(self) -> str:
        return f"<Dimension {self}>"


DIMENSIONLESS = Dimension()
TEMPERATURE = Dimension.of(K=1)
_TIME = Dimension.of(s=1)
_MONEY = tuple(Dimension.of(**{currency: 1}) for currency in CURRENCIES)

SI_UNITS = {
    "W": Dimension.of(kg=1, m=2, s=-3),
    "J": Dimension.of(kg=1, m=2, s=-2),
    "N": Dimension.of(kg=1, m=1, s=-2),
    "Pa": Dimension.of(kg=1, m=-1, s=-2),
    "V": Dimension.of(kg=1, m=2, s=-3, A=-1),
    "ohm": Dimension.of(kg=1, m=2, s=-3, A=-2),
    "S": Dimension.of(kg=-1, m=-2, s=3, A=2),
    "C": Dimension.of(s=1, A=1),
    "F": Dimension.of(kg=-1, m=-2, s=4, A=2),
    "H": Dimension.of(kg=1, m=2, s=-2, A=-2),
    "T": Dimension.of(kg=1, s=-2, A=-1),
    "Wb": Dimension.of(kg=1, m=2, s=-2, A=-1),
    **{base: Dimension.of(**{base: 1}) for base in BASE_UNITS},
}

# Spellings that custom prefers to the shortest one.
_CUSTOMARY = (
    {"W": 1, "m": -2},
    {"W": 1, "m": -3},
    {"W": 1, "m": -1},
    {"W": 1, "m": -1, "K": -1},
    {"W": 1, "m": -2, "K": -1},
    {"W": 1, "m": -3, "K": -1},
    {"W": 1, "m": -2, "K": -4},
    {"m": 1, "K": 1, "W": -1},
    {"m": 2, "K": 1, "W": -1},
    {"J": 1, "kg": -1},
    {"J": 1, "kg": -1, "K": -1},
    {"J": 1, "m": -3, "K": -1},
    {"J": 1, "m": -2, "K": -1},
    {"N": 1, "m": -1},
    {"N": 1, "m": 2},
    {"Pa": 1, "s": 1},
    {"kg": 1, "m": -2, "s": -1},
    {"ohm": 1, "m": 1},
    {"ohm": 1, "m": -1},
)


@cache
def _customary() -> dict[Dimension, Powers]:
    table = {}
    for spelling in _CUSTOMARY:
        dimension = DIMENSIONLESS
        for symbol, power in spelling.items():
            dimension *= SI_UNITS[symbol] ** power
        table[dimension] = tuple((symbol, Fraction(power)) for symbol, power in spelling.items())
    return table


def _in_base_units(dimension: Dimension) -> Powers:
    powers = [(base, power) for base, power in zip(BASE_UNITS, dimension.exponents, strict=True) if power]
    return tuple(sorted(powers, key=lambda each: each[0] not in CURRENCIES))


@cache
def si_powers(dimension: Dimension) -> Powers:
    """The customary spelling, or else the shortest one that uses at most one derived unit."""
    if dimension in _customary():
        return _customary()[dimension]
    spellings = [_in_base_units(dimension)]
    for power in (Fraction(1), Fraction(-1), Fraction(2)):
        for symbol, derived in SI_UNITS.items():
            rest = dimension / derived**power
            # A derived unit that leaves mass or current behind (kg/m^3 as Pa s^2/m^2) explains nothing.
            if symbol not in BASE_UNITS and not {"kg", "A"} & dict(_in_base_units(rest)).keys():
                spellings.append(((symbol, power), *_in_base_units(rest)))
    return min(spellings, key=lambda powers: sum(1 + abs(power) for _, power in powers))


def _spell_power(symbol: str, power: Fraction) -> str:
    if power == 1:
        return symbol
    return f"{symbol}^{power}" if power.denominator == 1 else f"{symbol}^({power})"


def spell(powers: Powers) -> str:
    """Write a product of powers as an author would: `W/(m^2 K)`."""
    above = " ".join(_spell_power(symbol, power) for symbol, power in powers if power > 0) or "1"
    below = [_spell_power(symbol, -power) for symbol, power in powers if power < 0]
    if not below:
        return above
    return f"{above}/{below[0]}" if len(below) == 1 else f"{above}/({' '.join(below)})"
