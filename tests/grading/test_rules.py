"""Each rule of marking, on the heater of small_problems."""

import pytest

from small_problems import HALVED, HEATER, scored
from stepmark.errors import InputError
from stepmark.exam.deal import deal
from stepmark.grading import Adjustments, Change, Override, Slip, grade_question, grade_script
from stepmark.students import Answer, Script, Student


def test_an_empty_script_is_blank_and_a_judged_item_waits(heater):
    marks = heater().grade({"I": " ", "P": "--"})
    assert [str(mark.verdict) for mark in marks.marks] == ["blank"] * 7 + ["pending"]
    assert (marks.total, marks.pending, marks.possible) == (0, 2, 9)


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("36.72", "correct"),
        ("35.28", "correct"),
        ("0.03672 kW", "correct"),
        ("36.73", "wrong"),
        ("35.27", "wrong"),
    ],
)
def test_the_tolerance_is_two_per_cent_with_its_edges(heater, typed, verdict):
    assert heater().verdicts({"P": typed})["P"] == verdict


def test_a_tiny_value_gets_no_hidden_absolute_tolerance(heater):
    tiny = heater(template=HEATER.replace("12 V", "12 nV").replace("18 W", "1e-17 W"))
    assert [tiny.verdicts({"I": typed})["I"] for typed in ("3e-9", "0", "4e-9")] == [
        "correct",
        "wrong",
        "wrong",
    ]


@pytest.mark.parametrize(
    ("settings", "rubric", "inside", "outside"),
    [
        ("marking: {tolerance: 10%}", 1, 39.6, 39.7),
        ("marking: {tolerance: 10%}", "{value: 1, tolerance: 5%}", 37.8, 37.9),
        ("", "{value: 1, tolerance: 0.1 W}", 36.1, 36.2),
    ],
)
def test_the_exam_and_then_the_rubric_may_set_the_tolerance(heater, settings, rubric, inside, outside):
    sitting = heater(settings, P=rubric)
    assert [sitting.verdicts({"P": typed})["P"] for typed in (inside, outside)] == ["correct", "wrong"]


@pytest.mark.parametrize("unit", ["degC", "K"])
@pytest.mark.parametrize(
    ("capacity", "rubric", "inside", "outside"),
    [
        ("3.6", 1, 122, 122.1),  # 2 % of a rise of 100 K
        ("360", 1, 21.2, 21.3),  # a rise of 1 K, so the least width
        ("3.6", "{value: 1, measured_from: T_max}", 121.7, 121.8),  # 2 % of 85 K
    ],
)
def test_a_temperatures_tolerance_is_a_share_of_a_difference_on_either_scale(
    heater, unit, capacity, rubric, inside, outside
):
    template = HEATER.replace("36 J/K", f"{capacity} J/K").replace("unit: degC", f"unit: {unit}")
    sitting = heater(template=template, T=rubric)
    for celsius, verdict in ((inside, "correct"), (outside, "wrong")):
        for typed in (f"{celsius} °C", f"{celsius + 273.15:.2f} K"):
            assert sitting.verdicts({"T": typed})["T"] == verdict


def test_a_value_from_the_students_own_accepted_values_is_correct(heater):
    # 3.06 A is just accepted, and gives 37.45 W, which is 4 % high.
    assert scored(heater(), {"I": 3.06, "P": 37.5}) == [("correct", 1), ("correct", 1)]
    assert heater().verdicts({"P": 37.5})["P"] == "wrong"


def test_one_slip_costs_its_own_step_once_and_a_decision_follows_it(heater):
    typed = {"I": 4, "P": 64, "E": 640, "T": 37.8, "hot": "yes"}
    assert scored(heater(), typed) == [("wrong", 0), *[("follow_through", 1)] * 4]
    mark = heater().marks(typed)["E"]
    assert (mark.working.after, mark.working.target, mark.note) == (
        ("I",),
        640,
        "Worked rightly from your own P.",
    )


def test_the_key_is_tried_before_the_students_own_numbers(heater):
    assert scored(heater(), {"I": 4, "P": 36, "E": 360}) == [("wrong", 0), ("correct", 1), ("correct", 1)]


def test_a_second_slip_costs_a_second_step(heater):
    assert scored(heater(), {"I": 4, "P": 50, "E": 500}) == [
        ("wrong", 0),
        ("wrong", 0),
        ("follow_through", 1),
    ]


def test_a_recomputed_interval_is_widened_by_the_rounding_of_the_inputs(heater):
    # 2 % of 4 W is 0.08 W, and the rounding of 1.00 A adds 0.04 W.
    found = [heater().verdicts({"I": "1.00", "P": typed})["P"] for typed in (4.11, 4.13)]
    assert found == ["follow_through", "wrong"]


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ({"P": 0, "E": 0}, "a zero shows no working"),
        ({"P": 0, "T": 20}, "only repeats a number that goes into it"),
        ({"I": 0.25, "P": 0.25}, "the same number is in most of the boxes"),
        ({"P": -50, "E": -500}, "it cannot be negative"),
        ({"P": 12, "eta": 1.5}, "not physically possible"),
    ],
)
def test_an_answer_that_follows_earns_nothing_if_it_is_trivial_or_impossible(heater, typed, reason):
    mark = heater().marks(typed)[list(typed)[1]]
    assert (mark.verdict, mark.points) == ("wrong", 0)
    assert reason in mark.note


def test_a_number_that_fills_every_box_and_happens_to_fit_one_is_left_to_a_person(heater):
    marks = heater().grade(dict.fromkeys(["I", "P", "E", "T", "eta"], 3))
    assert (marks.total, marks.marks[0].verdict, marks.marks[1].verdict) == (0, "review", "wrong")
    assert heater().verdicts({"I": 3, "P": 3})["I"] == "correct"


def test_a_decision_may_go_either_way_within_the_rounding_of_its_input(heater):
    assert heater().verdicts({"T": "35.0", "hot": "yes"})["hot"] == "follow_through"
    assert heater().verdicts({"T": "34.9", "hot": "yes"})["hot"] == "wrong"


def test_what_is_rightly_worked_from_an_impossible_value_still_follows(heater):
    assert scored(heater(), {"eta": 1.25, "loss": -0.25}) == [("wrong", 0), ("follow_through", 1)]
    found = scored(heater(), {"P": 12, "eta": 1.5, "loss": -0.5})
    assert found == [("wrong", 0), ("wrong", 0), ("follow_through", 1)]


def test_a_temperatures_sign_is_taken_in_kelvin(heater):
    cold = heater(template=HEATER.replace("35 degC", "25 degC"))
    assert scored(cold, {"T": -5, "hot": "no"}) == [("wrong", 0), ("follow_through", 1)]


@pytest.mark.parametrize("typed", ["36 kW", "36 kg"])
def test_a_wrong_unit_earns_half_and_carries_in_the_unit_asked_for(heater, typed):
    assert scored(heater(), {"P": typed, "E": 360}) == [("wrong_unit", 0.5), ("correct", 1)]


def test_a_wrong_unit_is_tested_against_the_students_own_numbers_too(heater):
    found = scored(heater(), {"I": 4, "P": "64 kW", "E": 640})
    assert found == [("wrong", 0), ("wrong_unit", 0.5), ("follow_through", 1)]


def test_a_right_number_implies_the_blank_steps_before_it_and_no_others(heater):
    assert scored(heater(), {"E": 360}, "I", "P", "E", "T", "eta") == [
        *[("implied", 1)] * 2,
        ("correct", 1),
        *[("blank", 0)] * 2,
    ]


def test_a_guessed_decision_implies_nothing(heater):
    assert heater().grade({"hot": "no"}).total == 1


def test_a_follow_through_implies_only_the_steps_between_it_and_the_slip(heater):
    found = scored(heater(), {"P": 79.2, "T": 42}, "I", "P", "E", "T")
    assert found == [("blank", 0), ("wrong", 0), ("implied", 1), ("follow_through", 1)]


def test_a_step_may_be_marked_as_implying_nothing(heater):
    assert heater(E="{value: 1, implies: false}").grade({"E": 360}).total == 1


def test_the_exam_sets_the_credits(heater):
    sitting = heater("marking: {follow_through: 0.8, implied: 0.3, wrong_unit: 0.1}")
    assert scored(sitting, {"I": 4, "E": 640}, "P", "E") == [("implied", 0.3), ("follow_through", 0.8)]
    assert scored(sitting, {"P": "36 kW"}) == [("wrong_unit", 0.1)]


def test_an_unreadable_answer_waits_and_so_does_one_that_may_rest_on_it(heater):
    marks = heater().marks({"I": "3 or 4", "P": 64, "E": 360})
    assert [(marks[n].verdict, marks[n].pending) for n in "IPE"] == [
        ("review", 1),
        ("review", 1),
        ("correct", 0),
    ]


def test_an_answer_that_follows_from_a_waiting_one_need_not_wait(heater):
    assert heater().verdicts({"I": "3 or 4", "P": 64, "E": 640})["E"] == "follow_through"


def test_a_number_that_only_its_second_reading_saves_goes_to_review(heater):
    assert heater().verdicts({"P": "36,000"})["P"] == "review"


def test_an_answer_that_the_files_leave_in_doubt_goes_to_review(heater):
    sitting = heater()
    mark = grade_question(sitting.exam, sitting.question, {"1.I": Answer("3", doubt="two files")}).marks[0]
    assert (mark.verdict, mark.doubt) == ("review", "two files")


def test_a_failure_of_the_grader_is_never_shown_as_wrong(heater, monkeypatch):
    monkeypatch.setattr("stepmark.grading.matching.hint_for", lambda *_: 1 / 0)
    mark = heater().marks({"I": 7})["I"]
    assert (mark.verdict, mark.pending) == ("review", 1)
    assert "ZeroDivisionError" in mark.doubt


def test_with_final_boxes_the_points_of_unboxed_steps_go_with_their_answer(heater):
    final = heater("boxes: final")
    assert scored(final, {"E": 360, "loss": 0.5}) == [("correct", 3), ("correct", 2)]
    assert scored(final, {"E": 792, "T": 42}) == [("review", 0), ("follow_through", 1)]
    unseen = heater("boxes: final\njudged: skip")
    assert scored(unseen, {"E": 792, "T": 42}) == [("wrong", 0), ("follow_through", 1)]
    assert scored(final, {"I": 4, "E": 640}, "E") == [("follow_through", 2)]


@pytest.mark.parametrize(
    ("settings", "typed", "verdict", "points", "pending"),
    [
        ("", {"P": 36}, "correct", 2, 0),
        ("", {"P": 36, "P.formula": "I R"}, "correct", 2, 0),
        ("", {"I": 4, "P": 64}, "follow_through", 2, 0),
        ("", {"P": "36 kW"}, "correct", 2, 0),
        ("", {"E": 360}, "implied", 2, 0),
        ("", {"P": 50}, "pending", 0, 2),
        ("judged: skip", {"P": 50}, "blank", 0, 0),
        ("", {"P": 50, "P.formula": "V I"}, "correct", 2, 0),
        ("", {"P": 50, "P.formula": "I R"}, "wrong", 0, 0),
        ("", {"P": 50, "P.formula": "Joule's law"}, "review", 0, 2),
        ("", {"P": 50, "P.formula": "I R", "P.formula.points": 1.5}, "judged", 1.5, 0),
        ("", {"P": "36 or 50"}, "review", 0, 2),
    ],
)
def test_formula_points_come_from_the_value_a_typed_formula_or_a_person(
    heater, settings, typed, verdict, points, pending
):
    mark = heater(settings, P="{value: 1, formula: 2}").marks(typed)["P.formula"]
    assert (mark.verdict, mark.points, mark.pending) == (verdict, points, pending)


def test_pending_zero_settles_all_that_waits_at_nothing(heater):
    marks = heater(P="{value: 1, formula: 2}").grade({"I": 3, "P": 50, "E": "?"}, pending_zero=True)
    assert (marks.total, marks.pending, marks.possible) == (1, 0, 11)


def test_a_persons_points_are_entered_and_kept_within_the_item(heater):
    assert scored(heater(), {"story": "1.5/2"}) == [("judged", 1.5)]
    assert scored(heater(), {"story": "good"}) == [("review", 0)]
    with pytest.raises(InputError, match=r"1\.story: 3 points cannot be awarded; give from 0 to 2"):
        heater().grade({"story": 3})


def test_a_second_method_is_correct_and_later_steps_may_use_it(heater):
    sitting = heater(P="{value: 1, also: [{solve: P = 1.1*I^2*R, say: With the leads.}]}")
    assert scored(sitting, {"P": 39.6, "E": 396}) == [("correct", 1), ("correct", 1)]
    assert scored(sitting, {"E": 396}, "P", "E") == [("implied", 1), ("correct", 1)]
    assert sitting.marks({"P": 39.6})["P"].note == "Right by another method. With the leads."


def test_a_sign_free_step_takes_either_sign_and_carries_the_keys(heater):
    sitting = heater(P="{value: 1, either_sign: true}")
    assert scored(sitting, {"P": -36, "E": 360}) == [("correct", 1), ("correct", 1)]
    assert scored(sitting, {"P": -50, "E": 500}) == [("wrong", 0), ("follow_through", 1)]


def test_a_known_mistake_earns_its_credit_and_carries_forward(heater):
    sitting = heater(P=f"{{value: 1, mistakes: [{HALVED}]}}")
    assert scored(sitting, {"P": 18, "E": 180}) == [("mistake", 0.25), ("follow_through", 1)]
    assert scored(sitting, {"I": 4, "P": 32}) == [("wrong", 0), ("mistake", 0.25)]
    assert sitting.marks({"P": 18})["P"].note == "It is direct current."


def test_a_known_mistake_in_a_blank_step_is_charged_to_it_once(heater):
    sitting = heater(P=f"{{value: 1, mistakes: [{HALVED}]}}")
    found = scored(sitting, {"E": 180, "T": 25}, "P", "E", "T")
    assert found == [("mistake", 0.25), ("follow_through", 1), ("follow_through", 1)]


def test_a_known_mistake_in_a_step_without_points_costs_the_first_answer_after_it(heater):
    sitting = heater(P=f"{{value: 0, mistakes: [{HALVED}]}}")
    for shown in ({}, {"P": 18}):
        assert scored(sitting, {"E": 180, "T": 25, **shown}, "E", "T") == [
            ("mistake", 0.25),
            ("follow_through", 1),
        ]


def halved_twice(heater, settings="", points=1, credit=0):
    """E = 180 J comes from halving P, or from halving E."""
    return heater(
        settings,
        P=f"{{value: {points}, mistakes: [{{solve: P = I^2*R/2, say: Half the power.}}]}}",
        E=f"{{value: 1, mistakes: [{{solve: E = P*t/2, say: Half the energy., credit: {credit}}}]}}",
    )


@pytest.mark.parametrize("points", [1, 3])
def test_a_blank_step_that_a_later_answer_shows_right_is_not_blamed_at_a_loss(heater, points):
    # eta = 18/36 shows that P was 36 W.
    found = scored(halved_twice(heater, points=points), {"I": 3, "E": 180, "eta": 0.5}, "P", "E")
    assert found == [("implied", points), ("mistake", 0)]


def test_of_two_known_mistakes_in_different_steps_the_cheaper_is_charged(heater):
    typed = {"I": 3, "E": 180}
    assert scored(halved_twice(heater, points=0.5), typed, "P", "E") == [
        ("mistake", 0),
        ("follow_through", 1),
    ]
    assert scored(halved_twice(heater, credit=0.5), typed, "P", "E") == [("implied", 1), ("mistake", 0.5)]
    mark = halved_twice(heater).marks(typed)["E"]
    assert "One possible cause: Half the energy. One possible cause: Half the power." in mark.note
    assert mark.cause == "value:E"


def test_of_two_known_mistakes_that_fit_the_one_with_more_credit_counts(heater):
    sitting = heater(P=f"{{value: 1, mistakes: [{{solve: P = V*I/2, say: Halved.}}, {HALVED}]}}")
    assert scored(sitting, {"P": 18}) == [("mistake", 0.25)]


def test_follow_through_comes_before_a_known_mistake(heater):
    sitting = heater(P=f"{{value: 1, mistakes: [{HALVED}]}}")
    assert scored(sitting, {"I": 2.12, "P": 18}) == [("wrong", 0), ("follow_through", 1)]


@pytest.mark.parametrize(
    ("step", "typed", "slip", "words"),
    [
        ("P", "-36", Slip.SIGN, "may have the right size with the wrong sign"),
        ("P", "36000", Slip.POWER_OF_TEN, "may be a slip in a power of ten: it is about 1,000 times"),
        ("P", "4e1", Slip.TOO_FEW_FIGURES, "too few figures"),
        ("P", "51", None, ""),
    ],
)
def test_a_hint_is_only_a_possibility_and_earns_nothing(heater, step, typed, slip, words):
    mark = heater().marks({step: typed})[step]
    assert (mark.points, mark.working.slip, mark.cause) == (0, slip, "")
    assert words in mark.note


def test_a_mix_of_scales_is_still_pointed_out_where_no_slip_is_established(heater):
    mark = heater().marks({"T": "303", "T.slip": "no"})["T"]
    assert (mark.verdict, mark.working.slip) == ("wrong", Slip.CELSIUS_FOR_KELVIN)


def test_an_instructor_gives_drops_and_overrides(heater):
    sitting = heater()
    key = sitting.question.task.key
    changes = Adjustments(
        give={(key, "I"): "misprint", (key, "P"): "", (key, "E"): ""},
        drop={(key, "P"): "not taught"},
        overrides={"s1": {(key, "E"): Override(0.5, "appeal"), (key, "P"): Override(1, "")}},
    )
    marks = sitting.marks({"I": 7, "P": 36}, adjustments=changes, student="s1")
    assert [(marks[n].adjustment.change, marks[n].points, marks[n].possible) for n in "IPE"] == [
        (Change.GIVE, 1, 1),
        (Change.DROP, 0, 0),
        (Change.OVERRIDE, 0.5, 1),
    ]
    assert (marks["I"].verdict, marks["I"].note) == ("wrong", "Everyone was given this item: misprint.")
    assert sitting.marks({}, adjustments=changes, student="s2")["E"].points == 1
    with pytest.raises(InputError, match="from 0 to 1"):
        sitting.grade({}, adjustments=Adjustments(overrides={"": {(key, "I"): Override(2, "")}}))


def test_a_script_reports_answers_that_are_not_on_its_paper(heater):
    exam = heater().exam
    script = Script(Student("s"), {"1.I": Answer("3"), "1.X": Answer("3"), "2.I": Answer("")})
    marks = grade_script(exam, deal(exam).papers[0], script)
    assert (marks.total, marks.stray) == (1, ("1.X",))


@pytest.mark.parametrize("implied", [0, 0.5])
@pytest.mark.parametrize("shown", [{"P.formula": "I^2*R"}, {"P.formula.points": "2"}])
def test_a_formula_that_is_shown_keeps_its_points_when_a_later_answer_implies_its_step(
    heater, implied, shown
):
    sitting = heater(f"marking: {{implied: {implied}}}", P="{value: 1, formula: 2}")
    assert [sitting.marks(typed)["P.formula"].points for typed in (shown, shown | {"E": 360})] == [2, 2]
