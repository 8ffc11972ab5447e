"""One picture: which page it is, where its boxes lie, and what is in them."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageOps

from scanned_papers import FED, WRITTEN, fed, loose
from stepmark.exam.printed import AreaKind
from stepmark.scanning.examining import Issued, examine
from stepmark.scanning.geometry import misfit, outline, restored
from stepmark.scanning.ink import look_at
from stepmark.scanning.model import Ink, Sight, areas_on
from stepmark.simulation.damaged_scans import scanned
from stepmark.simulation.filled_pages import PENCIL, loose_sheet


@pytest.fixture(scope="module")
def front(printed_exam):
    return printed_exam.clean("s0")[0]


@pytest.fixture(scope="module")
def look(printed_exam):
    printed = printed_exam.printed("s0")
    return lambda image: examine(image.convert("L"), Issued("a4", {(printed.build, printed.code): printed}))


def inks(exam, found):
    """What is not empty, by label, with the option of a tick box."""
    pairs = zip(areas_on(exam.printed("s0"), 1), found.looks, strict=True)
    return {f"{a.label} {a.option}".strip(): each.ink for a, each in pairs if each.ink is not Ink.EMPTY}


def first_page(exam):
    on_it = {label: text for label, text in WRITTEN.items() if exam.page_of(label) == 1}
    return {"1.law A" if label == "1.law" else label: Ink.WRITTEN for label in on_it}


FEEDER = [
    {"skew": 3, "shrink": 0.94},
    {"skew": -3, "turns": 2, "torn": 0},
    {"turns": 1, "dpi": 300},
    {"turns": 3, "streaks": 8},
    {"streaks": 8, "specks": 40},
    {"bilevel": True, "dpi": 200},
    {"struck": ("qr",)},
    {"struck": ("matrix",), "turns": 2},
    {"torn": 1},
    {"fold": 45},
    {"glass": "letter"},
]
PHONE = [
    {"phone": 12, "curl": 1.5, "dpi": 200},
    {"phone": 12, "torn": 0, "dpi": 200},
    {"phone": 9, "torn": 0, "struck": ("matrix",), "turns": 1, "dpi": 200},
]


@pytest.mark.parametrize(
    ("damage", "seed"),
    [(each, 1) for each in FEEDER] + [(each, n) for each in PHONE for n in (1, 2, 3)],
    ids=str,
)
def test_a_damaged_page_is_identified_and_its_boxes_are_found(printed_exam, front, look, damage, seed):
    scan, printed = scanned(front, "a4", replace(FED, **damage), Random(seed)), printed_exam.printed("s0")
    found = look(scan.image)
    assert found.code == printed.page_code(1).text
    assert found.bilevel == ("bilevel" in damage)
    transform = restored(found.transform, scan.image)
    for area, each in zip(areas_on(printed, 1), found.looks, strict=True):
        corners = outline(area.rect)
        assert misfit(transform, corners + each[1:3], scan.where(corners)) < (2 if "phone" in damage else 0.5)
    seen = inks(printed_exam, found)
    if "phone" in damage:
        # On a curled page, the frame of a long box may pass for writing, which only sends it to a person.
        seen.pop("1.I.formula", None)
    assert seen == first_page(printed_exam)


def test_pencil_is_seen_in_grey(printed_exam, look):
    found = look(fed(printed_exam.clean("s0", grey=PENCIL)[0]))
    assert inks(printed_exam, found) == first_page(printed_exam)


def test_a_page_with_both_codes_spoilt_is_aligned_but_not_guessed_at(front, look):
    scan = scanned(front, "a4", replace(FED, struck=("qr", "matrix"), turns=2), Random(1))
    found, middle = look(scan.image), np.array([(105.0, 100.0)])
    assert (found.sight, found.code) == (Sight.UNREAD, "")
    assert misfit(restored(found.transform, scan.image), middle, scan.where(middle)) < 0.5


def test_two_pages_in_one_picture_are_neither_of_them(printed_exam, look):
    one, two = printed_exam.pages("s0")
    beside, stuck = Image.new("L", (2 * one.width, one.height)), one.copy()
    beside.paste(one)
    beside.paste(two, (one.width, 0))
    stuck.paste(two.crop((0, two.height // 2, *two.size)), (0, two.height // 2))
    assert [look(each).sight for each in (beside, stuck)] == [Sight.SEVERAL] * 2


def test_a_back_is_blank_despite_dirt_holes_and_print_that_shows_through(front, look):
    punched = loose_sheet(front, "", Random(1))
    for y in (600, 1100):
        ImageDraw.Draw(punched).ellipse((55, y, 90, y + 35), 0)
    through = ImageOps.mirror(front).point(lambda grey: 228 + grey // 10)
    assert [look(fed(each, streaks=2, specks=30)).sight for each in (punched, through)] == [Sight.BLANK] * 2


def test_one_figure_in_pencil_keeps_a_back_from_being_blank(front, look):
    assert look(fed(loose_sheet(front, "7", Random(1), PENCIL), streaks=2)).sight is Sight.PLAIN
    assert look(loose(front, "q = UA dT")).sight is Sight.PLAIN


@pytest.mark.parametrize("mark", ["filled in", "one stroke", "a dot"])
def test_what_is_neither_a_tick_nor_a_cross_is_left_to_a_person(printed_exam, look, mark):
    page = printed_exam.clean("s0", {})[0]
    area = next(a for a in printed_exam.printed("s0").answers if (a.label, a.option) == ("1.law", "B"))
    x, y, width, height = (length * page.width / 210 for length in area.rect)
    pen = ImageDraw.Draw(page)
    {
        "filled in": lambda: pen.rectangle((x, y, x + width, y + height), 30),
        "one stroke": lambda: pen.line((x, y + height, x + width, y), 30, 2),
        "a dot": lambda: pen.ellipse((x + 10, y + 10, x + 14, y + 14), 30),
    }[mark]()
    assert inks(printed_exam, look(fed(page))) == {"1.law B": Ink.UNSURE}


def test_a_box_that_is_folded_away_is_not_called_empty(printed_exam, front, look):
    page = front.copy()
    area = next(area for area in printed_exam.printed("s0").answers if area.label == "1.P")
    x, y, width, height = (length * page.width / 210 for length in area.rect)
    page.paste(255, [round(each) for each in (x - 9, y - 9, x + width + 9, y + height + 9)])
    assert inks(printed_exam, look(fed(page)))["1.P"] is Ink.UNSURE


def test_a_frame_is_found_nowhere_but_at_its_box(printed_exam, front):
    area = next(area for area in printed_exam.printed("s0").answers if area.kind is AreaKind.NUMBER)
    transform = np.diag([front.width / 210, front.width / 210, 1])
    # Over the instructions, whose lines of words lie as far apart as a frame's sides.
    top = max(each.rect.y + each.rect.height for each in printed_exam.printed("s0").areas if not each.problem)
    above = [area.rect._replace(x=x, y=top + y) for x in range(90, 150, 7) for y in range(6, 16, 2)]
    assert not [rect for rect in above if look_at(front, transform, area._replace(rect=rect), 6).framed]
    assert look_at(front, transform, area, 6).framed
