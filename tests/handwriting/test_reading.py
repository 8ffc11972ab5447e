"""Reading one box. Most tests say what the recogniser sees, to show what the ink makes of that."""

import numpy as np
import pytest
from PIL import Image

from inked_boxes import FOOT, LEFT, Seeing, box, frame, read, stroked
from stepmark.handwriting import doubts, reading

STRIKES = {
    "line": [(30, 62), (140, 64)],
    "slant": [(30, 80), (140, 44)],
    "zigzag": [(30 + 11 * n, 48 + 28 * (n % 2)) for n in range(11)],
}
SPELLINGS = [
    ("482.6", "482.6"),
    ("-0.035", "-0.035"),
    ("27,5", "27.5"),
    ("2.4e-3", "2.4e-3"),
    ("2.4×10^5", "2.4x10^5"),
    ("6.8×10^-4", "6.8x10^-4"),
]


@pytest.mark.parametrize(("written", "text"), SPELLINGS)
def test_a_clean_number_is_read_as_it_would_be_typed(written, text):
    found = read(Seeing(written.replace("^", "")), box(written))
    assert (found.text, found.doubt) == (text, "")
    assert found.confidence > 0.9


@pytest.mark.parametrize(("written", "text"), [*SPELLINGS, ("36.5 W", "36.5 W")])
@pytest.mark.parametrize("grey", [35, 150])
def test_the_real_model_reads_pen_and_pencil(recogniser, written, text, grey):
    found = read(recogniser, box(written, grey=grey), "W")
    assert (found.text, found.doubt) == (text, "")


@pytest.mark.parametrize("written", ["48.26", "-4826"])
def test_a_point_or_a_sign_that_the_recogniser_missed_is_put_back_and_doubted(written):
    found = read(Seeing("4826"), box(written))
    assert (found.text, found.doubt) == (written, reading.LEFT_OVER)


def test_a_long_comma_is_a_decimal_mark_and_no_figure():
    image = stroked(box("61", left=112, onto=box("48")), (105, 70), (102, 84), (91, 96))
    found = read(Seeing("48,61"), image)
    assert (found.text, found.doubt) == ("48.61", "")
    assert read(Seeing("48161"), image).doubt


def test_a_figure_that_the_recogniser_missed_is_doubted():
    assert read(Seeing("486"), box("4826")).doubt == reading.LEFT_OVER


def test_an_exponent_s_sign_that_runs_into_its_figure_is_kept():
    image = box("6.8×10")
    box("3", left=208, foot=54, size=30, onto=image)
    stroked(image, (196, 43), (216, 43))
    assert read(Seeing("6.8×103"), image).text == "6.8x10^-3"


@pytest.mark.parametrize("strike", STRIKES)
def test_a_number_that_is_struck_out_is_doubted_however_well_it_reads(strike):
    assert read(Seeing("4826"), stroked(box("4826"), *STRIKES[strike])).doubt == doubts.STRUCK_OUT


@pytest.mark.parametrize("strike", STRIKES)
def test_the_real_model_trusts_no_number_that_is_struck_out(recogniser, strike):
    assert read(recogniser, stroked(box("4826"), *STRIKES[strike])).doubt
    assert read(recogniser, box("73", left=190, onto=stroked(box("4826"), *STRIKES[strike]))).doubt


def test_two_numbers_are_doubted_side_by_side_or_one_above_the_other():
    assert read(Seeing("2.573"), box("73", left=170, onto=box("2.5"))).doubt == doubts.TWO_NUMBERS
    above = box("73", left=100, foot=52, size=34, onto=box("25", foot=92, size=34))
    assert read(Seeing("2573"), above).doubt == doubts.TWO_NUMBERS


def test_ink_over_the_edge_is_doubted_even_if_it_is_only_a_sign_outside():
    assert read(Seeing("482"), box("4826", left=212)).doubt == doubts.OVER_THE_EDGE
    assert read(Seeing("4826"), stroked(box("4826"), (1, 62), (12, 62))).doubt == doubts.OVER_THE_EDGE


def test_a_streak_is_wiped_and_doubted_only_where_it_crosses_the_number():
    assert read(Seeing("4826"), stroked(box("4826"), (260, 0), (264, 120), width=2)).doubt == ""
    assert read(Seeing("4826"), stroked(box("4826"), (90, 0), (86, 120), width=2)).doubt == doubts.STREAK


def test_a_lone_figure_and_faint_writing_are_doubted():
    assert read(Seeing("0"), box("0")).doubt == doubts.LONE
    assert read(Seeing("4826"), box("4826", grey=212)).doubt == doubts.FAINT


@pytest.mark.parametrize(
    ("unit", "asked", "doubt"),
    [("W", "W", ""), ("kW", "W", reading.UNIT), ("kg", "W", reading.UNIT), ("mW", "mW", reading.UNIT)],
)
def test_a_unit_is_kept_and_is_doubted_unless_it_is_surely_the_one_asked_for(unit, asked, doubt):
    found = read(Seeing(f"3.6 {unit}"), box(f"3.6 {unit}"), asked)
    assert (found.text, found.doubt) == (f"3.6 {unit}", doubt)


@pytest.mark.parametrize("seen", ["s", "5"])
def test_a_unit_that_looks_like_a_figure_is_not_taken_for_one_on_trust(seen):
    assert read(Seeing(f"3.62{seen}"), box("3.62 s"), "ms").doubt == reading.UNIT


@pytest.mark.parametrize(
    ("decimal", "written", "text", "doubt"),
    [
        ("comma", "2.75", "2,75", ""),
        ("comma", "2,750", "2,750", ""),
        ("comma", "2.750", "2.750", reading.GROUPED),
        ("point", "2,750", "2,750", reading.GROUPED),
    ],
)
def test_a_mark_that_may_set_thousands_apart_is_doubted(decimal, written, text, doubt):
    found = read(Seeing(written), box(written), decimal=decimal)
    assert (found.text, found.doubt) == (text, doubt)


def test_a_close_call_is_doubted_and_offers_the_other_reading():
    found = read(Seeing("2", {"3": 0.6, "8": 0.4}, "5"), box("235"))
    assert (found.text, found.other, found.doubt) == ("235", "285", reading.UNSURE)
    assert found.confidence < reading.CONFIDENT
    assert read(Seeing("235"), box("235")).other == ""


def test_no_ink_a_blot_and_noise_give_no_trusted_number(recogniser):
    noise = Image.fromarray(np.random.default_rng(1).integers(0, 256, (120, 320), np.uint8))
    blot = stroked(frame(), (LEFT, FOOT - 15), (200, FOOT - 15), width=30)
    dash, dot = (stroked(frame(), (100, 60), (100 + length, 60)) for length in (40, 3))
    for image in (frame(), blot, dash, dot, noise, Image.new("L", (320, 120)), box("no idea")):
        assert read(recogniser, image).doubt
