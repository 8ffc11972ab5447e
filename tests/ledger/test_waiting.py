"""What grade, gradebook and the report say of marks that wait, of totals that fell, and of dropped files."""

from pathlib import Path

import pytest

from classroom import RIGHT, SLIPPED, issue, rows, totals, wide, write_exam
from command_line import run
from page_client import Tab
from stepmark.commands.adjust import adjust
from stepmark.commands.grade import grade
from stepmark.commands.gradebook import gradebook
from stepmark.errors import InputError

pytestmark = pytest.mark.usefixtures("put")
GRADES = "judged: skip\ngrades: {A: 80%, B: 60%, F: 0%}"


def result(student=0):
    row = rows("out/grades.csv")[student]
    return row["total"], row["pending"], row.get("grade")


def test_the_blank_steps_behind_an_answer_in_review_wait_with_it_and_no_grade_is_given():
    issue(write_exam("[heater]", GRADES))
    grade("out", [wide(s1={"1.E": "360 or 370"})])
    assert result() == ("0", "5", "")
    with pytest.raises(InputError, match="pending or in review for s1"):
        gradebook("out", "moodle", "up.csv", roster="roster.csv")
    said = gradebook("out", "moodle", "up.csv", roster="roster.csv", pending="zero").notices
    assert "count as nothing for s1" in " ".join(said)
    grade("out", [wide(s1={"1.E": "360"})])
    assert result() == ("5", "0", "A")


def test_a_problem_that_may_yet_enter_the_best_is_in_the_range():
    issue(write_exam("[{use: heater, points: 5}, {use: lever, points: 5}]", f"best: 1\n{GRADES}"))
    grade("out", [wide(s1={"1.I": "3", "2.M": "20 or 21"})])
    assert result() == ("1", "4", "")
    assert {row["problem"]: row["counts"] for row in rows("out/marks.csv")} == {"1": "yes", "2": "pending"}


def test_an_unread_step_with_no_box_keeps_its_script_in_the_queue():
    issue(write_exam("[heater]", "judged: skip\nboxes: final"))
    grade("out", [wide(s1={"1.I": "4 or 5", "1.E": "640"})])
    tab = Tab(Path("out"))
    assert tab.ask("progress")["waiting"] > 0
    assert tab.rows("s1")["I"]["waits"]


def test_grade_says_how_many_totals_fell_and_whose():
    issue()
    run("grade", "out", wide(s1=RIGHT, s2=RIGHT, s3=SLIPPED))
    said = run("grade", "out", wide(s1=SLIPPED, s3=RIGHT)).out
    assert "2 totals fell since the last run: s1, s2." in said
    assert "fell" not in run("grade", "out").out


def test_a_file_whose_answers_are_dropped_is_named_and_one_that_is_corrected_is_not():
    issue()
    first, second = wide("ta1.csv", s1={"1.I": "3", "1.P": "36"}), wide("ta2.csv", s1={"2.M": "20"})
    grade("out", [first])
    (notice,) = grade("out", [second]).notices
    assert notice.startswith("ta1.csv gave 2 answers that these files lack or change, for s1")
    assert grade("out", [first, second]).notices == ()
    assert grade("out", [wide("ta1.csv", s1={"1.I": "4", "1.P": "36"}), second]).notices == ()
    assert "ta1.csv gave 1 answer" in grade("out", [wide("ta1.csv", s1={"1.I": "4"}), second]).notices[0]


@pytest.mark.parametrize(
    ("award", "verdict", "points"),
    [("1.5/2", "judged", "1.5"), ("1 1/2", "judged", "1.5"), ("8/10", "review", "0"), ("1/4", "review", "0")],
)
def test_a_fraction_of_anything_but_the_items_worth_goes_to_review(award, verdict, points):
    issue()
    grade("out", [wide(s1={"1.drawing": award, "1.E.formula.points": "1/2"})])
    marks = {row["item"]: (row["verdict"], row["points"]) for row in rows("out/marks.csv")}
    assert (marks["drawing"], marks["E.formula"]) == ((verdict, points), ("judged", "0.5"))


def test_undoing_one_of_the_drops_that_keep_a_choice_even_is_refused():
    issue(write_exam("[lever, crank]", "best: 1"))
    grade("out", [wide(s1={"1.M": "20"})])
    one, other = adjust("out", drop=["1.M", "2.M"])
    with pytest.raises(InputError, match="undo the drops from the other problems in the same command"):
        adjust("out", undo=[one.number])
    with pytest.raises(InputError, match="would cost only those who chose"):
        adjust("out", give=["1.M"])
    assert adjust("out", undo=[one.number, other.number]) == ()


def test_a_fault_in_the_grader_is_logged_once_and_its_answers_wait(monkeypatch):
    issue()

    def broken(*_):
        raise ZeroDivisionError("a made-up fault")

    monkeypatch.setattr("stepmark.grading.attempt.read_value", broken)
    graded = grade("out", [wide(s1=RIGHT, s2=RIGHT)])
    assert "stepmark.log" in graded.notices[0]
    assert Path("out/stepmark.log").read_text("utf-8").count("ZeroDivisionError: a made-up fault") == 1
    assert (totals()["s1"], result()[1]) == ("2", "6")
