"""The short form of benchmarks/event_orders.py."""

import pytest

from half_read_scripts import SETTINGS, answer_queries, falls, settle
from marked_papers import PROBLEMS
from orders_machine import run_orders


@pytest.mark.parametrize("seed", [1, 2])
def test_no_order_of_events_breaks_the_seven_rules(seed):
    run_orders(seed, sequences=7, events=40)


@pytest.mark.parametrize("settings", SETTINGS)
def test_settling_a_half_read_script_ends_inside_its_range_on_every_problem_of_the_bank(settings):
    settled = [each for problem in PROBLEMS for each in settle(problem, settings, 1, 6)]
    assert len(settled) > 100
    assert [each for each in settled if not each.inside] == []


def test_a_blank_step_that_a_right_answer_shows_is_not_charged_for_a_number_between_them():
    settled = list(settle("water_air_exchanger", "boxes: final", 2205, 20))
    assert len(settled) > 10
    assert [each for each in settled if not each.inside] == []


def test_the_range_allows_for_a_later_slip_that_is_found_once_a_query_is_answered():
    settled = list(answer_queries("shell_and_tube", "", 2200, 20))
    assert settled
    assert [each for each in settled if not each.inside] == []


@pytest.mark.parametrize("settings", SETTINGS)
def test_any_answer_to_a_query_settles_it_and_ends_inside_the_range(settings):
    settled = [each for problem in PROBLEMS for each in answer_queries(problem, settings, 1, 25)]
    assert len(settled) > 20
    assert [each for each in settled if not each.inside] == []


@pytest.mark.parametrize(
    ("problem", "settings", "seed"),
    [
        ("bearing_quench", "boxes: final", 106),  # a slip is believed only while another answer waits
        ("electric_heater", "", 107),  # a wrong h gives a right heat flow, which then implies nothing
        ("double_pipe_resistance", "", 505),  # an implied step turns out to hold a slip
        ("water_air_exchanger", "", 517),  # an answer turns out to be right by a second method
    ],
)
def test_the_range_allows_for_what_a_waiting_answer_says_about_the_others(problem, settings, seed):
    assert {each.inside for each in settle(problem, settings, seed, 20)} == {True}


@pytest.mark.parametrize("settings", [*SETTINGS, "marking: {implied: 0}"])
def test_one_more_right_answer_never_lowers_a_total_on_any_problem_of_the_bank(settings):
    assert [(problem, *fall) for problem in PROBLEMS for fall in falls(problem, settings, 1)] == []
