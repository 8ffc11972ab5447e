"""The sets of handwritten boxes on which the reader is measured."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from crohme import Strokes, Writer
from penmanship import STRIKES, Hand, beside, draw, fitted, scanned, struck
from PIL import Image, ImageDraw

from stepmark.handwriting.pages import MARGIN, PER_MM

WIDTH, HEIGHT = 30.7, 9.3  # mm, as the compact layout prints a box
UNITS = ("W", "kW", "m", "mm", "s", "kg", "Pa", "N", "C", "m/s")


@dataclass(frozen=True)
class Box:
    """`written` is what the box says, and `key` is the right answer."""

    written: str
    key: str
    scan: np.ndarray  # of the box and its margin
    unit: str = ""
    kind: str = ""


def plain(rng: random.Random) -> str:
    """Three or four figures, from 0.01 to 99,990. One in eight is negative."""
    figures, power = rng.choice((3, 3, 4)), rng.choice((-2, -1, 0, 0, 1, 1, 2, 2, 3, 4))
    value = rng.randrange(10 ** (figures - 1), 10**figures) * 10.0 ** (power - figures + 1)
    return f"{-value if rng.random() < 1 / 8 else value:.{max(figures - 1 - power, 0)}f}"


def scientific(rng: random.Random) -> str:
    power = rng.choice((-9, -8, -7, -6, -5, -4, -3, 3, 4, 5, 6, 7, 8, 11))
    return f"{rng.uniform(1, 9.9):.{rng.choice((1, 2, 2))}f}{rng.choice(('e', '×10^', '×10^'))}{power}"


def near_miss(key: str, rng: random.Random) -> tuple[str, str]:
    """A slip's kind, and the number with it: in a leading digit, the point, the exponent or the sign."""
    sign, digits, power = re.fullmatch(r"(-?)([\d.]+)(.*)", key).groups()
    kind = rng.choice(("digit", "point", "sign", *(("exponent",) * 2 if power else ())))
    if kind == "sign":
        sign = "" if sign else "-"
    elif kind == "digit":
        at = re.search("[1-9]", digits).start()
        digits = digits[:at] + rng.choice("123456789".replace(digits[at], "")) + digits[at + 1 :]
    elif kind == "point":
        bare = digits.replace(".", "")
        places = (f"{bare[:n]}.{bare[n:]}".rstrip(".") for n in range(1, len(bare) + 1))
        others = [each for each in places if each != digits and not re.match(r"0\d", each)]
        digits = rng.choice(others or [f"0.0{digits[2:]}"])
    else:
        mark, exponent = re.fullmatch(r"(.*?[e^])(.*)", power).groups()
        power = f"{mark}{rng.choice((-int(exponent), int(exponent) + 1, int(exponent) - 1))}"
    return kind, sign + digits + power


def _framed(per_mm: float) -> Image.Image:
    page = Image.new("L", [round((side + 2 * MARGIN) * per_mm) for side in (WIDTH, HEIGHT)], 255)
    corners = [each * per_mm for each in (MARGIN - 0.2, MARGIN - 0.2, MARGIN + WIDTH, MARGIN + HEIGHT)]
    ImageDraw.Draw(page).rectangle(corners, outline=40, width=round(0.2 * per_mm))
    return page


UNWRITTEN = np.asarray(_framed(PER_MM))


def _drawn(strokes: Strokes, rng: random.Random, over: bool = False) -> np.ndarray:
    per_mm = rng.choice((150, 200, 200, 300)) / 25.4
    page, strokes = _framed(per_mm), fitted(strokes, WIDTH, HEIGHT, rng)
    if over:
        beyond = WIDTH + rng.uniform(1.5, 6) - max(stroke[:, 0].max() for stroke in strokes)
        strokes = [stroke + np.array([beyond, 0]) for stroke in strokes]
    draw(page, [stroke + MARGIN for stroke in strokes], per_mm, rng.uniform(0.3, 0.55), rng.randint(10, 120))
    scan = Image.fromarray(scanned(page, rng))
    return np.asarray(scan.resize(UNWRITTEN.shape[::-1], Image.Resampling.BILINEAR))


def boxes(name: str, writers: list[Writer], count: int, seed: str) -> Iterator[Box]:
    """Real numbers are whole, as they were written. The rest are composed of one writer's glyphs."""
    rng = random.Random(name + seed)
    real = [number for writer in writers for number in writer.numbers if len(number[0]) >= 3]
    rng.shuffle(real)
    able = [writer for writer in writers if all(digit in writer.glyphs for digit in "0123456789")]
    for n in range(min(count, len(real)) if name == "real" else count):
        hand = Hand(rng.choice(able), writers, rng)
        key = scientific(rng) if name in ("mix", "near misses") and n % 3 == 0 else plain(rng)
        kind, written, unit = "", key, ""
        if name == "near misses":
            kind, written = near_miss(key, rng)
        elif name == "commas":
            written = key.replace(".", ",")
        elif name in ("units", "other units"):
            unit, other = rng.sample(UNITS, 2)
            written = f"{key} {unit if name == 'units' else other}"
        strokes = hand.write(written)
        if name == "real" or (name == "struck out" and n // len(STRIKES) % 2):
            key, strokes = real[n % len(real)]
            written = key
        if name == "struck out":
            kind = STRIKES[n % len(STRIKES)]
            strokes = struck(strokes, kind, rng)
        elif name == "two numbers":
            kind = ("beside", "one struck out", "above")[n % 3]
            second = hand.write(plain(rng))
            if kind == "above":
                strokes += [stroke + np.array([rng.uniform(-1, 1), 1.3]) for stroke in second]
            else:
                first = strokes if kind == "beside" else struck(strokes, rng.choice(STRIKES), rng)
                strokes = beside(first, second, rng.uniform(0.8, 2))
        yield Box(written, key, _drawn(strokes, rng, name == "over the edge"), unit, kind)
