"""Reads one box: weighs the recogniser's numbers against the shape of the ink, and says how sure that is."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from stepmark.handwriting.decoding import TAIL
from stepmark.handwriting.doubts import ends_in_a_letter, spoilt
from stepmark.handwriting.model import HEIGHT, Recogniser
from stepmark.handwriting.shapes import Form, Shapes, Writing
from stepmark.units.typed import Number, read_answer
from stepmark.units.unit import Unit

CONFIDENT = 0.7
NO_NUMBER = "no number could be read"
UNSURE = "the reader is unsure"
LEFT_OVER = "a point, a sign or other ink does not fit the reading"
UNIT = "a unit or a word may follow the number"
GROUPED = "the mark may be a decimal or a thousands separator"

_SECOND_LOOK = 0.75  # the confidence below which the ink is also read as it lies
_MOST_STROKES = 60
_LONGEST = 60
_RIVAL, _OFFERED = 0.01, 0.035  # of the best reading's weight
# What a number's probability is multiplied by, where it ...
_MISFIT = 0.1  # differs from the ink in its points, its signs, its exponent or its count of figures
_MENDED = 0.5  # takes its points and signs from the ink
_UNLIKELY = 0.02  # is followed by no known unit, or is spelt as no one spells a number
_RARE = 0.15  # has an exponent that is seldom written: 0, 1, or one of 30 and more
_OTHER_KIND = 0.5  # is followed by a unit of another kind
_UNIT_FITS = 10  # is followed by a unit of the kind asked for
_NO_NUMBER = 0.1  # is no number at all
_FORMS = {Form.FULL: "0", Form.DOT: ".", Form.DASH: "-"}
_MARKS = {"-": "-", ".": ".", ",": ".", "^": ""}
_NO_MARKS = str.maketrans("", "", "-+.,^")
_USUAL = re.compile(r"[-+]?(?:(?:0|[1-9]\d*)(?:[.,]\d*)?|[.,]\d+)(?:(?:e|x10\^)[-+]?\d+)?|10\^-?\d+")
_RARELY = re.compile(r"[e^][-+]?(?:[01]|[3-9]\d)$")
_Weights = defaultdict[tuple[str, str], float]  # by number and unit
_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(?:[.,]\d{3})+")


@dataclass(frozen=True, slots=True)
class Reading:
    """`text` is spelt as a marker would type it. `doubt` says why it cannot be taken on trust."""

    text: str
    confidence: float
    doubt: str = ""
    other: str = ""  # the next likeliest, if it is at all likely

    def doubted(self, why: str) -> "Reading":
        """A reading in doubt is less confident than every one that is not."""
        if self.doubt or not why:
            return self
        return replace(self, confidence=round(self.confidence * CONFIDENT, 3), doubt=why)


def _outline(text: str) -> str:
    """Text as the shape of the ink shows it: 0 for each figure or letter, and its points and dashes."""
    return "".join(_MARKS.get(each, "0") for each in text if not each.isspace())


def _with_power(number: str, raised: bool) -> str:
    """Spell out a power of ten. After a dot for "times", or alone, only raised figures show it."""
    if raised and "x" not in number:
        number = re.sub(r"(?<=\d)\.10(?=\^?[-+]?\d{1,2}$)", "x10", number)
        number = re.sub(r"^10(?=[-+]?\d{1,2}$)", "10^", number)
    return re.sub(r"x10(?!\^)", "x10^", number)


def _bare(number: str) -> str:
    return number.translate(_NO_MARKS)


def _within(few: str, many: str) -> bool:
    rest = iter(many)
    return all(each in rest for each in few)


def _mended(number: str, outline: str) -> Iterator[str]:
    """The number with the points and dashes that the ink has besides, if the two have the same figures."""
    figures, own = _bare(number), _outline(number)
    if len(figures) == outline.count("0") and own != outline and _within(own, outline):
        each = iter(figures)
        yield "".join(next(each) if form == "0" else form for form in outline)


def _misfits(number: str, unit: str, outline: str, raised: bool) -> int:
    """Glyphs may touch, so the ink may show fewer than were read, but never more."""
    spellings = (number + unit, number.replace("x", ".") + unit)
    return (not any(_within(outline, _outline(each)) for each in spellings)) + (
        raised != ("^" in number) and not unit
    )


def _in_asked_unit(unit: str, asked: Unit) -> bool:
    """In handwriting an m is much like an M, so that a unit which is another by that letter is in doubt."""
    found = read_answer(f"1 {unit}", asked)
    if not isinstance(found, Number) or found.value is None or found.other_unit:
        return False
    other = read_answer(f"1 {unit[0].swapcase()}{unit[1:]}", asked) if unit[0] in "mM" else found
    return not (isinstance(other, Number) and other.value and other.other_unit)


def _unit_weight(unit: str, asked: Unit) -> float:
    if not unit:
        return 1
    found = read_answer(f"1 {unit}", asked)
    if not isinstance(found, Number) or not found.unit_written or found.written != 1:
        return _UNLIKELY
    return _OTHER_KIND if found.value is None else _UNIT_FITS


def _spelling_weight(number: str) -> float:
    if not (_USUAL.fullmatch(number) or _GROUPS.fullmatch(number)):
        return _UNLIKELY
    return _RARE if _RARELY.search(number) else 1


def _benford(number: str) -> float:
    """Of all the quantities that are worked out, six times as many begin with a 1 as with a 9."""
    first = re.search("[1-9]", number)
    return 9 * math.log10(1 + 1 / int(first[0])) if first else 1


def _unit_missed(shapes: Shapes, weights: _Weights, best: tuple[str, str], asked: Unit) -> bool:
    """Whether the last figures may be a unit: an s is much like a 5, and kg like 49."""
    with_units = sum(w for (_, unit), w in weights.items() if unit and _unit_weight(unit, asked) > _UNLIKELY)
    return with_units > _RIVAL * weights[best] or ends_in_a_letter(shapes)


def _marked(number: str, decimal: str) -> str:
    """A point and a comma are one, unless either might set thousands apart."""
    if _GROUPS.fullmatch(number):
        return number
    return re.sub("[.,]", "," if decimal == "comma" else ".", number.rstrip(".,"))


def _weighed(
    numbers: dict[str, float], plain: str, shapes: Shapes, asked: Unit, decimal: str
) -> tuple[_Weights, set[tuple[str, str]]]:
    """What each number and unit weighs beside the ink, and those with which the ink has no quarrel."""
    outline = "".join(_FORMS[glyph.form] for glyph in shapes.glyphs)
    raised = any(glyph.raised and glyph.form is Form.FULL for glyph in shapes.glyphs)
    weights, fitting = _Weights(float), set()
    for symbols, p in numbers.items():
        number, unit = symbols.removesuffix(TAIL), ""
        if number != symbols:
            unit = plain.replace(" ", "")[len(number) :] or "?"
        mended = () if unit else _mended(number, outline)
        for spelling, weight in ((number, p), *((each, p * _MENDED) for each in mended)):
            spelt = _with_power(spelling, raised)
            misfits, found = _misfits(spelt, unit, outline, raised), (_marked(spelt, decimal), unit)
            usual = _spelling_weight(spelt)
            weights[found] += weight * _MISFIT**misfits * _unit_weight(unit, asked) * usual * _benford(spelt)
            if usual > _UNLIKELY and not misfits:
                fitting.add(found)
    return weights, fitting


def read_box(recogniser: Recogniser, writing: Writing, asked: Unit, decimal: str = "point") -> Reading:
    """Read a box that asks for a unit. `decimal` is the paper's mark: point or comma."""
    shapes = Shapes(writing)
    if not shapes.glyphs or len(shapes.strokes) > _MOST_STROKES:
        return Reading("", 0.0, NO_NUMBER)
    frames = recogniser.frames(shapes.line(HEIGHT))
    numbers, plain = recogniser.alphabet.numbers(frames), recogniser.alphabet.likeliest(frames)
    reading, doubt = _judged(numbers, plain, shapes, asked, decimal)
    if reading.confidence < _SECOND_LOOK:
        again = recogniser.alphabet.numbers(recogniser.frames(shapes.as_written(HEIGHT)))
        numbers = {each: (numbers.get(each, 0) + again.get(each, 0)) / 2 for each in numbers | again}
        reading, doubt = _judged(numbers, plain, shapes, asked, decimal)
    return reading.doubted(doubt)


def _judged(
    numbers: dict[str, float], plain: str, shapes: Shapes, asked: Unit, decimal: str
) -> tuple[Reading, str]:
    """The best reading, and any reason to doubt it. `plain` is what was seen under no grammar."""
    if sum(numbers.values()) < 1e-3 or "=" in plain:
        text = plain[:_LONGEST] if re.search("[0-9]", plain) else ""
        return Reading(text, 0.0), spoilt(shapes, 0) or NO_NUMBER

    weights, fitting = _weighed(numbers, plain, shapes, asked, decimal)
    best, *others = sorted(weights, key=weights.__getitem__, reverse=True)
    number, unit = best
    confidence = weights[best] / (sum(weights.values()) + max(1 - sum(numbers.values()), 0) * _NO_NUMBER)
    # The recogniser's commonest error is a student's commonest slip: the same figures, with other marks.
    rivals = sum(w for (each, _), w in weights.items() if each != number and _bare(each) == _bare(number))
    doubts = (
        (spoilt(shapes, _outline(number).count("0")), True),
        (UNIT, not _in_asked_unit(unit, asked) if unit else _unit_missed(shapes, weights, best, asked)),
        (LEFT_OVER, best not in fitting or rivals > _RIVAL * weights[best]),
        (GROUPED, _GROUPS.fullmatch(number) and ("." if decimal == "comma" else ",") in number),
        (UNSURE, confidence < CONFIDENT),
    )
    doubt = next((why for why, holds in doubts if why and holds), "")
    offered = [each for each in others if each in fitting and weights[each] > _OFFERED * weights[best]]
    text, other = (" ".join(each).strip()[:_LONGEST] for each in (best, *offered, ("", ""))[:2])
    return Reading(text, round(confidence, 3), other=other), doubt
