"""Take out of a typed answer what keyboards, word processors and spreadsheets put in."""

import unicodedata
from functools import lru_cache

_MINUS_SIGNS = "−˗➖⁃─"
# Invisible, though Unicode files them as letters, marks or symbols rather than as formatting.
_FILLERS = "\u034f\u115f\u1160\u2800\u3164\uffa0" + "".join(map(chr, range(0xFE00, 0xFE10)))
_WAVY_DASHES = "〜〰"
_GUARDS = "'‘’`´"


@lru_cache(maxsize=4096)
def _plain(character: str) -> str:
    category = unicodedata.category(character)
    if character.isspace():
        return " "
    if category in ("Cf", "Cc") or character in _FILLERS:
        return ""
    if character in _WAVY_DASHES:
        return "~"
    if category == "Pd" or character in _MINUS_SIGNS:
        return "-"
    if category == "Nd":
        return str(unicodedata.decimal(character))
    if "！" <= character <= "～":
        return unicodedata.normalize("NFKC", character)
    return character


def clean(text: str) -> str:
    """Drop invisible characters, stray spaces and a guard apostrophe; make dashes and digits plain."""
    if not (text.isascii() and text.isprintable()):
        text = "".join(map(_plain, text))
    return " ".join(text.split()).lstrip(_GUARDS + " ")


def is_blank(text: str) -> bool:
    """Whether a box is empty or only struck through."""
    return not clean(text).strip("-_ ")
