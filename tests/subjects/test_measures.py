"""Tolerances that suit the quantity: directions, counts and levels; and results printed finely enough."""

import json
from pathlib import Path

import pytest

from marked_papers import Sitting
from stepmark.errors import InputError
from stepmark.exam.compose import answer_prose
from stepmark.exam.deal import deal
from stepmark.exam.record import read_record, record_bytes
from stepmark.export.blanks import blanks_of

# The resultant points at 276.3 degrees.
FORCES = "{F_x: 11.04 N, F_y: -100 N}"
BEARING = "y: {solve: 'y = atan2(F_y, F_x)', unit: deg}"
TWIST = "y: {solve: y = 360 deg + atan(F_y/F_x), unit: deg}"


def accepted(sitting, *typed, **others):
    return [
        each
        for each in typed
        if sitting.verdicts({**others, "y": each})["y"] in ("correct", "follow_through")
    ]


@pytest.mark.parametrize(
    ("step", "rubric"),
    [
        (BEARING, ""),
        (TWIST, "{y: {value: 1, measure: direction}}"),
        (f"{TWIST[:-1]}, measure: direction}}", ""),
    ],
)
def test_a_direction_is_compared_round_the_circle_within_a_degree(sit, step, rubric):
    right = ["276.3", "-83.7", "277.2", "4.822 rad", "276°18'"]
    assert accepted(sit(FORCES, step, rubric=rubric), *right, "271", "277.4", "96.3", "83.7") == right


def test_a_twist_is_compared_as_any_other_size(sit):
    assert accepted(sit(FORCES, TWIST), "276.3", "271", "-83.7") == ["276.3", "271"]


def test_a_rubric_sets_its_own_tolerance_or_turns_a_measure_off(sit):
    wide = sit(FORCES, BEARING, rubric="{y: {value: 1, tolerance: 6 deg}}")
    assert accepted(wide, "271", "270") == ["271"]
    size = sit(FORCES, BEARING, rubric="{y: {value: 1, measure: size}}")
    assert accepted(size, "276.3", "-85") == ["-85"]


def test_only_an_angle_is_a_direction(sit):
    with pytest.raises(InputError, match="a direction is an angle"):
        sit(FORCES, "y: {solve: y = F_x, unit: N, measure: direction}")


def test_a_quiz_accepts_a_direction_either_way_round(sit):
    sitting = sit(FORCES, BEARING)
    (blank,) = blanks_of(sitting.exam, sitting.question)
    assert [(round(band.middle, 1), round(band.width, 9)) for band in blank.bands] == [(-83.7, 1), (276.3, 1)]


@pytest.mark.parametrize(
    ("step", "right", "wrong"),
    [
        ("y: {solve: y = ceil(x)}", "12346", ["12345", "12345.2", "12300", "12347"]),
        ("y: {solve: y = 2*floor(x) + 1}", "24691", ["24690"]),
        ("y: {solve: y = x - 0.2, measure: count}", "12345", ["12346"]),
        ("y: {solve: y = ceil(d/(5 mm))*5 mm, unit: mm}", "115", ["114", "116"]),
    ],
)
def test_a_count_is_exact(sit, step, right, wrong):
    assert accepted(sit("{x: 12345.2, d: 113.9 mm}", step), right, *wrong) == [right]


def test_a_count_follows_from_working_that_was_rounded_or_was_not(sit):
    # 1.959964^2 x 0.25/0.0009 = 1067.07; with z = 1.96 it is 1067.1, and with z = 1.645, 751.7.
    steps = "z: {solve: z = norminv(0.975)}", "x: {solve: x = z^2*p/0.0009}", "y: {solve: y = ceil(x)}"
    sitting = sit("{p: 0.25}", *steps)
    assert accepted(sitting, "1068", "1067", "1070") == ["1068"]
    assert accepted(sitting, "752", "751", "753", z="1.645", x="752") == ["752"]


@pytest.mark.parametrize(
    ("step", "right", "wrong"),
    [
        ("y: {solve: y = 10*log10(1.1), unit: dB}", ["0.414", "0.8"], ["1"]),
        ("y: {solve: y = 120*x, unit: dB}", ["120", "120.4"], ["121", "118"]),
        ("y: {solve: y = 12.34*x, measure: level}", ["12.3"], ["12.4", "12.2"]),
    ],
)
def test_a_level_has_a_fixed_tolerance(sit, step, right, wrong):
    assert accepted(sit("{x: 1}", step), *right, *wrong) == right


def test_gauge_and_absolute_pressures_lie_the_problems_own_atmosphere_apart(sit):
    sitting = sit("{p: 2 barg, p_atm: 0.8 bar}", "y: {solve: y = p + p_atm, unit: bara}")
    assert accepted(sitting, "2.8", "2 barg", "280 kPa", "2.8 barg", "1.79 barg") == [
        "2.8",
        "2 barg",
        "280 kPa",
    ]


@pytest.mark.parametrize(
    ("step", "options", "printed"),
    [
        ("y: {solve: y = ceil(x)}", {}, "12346"),
        ("y: {solve: y = x}", {"rubric": "{y: {value: 1, tolerance: 0.1}}"}, "12345.7"),
        ("y: {solve: y = x}", {"rubric": "{y: {value: 1, tolerance: 0.01%}}"}, "12346"),
        ("y: {solve: y = x}", {"exam": "marking: {tolerance: 0.01%}"}, "12346"),
        ("y: {solve: y = x*1 USD, unit: USD}", {}, "12345.68 USD"),
        ("y: {solve: y = x*0.01 K, unit: K}", {"rubric": "{y: {value: 1, tolerance: 0.001 K}}"}, "123.457 K"),
    ],
)
def test_a_key_prints_a_result_that_it_would_accept(sit, step, options, printed):
    sitting = sit("{x: 12345.678}", step, **options)
    question = sitting.question
    prose = answer_prose(sitting.exam, question, question.task.steps[0], question.variant.values["y"])
    assert prose.fills[0].plain == f"y = {printed}"
    assert accepted(sitting, printed) == [printed]


def as_first_released(record, old, new):
    """The record as the first release stored it, with a law that that release took as it came."""
    data = json.loads(record_bytes(record).decode().replace(old, new)) | {"format": 1}
    Path("record.json").write_text(json.dumps(data))
    first = read_record(Path())
    # Writing it again, as amend does, changes nothing.
    Path("record.json").write_bytes(record_bytes(first))
    return read_record(Path())


def test_an_earlier_record_keeps_its_intervals_and_opens_with_a_warning(sit):
    steps = "y: {solve: y = 87*x, unit: dB}", "P: {solve: P = N*T, unit: kW}"
    exam = sit("{x: 1, N: 500 rpm, T: 12 kN m}", *steps).exam
    record = as_first_released(deal(exam, example=True, seed="1"), "P = N*T", "P = 2*pi*N*T")
    assert Sitting(exam).verdicts({"y": "85.5"})["y"] == "wrong"
    assert Sitting(record.exam).verdicts({"y": "85.5", "P": "3948"}) == {"y": "correct", "P": "correct"}
    (notice,) = record.exam.notices
    assert "revolutions" in notice
    assert "amend" in notice


def test_a_direction_is_given_in_the_turn_that_its_author_asks_for(sit):
    sitting = sit(FORCES, f"{BEARING[:-1]}, within: 0 to 360}}")
    assert sitting.marks({})["y"].expected.startswith("276.3")
    assert accepted(sitting, "-83.7", "276.3", "271") == ["-83.7", "276.3"]
