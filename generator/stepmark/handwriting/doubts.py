"""Signs in the ink itself that a reading needs a person, however sure the recogniser is of it."""

from itertools import pairwise
from statistics import median

from stepmark.handwriting.shapes import Form, Shapes

OVER_THE_EDGE = "ink crosses the edge of the box"
STRUCK_OUT = "figures touch, or are struck out"
LONE = "a lone figure is always shown"  # since a stroke through it leaves one glyph, as before
TWO_NUMBERS = "there may be two numbers"
STREAK = "a scanner's streak crosses it"
FAINT = "the writing is faint or tiny"

_OUTSIDE = 0.25  # mm²
_FAINTEST, _SMALLEST = 0.2, 1.5  # darkness; mm
# In heights of a digit.
_WIDEST_GLYPH, _TALLEST_GLYPH, _WIDEST_GAP = 2.0, 1.9, 0.7
_SPACE, _LETTER = 0.15, 0.8


def _struck_out(shapes: Shapes, figures: int) -> bool:
    """Whatever its shape, a stroke through a number makes one blot of several figures."""
    full = [glyph for glyph in shapes.glyphs if glyph.form is Form.FULL]
    widest = max((glyph.width for glyph in full), default=0)
    span = shapes.glyphs[-1].right - shapes.glyphs[0].left
    return widest > _WIDEST_GLYPH * shapes.size or len(full) <= figures / 2 or widest > 0.75 * span


def _two_numbers(shapes: Shapes, figures: int) -> bool:
    level = [glyph for glyph in shapes.glyphs if not glyph.raised]
    if max(g.bottom for g in level) - min(g.top for g in level) > _TALLEST_GLYPH * shapes.size:
        return True
    full = [glyph for glyph in shapes.glyphs if glyph.form is Form.FULL]
    number = [glyph for glyph in shapes.glyphs if full[0].left <= glyph.left <= full[:figures][-1].left]
    gaps = sorted(after.left - before.right for before, after in pairwise(number))
    return bool(gaps) and gaps[-1] > max(_WIDEST_GAP * shapes.size, 2 * median(gaps[:-1] or [0]))


def ends_in_a_letter(shapes: Shapes) -> bool:
    """Whether the last glyph is both smaller than the rest, and further from them than they are apart."""
    *before, last = shapes.glyphs
    if not before or last.raised or before[-1].form is not Form.FULL or last.form is not Form.FULL:
        return False
    gaps = [after.left - one.right for one, after in pairwise(shapes.glyphs) if one.form is after.form]
    apart = gaps[-1] > median(gaps[:-1] or [0]) + _SPACE * shapes.size
    return apart and last.height < _LETTER * shapes.size


def spoilt(shapes: Shapes, figures: int) -> str:
    """What is amiss with ink in which a number was read that has so many glyphs of full size, or nothing."""
    if shapes.outside > _OUTSIDE:
        return OVER_THE_EDGE
    if shapes.black < _FAINTEST or shapes.size < _SMALLEST * shapes.writing.per_mm:
        return FAINT
    if figures == len(shapes.glyphs) == 1:
        return LONE
    if _struck_out(shapes, figures):
        return STRUCK_OUT
    left, right = shapes.glyphs[0].left - shapes.size, shapes.glyphs[-1].right + shapes.size
    if any(left < column < right for column in shapes.writing.streaks):
        return STREAK
    return TWO_NUMBERS if _two_numbers(shapes, max(figures, 1)) else ""
