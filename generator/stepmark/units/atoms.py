"""What each word of a unit means: pint's answer, kept on disk, with its surprises taken out."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from stepmark.cache import code_version, remember
from stepmark.units.dimension import CURRENCIES, Dimension
from stepmark.units.unit import CALENDAR, Atom

_PINT_BASES = ("[mass]", "[length]", "[time]", "[current]", "[temperature]", "[substance]", "[luminosity]")

# Words that pint lacks or reads its own way (its mil is an angle): the symbol, and pint's name.
_OURS = {
    "lbm": ("lbm", "pound"),
    "lbs": ("lb", "pound"),
    "lbmol": ("lbmol", "mol * pound / gram"),
    "psia": ("psia", "psi"),
    # A gauge pressure is an excess over the atmosphere's, which an equation adds where it is needed.
    "psig": ("psig", "psi"),
    "barg": ("barg", "bar"),
    "bara": ("bara", "bar"),
    "kPag": ("kPag", "kPa"),
    "kPaa": ("kPaa", "kPa"),
    **{period + s: (period, period) for period in CALENDAR for s in ("", "s")},
    "Cal": ("Cal", "kcal"),
    "fps": ("fps", "ft / second"),
    "psf": ("psf", "lbf / ft**2"),
    "mil": ("mil", "thou"),
    "gpm": ("gpm", "gallon / minute"),
    "cfm": ("cfm", "ft**3 / minute"),
    "cfs": ("cfs", "ft**3 / second"),
    "rev": ("rev", "turn"),
    "cc": ("cc", "cm**3"),
    "Btu": ("Btu", "Btu_it"),
    "BTU": ("Btu", "Btu_it"),
    "kBtu": ("kBtu", "kiloBtu_it"),
    "MMBtu": ("MMBtu", "megaBtu_it"),
    "Ohm": ("Ω", "ohm"),
    "kOhm": ("kΩ", "kiloohm"),
    "MOhm": ("MΩ", "megaohm"),
    "var": ("var", "V * A"),
    "kvar": ("kvar", "kV * A"),
    "°": ("°", "degree"),
    "deg": ("°", "degree"),
    "degree": ("°", "degree"),
    "degrees": ("°", "degree"),
    "%": ("%", "percent"),
    # A level is a pure number that an equation with a logarithm gives; it is never converted.
    "dB": ("dB", "dimensionless"),
}
# Things that are counted. As units they are pure numbers, printed beside the box.
COUNTED = frozenset(
    re.findall(
        r"\w+",
        "people person persons students workers customers patients respondents item items unit units pieces "
        "parts samples trials payments periods shares tickets cars trucks buses machines servers panels "
        "tubes fins plates bolts teeth stages trays cells atoms ions photons electrons nuclei",
    )
)
_CONSTANT = re.compile(r"constant|speed_of_light|elementary_charge|number_meter|_mass$|^pi$|^tansec$|^ln10$")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _symbol(word: str, pint_symbol: str) -> str:
    """The symbol to print: the author's own, unless it is a name spelt out or stands in for a sign."""
    symbol = pint_symbol.replace("μ", "µ").replace("\u2126", "Ω").replace("\u212b", "Å")
    if re.search("[µΩ°Å%]", symbol):
        return symbol.replace("µl", "µL")
    if len(word) <= 4 or not re.fullmatch("[A-Za-z]+", symbol):
        return word
    return re.sub("^(.?)l$", r"\1L", symbol)


def _ask_pint(word: str) -> list[Any] | None:
    import pint

    registry = _registry()
    try:
        if word in _OURS:
            symbol, name = _OURS[word]
        else:
            name = registry.get_name(word.replace("μ", "µ"))
            symbol = _symbol(word, registry.get_symbol(name))
            plural_symbol = word.endswith("s") and word[:-1] == registry.get_symbol(name)
            if not name or plural_symbol or _CONSTANT.search(name):
                return None
        unit = registry.parse_units(name)
        zero, one, two = (registry.Quantity(x, unit).to_base_units().magnitude for x in (0.0, 1.0, 2.0))
        scale = registry.get_base_units(unit)[0] if zero else one
    except (pint.PintError, ValueError, ArithmeticError):
        return None
    linear = math.isclose(two - one, one - zero) and 0 < scale < math.inf
    if not linear or not set(unit.dimensionality) <= set(_PINT_BASES):
        return None
    exponents = [str(Fraction(unit.dimensionality.get(base, 0))) for base in _PINT_BASES]
    exponents += ["0"] * len(CURRENCIES)
    return [symbol, exponents, float(f"{scale:.15g}"), float(f"{zero:.15g}")]


def look_up(words: Sequence[str]) -> dict[str, Atom]:
    """The words that are units, with their meanings. One call is one entry in the cache on disk."""
    question = ["unit words", code_version("units", "pint"), list(words)]
    answers = remember(question, lambda: [_ask_pint(word) for word in words])
    return {
        word: Atom(answer[0], Dimension(tuple(map(Fraction, answer[1]))), answer[2], answer[3])
        for word, answer in zip(words, answers, strict=True)
        if answer is not None
    }


def _prefixed(prefixes: str, symbols: str) -> list[str]:
    return [prefix + symbol for symbol in symbols.split() for prefix in ("", *prefixes)]


COMMON_WORDS = (
    *_prefixed("pnµmcdk", "m"),
    *_prefixed("nµmk", "g mol"),
    *_prefixed("pnµm", "s F H C"),
    *_prefixed("nµmkMGT", "W J"),
    *_prefixed("µmkMG", "N V Ω Hz Wh"),
    *_prefixed("µmhkMG", "Pa"),
    *_prefixed("pnµmk", "A"),
    *_prefixed("µm", "S T Wb Ah K M"),
    *_prefixed("µmcd", "L"),
    *_prefixed("kMG", "eV VA"),
    *_prefixed("m", "bar rad"),
    *_prefixed("k", "cal Btu var"),
    *_prefixed("c", "P St"),
    *re.findall(
        r"\S+",
        "°C °F °R ° % ppm dB sr rev rpm min h day week year Å in ft yd mi mil mph t lb lbm oz slug lbmol "
        "lbf kgf kip psi psia ksi psf atm torr mmHg inHg gal gpm cfm cfs cc ha acre hp MMBtu "
        "Mg ML cd lm lx Bq Gy Sv month Cal psig barg bara kPag kPaa fps",
    ),
)


@cache
def common_atoms() -> dict[str, Atom]:
    """The words that any student may type, looked up together."""
    money = {
        prefix + code: Atom(prefix + code, Dimension.of(**{code: 1}), scale)
        for code in CURRENCIES
        for prefix, scale in (("", 1.0), ("k", 1e3), ("M", 1e6))
    }
    return look_up(COMMON_WORDS) | money


@cache
def atom(word: str) -> Atom | None:
    """The meaning of any word that an author may write."""
    if word in COUNTED:
        return Atom(word, Dimension())
    return common_atoms().get(word) or look_up([word]).get(word)
