"""Bonus problems, a choice of problems, the grade scale, and what an upload leaves alone."""

from pathlib import Path

import pytest

from classroom import RIGHT, SLIPPED, issue, rows, totals, wide, write_exam
from stepmark.commands.adjust import adjust
from stepmark.commands.grade import grade
from stepmark.commands.gradebook import gradebook
from stepmark.errors import InputError
from stepmark.exam.load import load_exam

pytestmark = pytest.mark.usefixtures("put")
THREE = "[{use: lever, points: 5}, {use: crank, points: 5}, {use: heater, points: 5, parts: a}"
SCALE = "grades: {F: 0%, A: 90%, B: 87.5%}"
EXPORT = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (88101)
    Points Possible,,,,,100.00
One,70301,s1,user1,L1,
Two,70302,s2,user2,L1,EX
Three,70303,s3,user3,L1,64.00
"""


def test_the_best_problems_and_the_bonus_count():
    issue(write_exam(THREE + ", {use: lever, points: 2, bonus: true}]", "best: 2"))
    all_four = {"1.M": "20", "2.M": "30", "3.I": "3", "4.M": "20"}
    grade("out", [wide(s1=all_four, s2={"2.M": "30", "3.I": "3"}, s3={"4.M": "20"})])
    assert totals() == {"s1": "12", "s2": "6", "s3": "2"}
    assert {row["possible"] for row in rows("out/grades.csv")} == {"10"}
    assert {
        r["problem"] for r in rows("out/marks.csv") if (r["student_id"], r["counts"]) == ("s1", "no")
    } == {"3"}
    with pytest.raises(InputError, match="only those who chose this one"):
        adjust("out", drop=["1.M"])


def test_only_what_could_raise_the_total_is_pending():
    issue(write_exam(THREE + "]", "best: 2"))
    scripts = grade(
        "out", [wide(s1={"1.M": "20", "2.M": "30", "3.I": "?"}, s2={"1.M": "20", "2.M": "?", "3.I": "3"})]
    ).scripts
    assert [(script.total, script.pending) for script in scripts] == [(10, 0), (6, 4)]


@pytest.mark.parametrize(
    ("problems", "settings", "message"),
    [
        ("[heater, lever]", "best: 1", "unequal points"),
        ("[heater, lever]", "best: 3", "more than the 2"),
        ("[{use: lever, bonus: true}]", "", "every problem is a bonus"),
        ("[lever]", "grades: {A: 70%, B: 60%}", "under 60% has no grade"),
        ("[lever]", "grades: {A: 70%, B: 70%, F: 0%}", "A and B both start at 70%"),
        ("[lever]", "grades: {A: 70, F: 0}", "so write 70%"),
        ("[lever]", "resit: first", "best, last, or a cap"),
        ("[lever]", "resit: {cap: 40}", "such as 40%"),
    ],
)
def test_scoring_that_cannot_be_meant_is_refused(problems, settings, message):
    with pytest.raises(InputError, match=message):
        load_exam(write_exam(problems, settings))


@pytest.mark.parametrize("to", ["canvas", "moodle", "blackboard", "d2l"])
def test_a_grade_starts_at_its_edge_and_waits_for_what_could_change_it(to):
    issue(write_exam(settings=SCALE))
    grade("out", [wide(s1=RIGHT, s2=SLIPPED, s3=RIGHT | {"1.drawing": ""})], roster="roster.csv")
    assert [list(row.items())[-1] for row in rows("out/grades.csv")] == [("grade", g) for g in ("A", "B", "")]
    for pending, last in (("zero", "F"), ("full", "A")):
        gradebook("out", to, "book.csv", pending=pending)
        letters = [cell for row in rows("book.csv")[-3:] for title, cell in row.items() if "(grade)" in title]
        assert letters == ["A", "B", last]


def test_the_report_names_those_just_under_a_boundary():
    issue(write_exam(settings=SCALE))
    grade("out", [wide(s1=RIGHT, s2=SLIPPED, s3={"1.I": "3", "1.drawing": "0"})])
    section = Path("out/report.html").read_text("utf-8").partition("Just under")[2].partition("<h2")[0]
    assert ["(s1)" in section, "(s2)" in section, "(s3)" in section] == [False, True, False]
    assert ">0.2<" in section


def uploaded(**options):
    written = gradebook("out", "canvas", "book.csv", **options)
    return {row["Student"].strip(): list(row.values())[-1] for row in rows("book.csv")}, " ".join(
        written.notices
    )


def test_an_upload_after_a_make_up_leaves_the_class_and_the_columns_worth_alone(put):
    issue()
    grade("out", [wide(s1=SLIPPED)], roster=put("export.csv", EXPORT))
    cells, notices = uploaded()
    assert cells == {"Points Possible": "100.00", "One": "7.00", "Two": "EX"}
    assert "out of 100, but the exam is out of 8" in notices
    assert "--scale" in notices
    assert uploaded(scale=True)[0] == {"Points Possible": "100.00", "One": "87.50", "Two": "EX"}


@pytest.mark.parametrize(
    "export",
    [
        EXPORT.replace("    Points Possible", ",,,,,Manual Posting\n    Mögliche Punkte"),
        "Quiz (88101),ID,SIS User ID,Student\n100.00,,,Points Possible\n,70301,s1,One\n",
    ],
)
def test_a_columns_worth_is_found_in_any_language_or_order(put, export):
    issue()
    grade("out", [wide(s1=SLIPPED)])
    cells, _ = uploaded(roster=put("export.csv", export), scale=True)
    assert (cells["Points Possible"], cells["One"]) == ("100.00", "87.50")
    assert list(rows("book.csv")[0])[:3] == ["Student", "ID", "SIS User ID"]


def test_a_column_of_unknown_worth_is_given_none():
    issue()
    grade("out", [wide(s1=SLIPPED)], roster="roster.csv")
    assert uploaded(column="Midterm (88101)")[0] == {"Points Possible": "", "Sample 1": "7.00"}
    assert uploaded(out_of=40)[0] == {"Points Possible": "", "Sample 1": "35.00"}
    with pytest.raises(InputError, match="--out-of"):
        uploaded(scale=True)


def test_a_column_that_an_old_export_lacks_may_have_been_made_since(put):
    issue()
    grade("out", [wide(s1=SLIPPED)], roster=put("export.csv", EXPORT.replace("Quiz (", "Essay (")))
    assert "give a fresh export" in uploaded()[1]
    assert "give a fresh export" not in uploaded(roster="export.csv")[1]


def test_a_score_that_is_replaced_is_named(put):
    issue()
    grade("out", [wide(s2=RIGHT, s3=RIGHT)], roster=put("export.csv", EXPORT))
    assert "replaces what the export has for s2 (EX), s3 (64.00)" in uploaded(scale=True)[1]
