"""Papers as students hand them in: each page as a picture, with made-up writing in its boxes."""

from collections.abc import Callable, Mapping
from contextlib import closing
from pathlib import Path
from random import Random

import pypdfium2 as pdfium
from PIL import Image, ImageChops, ImageDraw, ImageFont

from stepmark.exam.printed import Area, AreaKind, Printed

# Gives the grey picture, dark on white, that goes into an area; or None, to leave it empty.
Writing = Callable[[Area], Image.Image | None]
PEN, PENCIL = 35, 150
_PER_MM = 12  # of the pictures made here
_INSIDE = 0.9  # the share of its box that a picture may fill


def filled_pages(pdf: Path, printed: Printed, writing: Writing, dpi: int = 200) -> list[Image.Image]:
    """A picture is scaled to fit its box, and centred. That for a tick box covers it, and a little more."""
    per_mm = dpi / 25.4
    with closing(pdfium.PdfDocument(pdf)) as document:
        pages = [page.render(scale=dpi / 72, grayscale=True).to_pil().convert("L") for page in document]
    for area in printed.areas:
        if (picture := writing(area)) is None:
            continue
        share = 1.25 if area.kind is AreaKind.TICK else _INSIDE
        scale = share * per_mm * min(area.rect.width / picture.width, area.rect.height / picture.height)
        picture = picture.resize([max(round(side * scale), 1) for side in picture.size])
        x, y = (round(c * per_mm - side / 2) for c, side in zip(area.rect.centre, picture.size, strict=True))
        page, box = pages[area.page - 1], (x, y, x + picture.width, y + picture.height)
        page.paste(ImageChops.darker(page.crop(box), picture), box)
    return pages


def lettered(text: str, random: Random, grey: int = PEN) -> Image.Image:
    """Text in a typeface whose letters wobble. It stands in for handwriting, and is far easier to read."""
    size = 6 * _PER_MM
    font = ImageFont.load_default(size)
    image, x = Image.new("L", (round(font.getlength(text) * 1.1) + size, size * 3 // 2), 255), size // 3
    for letter in text:
        mask = Image.new("L", (2 * size, 2 * size))
        ImageDraw.Draw(mask).text((size // 2, size // 3), letter, 255, font)
        mask = mask.rotate(random.uniform(-13, 3), Image.Resampling.BILINEAR)
        image.paste(grey, (x - size // 2, round(random.uniform(-0.22, -0.14) * size)), mask)
        x += round(font.getlength(letter) * random.uniform(0.98, 1.1))
    return image


def ticked(random: Random, grey: int = PEN) -> Image.Image:
    """A tick or a cross."""
    size = 6 * _PER_MM
    tick, cross = [[(20, 50), (42, 76), (88, 12)]], [[(18, 18), (82, 82)], [(82, 18), (18, 82)]]
    image = Image.new("L", (size, size), 255)
    for stroke in random.choice([tick, cross]):
        points = [tuple((each + random.uniform(-5, 5)) * size / 100 for each in point) for point in stroke]
        ImageDraw.Draw(image).line(points, grey, 5)
    return image


def sketched(random: Random, grey: int = PEN) -> Image.Image:
    """A falling curve."""
    width, height, bend = 90 * _PER_MM, 40 * _PER_MM, random.uniform(1.5, 3)
    image = Image.new("L", (width, height), 255)
    shares = [(0.2 + 0.6 * n / 40, 0.25 + 0.45 * (n / 40) ** bend) for n in range(41)]
    points = [(x * width, y * height + random.uniform(-2, 2)) for x, y in shares]
    ImageDraw.Draw(image).line(points, grey, 7)
    return image


def answering(answers: Mapping[str, str], random: Random, grey: int = PEN) -> Writing:
    """Writes answers by label, and `name` and `id`. A judged item with any answer gets a sketch."""

    def write(area: Area) -> Image.Image | None:
        if not (text := answers.get(area.label if area.problem else area.kind.value)):
            return None
        if area.kind is AreaKind.TICK:
            return ticked(random, grey) if area.option in text.split() else None
        return sketched(random, grey) if area.kind is AreaKind.JUDGED else lettered(text, random, grey)

    return write


def loose_sheet(like: Image.Image, text: str, random: Random, grey: int = PEN) -> Image.Image:
    """A back or an extra sheet of the same size as a page, with a line of working or with nothing."""
    sheet = Image.new("L", like.size, 255)
    if text:
        line, scale = lettered(text, random, grey), like.width / 210 / _PER_MM
        at = (like.width // 6, round(like.height * random.uniform(0.15, 0.6)))
        sheet.paste(line.resize([round(side * scale) for side in line.size]), at)
    return sheet
