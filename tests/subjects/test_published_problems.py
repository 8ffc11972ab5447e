"""Problems as an author would first write them, against the answers that their sources publish.

The figures are from OpenStax (University Physics, Chemistry, Statistics), MATHalino's problem 403, GATE 2016,
and the examples of numpy's `pmt`, python-control and the R packages hydraulics and exams.
"""

from functools import cache
from pathlib import Path

import pytest

from marked_papers import Sitting
from stepmark.errors import InputError
from stepmark.exam.compose import question_key
from stepmark.exam.load import exam_of

ANSWERS = {
    "projectile": {"h": 233, "t": 6.89, "x": 125},
    "sound_level": {"beta": 87.0},
    "kirchhoff": {"I_1": 0.2, "I_2": 0.3, "I_3": 0.5},
    "weak_acid": {"x": 0.00971, "pH": 2.01},
    "sample_size": {"n": 752},
    "pipe_loss_us": {"f": 0.0173, "V": 1.83, "h_f": 5.72},
    "pipe_sizing": {"D": 1.85},
    "beam": {"R_D": 24, "R_B": 56, "M_max": 48, "x_0": 2.154},
    "beam_moment_equation": {"R_B": 56},
    "tyre_us": {"m": 0.707, "p_2": 35.9},
    "loan": {"A": 1854.02, "n": 180},
    "phase_margin": {"omega_c": 3.296, "PM": 9.485},
    "rankine": {"eta": 26.0},
    "derivative": {"slope": 7.260},
}


@cache
def sitting(name):
    return Sitting(exam_of(Path(__file__).parent / "templates" / f"{name}.yaml"))


@pytest.mark.parametrize("name", ANSWERS)
def test_the_key_has_the_published_answers(name):
    exam, question = sitting(name).exam, sitting(name).question
    for step, answer in ANSWERS[name].items():
        unit = question.task.problem.units[step]
        assert unit.from_si(question.variant.values[step]) == pytest.approx(answer, rel=2e-3)
    assert all(
        step.lines for _, steps in question_key(exam, question).parts for step in steps if step.step.has_value
    )


def test_the_power_of_a_shaft_in_revolutions_is_refused_with_its_cure():
    with pytest.raises(InputError, match=r"shaft.yaml:19: step P: .*revolutions.*radians.*write P = N\*T$"):
        sitting("shaft")


@pytest.mark.parametrize(
    ("name", "step", "right", "wrong"),
    [
        ("sound_level", "beta", ["87 dB SPL", "87"], ["85.5"]),
        ("weak_acid", "pH", ["pH 2.01"], ["2.1"]),
        ("sample_size", "n", ["752 people"], ["740", "751.7", "751", "753"]),
        ("pipe_loss_us", "V", ["1.83 fps"], []),
        ("beam", "R_D", ["24 kN up"], []),
        ("tyre_us", "p_2", ["35.9 psig", "50.6 psia"], ["35.9 psia", "50.6 psig"]),
        ("loan", "A", ["$1,854.02"], ["€1854.02"]),
        ("loan", "n", ["180 months", "180 payments"], ["177", "180 years"]),
        ("phase_margin", "omega_c", ["3.30 rad/s"], ["3.30 Hz"]),
    ],
)
def test_typed_answers_get_their_verdicts(name, step, right, wrong):
    verdicts = {typed: sitting(name).verdicts({step: typed})[step] for typed in (*right, *wrong)}
    assert [typed for typed, verdict in verdicts.items() if verdict == "correct"] == right


@pytest.mark.parametrize(
    ("second", "third"),
    # With I_1 = -0.2 A: from the first loop and the node; from both loops; from the node and the second loop.
    [(0.15, -0.05), (0.15, 1.7), (0.344, 0.144)],
)
def test_all_that_is_worked_rightly_from_a_wrong_current_follows_through(second, third):
    power = f"{0.04 * 3 + second**2 * 8 + third**2:.3g}"
    verdicts = sitting("kirchhoff").verdicts({"I_1": -0.2, "I_2": second, "I_3": third, "P": power})
    assert verdicts.pop("I_1") in ("wrong", "mistake")
    assert verdicts.pop("P") == ("correct" if power == "1.09" else "follow_through")
    assert set(verdicts.values()) == {"follow_through"}


def test_one_current_does_not_vouch_for_the_others_that_are_asked_for():
    assert sitting("kirchhoff").grade({"I_3": 0.5}).total == 1


def test_a_steam_table_read_in_the_wrong_block_is_charged_once():
    # At 4 MPa for 3: x_2 = (6.5843 - 1.2130)/6.2427, and h_2 = 384.37 + 2278.0 x_2.
    marks = sitting("rankine").marks({"h_1": "3093.3", "x_2": "0.8604", "h_2": "2344", "s_1": "6.5843"})
    assert [str(marks[name].verdict) for name in ("x_2", "h_2")] == ["follow_through"] * 2
