"""From a graded folder to the file that a platform imports."""

from pathlib import Path

import pytest

from classroom import RIGHT, SLIPPED, issue, rows, wide, write_exam, write_rows
from stepmark.commands.adjust import adjust
from stepmark.commands.build import build
from stepmark.commands.grade import grade
from stepmark.commands.gradebook import gradebook
from stepmark.errors import InputError

pytestmark = pytest.mark.usefixtures("put")
COLUMNS = {"canvas": "Quiz", "moodle": "Quiz", "blackboard": "Quiz", "d2l": "Quiz Points Grade"}


def column(to="moodle", **options):
    written = gradebook("out", to, "book.csv", **options)
    return [row[COLUMNS[to]] for row in rows(written.path)][to == "canvas" :]


@pytest.mark.parametrize("to", COLUMNS)
def test_pending_marks_are_refused_until_told_how_to_count_them(to):
    issue()
    grade("out", [wide(s1=RIGHT, s2=SLIPPED | {"1.drawing": ""})], roster="roster.csv")
    with pytest.raises(InputError, match="pending or in review for s2"):
        column(to)
    assert not Path("book.csv").exists()
    assert column(to, pending="zero") == ["8.00", "5.00"]
    assert column(to, pending="full") == ["8.00", "7.00"]


def test_the_roster_last_given_to_build_or_grade_is_used():
    build(write_exam(), "out", roster="roster.csv", example=True)
    Path("roster.csv").rename("kept.csv")
    grade("out", [wide(s1=RIGHT, s2=SLIPPED)])
    assert column() == ["8.00", "7.00"]
    grade("out", roster=write_rows("new.csv", [["id"], ["s2"], ["s1"]]))
    assert column() == ["7.00", "8.00"]
    Path("kept.csv").write_text(Path("kept.csv").read_text() + "s4,Sample 4,user4,s4@example.edu\n")
    build("out", roster="kept.csv")
    assert column() == ["8.00", "7.00"]


def test_an_export_with_other_ids_is_matched_by_email():
    issue()
    grade("out", [wide(s1=RIGHT, s2=SLIPPED)])
    export = write_rows("export.csv", [["ID number", "Email address"], ["902", "s2@example.edu"]])
    written = gradebook("out", "moodle", "book.csv", roster=export)
    assert [(row["ID number"], row["Quiz"]) for row in rows("book.csv")] == [("902", "7.00")]
    assert "left out of the gradebook: s1" in "".join(written.notices)


def test_adjustments_count_without_another_run_of_grade():
    issue()
    grade("out", [wide(s2=SLIPPED)], roster="roster.csv")
    adjust("out", give=["1.I"])
    assert column() == ["8.00"]


def test_an_answer_file_edited_since_grading_is_pointed_out():
    issue()
    grade("out", [wide(s2=SLIPPED)], roster="roster.csv")
    wide(s2=RIGHT)
    assert "changed after it was read" in "".join(gradebook("out", "moodle", "book.csv").notices)


@pytest.mark.parametrize(
    "name",
    ["answers.csv", "roster.csv", "out", "out/grades.csv", "out/marks.sqlite", "out/roster-issued.csv"],
)
def test_no_input_or_file_of_ours_is_overwritten_from_any_working_folder(name, monkeypatch):
    issue()
    grade("out", [wide(s1=RIGHT)], roster="roster.csv")
    monkeypatch.chdir("templates")
    with pytest.raises(InputError, match="give -o"):
        gradebook("../out", "moodle", f"../{name}")


def test_a_folder_with_no_roster_or_no_marks_says_what_to_do():
    issue(students=(), versions=1)
    with pytest.raises(InputError, match="has no roster"):
        column()
    with pytest.raises(InputError, match="has no marks yet"):
        column(roster="roster.csv")


@pytest.mark.parametrize("name", ["roster.csv", "late.csv", "exam.yaml", "names.csv", "book.xlsx"])
def test_a_file_that_is_not_an_earlier_gradebook_is_left_alone(name):
    issue()
    wide("late.csv", s2=SLIPPED)
    Path("names.csv").write_text("ID number,Name\ns1,Sample 1\n", "utf-8-sig")
    grade("out", [wide(s1=RIGHT)], roster=write_rows("ids.csv", [["id"], ["s1"]]))
    before = Path(name).exists() and Path(name).read_bytes()
    with pytest.raises(InputError, match="give -o"):
        gradebook("out", "moodle", name)
    assert (Path(name).exists() and Path(name).read_bytes()) == before


def test_an_earlier_gradebook_for_any_platform_is_replaced():
    issue()
    grade("out", [wide(s1=RIGHT)], roster="roster.csv")
    for to in (*COLUMNS, "canvas"):
        assert column(to) == ["8.00"]
