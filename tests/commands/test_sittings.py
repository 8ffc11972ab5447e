"""Re-sits and absences: answers meet only their own paper's key, and nobody gets a zero for being away."""

from pathlib import Path

import pytest

from classroom import issue, rows, totals, wide, write_exam, write_rows
from page_client import Tab
from stepmark.commands.adjust import adjust
from stepmark.commands.grade import grade
from stepmark.commands.gradebook import gradebook
from stepmark.errors import InputError

pytestmark = pytest.mark.usefixtures("put")


def papers(settings=""):
    """Right answers to s1's own paper and to the spare, by Ohm's law. I, P and E are worth 1, 2 and 2."""
    record = issue(write_exam("[heater]", f"judged: skip\n{settings}"), example=False, spares=1)
    volts = [record.by_name[name].questions[0].given["V"] for name in ("s1", "spare-1")]
    assert not 0.9 < volts[0] / volts[1] < 1.1
    return [{"1.I": f"{v / 4}", "1.P": f"{v * v / 4}", "1.E": f"{v * v * 2.5}"} for v in volts]


def sat_twice(settings="", *, better_first=True):
    own, spare = papers(settings)
    own, spare = (own, {"1.I": spare["1.I"]}) if better_first else ({"1.I": own["1.I"]}, spare)
    return wide("first.csv", s1=own), wide("resit.csv", s1={"paper": "spare-1", **spare})


def test_until_the_exam_says_which_counts_both_are_kept_and_the_total_is_pending():
    graded = grade("out", sat_twice(), roster="roster.csv", pending_zero=True)
    assert "total is pending: s1 (5 on s1, then 1 on spare-1)" in graded.notices[0]
    assert [(row["total"], row["pending"]) for row in rows("out/grades.csv")] == [
        ("", "5"),
        ("", ""),
        ("", ""),
    ]
    verdicts = [(row["paper"], row["verdict"]) for row in rows("out/marks.csv") if row["answer"]]
    assert verdicts == [("s1", "correct")] * 3 + [("spare-1", "correct")]
    with pytest.raises(InputError, match="pending for s1"):
        gradebook("out", "moodle", "book.csv", pending="zero")


@pytest.mark.parametrize(
    ("rule", "better_first", "total"),
    [
        ("best", True, "5"),
        ("best", False, "5"),
        ("last", True, "1"),
        ("{cap: 40%}", False, "2"),
        ("{cap: 40%}", True, "1"),
    ],
)
def test_the_rule_picks_the_total_whichever_file_is_named_first(rule, better_first, total):
    files = sat_twice(f"resit: {rule}", better_first=better_first)
    for order in (files, files[::-1]):
        graded = grade("out", order)
        assert totals()["s1"] == total
        assert ("less than they had at first: s1" in graded.notices[-1]) == (total == "1")


def test_a_first_sitting_on_a_spare_is_not_capped():
    _, spare = papers("resit: {cap: 40%}")
    files = [wide("first.csv", s1={"1.I": "ABS"}), wide("late.csv", s1={"paper": "spare-1", **spare})]
    assert grade("out", files).notices == ("absent from one paper, and marked on another that they sat: s1",)
    assert totals()["s1"] == "5"


def test_two_sittings_may_share_a_file_in_either_form():
    own, spare = papers("resit: last")
    body = [["s1", "", own["1.I"], own["1.P"]], ["s1", "Spare 1", spare["1.I"], ""]]
    long = [["s1", "", 1, "P", own["1.P"]], ["s1", "spare-1", 1, "I", spare["1.I"]]]
    for table in (
        [["id", "paper", "1.I", "1.P"], *body],
        [["id", "paper", "problem", "item", "answer"], *long],
    ):
        (script,) = grade("out", [write_rows("both.csv", table)]).scripts
        assert ([each.earned for each in script.sittings], script.total) == ([3, 1], 1)


def test_a_paper_named_on_the_first_row_alone_or_not_on_a_sheet_of_points_is_one_sitting():
    _, spare = papers()
    long = [["s1", "spare-1", 1, "I", spare["1.I"]], ["s1", "", 1, "P", spare["1.P"]]]
    answers = write_rows("long.csv", [["id", "paper", "problem", "item", "answer"], *long])
    grade("out", [answers, wide("points.csv", s1={"1.E.formula.points": "1"})])
    assert totals()["s1"] == "4"


def test_a_form_sent_again_soon_corrects_its_paper_but_one_sent_weeks_later_is_a_resit():
    own, spare = papers()
    for when, sittings in (("2026-10-14 09:40", 1), ("2026-11-20 09:40", 2)):
        body = [["s1", "2026-10-14 09:30", "s1", own["1.I"]], ["s1", when, "spare-1", spare["1.I"]]]
        graded = grade("out", [write_rows("form.csv", [["id", "Timestamp", "paper", "1.I"], *body])])
        assert len(graded.scripts[0].sittings) == sittings


def test_grading_the_resit_alone_says_that_the_first_sitting_has_gone():
    first, resit = sat_twice()
    grade("out", [first])
    assert "no answers from s1 on paper s1" in grade("out", [resit]).notices[0]


def test_a_resit_whose_paper_is_not_named_is_pointed_out():
    own, spare = papers()
    graded = grade("out", [wide("first.csv", s1=own), wide("resit.csv", s1=spare)])
    assert "if these are from a re-sit, name its paper" in graded.notices[0]
    assert (graded.scripts[0].total, graded.scripts[0].pending) == (0, 5)


def test_a_roster_that_moves_right_answers_to_another_paper_is_pointed_out(put):
    own, _ = papers()
    grade("out", [wide(s1=own)])
    graded = grade("out", roster=put("resits.csv", "id,paper\ns1,spare-1\n"))
    assert "now marked on another: s1 (s1, now spare-1)" in graded.notices[-1]


def test_an_override_stays_with_its_sitting():
    first, resit = sat_twice("resit: last")
    grade("out", [first])
    adjust("out", override=("s1", "1.I", 0.5), reason="On appeal")
    assert [each.earned for each in grade("out", [first, resit]).scripts[0].sittings] == [4.5, 1]
    adjust("out", override=("s1 (on spare-1)", "1.P", 2), reason="On appeal")
    assert [each.earned for each in grade("out").scripts[0].sittings] == [4.5, 3]


def type_in(student, item, text):
    assert Tab(Path("out")).save(item, text, student=student, task="heater").status_code == 200


def test_answers_typed_on_the_marking_page_stay_on_their_paper_when_a_file_brings_a_resit():
    own, spare = papers()
    type_in("s1", "P", own["1.P"])
    (script,) = grade("out", [wide(s1={"paper": "spare-1", "1.I": spare["1.I"]})]).scripts
    assert [(each.paper.name, each.earned) for each in script.sittings] == [("s1", 3), ("spare-1", 1)]


def test_a_resit_can_be_entered_on_the_marking_page():
    own, spare = papers("resit: last")
    grade("out", [wide(s1=own)])
    assert Tab(Path("out")).seat("s1", resit="spare-1") == "s1 (on spare-1)"
    assert grade("out").scripts[0].total == 5
    type_in("s1 (on spare-1)", "I", spare["1.I"])
    assert [each.earned for each in grade("out").scripts[0].sittings] == [5, 1]
    assert totals() == {"s1": "1", "s2": "", "s3": ""}


@pytest.mark.parametrize(
    "cells",
    ["ABS,,", "absent,absent,absent", ",EX,", "-,-,-", "—,Abs.,", "Absent (ill),,", "(absent),*ABS*,"],
)
def test_a_mark_of_absence_is_no_zero(put, cells):
    issue()
    wide_form = f"id,1.I,1.P,1.drawing\ns1,3,-,-\ns2,{cells}\n"
    pairs = zip(("I", "P", "drawing"), cells.split(","), strict=True)
    long_form = "id,problem,item,answer\ns1,1,I,3\n" + "".join(
        f"s2,1,{item},{cell}\n" for item, cell in pairs
    )
    for text in (wide_form, long_form):
        graded = grade("out", [put("answers.csv", text)], pending_zero=True)
        assert totals() == {"s1": "1", "s2": "", "s3": ""}
        assert "absent, not zero" in graded.notices[0]


def test_a_mark_of_absence_may_be_typed_on_the_marking_page():
    issue()
    type_in("s1", "I", "ABS")
    grade("out", [wide(s2={"1.drawing": "0"})], pending_zero=True)
    assert totals() == {"s1": "", "s2": "0", "s3": ""}


def test_a_mark_of_absence_beside_answers_goes_to_review():
    issue()
    (script,) = grade("out", [wide(s1={"1.I": "3", "2.M": "ABS"})]).scripts
    assert (script.total, script.marks[-1].verdict) == (1, "review")


@pytest.mark.parametrize("order", [1, -1])
def test_an_empty_row_in_a_resit_file_is_no_sitting_and_moves_no_answers(order):
    own, _ = papers("resit: last")
    files = [wide("first.csv", s1=own), wide("resit.csv", s1={"paper": "spare-1", "1.I": ""})]
    (script,) = grade("out", files[::order]).scripts
    assert ([each.paper.name for each in script.sittings], script.total) == (["s1"], 5)


def test_an_empty_row_names_the_paper_of_answers_that_fit_it_better():
    _, spare = papers()
    graded = grade("out", [wide("seats.csv", s1={"paper": "spare-1", "1.I": ""}), wide(s1=spare)])
    assert (totals()["s1"], "were marked for s1 on spare-1" in graded.notices[0]) == ("5", True)


def test_a_roster_does_not_move_answers_that_were_typed_on_the_students_own_paper(put):
    own, _ = papers()
    type_in("s1", "E", own["1.E"])
    graded = grade("out", roster=put("resits.csv", "id,paper\ns1,spare-1\n"))
    assert (totals()["s1"], "marked s1 on s1, not spare-1" in graded.notices[0]) == ("5", True)


def test_a_markers_points_follow_rows_whose_paper_is_corrected_in_the_file():
    _, spare = papers()
    grade("out", [wide(s1=spare)])
    adjust("out", override=("s1", "1.I", 0.5), reason="No unit")
    grade("out", [wide(s1={"paper": "spare-1", **spare})])
    assert totals()["s1"] == "4.5"


def test_what_was_entered_for_rows_that_have_gone_makes_nobody_present_and_can_be_undone():
    _, spare = papers()
    grade("out", [wide(s2={"paper": "spare-1", **spare})])
    adjust("out", override=("s2", "1.I", 0.5), reason="No unit")
    type_in("s2", "P", "7")
    graded = grade("out", [wide(s3={"paper": "spare-1", **spare})])
    assert totals() == {"s1": "", "s2": "", "s3": "5"}
    assert "s2 heater.I (override), s2 heater.P (answer)" in graded.notices[-1]
    (override,) = adjust("out")
    assert (override.resting, adjust("out", undo=[override.number])) == (True, ())
