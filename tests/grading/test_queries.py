"""What a person is asked, and what each answer of theirs comes to.

A pipe, with `boxes: final`: Re = 1.3 x 0.047/1.1e-6 = 55,545 (3 points), Nu = 0.023 Re^0.8 = 143.7 (2),
h = 0.61 Nu/0.047 = 1,865 (1), and q = 17 h = 31,703 (1). Only h and q have boxes.
"""

import pytest

from small_problems import scored, template
from stepmark.exam.model import Record
from stepmark.exam.quiz import code_for, quiz_question

PIPE = """
title: Pipe
given: {v: 1.3 m/s, D: 47 mm, nu: 1.1e-6 m^2/s, k: 0.61 W/(m K), dT: {example: 17 K, difference: true}}
parts:
  a:
    ask: Go.
    answers: [h, q]
    steps:
      Re: {solve: Re = v*D/nu}
      Nu: {solve: Nu = 0.023*Re^0.8}
      h: {solve: Nu = h*D/k, unit: W/(m^2 K)}
      q: {solve: q = h*dT, unit: W/m^2}
"""
# Nu = 113.0, for no reason that the numbers show.
UNEXPLAINED = {"h": "1466.6", "q": "24932"}
TWICE = {"h": "3729.8", "q": "63406"}


@pytest.fixture
def pipe(sit):
    return lambda settings="": sit(PIPE, "a: {Re: 3, Nu: 2, h: 1, q: 1}", f"boxes: final\n{settings}")


def query(sitting, typed, name="h"):
    (only,) = sitting.marks(typed)[name].queries
    return only


def test_a_person_looks_for_the_steps_behind_a_wrong_answer_if_another_is_credited(pipe):
    marked = pipe().grade(UNEXPLAINED)
    assert (marked.marks[0].verdict, marked.total, marked.pending) == ("review", 1, 6)
    assert query(pipe(), UNEXPLAINED).steps == ("Re", "Nu", "h")
    assert scored(pipe(), {"h": "1466.6"}) == [("wrong", 0)]


@pytest.mark.parametrize(
    ("entered", "verdict", "points"),
    [
        ({"h.slip": "shown Re, h"}, "follow_through", 4),
        ({"h.slip": "Shown re and h"}, "follow_through", 4),
        ({"h.slip": "in Nu"}, "follow_through", 4),
        ({"Nu": "113.0"}, "follow_through", 4),
        ({"Nu": "assume 113"}, "follow_through", 1),
        ({"h.slip": "shown Re"}, "wrong", 3),
        ({"h.slip": "yes"}, "wrong", 5),
        ({"h.slip": "shown Re, Nu, h"}, "wrong", 5),
        ({"Nu": "143.7"}, "wrong", 5),
        ({"h.slip": "no"}, "wrong", 0),
        ({"h.slip": "shown"}, "wrong", 0),
        ({"Re": "55500"}, "review", 3),
        ({"h.slip": "shown Pr"}, "review", 0),
    ],
)
def test_a_marker_ticks_the_steps_shown_or_types_the_value_that_was_used(pipe, entered, verdict, points):
    assert scored(pipe(), UNEXPLAINED | entered, "h") == [(verdict, points)]


def test_a_marker_types_the_value_that_was_used_for_a_given(pipe):
    mark = pipe().marks(UNEXPLAINED | {"k": "0.4797"})["h"]
    assert (mark.verdict, mark.points, mark.cause) == ("mistake", 5, "given:k")
    assert pipe().marks(UNEXPLAINED | {"k": "0.3"})["h"].verdict == "review"


def test_a_sure_slip_keeps_its_sure_points_while_a_person_says_where_it_lies(pipe):
    mark = pipe().marks(TWICE)["h"]
    assert (mark.verdict, mark.points, mark.cause) == ("review", 4, "value:h")
    assert mark.note.startswith("Your h is twice what the right method gives.")
    assert query(pipe(), TWICE).steps == ("Nu", "h")
    assert [pipe().marks(TWICE | {"h.slip": f"in {name}"})["h"].points for name in ("Nu", "h")] == [4, 5]


def test_nobody_is_sent_to_working_that_does_not_exist(pipe):
    quiz = pipe()
    record = Record(quiz.exam, "1", ())
    quiz.question = quiz_question(record, quiz.question, code_for(record, quiz.question))
    for sitting in (pipe("judged: skip"), quiz):
        assert scored(sitting, UNEXPLAINED, "h") == [("wrong", 0)]
        assert scored(sitting, TWICE, "h") == [("mistake", 5)]


def test_a_ruling_is_asked_again_when_its_evidence_changes(pipe):
    ruling = {"h.slip": f"yes #{query(pipe(), UNEXPLAINED).stamp}"}
    assert pipe().verdicts(UNEXPLAINED | ruling)["h"] == "wrong"
    assert pipe().verdicts({"h": "1433.3", "q": "24366"} | ruling)["h"] == "review"


@pytest.mark.parametrize("stamped", [False, True])
def test_an_early_no_does_not_block_a_slip_that_later_answers_prove(rod, stamped):
    rod = rod(3)
    # Twice the diameter gives 4.9 kg, 7.16 MPa and 0.0628 m^2.
    early = {"m": "4.9"}
    early["m.slip"] = f"no #{query(rod, early, 'm').stamp}" if stamped else "no"
    assert scored(rod, early, "m") == [("wrong", 0)]
    assert rod.marks(early | {"stress": "7.16", "S": "0.0628"})["A"].cause == "given:D"


def test_pending_zero_leaves_the_points_that_are_sure(pipe):
    mark = pipe().marks(TWICE, pending_zero=True)["h"]
    assert (mark.points, mark.pending) == (4, 0)
    assert "only the points that are sure" in mark.note


def test_a_reply_that_answers_nothing_is_pointed_out(pipe):
    said = "What is entered as 1.h.slip does not answer this."
    assert said in pipe().marks(UNEXPLAINED | {"h.slip": "shown Pr"})["h"].doubt
    assert said not in pipe().marks(UNEXPLAINED)["h"].doubt


def test_a_number_worked_from_a_copied_given_waits_for_a_person(sit):
    # V is 3.1 L. Copying the measured 2.35 L makes the yield 100 %, with no work at all.
    steps = "V: {solve: V = n*v, unit: L}", "Y: {solve: Y = V_m/V, unit: '%'}"
    sitting = sit(template("{n: 0.124 mol, v: 25 L/mol, V_m: 2.35 L}", *steps))
    found = [scored(sitting, {"V": "2.35", "Y": "100", "Y.slip": word}, "Y")[0] for word in ("", "yes", "no")]
    assert found == [("review", 0), ("follow_through", 1), ("wrong", 0)]
