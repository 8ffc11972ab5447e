"""Read the units and quantities that authors write, refusing any spelling with two meanings."""

import math
import re
import unicodedata
from fractions import Fraction
from functools import cache

from stepmark.errors import suggest
from stepmark.units.atoms import atom, common_atoms
from stepmark.units.dimension import TEMPERATURE, spell
from stepmark.units.unit import ONE, Factor, Unit, UnitError, compose

MAX_LENGTH = 100
MAX_POWER = 12
COMPLEX = (
    "complex numbers are not supported yet; "
    "give the real and imaginary parts, or the size and the angle, each a name of its own"
)
SEVERAL = (
    "vectors, matrices and lists of data are not supported yet; "
    "give each component or value a name of its own, as in F_x and F_y"
)

_TOKEN = re.compile(
    r"\s*(?:(?P<word>°?[^\W\d]+(?:2O)?|[°%$€£])"
    r"|(?:\^|\*\*)\s*(?P<power>[-+]?[0-9]+(?:\.[0-9]+)?|\(\s*[-+]?[0-9]+(?:\.[0-9]+|/[1-9][0-9]*)?\s*\))"
    r"|(?P<sign>\S))"
)
_SPELLINGS = {
    "degC": "°C",
    "degF": "°F",
    "degR": "°R",
    "ohm": "Ω",
    "um": "µm",
    "$": "USD",
    "€": "EUR",
    "£": "GBP",
}
_Words = list[tuple[str, Fraction]]


def _normal(text: str) -> str:
    text = re.sub("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text.replace("º", "°"))
    text = unicodedata.normalize("NFKC", text).replace("μ", "µ")
    text = re.sub(r"(?:°|\bdeg)\s+([CFR])\b", r"°\1", re.sub("[−–]", "-", text))
    return re.sub("[·⋅×]", "*", text).strip()


def _product(tokens: list[tuple[str, str]], text: str) -> _Words:
    """Consume tokens up to a closing bracket or the end."""
    words: _Words = []
    divided = loose = False
    operator = "*"
    while tokens and tokens[0][1] != ")":
        kind, token = tokens.pop(0)
        if token in "*/" and not operator:
            operator = token
            continue
        if kind == "word":
            group = [(token, Fraction(1))]
        elif token == "(":
            group = _product(tokens, text)
            if not tokens:
                raise UnitError(f"the unit {text} lacks a closing bracket")
            tokens.pop(0)
        elif token == "1" and operator and not words:
            group = []
        else:
            raise UnitError(
                f"cannot read {token} in the unit {text}; write powers with ^ and products with a space, "
                "as in W/(m^2 K)"
            )
        power = Fraction(tokens.pop(0)[1].strip("()")) if tokens and tokens[0][0] == "power" else Fraction(1)
        loose = loose or (divided and operator != "/")
        divided = divided or operator == "/"
        words += [(word, own * (-power if divided else power)) for word, own in group]
        operator = ""
    if operator:
        raise UnitError(f"the unit {text} is incomplete; write it as in W/(m^2 K)")
    if loose:
        raise UnitError(
            f"the unit {text} is ambiguous; write {spell(tuple(words))} if all that follows the / divides, "
            "or else put what multiplies before the /"
        )
    return words


def _halves(word: str) -> str | None:
    """Two units run together, with a space between them."""
    known = common_atoms().keys() | _SPELLINGS.keys()
    cuts = (cut for cut in range(len(word) - 1, 0, -1) if word[:cut] in known and word[cut:] in known)
    return next((f"{word[:cut]} {word[cut:]}" for cut in cuts), None)


def _refuse_run_together(words: _Words, text: str) -> None:
    for index, (word, power) in enumerate(words):
        viscosity = word == "ms" and power < 0 and words[0][0] in ("kg", "g")
        if viscosity or (word == "mK" and len(words) > 1):
            apart = (*words[:index], ("m", power / abs(power)), (word[1], power), *words[index + 1 :])
            name = "millisecond" if viscosity else "millikelvin"
            raise UnitError(f"the unit {text} is ambiguous; write {spell(apart)}, or spell out {name}")


def _factor(word: str, power: Fraction) -> Factor:
    name = word.removeprefix("delta_").removeprefix("Δ")
    found = atom(_SPELLINGS.get(name, name))
    if found is not None and (name == word or found.dimension == TEMPERATURE):
        return found, power
    known = [*common_atoms(), *_SPELLINGS, "deg", "kelvin", "watt", "joule", "metre", "second", "hour"]
    if word.startswith("dB"):
        cure = "; write dB, and give the reference level in the text"
    elif word == "R":
        cure = "; did you mean degR?"
    elif (word == "Nm" or word.casefold() not in map(str.casefold, known)) and (halves := _halves(word)):
        cure = f"; did you mean {halves}, with a space?"
    else:
        # Of mW and MW, the one whose prefix was typed is the likelier.
        cure = suggest(
            word, [k for k in known if k[0] == word[0] and k.casefold() == word.casefold()] or known
        )
    raise UnitError(f"unknown unit {word}{cure or '; use symbols such as kg, m, s, degC or W/(m^2 K)'}")


@cache
def read_unit(text: str) -> Unit:
    """Read a unit such as `W/(m^2 K)`. An empty text, or `1`, is the unit of a pure number."""
    text = text.strip()
    if text in ("", "1"):
        return ONE
    if len(text) > MAX_LENGTH:
        raise UnitError(f"a unit may have at most {MAX_LENGTH} characters; write it as in W/(m^2 K)")
    tokens = [(m.lastgroup, m[m.lastgroup]) for m in _TOKEN.finditer(_normal(text)) if m.lastgroup]
    words = _product(tokens, text)
    if tokens:
        raise UnitError(f"the unit {text} lacks an opening bracket")
    if not all(0 < abs(power) <= MAX_POWER for _, power in words):
        raise UnitError(f"the powers in the unit {text} must lie between -{MAX_POWER} and {MAX_POWER}, not 0")
    _refuse_run_together(words, text)
    # Alone, R could be many things; under a line it is a degree Rankine.
    factors = [_factor("°R" if word == "R" and power < 0 else word, power) for word, power in words]
    if sum(abs(math.log10(atom.scale) * power) for atom, power in factors) > 200:
        raise UnitError(f"the unit {text} is too far from SI to compute with; use smaller powers")
    unit = compose(text, factors)
    return unit.as_difference() if len(words) == 1 and words[0][0].startswith(("delta_", "Δ")) else unit


_QUANTITY = re.compile(
    r"(?P<number>[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))"
    r"(?:(?:[eE]|\s*[x*×]\s*10\s*\^\s*)(?P<exponent>[-+]?[0-9]+))?(?P<unit>.*)",
    re.DOTALL,
)


def unsupported_value(text: str) -> str:
    """What to tell an author who writes a complex number, a vector or a list in place of one number."""
    number = r"[-+−]? ?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
    if re.match(rf"\(?{number} ?\*?i ?[-+−] ?[0-9.]* ?\*?[jk]\b", text):
        return SEVERAL
    if "∠" in text or re.match(rf"\(?(?:{number} ?)?(?:[-+−]? ?j ?\*?[0-9.]|{number} ?\*?[ij]\b)", text):
        return COMPLEX
    several = rf"[(\[<]{number}[^,;]{{0,12}}[,;] ?[(\[]?{number}|{number}[^,;]{{0,12}}[,;] {number}|\[\["
    return SEVERAL if re.match(several, text) else ""


def read_quantity(text: str) -> tuple[float, Unit]:
    """Read `50 degC` as the number 50 and its unit."""
    if trouble := unsupported_value(text.strip()[:MAX_LENGTH]):
        raise UnitError(trouble)
    signed_last = re.sub(r"^([$€£]) ?([-+0-9.,eE]+)", r"\2 \1", text.strip())
    match = _QUANTITY.fullmatch(re.sub("[−–]", "-", signed_last))
    if match is None:
        raise UnitError(f"{text!r} is not a quantity; write a number and its unit, as in 50 degC")
    unit = match["unit"].strip()
    if re.match(r"[,._]|/?\s*[0-9](?!\s*/)", unit):
        raise UnitError(
            f"cannot read the number in {text!r}; write it with a decimal point and no digit groups, "
            "as in 1250.5 or 1.25e3"
        )
    number = float(f"{match['number']}e{match['exponent'] or 0}")
    if not math.isfinite(number):
        raise UnitError(f"the number in {text!r} is too large; keep it below 1e308")
    return number, read_unit("1" + unit if unit.startswith("/") else unit)
