"""Writes answers in a real writer's glyphs, spoils them as students do, and draws them as a scanner would."""

import io
import random

import numpy as np
from crohme import Strokes, Writer, bounds
from PIL import Image, ImageDraw, ImageFilter

STRIKES = ("line", "two lines", "slant", "cross", "zigzag", "loops")
# Each character's height and the height of its foot above the baseline, a digit being 1 high.
_PLACES = {"×": (0.55, 0.15), "+": (0.6, 0.15), "g": (0.95, -0.35), "/": (1.1, -0.05), ",": (0.35, -0.22)}
_PLACES |= dict.fromkeys("acemnsx", (0.6, 0.0))
# Real points lie a median of 0.35 from the nearest stroke, and one in twelve touches it.
_BESIDE_POINT = (0.33, 0.13)
_FINE = 3


class Hand:
    """One writer. A character that they never wrote is borrowed from another."""

    def __init__(self, writer: Writer, others: list[Writer], rng: random.Random) -> None:
        self.writer, self.others, self.rng = writer, others, rng

    def _glyph(self, character: str) -> Strokes:
        """A glyph whose left edge is at 0, standing on the baseline y = 0."""
        rng = self.rng
        if character == ".":
            return [np.array([[0, 0], [rng.uniform(0, 0.07), rng.uniform(-0.06, 0.06)]]) - [0, 0.04]]
        own = self.writer.glyphs.get(character) or self.writer.glyphs.get(character.swapcase())
        if character not in self.writer.glyphs and character not in "WC":
            own = None
        lenders = (each.glyphs[character] for each in self.others if character in each.glyphs)
        strokes = rng.choice(own or rng.choice(list(lenders) or [self._lower(character)]))
        low, high = bounds(strokes)
        wide, tall = np.maximum(high - low, 1e-9)
        if character == "-":
            scale, foot = rng.uniform(0.4, 0.7) / max(wide, tall), rng.uniform(0.35, 0.55)
        else:
            height, foot = _PLACES.get(character, (1.0, 0.0))
            scale = min(height * rng.uniform(0.9, 1.1) / tall, 1.1 / wide)
        return [(stroke - [low[0], high[1]]) * scale - [0, foot + rng.gauss(0, 0.03)] for stroke in strokes]

    def _lower(self, character: str) -> list[Strokes]:
        return [glyph for each in self.others for glyph in each.glyphs.get(character.lower(), ())]

    def write(self, text: str) -> Strokes:
        """What follows a ^ is raised, as far as the next space."""
        rng, x, size, lift = self.rng, 0.0, 1.0, 0.0
        strokes: Strokes = []
        spacing = rng.uniform(0.12, 0.3)
        for character, following in zip(text, text[1:] + " ", strict=True):
            if character == "^":
                size, lift = rng.uniform(0.5, 0.75), rng.uniform(0.5, 0.8)
            elif character == " ":
                x, size, lift = x + rng.uniform(0.25, 0.6), 1.0, 0.0
            else:
                glyph = [stroke * size + [x, -lift] for stroke in self._glyph(character)]
                gap = (
                    rng.gauss(*_BESIDE_POINT)
                    if {character, following} & {*".,"}
                    else rng.gauss(spacing, 0.06)
                )
                x = bounds(glyph)[1][0] + size * max(gap, 0.03)
                strokes += glyph
        return strokes


def struck(strokes: Strokes, how: str, rng: random.Random) -> Strokes:
    """Cross a number out, in one of STRIKES."""
    (left, top), (right, bottom) = bounds(strokes)
    t = np.linspace(0, 1, 160)

    def line(start: float, end: float, wave: np.ndarray | float = 0, sway: np.ndarray | float = 0):
        x0, x1 = left - rng.uniform(-0.15, 0.4), right + rng.uniform(-0.15, 0.4)
        y = start + (end - start) * t + rng.uniform(-0.08, 0.08) * np.sin(t * rng.uniform(2, 7)) + wave
        return np.column_stack([x0 + (x1 - x0) * t + sway, top + (bottom - top) * y])

    def near(level: float) -> float:
        return level + rng.uniform(-0.13, 0.13)

    turns = 2 * np.pi * t * (right - left) * rng.uniform(1, 2.5)
    added = {
        "line": [line(near(0.5), near(0.5))],
        "two lines": [line(near(0.35), near(0.35)), line(near(0.65), near(0.65))],
        "slant": [line(near(0.95), near(0.05))],
        "cross": [line(near(0.95), near(0.05)), line(near(0.05), near(0.95))],
        "zigzag": [line(0.5, 0.5, 0.28 * np.arcsin(np.sin(turns)))],
        "loops": [line(0.5, 0.5, 0.35 * np.sin(turns), 0.3 * np.cos(turns))],
    }
    return strokes + added[how]


def beside(first: Strokes, second: Strokes, gap: float) -> Strokes:
    (_, _), (right, bottom) = bounds(first)
    (left, _), (_, foot) = bounds(second)
    return first + [stroke + np.array([right + gap - left, bottom - foot]) for stroke in second]


def fitted(strokes: Strokes, width: float, height: float, rng: random.Random) -> Strokes:
    """Strokes in mm from the top left of a box, at a size and place that fit in it."""
    turn = rng.gauss(0, 0.015)
    strokes = [stroke @ np.array([[1, turn], [-turn, 1]]) for stroke in strokes]
    low, high = bounds(strokes)
    room = np.array([width, height]) - 1.6
    scale = min(rng.uniform(3.5, 5.5), *(room / np.maximum(high - low, 1e-9)))
    corner = 0.8 + (room - (high - low) * scale) * [rng.uniform(0, 0.7), rng.uniform(0.2, 0.8)]
    return [(stroke - low) * scale + corner for stroke in strokes]


def draw(page: Image.Image, strokes: Strokes, per_mm: float, pen: float, shade: int) -> None:
    """Draw strokes, in mm from the top left of a grey picture, with a round pen `pen` mm wide."""
    low, high = bounds(strokes)
    corner = np.floor((low - pen) * per_mm).astype(int)
    size = np.ceil((high + pen) * per_mm).astype(int) - corner
    mask = Image.new("L", tuple(size * _FINE))
    canvas, radius = ImageDraw.Draw(mask), pen * per_mm * _FINE / 2
    for stroke in strokes:
        points = (stroke * per_mm - corner) * _FINE
        canvas.line(points.ravel().tolist() * (2 if len(points) == 1 else 1), 255, round(2 * radius))
        for x, y in points.tolist():
            canvas.ellipse((x - radius, y - radius, x + radius, y + radius), 255)
    page.paste(shade, tuple(corner.tolist()), mask.reduce(_FINE))


def scanned(page: Image.Image, rng: random.Random) -> np.ndarray:
    """Blur, grey paper, noise and JPEG."""
    grey = np.asarray(page.filter(ImageFilter.GaussianBlur(rng.uniform(0.3, 0.8))), float)
    noise = np.random.default_rng(rng.getrandbits(32)).normal(0, rng.uniform(1, 5), grey.shape)
    file = io.BytesIO()
    noisy = (grey * rng.uniform(0.9, 1) + noise).clip(0, 255).astype(np.uint8)
    Image.fromarray(noisy).save(file, "JPEG", quality=rng.randint(50, 90))
    return np.asarray(Image.open(file))
