"""Brings keyboard text, Unicode and LaTeX to one notation: round brackets, Greek letters, primes."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

from stepmark.units.typed import clean

MAX_LENGTH = 400
DOT, BAR = "\u0307", "\u0304"
_SMALL = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
GREEK = _SMALL | {word.title(): letter.upper() for word, letter in _SMALL.items()}
_COMMANDS = GREEK | {f"var{word}": letter for word, letter in _SMALL.items()}
_COMMANDS |= {"infty": "∞", "partial": "∂", "cdot": "*", "times": "×", "div": "/", "prime": "'"}
_COMMANDS |= {"approx": "=", "vert": "|", "mid": "|", "quad": " ", "dfrac": "frac", "tfrac": "frac"}
_COMMANDS |= {"lceil": "⌈", "rceil": "⌉", "lfloor": "⌊", "rfloor": "⌋"}
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("[{", "("),
        **dict.fromkeys("]}⌉⌋", ")"),
        "⌈": " ceil(",
        "⌊": " floor(",
        **dict.fromkeys("·⋅∙•∗", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("′’‘`", "'"),
        **dict.fromkeys('"“”', "''"),
        **dict.fromkeys("≈≅≡", "="),
        "∆": "Δ",
        "$": "",
        "\u0305": BAR,
        "−": "-",
    }
)
_WRAPPED = {"<super>": "^({})", "<sub>": "_({})", "<fraction>": "({})"}


class Illegible(ValueError):
    """A formula that cannot be read with confidence. The message completes 'because ...'."""


def normalise(text: str) -> str:
    text = clean(text).replace("˙", DOT).replace("¯", BAR)
    if not text.isascii():
        runs = groupby(text, lambda sign: unicodedata.decomposition(sign).partition(" ")[0])
        text = "".join(_WRAPPED.get(kind, "{}").format("".join(run)) for kind, run in runs)
        text = unicodedata.normalize("NFKD", text)
    text = text.replace("{}", "")
    if "\\" in text:
        text = _without_latex(text)
    text = text.translate(_SIGNS).replace("**", "^")
    text = re.sub(r"Φ ?\^(?:-1|\(-1\)) ?(?=\()", " norminv", text)
    text = re.sub(r"\^\(('+)\)", r"\1", re.sub(r"[:=]=", "=", text))
    return " ".join(text.split())


def _without_latex(text: str) -> str:
    text = re.sub(r"\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\.?|\\[!()\[\]]", "", text)
    text = re.sub(r"\\[,;: ]", " ", text).replace("\\{", "(").replace("\\}", ")")
    text = re.sub(r"\\(?:math(?:rm|it|bf)|text(?:rm|it)?|operatorname)\s*\{([^{}]*)\}", r"\1", text)
    for commands, mark in (("dot", DOT), ("bar|overline", BAR)):
        text = re.sub(rf"\\(?:{commands})(?:\s*\{{([^{{}}]*)\}}|\s+(\\[A-Za-z]+|\w))", rf"\1\2{mark}", text)
    text = re.sub(r"(?<=[A-Za-z])\\", r" \\", text)
    return re.sub(r"\\([A-Za-z]+)", lambda match: _COMMANDS.get(match[1], match[1]), text)


@dataclass(frozen=True)
class Located:
    """A formula with its derivatives as primes, and the place at which all of it holds, if it names one."""

    text: str
    variable: str = ""
    position: str = ""
    unsure: bool = False  # where a position ends had to be guessed


def locate(text: str, functions: Mapping[str, str]) -> Located:
    """Rewrite `dT/dx|_(x=0)` as `T'(0)`. `functions` maps the patterns of functions to their variables'."""
    found: dict[str, str] = {}
    unsure = False
    for function, variable in functions.items():
        text = _primes(text, function, variable)
        end = rf"(?=\s*(?:[=,:;+\-)→⇒]|$)|\s+(?:{function})(?![^\W\d]))"
        bracketed = rf"\(\s*(?:at\s|@)?\s*(?:{variable})\s*=([^()=]+)\)"
        open_ended = rf"\s*(?:{variable})\s*=\s*(-?[^=,:;+\-()|→⇒]+?){end}"
        word = r"(?<![^\W\d])(?i:at|when|for)\s|@"
        clause = rf"\s*(?:\|?\s*_?{bracketed}|(?:\|\s*_?|_|,?\s*(?:{word})){open_ended})"
        unsure |= any(" " in match[2] for match in re.finditer(clause, text) if match[2])
        text = re.sub(rf"((?:{function})'*)(?:\((?:{variable})\))?{clause}", r"\1(\2\3)", text)
        text = re.sub(rf"((?:{function})'*)\s*\|_?(?:\(([^()|]+)\)|(\w+))(?!.*\|)", r"\1(\2\3)", text)
        for pattern in (
            rf"{clause}\s*(?:[,:;→⇒]|[-=]>)?",
            rf"^{open_ended}\s*(?:[,:;→⇒]|[-=]>)",
            rf"[,;]{open_ended}$",
        ):
            for match in re.finditer(pattern, text):
                found[match[match.lastindex or 0].strip()] = variable
            text = re.sub(pattern, " ", text)
    if len(found) > 1:
        raise Illegible("it names more than one position")
    position, variable = next(iter(found.items()), ("", ""))
    return Located(text.strip(), variable, position, unsure)


def _primes(text: str, function: str, variable: str) -> str:
    order = r"(?:\^?[2-4]|\^\([2-4]\))?"
    top = rf"[d∂](?P<order>{order})\s?(?P<function>{function})(?P<at>\([^()]*\))?"
    bottom = rf"[d∂]\s?(?:{variable})(?P=order)"

    def primed(match: re.Match[str]) -> str:
        primes = "'" * int(match["order"].strip("^()") or 1)
        return f" {match['function']}{primes}{match['at'] or ''}"

    for form in (rf"frac\({top}\)\({bottom}\)", rf"\({top}\)\s?/\s?\({bottom}\)", rf"{top}\s?/\s?{bottom}"):
        text = re.sub(form, primed, text)
    text = re.sub(rf"frac\([d∂]\)\([d∂]({variable})\)|[d∂]\s?/\s?[d∂]({variable})", r" ∂\1\2 ", text)
    text = re.sub(rf"\(\s*(∂(?:{variable}))\s*\)", r" \1 ", text)
    return re.sub(rf"\(\s*((?:{function})'+)\s*\)", r" \1", text)
