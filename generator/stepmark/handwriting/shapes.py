"""What the shape of the ink says without any model: its glyphs, points, signs, and what has spoilt it."""

from dataclasses import dataclass, replace
from enum import Enum

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageChops
from scipy import ndimage

_SPECK = 0.05  # mm², below which a mark is the scanner's
_DUST = 0.7  # mm across, below which it may be
_SMUDGE = 0.5  # of the darkest ink: a small mark that is nowhere as dark is not the pen's
_AROUND = np.ones((3, 3), bool)
_WIDEST = 960
# How a line is laid out for the recogniser, in heights of a digit.
_DOT, _LEAST_GAP, _MOST_GAP, _ABOVE, _BESIDE = 0.24, 0.22, 0.4, 0.12, 0.4


@dataclass(frozen=True)
class Writing:
    """The pen's marks in a box and in a margin around it, with nothing that was printed."""

    darkness: NDArray[np.float32]  # 0 is paper, and 1 is black
    box: tuple[slice, slice]  # the rows and columns of the area to write in
    per_mm: float
    streaks: tuple[int, ...] = ()  # the columns from which a scanner's streak was wiped


class Form(Enum):
    FULL = "a digit or a letter"
    DOT = "a point or a comma"
    DASH = "a minus sign"


@dataclass(frozen=True)
class Glyph:
    """Strokes that lie over one another. Its edges are in pixels."""

    left: int
    top: int
    right: int
    bottom: int
    strokes: tuple[int, ...]
    form: Form = Form.FULL
    raised: bool = False

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    def joined(self, other: "Glyph") -> "Glyph":
        corner = min(self.left, other.left), min(self.top, other.top)
        far = max(self.right, other.right), max(self.bottom, other.bottom)
        return Glyph(*corner, *far, self.strokes + other.strokes)


def _is_small_sign(mark: Glyph, exponent: Glyph) -> bool:
    """An exponent's minus sign may be no longer than a point is, but it is flat and stands high."""
    return mark.form is Form.DOT and mark.width > 1.4 * mark.height and mark.bottom < exponent.bottom


class Shapes:
    """The glyphs in a box, from left to right."""

    def __init__(self, writing: Writing) -> None:
        self.writing, self.glyphs = writing, list[Glyph]()
        darkness = writing.darkness
        self.black = float(darkness[writing.box].max(initial=0))
        inked = darkness > max(0.38 * self.black, 0.12)
        self.labels, self._count = ndimage.label(inked, _AROUND)
        areas = np.bincount(self.labels[inked], minlength=self._count + 1)
        within = np.bincount(self.labels[writing.box][inked[writing.box]], minlength=self._count + 1)
        dark = np.bincount(self.labels[darkness > _SMUDGE * self.black], minlength=self._count + 1)
        marks = (areas >= _SPECK * writing.per_mm**2) & ((dark > 0) | (areas > _DUST * writing.per_mm**2))
        self.outside = float((areas - within).max()) / writing.per_mm**2  # the largest mark there, in mm²
        self.strokes = [
            Glyph(columns.start, rows.start, columns.stop, rows.stop, (n,))
            for n, (rows, columns) in enumerate(ndimage.find_objects(self.labels), 1)
            if marks[n] and within[n]
        ]
        if not self.strokes:
            return
        tallest = max(each.height for each in self.strokes)
        body = [each for each in self.strokes if each.height >= 0.55 * tallest]
        self.size = float(np.median([each.height for each in body]))  # a digit's height
        written = [self._formed(each, body) for each in self.strokes if not self._is_dust(each, body)]
        self.glyphs = [part for each in self._raise(self._join(written)) for part in self._parted(each)]

    def _is_dust(self, stroke: Glyph, body: list[Glyph]) -> bool:
        """A dot where no point could stand: clear of the figures, or above or below them."""
        if max(stroke.width, stroke.height) > min(_DUST * self.writing.per_mm, 0.25 * self.size):
            return False
        near = min(body, key=lambda each: max(each.left - stroke.right, stroke.left - each.right))
        apart = max(near.left - stroke.right, stroke.left - near.right) > 1.2 * self.size
        return (
            apart or stroke.bottom < near.top + 0.2 * self.size or stroke.top > near.bottom + 0.4 * self.size
        )

    def _formed(self, stroke: Glyph, body: list[Glyph]) -> Glyph:
        others = [each for each in body if each is not stroke] or body
        near = min(others, key=lambda each: abs(each.left + each.right - stroke.left - stroke.right))
        level = (near.bottom - (stroke.top + stroke.bottom) / 2) / self.size
        flat = stroke.width > 1.7 * stroke.height and stroke.width > 0.22 * self.size
        if flat and stroke.height < 0.35 * self.size:
            return replace(stroke, form=Form.DASH)
        small = max(stroke.width, stroke.height) < 0.3 * self.size
        comma = stroke.top > near.bottom - 0.4 * self.size and stroke.width < 0.4 * self.size and level < 0.12
        # A long comma hangs mostly below the line, and leans.
        hangs = level < -0.05 and stroke.top > near.top + 0.55 * near.height and stroke.width < stroke.height
        return replace(stroke, form=Form.DOT) if (small and level < 0.65) or comma or hangs else stroke

    def _join(self, strokes: list[Glyph]) -> list[Glyph]:
        """A 5's bar and a 4's stem are strokes of their own. A point under a 7's arm is not part of it."""
        glyphs: list[Glyph] = []
        for stroke in sorted(strokes, key=lambda each: each.left + each.right):
            last = glyphs[-1] if glyphs else None
            if last and Form.DOT not in (last.form, stroke.form):
                shared = min(last.right, stroke.right) - max(last.left, stroke.left)
                bar = (
                    stroke.form is Form.DASH
                    and last.form is Form.FULL
                    and last.top - 0.15 * self.size < stroke.bottom
                    and stroke.top < last.top + 0.25 * self.size
                    and shared > 0
                )
                if bar or shared > 0.5 * min(last.width, stroke.width):
                    glyphs[-1] = last.joined(stroke)
                    continue
            glyphs.append(stroke)
        return glyphs

    def _raise(self, glyphs: list[Glyph]) -> list[Glyph]:
        """Mark the glyphs that stand well above the foot of the one that they follow."""
        found: list[Glyph] = []
        base = None
        for glyph in glyphs:
            if base and glyph.form is Form.FULL:
                up = (
                    base.bottom - glyph.bottom > 0.33 * base.height
                    and glyph.top < base.top - 0.05 * base.height
                )
            else:
                up = bool(base and glyph.form is Form.DASH and glyph.bottom < base.top + 0.33 * base.height)
            if up and glyph.form is Form.FULL and _is_small_sign(found[-1], glyph):
                found[-1] = replace(found[-1], form=Form.DASH, raised=True)
            found.append(replace(glyph, raised=up))
            if not up and glyph.form is Form.FULL and glyph.height > 0.45 * self.size:
                base = glyph
        return found

    def _parted(self, glyph: Glyph) -> list[Glyph]:
        """An exponent is small, and its minus sign often runs into its first figure."""
        if not glyph.raised or glyph.form is not Form.FULL or glyph.width < 0.9 * glyph.height:
            return [glyph]
        ink = np.isin(self.labels[glyph.top : glyph.bottom, glyph.left : glyph.right], glyph.strokes)
        tops = np.minimum.accumulate(ink.argmax(axis=0))
        feet = np.maximum.accumulate(glyph.height - ink[::-1].argmax(axis=0))
        length = int((feet - tops <= 0.33 * glyph.height).sum())
        if not 0.33 * glyph.height <= length <= glyph.width - 2:
            return [glyph]
        top, foot = int(tops[length - 1]), int(feet[length - 1])
        if not 0.2 < (top + foot) / 2 / glyph.height < 0.8:
            return [glyph]
        dash = replace(glyph, top=glyph.top + top, right=glyph.left + length, bottom=glyph.top + foot)
        return [replace(dash, form=Form.DASH), replace(glyph, left=glyph.left + length + 1)]

    def _ink(self, glyph: Glyph) -> NDArray[np.float32]:
        """One glyph's darkness, with a pixel's margin for the soft edge of its strokes."""
        area = slice(max(glyph.top - 1, 0), glyph.bottom + 1), slice(max(glyph.left - 1, 0), glyph.right + 1)
        own = np.zeros(self._count + 1, bool)
        own[[0, *glyph.strokes]] = True
        ink: NDArray[np.float32] = self.writing.darkness[area] * own[self.labels[area]]
        # Squaring thins the strokes, which keeps small loops open.
        ink = (ink / np.float32(0.85 * self.black)).clip(0, 1)
        return ink * ink

    def line(self, height: int) -> NDArray[np.uint8]:
        """The glyphs as the recogniser reads best: on one baseline, apart, and with points that show."""
        size, pieces, x, last = self.size, [], 0.0, None
        foot = 0.0
        for glyph in self.glyphs:
            ink, top = Image.fromarray((self._ink(glyph) * 255).astype(np.uint8)), float(glyph.top)
            if glyph.raised:
                scale = min(max(0.9 * size / glyph.height, 1), 1.7) if glyph.form is Form.FULL else 1.3
                ink = ink.resize(
                    (round(ink.width * scale), round(ink.height * scale)), Image.Resampling.BILINEAR
                )
                top = foot - (ink.height if glyph.form is Form.FULL else (size + ink.height) / 2)
            elif glyph.form is Form.DOT and max(ink.size) < _DOT * size:
                side = round(_DOT * size)
                top -= (side - ink.height) / 2
                ink = ink.resize((side, side), Image.Resampling.BILINEAR)
                ink = ImageChops.add(ink, ink)
            elif glyph.form is Form.FULL:
                foot = glyph.bottom
            if last:
                x += min(max(glyph.left - last.right - 2, _LEAST_GAP * size), _MOST_GAP * size)
            pieces.append((ink, round(x), round(top)))
            x, last = x + ink.width, glyph
        high, low = min(top for _, _, top in pieces), max(top + ink.height for ink, _, top in pieces)
        above, beside = round(_ABOVE * size), round(_BESIDE * size)
        line = Image.new("L", (round(x) + 2 * beside, low - high + 2 * above), 255)
        for ink, left, top in pieces:
            line.paste(0, (left + beside, top - high + above), ink)
        return _scaled(line, height)

    def as_written(self, height: int) -> NDArray[np.uint8]:
        """The ink as it lies, which reads better where strokes are broken or figures run together."""
        margin = round(0.15 * self.size)
        top, foot = min(g.top for g in self.glyphs) - margin, max(g.bottom for g in self.glyphs) + margin
        left, right = min(g.left for g in self.glyphs), max(g.right for g in self.glyphs)
        ink = self.writing.darkness[max(top, 0) : foot, max(left - 2 * margin, 0) : right + 2 * margin]
        return _scaled(Image.fromarray((255 - 255 * (ink / self.black).clip(0, 1)).astype(np.uint8)), height)


def _scaled(line: Image.Image, height: int) -> NDArray[np.uint8]:
    width = min(max(round(line.width * height / line.height), height // 2), _WIDEST)
    return np.asarray(line.resize((width, height), Image.Resampling.BILINEAR))
