"""Turn the many ways of writing powers, degrees and products into one, and split a typed unit into words."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

_MAX_WORDS = 8

_LATEX = {"times": "×", "cdot": "·", "circ": "°", "degree": "°", "mu": "µ", "Omega": "Ω", "approx": "≈"}


def _without_latex(text: str) -> str:
    text = re.sub(r"\\(?:mathrm|text|rm) ?\{([^{}]*)\}", r"\1", text.strip("$"))
    text = re.sub(r"\\d?frac\{([0-9.]+)\}\{([0-9.]+)\}", r"\1/\2", text)
    text = re.sub(r"\\([A-Za-z]+) ?", lambda command: _LATEX.get(command[1], command[0]), text)
    text = re.sub(r"\{([,·]?)\}", r"\1", re.sub(r"\\[,;: ]", " ", text))
    return text.replace(r"\%", "%").replace("{", "(").replace("}", ")")


def standard_notation(text: str) -> str:
    """Write every power with ^, every degree with ° and every fraction with /."""
    if "\\" in text or "{" in text or (text.startswith("$") and text.endswith("$")):
        text = _without_latex(text)
    if not text.isascii():
        text = re.sub("[º˚∘ᵒ]|(?<![⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹])⁰(?= ?[CF]$)", "°", text)
        text = re.sub("-?[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text).replace("^^", "^")
        text = re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text)
        # Compatibility forms would turn a circled or lowered digit into one more digit of the number.
        text = "".join(c if c.isdigit() and c not in "⁰¹²³⁴⁵⁶⁷⁸⁹" else _compatible(c) for c in text)
    return re.sub(r"\^\(°\)|\^°|\^o(?= ?[CF])", "°", text.replace("**", "^"))


def _compatible(character: str) -> str:
    plain = unicodedata.normalize("NFKC", character)
    return plain.replace("μ", "µ").replace("−", "-").replace("⁄", "/").replace("∕", "/")


class Word(NamedTuple):
    """A run of letters in a unit, with the power written on it and the power of the brackets around it."""

    letters: str
    power: Fraction
    outer: Fraction


_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"^[*'’] ?([CF])$", r"°\1"),
        (r"(?:°|deg(?:ree)?s?\.?) ?(?=celsius|celcius|centigrade|fah?renheit|kelvin|rankine)", " "),
        (r"(?:°|deg(?:ree)?s?[._]?) ?([CFRK])(?![a-z])", r" °\1"),
        (r"\b([CF]) ?°", r"°\1"),
        (r"^(psi|bar|kPa)[ ,]*\(?(?:(g)(?:au?ge)?|(a)(?:bs\.?|bsolute)?)\)?$", r"\1\2\3"),
        (r"\bper ?cent\b", "%"),
        (r"\bper\b", "/"),
        (r"\b(?:square |sq\.? ?)([a-zµ]+)", r"\1^2"),
        (r"\b(?:cubic |cu\.? )([a-zµ]+)", r"\1^3"),
        (r" squared\b", "^2"),
        (r" cubed\b", "^3"),
        (r" x ", " "),
    )
]
_TOKEN = re.compile(
    r"(?P<word>°?(?:(?![0-9])[^\W_])+|[°%$€£])"
    r"|(?P<over>(?:(?<![^ (\[])1 ?)?/)"
    r"|(?P<power> ?\^ ?(?:[-+]?[0-9]{1,2}(?:\.[0-9]+)?|\([-+]?[0-9]{1,2}(?:\.[0-9]+|/[1-9][0-9]?)?\))"
    r"|-?[1-4]| -[1-4])(?![0-9])"
    r"|(?P<times>[-*∗.·⋅∙•×])|(?P<open>[(\[])|(?P<close>[)\]])|(?P<junk>\S)"
)
_Tokens = list[tuple[str | None, str]]


class _MalformedError(Exception):
    """The signs and brackets of a unit do not fit together."""


def _product(tokens: _Tokens, *, slash_takes_all: bool) -> list[Word]:
    words: list[Word] = []
    sign, operator = 1, None
    while tokens and tokens[0][0] != "close":
        kind, token = tokens.pop(0)
        if not operator and ((kind == "over" and (token == "/" or not words)) or (kind == "times" and words)):
            operator = kind
            continue
        if kind == "open":
            group = _product(tokens, slash_takes_all=slash_takes_all)
            if not tokens:
                raise _MalformedError
            tokens.pop(0)
        elif kind != "word":
            raise _MalformedError
        power = Fraction(tokens.pop(0)[1].strip(" ^()") if tokens and tokens[0][0] == "power" else 1)
        sign = -1 if operator == "over" else sign if slash_takes_all else 1
        if kind == "word":
            words.append(Word(token, power, Fraction(sign)))
        else:
            words += [word._replace(outer=word.outer * power * sign) for word in group]
        operator = None
    if operator or not words:
        raise _MalformedError
    return words


def arrangements(unit: str) -> list[list[Word]]:
    """The ways to read a unit's signs: `W/m^2 K` with K below the line, then above it."""
    for pattern, replacement in _PHRASES:
        unit = pattern.sub(replacement, unit)
    tokens = [(match.lastgroup, match[0]) for match in _TOKEN.finditer(unit)]
    if sum(kind == "word" for kind, _ in tokens) > _MAX_WORDS:
        return []
    found = []
    for slash_takes_all in (True, False):
        left = tokens.copy()
        try:
            words = _product(left, slash_takes_all=slash_takes_all)
        except _MalformedError:
            return []
        if not left and words not in found and all(0 < abs(w.power * w.outer) <= 12 for w in words):
            found.append(words)
    return found
