"""What printers, staplers, copiers and phones do to a page, and the files that scanners write."""

import io
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import BinaryIO, NamedTuple

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import ArrayLike
from PIL import Image, ImageChops, ImageDraw, ImageFilter

from stepmark.exam.printed import Rect, page_marks
from stepmark.scanning.geometry import Points, Transform, carried, outline, projective


@dataclass(frozen=True)
class Damage:
    """All that befalls one page. Lengths are in mm."""

    dpi: int = 200
    skew: float = 0.0  # degrees
    turns: int = 0  # quarters
    shrink: float = 1.0
    shift: tuple[float, float] = (0.0, 0.0)
    glass: str = ""  # the size that the scanner was set to, if it is not the paper's
    torn: int | None = None  # the corner that is gone, as `PageMarks.corners` counts them
    struck: tuple[str, ...] = ()  # the codes that are written over: `qr`, `matrix`
    fold: float = 0.0  # how much of the bottom right is folded under
    streaks: int = 0
    specks: int = 0
    bilevel: bool = False
    phone: float = 0.0  # how far perspective moves a corner; a phone also sees the desk, and casts a shadow
    curl: float = 0.0  # how far the middle of the page is displaced


class Scanned(NamedTuple):
    """A scan, and the truth about it."""

    image: Image.Image
    transform: Transform
    curl: float
    height: float

    def where(self, points: ArrayLike) -> Points:
        """The pixels at which these points of the paper lie."""
        moved = np.array(points, dtype=float).reshape(-1, 2)
        moved[:, 0] += self.curl * np.sin(np.pi * moved[:, 1] / self.height)
        return carried(self.transform, moved)


def feeder_damage(random: Random) -> Damage:
    """A page's luck in a copier's feeder, at 200 dpi in grey."""
    return Damage(
        skew=random.triangular(-3, 3),
        turns=random.choice((0, 0, 0, 2)),
        shrink=random.choice((1, 1, 0.97, 0.94)),
        shift=(random.uniform(-2, 2), random.uniform(-2, 2)),
        torn=0 if random.random() < 0.1 else None,
        struck=(random.choice(("qr", "matrix")),) if random.random() < 0.1 else (),
        streaks=random.choice((0, 0, 0, 1, 2)),
        specks=random.randrange(30),
    )


def _handled(page: Image.Image, size: str, damage: Damage, random: Random) -> Image.Image:
    """What happens before the scanner."""
    marks, page = page_marks(size), page.copy()
    pen, per_mm = ImageDraw.Draw(page), page.width / marks.width
    for rect in ({"qr": marks.qr, "matrix": marks.matrix}[name] for name in damage.struck):
        zigzag = [(rect.x + rect.width * random.random(), rect.y + rect.height * (n % 2)) for n in range(12)]
        pen.line([(x * per_mm, y * per_mm) for x, y in zigzag], 30, round(0.7 * per_mm))
    for corner, reach in ((damage.torn, 46.0), (3, damage.fold)):
        if corner is not None and reach:
            x, y, length = page.width * (corner % 2), page.height * (corner // 2), reach * per_mm
            pen.polygon([(x, y), (abs(x - length), y), (x, abs(y - length))], 255)
    if damage.curl:
        rows = np.array(page)
        for y, row in enumerate(rows):
            rows[y] = np.roll(row, round(damage.curl * per_mm * np.sin(np.pi * y / page.height)))
        page = Image.fromarray(rows)
    return page


def scanned(page: Image.Image, size: str, damage: Damage, random: Random) -> Scanned:
    """Scan a clean picture of a page of `a4` or `letter` paper."""
    marks, glass, per_mm = page_marks(size), page_marks(damage.glass or size), damage.dpi / 25.4
    corners, desk = outline(Rect(0, 0, marks.width, marks.height)), 25.0 * bool(damage.phone)
    centre, turn = corners.mean(axis=0) @ (1, 1j), damage.shrink * np.exp(1j * np.radians(damage.skew))
    lying = (corners @ (1, 1j) - centre) * turn + centre + complex(*damage.shift) + desk * (1 + 1j)
    lying += [complex(random.uniform(-1, 1), random.uniform(-1, 1)) * damage.phone for _ in lying]
    transform = projective(corners, np.column_stack([lying.real, lying.imag]) * per_mm)
    frame = (round((glass.width + 2 * desk) * per_mm), round((glass.height + 2 * desk) * per_mm))
    back = np.diag([page.width / marks.width, page.height / marks.height, 1]) @ np.linalg.inv(transform)
    image = _handled(page, size, damage, random).transform(
        frame,
        Image.Transform.PERSPECTIVE,
        (back / back[2, 2]).ravel()[:8].tolist(),
        Image.Resampling.BILINEAR,
        fillcolor=90 if damage.phone else 255,
    )
    image = _sensed(image, damage, random)
    for _ in range(damage.turns):
        transform = np.array([[0, 1, 0], [-1, 0, image.width], [0, 0, 1]]) @ transform
        image = image.transpose(Image.Transpose.ROTATE_90)
    return Scanned(image, transform, damage.curl, marks.height)


def _sensed(image: Image.Image, damage: Damage, random: Random) -> Image.Image:
    pen, per_mm = ImageDraw.Draw(image), damage.dpi / 25.4
    for x in (random.randrange(image.width) for _ in range(damage.streaks)):
        pen.line([(x, 0), (x, image.height)], random.randrange(40, 170), round(0.25 * per_mm))
    for _ in range(damage.specks):
        x, y, size = random.randrange(image.width), random.randrange(image.height), random.uniform(0.1, 0.3)
        pen.ellipse((x, y, x + size * per_mm, y + size * per_mm), 60)
    if damage.bilevel:
        return image.point(lambda grey: 255 * (grey > 160)).convert("1", dither=Image.Dither.NONE)
    if damage.phone:
        light = Image.fromarray(
            np.array([[random.randrange(130, 240) for _ in "xy"] for _ in "xyz"], np.uint8)
        )
        image = ImageChops.multiply(image, light.resize(image.size, Image.Resampling.BILINEAR))
        image = image.filter(ImageFilter.GaussianBlur(0.08 * per_mm))
    noise = np.random.default_rng(random.getrandbits(32)).integers(0, 7, image.size[::-1], np.uint8)
    return ImageChops.subtract(image.point(lambda grey: 20 + grey * 0.9), Image.fromarray(noise))


def write_pdf(path: Path | BinaryIO, pages: Iterable[Image.Image], dpi: int = 200, quality: int = 60) -> None:
    """A copier's PDF, with one picture to a page: JPEG, or fax coding for black and white."""
    with closing(pdfium.PdfDocument.new()) as document:
        for image in pages:
            single, options = io.BytesIO(), {} if image.mode == "1" else {"quality": quality}
            image.save(single, "PDF", resolution=dpi, creationDate=None, modDate=None, **options)
            with closing(pdfium.PdfDocument(single.getvalue())) as page:
                document.import_pages(page)
        document.save(path)
