"""TeX formulas as ordinary text, for a cell or a terminal: `\\Delta T_\\mathrm{lm}` is ΔT_lm."""

import html
import re
import unicodedata
from functools import lru_cache
from xml.etree.ElementTree import Element

_RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_ACCENTS = {"˙": "\u0307", "¨": "\u0308", "¯": "\u0304", "―": "\u0304", "^": "\u0302", "~": "\u0303"}
_SPACED = ("=", "+", "−", "<", ">", "≤", "≥", "≈", "≪", "≫", "→")
_FUNCTION = re.compile("(?:arc)?(?:sin|cos|tan|cot)h?|exp|ln|log")


@lru_cache(maxsize=4096)
def readable_math(tex: str) -> str:
    """A formula in Unicode. One that cannot be converted loses its backslashes and braces."""
    from latex2mathml.converter import convert_to_element

    try:
        text = _text(convert_to_element(tex))
    except Exception:  # The converter's errors share no base class, and bad input also raises built-in ones.
        text = tex
    text = re.sub(r"(^|[(=]\s*) ([−+]) ", r"\1\2", re.sub(r"[\\{}]", "", text))
    return " ".join(text.split()).replace(" (", "(").replace("=(", "= (")


def _grouped(text: str) -> str:
    text = text.strip()
    return text if re.fullmatch(r"[\w.,∞′″\u0300-\u036f]*|\([^()]*\)", text) else f"({text})"


def _raised(text: str) -> str:
    text = "".join(text.split())
    if text in ("∘", "°"):
        return "°"
    return text.translate(_RAISED) if re.fullmatch(r"[-+−\d′″‴*]+", text) else f"^{_grouped(text)}"


def _text(element: Element) -> str:
    tag, parts = element.tag, [_text(child) for child in element]
    if tag == "mfrac":
        return f"{_grouped(parts[0])}/{_grouped(parts[1])}"
    if tag == "msqrt":
        return f"√{_grouped(''.join(parts))}"
    if tag == "mroot":
        return f"{_grouped(parts[0])}^(1/{parts[1]})"
    if tag in ("msub", "munder"):
        return f"{parts[0]}_{_grouped(parts[1])}\u200b"
    if tag == "msup":
        return parts[0] + _raised(parts[1])
    if tag in ("msubsup", "munderover"):
        return f"{parts[0]}_{_grouped(parts[1])}{_raised(parts[2])}"
    if tag == "mover":
        return unicodedata.normalize("NFC", parts[0] + _ACCENTS.get(parts[1].strip(), ""))
    if tag == "mspace":
        return " "
    own = html.unescape(element.text or "")
    if own in _SPACED or _FUNCTION.fullmatch(own):
        return f" {own} "
    # A subscript ends with a space only where a letter would run into it.
    joined = re.sub("\u200b(?=\\w)", " ", own + "".join(parts))
    return joined.replace("\u200b", "") if tag == "math" else joined
