"""Turns the recogniser's probabilities into the likeliest numbers, by a beam search under their grammar."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

Frames = NDArray[np.float32]

TAIL = "u"  # stands for whatever follows the number, from its first letter on
# What each symbol of a number may be mistaken for.
_LOOKALIKES = {
    "0": "OoDQθ°。〇○ОоΟο",
    "1": "lIi|/\\!丨人入イΛ∧λ",
    "2": "Zz乙",
    "3": "Зз",
    "4": "ЧчムhG",
    "5": "Ss",
    "6": "bб",
    "7": "フチス子≠F",
    "8": "B&",
    "9": "gqの",
    ".": "·•・∙⋅",
    ",": "、",
    "-": "−–—一_~‐ー",
    "+": "十",
    "x": "X×*χхХ✕",
    "e": "Eе",
    "^": "",
}
# Letters that are now and then a digit, and otherwise begin a unit.
_SOMETIMES = {"0": "CcUaG", "1": "()[]JATMN", "2": "L", "3": ">)", "4": "yuUHYkl", "5": "J", "6": "CcLG"}
_SOMETIMES |= {"7": "Tt+Zz", "9": "ayP", "x": "<>", "e": "c"}
# The recogniser learnt mostly from print. To it, a 1 with a long upstroke is a 7, and an open 4 is a 6.
_MISTAKEN = {"1": "7", "4": "61", "9": "1"}
_SELDOM, _RARELY = 0.2, 0.02
_SYMBOLS = ("", *_LOOKALIKES, TAIL)
_WHOLE = re.compile(r"[-+]?(?:[.,]?\d+(?:[.,]\d+)*[.,]?)(?:(?:e|x10\^?|(?<=10)\^?)[-+]?\d{1,2})?")
_IN_UNITS = re.compile("[A-Za-zμΩ%°$€£].?")
_BEAM = 10
_FAINT = 2e-3  # the probability below which a symbol is not tried
_HOPELESS = 1e-4  # of the best string's probability
_LONGEST = 24


@lru_cache(maxsize=2**14)
def _may_begin(text: str) -> bool:
    if text.endswith(TAIL):
        return bool(_WHOLE.fullmatch(text[:-1]))
    return any(_WHOLE.fullmatch(text + end) for end in ("", "0", "00", "100")) and len(text) <= _LONGEST


def _shares(character: str) -> dict[str, float]:
    """How much of a character's probability counts for each symbol. A letter counts both ways."""
    if not character.strip():
        return {"": 1}
    plain = unicodedata.normalize("NFKC", character)
    shares = {TAIL: 1.0} if _IN_UNITS.fullmatch(plain) else {}
    if len(plain) == 1:
        shares |= {symbol: _SELDOM for symbol, alike in _SOMETIMES.items() if plain in alike}
        shares |= {symbol: _RARELY for symbol, alike in _MISTAKEN.items() if plain in alike}
        shares |= {symbol: 1 for symbol, alike in _LOOKALIKES.items() if plain in symbol + alike}
    return shares


class Alphabet:
    """The model's characters, sorted into the symbols of a number and the letters of a unit."""

    def __init__(self, characters: Sequence[str]) -> None:
        self._characters = characters
        shares = {column: found for column, each in enumerate(characters) if (found := _shares(each))}
        self._columns = np.array(list(shares))
        self._fold = np.array([[each.get(s, 0) for s in _SYMBOLS] for each in shares.values()], np.float32)

    def likeliest(self, frames: Frames) -> str:
        """The likeliest character of each frame, under no grammar."""
        runs = groupby(frames.argmax(axis=1).tolist())
        return "".join(self._characters[column] for column, _ in runs).strip()

    def numbers(self, frames: Frames) -> dict[str, float]:
        """Strings of symbols that are numbers, with their probabilities."""
        folded = frames[:, self._columns] @ self._fold
        # For each string, the chance of the paths that end in a gap, and of those that end in its symbol.
        beam = {"": [1.0, 0.0]}
        for frame in folded.tolist():
            likely = [(_SYMBOLS[n], p) for n, p in enumerate(frame) if n and p > _FAINT]
            if not likely:
                # Most frames are gaps, which start no new string.
                beam = {
                    text: [(gap + held) * (1 if text.endswith(TAIL) else frame[0]), 0.0]
                    for text, (gap, held) in beam.items()
                }
                continue
            grown: defaultdict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
            for text, (gap, held) in beam.items():
                if text.endswith(TAIL):
                    grown[text][0] += gap + held
                    continue
                grown[text][0] += (gap + held) * frame[0]
                for symbol, p in likely:
                    if again := text.endswith(symbol):
                        grown[text][1] += held * p
                    if _may_begin(text + symbol):
                        grown[text + symbol][1] += (gap if again else gap + held) * p
            best = sorted(((gap + held, text) for text, (gap, held) in grown.items()), reverse=True)[:_BEAM]
            beam = {text: grown[text] for p, text in best if p > _HOPELESS * best[0][0]}
        return {
            text: sum(p) for text, p in beam.items() if any(p) and _WHOLE.fullmatch(text.removesuffix(TAIL))
        }
