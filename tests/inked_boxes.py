"""Boxes with lettering in them, and a recogniser that sees what it is told to."""

import string

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from stepmark.handwriting import read_box
from stepmark.handwriting.decoding import Alphabet
from stepmark.handwriting.lifting import lift
from stepmark.units import ONE, read_unit

PER_MM, MARGIN = 8, 2.5
LEFT, FOOT = 36, 78  # where writing starts, and its baseline, in pixels
CHARACTERS = ["", *string.digits, *string.ascii_letters, *".,-+×/^%°=人", " "]


def frame():
    """A box of 35 by 10 mm, with a label printed beside it."""
    image = Image.new("L", (320, 120), 255)
    ImageDraw.Draw(image).rectangle((19, 19, 300, 100), outline=30, width=2)
    ImageDraw.Draw(image).text((304, 50), "W", 30, ImageFont.load_default(16))
    return image


def box(text, *, left=LEFT, foot=FOOT, size=44, grey=35, onto=None):
    """What follows a ^ is raised."""
    image = onto or frame()
    for letter in text:
        if letter == "^":
            size, foot = round(size * 0.65), foot - size // 2
            continue
        font = ImageFont.load_default(size)
        ImageDraw.Draw(image).text((left, foot), letter.replace("×", "x"), grey, font, "ls")
        left += font.getlength(letter.replace("×", "x")) + 3
    return image


def stroked(image, *points, grey=35, width=3):
    ImageDraw.Draw(image).line(points, grey, width)
    return image


def frames(*seen):
    """Each argument is some certain characters, or the probabilities of one character."""
    chances = [c for each in seen for c in ([each] if isinstance(each, dict) else [{x: 1} for x in each])]
    found = np.zeros((2 * len(chances), len(CHARACTERS)), np.float32)
    found[1::2, 0] = 1
    for n, each in enumerate(chances):
        for character, chance in each.items():
            found[2 * n, CHARACTERS.index(character)] = chance
    return found


class Seeing:
    alphabet = Alphabet(CHARACTERS)

    def __init__(self, *seen):
        self.seen = frames(*seen)

    def frames(self, line):
        return self.seen


def read(recogniser, image, unit="", decimal="point"):
    writing = lift(np.asarray(image), np.asarray(frame()), MARGIN, PER_MM)
    return read_box(recogniser, writing, read_unit(unit) if unit else ONE, decimal)
