"""Words around a typed number: those that describe it, and those that call it assumed."""

import pytest

from stepmark.units import read_unit
from stepmark.units.typed import Number, Unreadable, read_answer

WATT = read_unit("W")


@pytest.mark.parametrize(
    "typed",
    [
        *(f"40 W {word}" for word in ("supplied", "delivered", "generated", "dissipated", "absorbed")),
        *(f"40 W {word}" for word in ("consumed", "released", "lost", "gained", "required")),
        *("40W Supplied.", "P = 40 W (absorbed)", "40 W(absorbed)", "40 W, delivered", "40 supplied"),
        *("0.04 kW net output", "40 W of heat is lost to the room", "40 watts supplied by the source"),
    ],
)
def test_a_word_that_may_stand_for_a_sign_gives_the_negative_as_the_other_reading(typed):
    reading = read_answer(typed, WATT)
    assert (reading.value, reading.alternative, reading.assumed) == (40, -40, False)


@pytest.mark.parametrize(
    ("typed", "value"), [("40 W net", 40), ("-40 W (net)", -40), ("40 W of heat", 40), ("40 total", 40)]
)
def test_a_word_with_no_sign_changes_nothing(typed, value):
    reading = read_answer(typed, WATT)
    assert (reading.value, reading.alternative) == (value, None)


@pytest.mark.parametrize(("asked", "typed"), [("USD", "$40 saved"), ("mol", "40 mol CO2 produced")])
def test_money_and_substances_may_be_described_too(asked, typed):
    assert read_answer(typed, read_unit(asked)).written == 40


@pytest.mark.parametrize(
    "typed",
    [
        *("-40 W supplied", "1,250 W lost", "40 W not supplied", "40 W supplied or absorbed"),
        *("40 W lost in each fin", "40 W supplied, 30 W lost", "40 kg supplied", "40 W supplied?"),
    ],
)
def test_a_description_that_leaves_doubt_goes_to_a_person(typed):
    assert isinstance(read_answer(typed, WATT), Unreadable)


def test_degrees_lost_are_a_difference_and_not_a_temperature():
    celsius = read_unit("degC")
    assert isinstance(read_answer("15 °C lost", celsius), Unreadable)
    assert read_answer("15 °C lost", celsius.as_difference()).value == 15


@pytest.mark.parametrize(
    "typed",
    [
        *("assume 70", "assumed 70 W", "Assume: 70", "assume q = 70", "assuming q=0.07 kW", "I assume 70"),
        *("say 70", "take 70", "take q as 70 W", "let q = 70", "let's say 70", "suppose that q is 70"),
        *("assume about 70", "assumed value = 70", "q = say 70", "q (assumed) = 70", "guess 70"),
        *("70 (assumed)", "70, assumed", "70 W assumed.", "70 (guess)", "q = 70 W [assumed]", "70 - a guess"),
    ],
)
def test_an_assumed_value_is_read_and_flagged(typed):
    reading = read_answer(typed, WATT)
    assert (reading.value, reading.alternative, reading.assumed) == (pytest.approx(70), None, True)


def test_an_assumed_value_keeps_its_unit_and_its_figures():
    reading = read_answer("assuming h=100 W/m2K", read_unit("W/(m^2 K)"))
    assert reading == Number(100, 100, 1, unit_written=True, other_unit=False, assumed=True)


@pytest.mark.parametrize(
    "typed",
    [
        "70",
        "about 70",
        "assuming laminar flow, q = 70",
        "assuming laminar: 70",
        "take off = 70",
        "q_guess = 70",
    ],
)
def test_a_worked_value_is_not_assumed(typed):
    reading = read_answer(typed, WATT)
    assert (reading.value, reading.assumed) == (70, False)


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "70 assuming laminar flow",
            "70 (assumed laminar)",
            "70 assuming h = 100",
            "assume h = 100, q = 70",
        ),
        *("assume", "(assumed)", "assume 70 or 80", "assume q (kW) = 70", "70 not assumed"),
    ],
)
def test_other_talk_of_assumptions_goes_to_a_person(typed):
    assert isinstance(read_answer(typed, WATT), Unreadable)
