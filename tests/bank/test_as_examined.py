"""The bank, read as an examiner would: no answer that can be foreseen, and no number that misleads."""

from collections import Counter

import pytest

from marked_papers import PROBLEMS, bank_sitting
from stepmark.problem.model import Kind
from stepmark.problem.solving.variants import draw


def variants(name, count):
    problem = bank_sitting(name).question.task.problem
    return [draw(problem, f"examined {n}") for n in range(count)]


@pytest.mark.parametrize("name", PROBLEMS)
def test_no_yes_no_or_letter_is_right_on_nearly_every_paper(name):
    steps = [item.step for item in bank_sitting(name).question.task.items]
    picked = [step for step in steps if step.kind in (Kind.DECISION, Kind.CHOICE)]
    drawn = variants(name, 40) if picked else []
    for step in picked:
        answers = Counter(
            each.orders[step.name].index(each.values[step.name]) if step.options else each.values[step.name]
            for each in drawn
        )
        assert max(answers.values()) <= 34, (step.name, answers)


def test_the_mean_temperatures_that_a_tube_bank_states_are_near_the_true_ones():
    for values in (each.values for each in variants("tube_bank", 40)):
        for mean, ends, within in (("T_gas", ("T_hi", "T_ho"), 25), ("T_water", ("T_ci", "T_co"), 5)):
            low, high = sorted(values[end] for end in ends)
            assert low < values[mean] < high
            assert abs(values[mean] - (low + high) / 2) < within


def test_a_sign_convention_that_the_paper_sets_is_marked():
    # 40.9 x 2e-5/20 mol/(m^2 s) of air, at 29 g/mol through 7.069e-6 m^2, is 3.018e-8 kg/h inwards.
    sitting = bank_sitting("ammonia_vent")
    assert [sitting.marks({"m_B": typed})["m_B"].points for typed in ("-3.018e-8", "3.018e-8")] == [2, 1]


def test_the_power_that_suits_a_wrong_correlation_is_not_charged_again():
    verdicts = bank_sitting("tube_bank").verdicts({"correlation": "Zukauskas", "exponent": "0.36"})
    assert (verdicts["correlation"], verdicts["exponent"]) == ("wrong", "follow_through")
