"""Choose what a typed unit means by the dimension that was asked for, and convert it to SI."""

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from stepmark.units.dimension import BASE_UNITS
from stepmark.units.typed.notation import Word, arrangements
from stepmark.units.typed.readings import Unreadable
from stepmark.units.typed.vocabulary import Meaning, meanings
from stepmark.units.unit import ABSOLUTE, CALENDAR, GAUGE, ONE, Factor, Unit, compose

_MAX_COMBINATIONS = 1000
_NO_UNIT = ("(-)", "[-]", "dimensionless", "(dimensionless)", "unitless", "(unitless)", "no unit", "no units")
_ANGLES = {"rad", "mrad", "°", "rev", "rpm"}
_CYCLES = {"Hz", "kHz", "MHz", "GHz", "rev", "rpm"}


class Conversion(NamedTuple):
    """How a typed number becomes SI. A scale of None stands for another dimension."""

    scale: float | None
    offset: float
    unit_written: bool
    other_unit: bool


_OTHER_DIMENSION = Conversion(None, 0.0, unit_written=True, other_unit=True)


class _Option(NamedTuple):
    """One meaning of one word, with its exponents as floats, which add far faster than fractions."""

    factors: list[Factor]
    exponents: list[float]
    recased: bool
    sure: bool


def _option(word: Word, meaning: Meaning) -> _Option:
    # In "ms-1" the power belongs to the last unit alone.
    powers = [Fraction(1)] * (len(meaning.atoms) - 1) + [word.power]
    factors = [(atom, power * word.outer) for atom, power in zip(meaning.atoms, powers, strict=True)]
    exponents = [
        sum(float(atom.dimension.exponents[base]) * float(power) for atom, power in factors)
        for base in range(len(BASE_UNITS))
    ]
    # Many ordinary words can be spelt from unit symbols ("fins"), and are not evidence of a wrong unit.
    letters = word.letters
    if len(factors) == 1:
        sure = not meaning.recased or len(letters) > 1 or letters in "wjvn"
    else:
        sure = not meaning.recased and (letters == "Nm" or not letters[1:].islower())
    return _Option(factors, exponents, meaning.recased, sure)


def _options(word: Word, asked: Unit) -> list[_Option]:
    options = [_option(word, meaning) for meaning in meanings(word.letters, asked)]
    # Nobody divides by a millikelvin: W/mK is a conductivity, even in a box that asks for W/K.
    return [o for o in options if not any(atom.symbol == "mK" and power < 0 for atom, power in o.factors)]


def _fitting(choices: list[list[_Option]], asked: Unit) -> Iterator[tuple[tuple[int, int], list[Factor]]]:
    """The readings that have the dimension asked for, each ranked by the liberties that it takes."""
    target = [float(exponent) for exponent in asked.dimension.exponents]
    for options in product(*choices):
        columns = zip(target, *(option.exponents for option in options), strict=True)
        if all(abs(wanted - sum(parts)) < 1e-9 for wanted, *parts in columns):
            factors = [factor for option in options for factor in option.factors]
            yield (sum(option.recased for option in options), len(factors)), factors


def _conversion(written: Unit, asked: Unit) -> Conversion:
    if written.dimension != asked.dimension:
        return _OTHER_DIMENSION
    offset = 0.0 if asked.difference else written.offset
    if math.isclose(written.scale, asked.scale, rel_tol=1e-9) and math.isclose(offset, asked.offset):
        return Conversion(asked.scale, asked.offset, unit_written=True, other_unit=False)
    return Conversion(written.scale, offset, unit_written=True, other_unit=True)


def _turns_are_unclear(written: Unit, asked: Unit) -> bool:
    """SI gives hertz and radians a second one dimension, though they differ by 2 pi."""
    ours, theirs = ({atom.symbol for atom, _ in unit.factors} for unit in (asked, written))
    return bool(ours & _ANGLES) != bool(theirs & _ANGLES) and bool((ours | theirs) & _CYCLES)


def _with_datum(conversion: Conversion, written: Unit, asked: Unit) -> Conversion | Unreadable:
    """Gauge and absolute pressures lie one atmosphere apart. A unit that says neither is as asked."""
    if written.plain in GAUGE and asked.plain not in GAUGE | ABSOLUTE:
        return Unreadable("it is a gauge pressure, and the box does not say which kind it asks for")
    if ABSOLUTE.isdisjoint((written.plain, asked.plain)):
        return conversion
    if asked.atmosphere is None:
        return Unreadable("gauge and absolute pressure differ by the atmosphere on this paper")
    shift = asked.atmosphere if written.plain in GAUGE else -asked.atmosphere
    return Conversion(written.scale, shift, unit_written=True, other_unit=True)


def _resolve(text: str, asked: Unit) -> Conversion | Unreadable:
    unknown = Unreadable(f'"{text}" after the number is not a known unit')
    fitting: list[tuple[tuple[int, int], list[Factor]]] = []
    sure = False
    for words in arrangements(text):
        choices = [_options(word, asked) for word in words]
        if math.prod(map(len, choices)) > _MAX_COMBINATIONS:
            return unknown
        fitting += _fitting(choices, asked)
        sure = all(any(option.sure for option in options) for options in choices)
    if not fitting:
        # In "5 ft 3 in" the 3 is no power.
        sure = sure and not re.search(" [0-9]", text)
        return _OTHER_DIMENSION if sure else unknown
    best = min(rank for rank, _ in fitting)
    likeliest = [factors for rank, factors in fitting if rank == best]
    if any(sum(abs(math.log10(atom.scale) * power) for atom, power in f) > 200 for f in likeliest):
        return unknown
    units = {_conversion(unit, asked): unit for unit in (compose(text, factors) for factors in likeliest)}
    if len(units) > 1:
        return Unreadable(f'"{text}" could be {" or ".join(unit.plain for unit in units.values())}')
    conversion, written = units.popitem()
    if written.plain in GAUGE or asked.plain in GAUGE:
        return _with_datum(conversion, written, asked)
    if _turns_are_unclear(written, asked):
        return Unreadable(f'"{text}" may or may not differ from {asked.plain} by a factor of 2π')
    return conversion


@lru_cache(maxsize=8192)
def read_typed_unit(rest: str, asked: Unit) -> Conversion | Unreadable:
    """Read what follows the number, with the space before it if there was one."""
    text = rest.strip(" ")
    if not text:
        return Conversion(asked.scale, asked.offset, unit_written=False, other_unit=False)
    if text in (asked.plain, asked.text) and not text.isdigit():
        return _conversion(asked, asked)
    if text.casefold() in _NO_UNIT:
        return _conversion(ONE, asked)
    if (
        text.casefold() in ("°", "deg", "degs", "degree", "degrees")
        and asked.is_temperature
        and not asked.offset
    ):
        return Unreadable("it does not say which kind of degree")
    if asked.plain == "dB" and re.match(r"dB ?\(?[A-Za-z]", text):
        return Unreadable(f'"{text}" may be measured from another reference')
    conversion = _resolve(text, asked)
    if conversion == _OTHER_DIMENSION and not asked.factors and text.casefold().rstrip("s") in CALENDAR:
        return Unreadable(f'the number may or may not be a count of "{text}"')
    if rest in ("K", "M") and conversion == _OTHER_DIMENSION:
        return Unreadable(f'"{text}" could be a unit or a multiplier')
    return conversion
