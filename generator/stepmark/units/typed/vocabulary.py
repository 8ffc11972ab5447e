"""The unit words that students may type. The list is fixed, so junk never reaches pint or the disk."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from stepmark.units.atoms import common_atoms
from stepmark.units.dimension import TEMPERATURE
from stepmark.units.unit import Atom, Unit

_MAX_RUN = 3
_MAX_WORD = 24

_ABBREVIATIONS = {
    "°C": "C oC degC",
    "°F": "F oF degF",
    "°R": "R oR degR",
    "K": "oK degK °K",
    "°": "deg degs",
    "s": "sec secs",
    "ms": "msec",
    "min": "mins",
    "h": "hr hrs",
    "day": "d",
    "year": "yr yrs",
    "kg": "kgs kilo kilos",
    "month": "mo mos",
    "Cal": "Calorie Calories",
    "USD": "$",
    "EUR": "€",
    "GBP": "£",
    "g": "gm",
    "lb": "lbs",
    "lbf": "lb lbs",
    "kip": "kips",
    "L": "l",
    "mL": "ml",
    "Btu": "BTU Btus",
    "rad": "rads",
    "rev": "revs",
    "%": "pct",
}
# Names in full, in any letter case and with or without a plural s.
_NAMES = {
    "m": "metre meter",
    "g": "gram gramme",
    "s": "second",
    "mol": "mole",
    "L": "litre liter",
    "W": "watt",
    "J": "joule",
    "N": "newton",
    "Pa": "pascal",
    "V": "volt",
    "A": "ampere amp",
    "Ω": "ohm",
    "F": "farad",
    "H": "henry henries",
    "C": "coulomb",
    "S": "siemens",
    "T": "tesla",
    "Wb": "weber",
    "Hz": "hertz",
    "K": "kelvin",
    "°C": "celsius celcius centigrade",
    "°F": "fahrenheit farenheit",
    "°R": "rankine",
    "°": "degree",
    "%": "percent",
    "rad": "radian",
    "rev": "revolution",
    "min": "minute",
    "h": "hour",
    "day": "day",
    "week": "week",
    "month": "month",
    "year": "year",
    "USD": "dollar",
    "EUR": "euro",
    "GBP": "pound",
    "M": "molar",
    "µm": "micron",
    "in": "inch inches",
    "ft": "foot feet",
    "yd": "yard",
    "mi": "mile",
    "t": "tonne",
    "lb": "pound",
    "lbf": "pound",
    "oz": "ounce",
    "slug": "slug",
    "gal": "gallon",
    "cal": "calorie",
    "bar": "bar",
    "atm": "atmosphere",
    "hp": "horsepower",
    "dB": "decibel",
}
_PREFIXES = {
    "": "",
    "p": "pico",
    "n": "nano",
    "µ": "micro",
    "m": "milli",
    "c": "centi",
    "k": "kilo",
    "M": "mega",
    "G": "giga",
}


class Meaning(NamedTuple):
    """One way to read a word: the units run together in it, and whether letter case had to be ignored."""

    atoms: tuple[Atom, ...]
    recased: bool


@dataclass(frozen=True)
class _Words:
    exact: dict[str, list[Atom]]
    caseless: dict[str, list[Atom]]


def _spellings() -> Iterator[tuple[str, Atom]]:
    atoms = common_atoms()
    for symbol, atom in atoms.items():
        yield symbol, atom
        if "µ" in symbol:
            yield symbol.replace("µ", "u"), atom
        if "Ω" in symbol:
            yield from ((symbol.replace("Ω", name).replace("µ", "u"), atom) for name in ("ohm", "ohms"))
    for symbol, words in _ABBREVIATIONS.items():
        yield from ((word, atoms[symbol]) for word in words.split())
    for symbol, names in _NAMES.items():
        for letter, prefix in _PREFIXES.items():
            # The check on dimension keeps "milli" + "inch" from becoming min.
            found = atoms.get(letter + symbol)
            if found and found.dimension == atoms[symbol].dimension:
                yield from ((prefix + name + s, found) for name in names.split() for s in ("", "s"))


@cache
def _words() -> _Words:
    exact, caseless = defaultdict(list), defaultdict(list)
    for word, atom in dict.fromkeys(_spellings()):
        exact[word].append(atom)
        caseless[word.casefold()].append(atom)
    return _Words(dict(exact), dict(caseless))


def _changes_prefix(word: str, atom: Atom) -> bool:
    """Whether reading a word as this atom would swap mega for milli, or peta for pico."""
    bare = common_atoms().get(atom.symbol[1:])
    prefixed = bare is not None and bare.dimension == atom.dimension and len(word) == len(atom.symbol)
    return prefixed and word[0] in "mMpP" and word[0] != atom.symbol[0]


def _whole(word: str, asked: Unit) -> list[Meaning]:
    words = _words()
    own = [atom for atom, _ in asked.factors if atom.symbol.casefold() == word.casefold()]
    exact = [*words.exact.get(word, ()), *(atom for atom in own if atom.symbol == word)]
    others = [*words.caseless.get(word.casefold(), ()), *own]
    if not word.islower() and not word.isupper():
        # Whoever typed Mpa used the shift key, so the M is meant.
        others = [atom for atom in others if not _changes_prefix(word, atom)]
    if any(atom.symbol == "°" for atom in exact + others):
        # A degree with no scale named is a degree of the scale that was asked for.
        exact += [atom for atom, _ in asked.factors if atom.dimension == TEMPERATURE]
    return [Meaning((atom,), atom not in exact) for atom in dict.fromkeys(exact + others)]


@lru_cache(maxsize=4096)
def meanings(word: str, asked: Unit, parts: int = _MAX_RUN) -> tuple[Meaning, ...]:
    """Every way to read a run of letters: `mK` is a millikelvin, and also a metre times a kelvin."""
    if len(word) > _MAX_WORD:
        return ()
    found = _whole(word, asked)
    for cut in range(1, len(word) if parts > 1 else 0):
        for head in _whole(word[:cut], asked):
            for tail in meanings(word[cut:], asked, parts - 1):
                found.append(Meaning(head.atoms + tail.atoms, head.recased or tail.recased))
    return tuple(found)
