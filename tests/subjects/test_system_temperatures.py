"""The temperatures of one system of equations share one tolerance."""

from dataclasses import replace

import pytest

from stepmark.exam.compose import accepted_ends
from stepmark.export.blanks import blanks_of
from stepmark.problem.solving.tolerance import half_width
from stepmark.problem.solving.variants import draw

# The nodes are at 287.5, 212.5, 337.5 and 262.5 °C.
BAR = (
    "{T_N: 100 degC, T_E: 200 degC, T_S: 300 degC, T_W: 500 degC}",
    "T_1, T_2, T_3, T_4: {unit: degC, solve: [4*T_1 = T_N + T_W + T_2 + T_3, 4*T_2 = T_N + T_E + T_1 + T_4, "
    "4*T_3 = T_S + T_W + T_1 + T_4, 4*T_4 = T_S + T_E + T_2 + T_3]}",
)
PLATE_LAWS = [
    "4*T_11 = T_W + T_21 + T_S + T_12",
    "4*T_21 = T_11 + T_31 + T_S + T_22",
    "4*T_31 = T_21 + T_E + T_S + T_32",
    "4*T_12 = T_W + T_22 + T_11 + T_13",
    "4*T_22 = T_12 + T_32 + T_21 + T_23",
    "4*T_32 = T_22 + T_E + T_31 + T_33",
    "4*T_13 = T_W + T_23 + T_12 + T_N",
    "4*T_23 = T_13 + T_33 + T_22 + T_N",
    "4*T_33 = T_23 + T_E + T_32 + T_N",
]
PLATE = (
    "{T_N: 100 degC, T_W: 75 degC, T_E: 50 degC, T_S: 0 degC}",
    f"T_11, T_21, T_31, T_12, T_22, T_32, T_13, T_23, T_33: {{unit: degC, solve: [{', '.join(PLATE_LAWS)}]}}",
)


def widths(sitting):
    problem, key = sitting.question.task.problem, sitting.question.variant.values
    steps = [step for step in problem.steps.values() if step.unit.is_temperature]
    return pytest.approx([half_width(problem, step, key[step.name], key) for step in steps])


def test_nodes_to_the_nearest_degree_are_all_correct(sit):
    verdicts = sit(*BAR).verdicts({"T_1": 288, "T_2": 213, "T_3": 338, "T_4": 263})
    assert set(verdicts.values()) == {"correct"}


def test_sweeps_that_stop_at_one_per_cent_are_correct(sit):
    # The key is 42.86 °C, and the nodes run from 33.26 to 78.57 °C: 2 % of that is 0.91 K.
    sitting = sit(*PLATE)
    assert [sitting.verdicts({"T_11": each})["T_11"] for each in (42.63, 41.9)] == ["correct", "wrong"]


def test_the_key_and_a_quiz_give_each_node_two_per_cent_of_the_spread(sit):
    sitting = sit(
        *BAR, rubric="{T_1: 1, T_2: 1, T_3: 1, T_4: {value: 1, mistakes: [{solve: T_4 = 9*T_S, say: No.}]}}"
    )
    exam, question = sitting.exam, sitting.question
    assert widths(sitting) == [2.5] * 4
    assert [band.width for blank in blanks_of(exam, question) for band in blank.bands] == pytest.approx(
        [2.5] * 5
    )
    assert accepted_ends(exam, question, question.task.steps[1], 485.65, with_unit=False) == ("210", "215")


def test_a_wild_answer_for_one_node_does_not_widen_the_others(sit):
    question = sit(*BAR).question
    problem, key = question.task.problem, question.variant.values
    own = {**key, "T_1": 30_000.0}
    assert half_width(problem, problem.steps["T_2"], 9000.0, own, key=key) == pytest.approx(2.5)


def test_a_rubrics_own_width_or_origin_wins_and_its_share_is_of_the_spread(sit):
    own = "T_1: {value: 1, tolerance: 0.5 K}, T_2: {value: 1, measured_from: T_N}"
    shares = "T_3: {value: 1, tolerance: 4%}, T_4: {value: 1, tolerance: 0.1%}"
    assert widths(sit(*BAR, rubric=f"{{{own}, {shares}}}")) == [0.5, 0.02 * 112.5, 5, 0.2]


@pytest.mark.parametrize("drop", ["1 K", "0 K"])
def test_close_or_equal_temperatures_keep_the_widest_interval_that_one_had_alone(sit, drop):
    # T_1 is 150 °C, which is 130 K from the nearer fluid.
    given = f"{{T_c: 20 degC, T_h: 280 degC, d: {{example: {drop}, difference: true}}}}"
    step = "T_1, T_2: {unit: degC, solve: [T_h - T_1 = T_1 - T_c, T_2 = T_1 + d]}"
    assert widths(sit(given, step)) == [2.6, 2.6]


def test_a_systems_only_temperature_is_measured_as_any_other(sit):
    # q = 100 W, and T = 30 °C, which is 10 K from the nearer fluid.
    given = "{T_c: 20 degC, T_h: 120 degC, R: 0.9 K/W, S: 0.1 K/W}"
    step = "T, q: {unit: [degC, W], solve: [q*R = T_h - T, q*S = T - T_c]}"
    assert widths(sit(given, step, rubric="{T: {value: 1, tolerance: 10%}, q: 1}")) == [1]


def test_a_decision_that_rests_on_a_node_rejects_the_same_draws_as_before(sit):
    given = BAR[0].replace("}", ", T_max: {example: 280 degC, draw: [285, 287.4, 290]}}")
    problem = sit(given, BAR[1], "hot: {decide: T_1 > T_max}").question.task.problem
    # Alone, T_1 swings by 1.5 x 0.25 K, which rules out only 287.4 °C. The shared width would rule out all.
    for each in (problem, replace(problem, systems_share_tolerance=False)):
        drawn = {round(draw(each, str(seed)).values["T_max"] - 273.15, 1) for seed in range(20)}
        assert drawn == {285, 290}
