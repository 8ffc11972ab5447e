"""Grading a class, from answer files to grades.csv, marks.csv and changes.csv."""

import errno
import shutil
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from classroom import HEATER, RIGHT, SLIPPED, contents, issue, rows, totals, wide, write_exam, write_rows
from stepmark.cli import app
from stepmark.commands.amend import amend
from stepmark.commands.build import build
from stepmark.commands.grade import grade
from stepmark.errors import InputError
from stepmark.students import Student

pytestmark = pytest.mark.usefixtures("put")


def said(graded):
    return "\n".join(graded.notices)


def moment(paper):
    (lever,) = (q for q in paper.questions if q.task.key != "heater")
    return lever.number, lever.given["F"] * lever.given["L"]


def test_grades_have_a_column_for_each_problem_and_an_absent_student_is_not_a_zero():
    issue()
    grade("out", [wide(s1=RIGHT, s2=SLIPPED)])
    assert Path("out/grades.csv").read_text("utf-8-sig").splitlines() == [
        "student_id,name,heater,lever,total,pending,possible",
        "s1,Sample 1,7,1,8,0,8",
        "s2,Sample 2,6,1,7,0,8",
        "s3,Sample 3,,,,,",
    ]
    assert rows("out/changes.csv") == []


def test_marks_have_a_row_for_each_item():
    issue()
    grade("out", [wide(s2=SLIPPED)])
    marks = {row["item"]: row for row in rows("out/marks.csv")}
    assert (
        ",".join(marks["P"]) == "student_id,problem,item,answer,expected,verdict,points,possible,note,cause"
    )
    assert list(marks["P"].values())[:8] == ["s2", "1", "P", "100", "36 W", "follow_through", "2", "2"]
    assert set(marks) == {"I", "P", "E", "E.formula", "drawing", "M"}


def test_long_and_wide_sheets_give_the_same_files():
    issue()
    grade("out", [wide(s1=SLIPPED)])
    from_wide = rows("out/marks.csv")
    lines = [["s1", *label.split("."), text] for label, text in SLIPPED.items()]
    grade("out", [write_rows("long.csv", [["student_id", "problem", "item", "answer"], *lines])])
    assert rows("out/marks.csv") == from_wide


def test_a_real_build_is_graded_from_its_key_and_its_entry_sheet_after_it_has_moved():
    build(write_exam(), "built", roster="roster.csv", spares=1, example=True)
    for name in ("templates", "rubrics"):
        shutil.rmtree(name)
    Path("exam.yaml").unlink()
    Path("built").rename("out")
    graded = grade("out", ["out/key.csv"])
    assert totals() == {"s1": "6", "s2": "6", "s3": "6", "spare-1": "6"}
    assert {script.pending for script in graded.scripts} == {2}
    assert graded.notices == ()
    assert "count the answers in key.csv" in said(grade("out"))
    assert grade("out", ["out/answers-blank.csv"]).scripts == ()

    book = openpyxl.load_workbook("out/answers-blank.xlsx")
    header, first, *_, spare = book.active.iter_rows()
    spare[0].value = "s3"
    for row, answers in ((first, RIGHT), (spare, SLIPPED)):
        for title, cell in zip(header, row, strict=True):
            cell.value = answers.get(title.value.split()[0], cell.value)
    book.save("typed.xlsx")
    graded = grade("out", ["typed.xlsx"])
    assert totals() == {"s1": "8", "s2": "", "s3": "7"}
    assert graded.scripts[1].paper.name == "spare-1"


def test_several_files_are_merged_and_a_conflict_waits_for_a_person():
    issue()
    first = wide("a.csv", s1={"1.I": "3", "1.P": "36", "1.E": "360"}, s2=RIGHT)
    graded = grade("out", [first, wide("b.csv", s1={"1.drawing": "1.5", "2.M": "20"}, s2={"2.M": "21"})])
    assert [(script.total, script.pending) for script in graded.scripts] == [(7.5, 0), (7, 1)]


def test_new_files_replace_the_old_and_say_who_is_lost():
    issue()
    grade("out", [wide("a.csv", s1=RIGHT)])
    assert "have no answers from s1" in said(grade("out", [wide("b.csv", s2=RIGHT)]))
    assert totals() == {"s1": "", "s2": "8", "s3": ""}


def test_regrading_needs_no_files_and_still_reports_an_unknown_student():
    issue()
    assert "not marked: x9" in said(grade("out", [wide(s1=RIGHT, x9=RIGHT)]))
    Path("answers.csv").unlink()
    assert "not marked: x9" in said(grade("out"))
    assert totals() == {"s1": "8", "s2": "", "s3": ""}


def test_an_answer_file_edited_since_it_was_read_is_pointed_out():
    issue()
    grade("out", [wide(s1=SLIPPED)])
    assert grade("out").notices == ()
    wide(s1=RIGHT)
    assert "answers.csv changed after it was read" in said(grade("out"))
    assert totals()["s1"] == "7"


def test_versions_are_marked_by_the_paper_column_and_the_roster_may_come_later():
    a, b = issue(write_exam("[lever]"), students=(), versions=2, example=False).papers
    assert moment(a) != moment(b)
    sheet = [["id", "paper", "1.M"], ["s1@example.edu", "b", moment(b)[1]], ["s2", "A", moment(b)[1]]]
    grade("out", [write_rows("answers.csv", [*sheet, ["x9", "Version A", moment(a)[1]]])])
    assert totals() == {"s1@example.edu": "1", "s2": "0", "x9": "1"}
    graded = grade("out", roster="roster.csv")
    assert totals() == {"s1": "1", "s2": "0", "s3": "", "x9": "1"}
    assert said(graded) == "marked, though not on the roster: x9"


def test_the_roster_may_say_who_sat_which_version():
    _, b = issue(write_exam("[lever]"), students=(), versions=2, example=False).papers
    answers = wide(s1={"1.M": moment(b)[1]})
    with pytest.raises(InputError, match=r"answers.csv:2: nothing says which paper s1 sat.*one of A, B"):
        grade("out", [answers], roster="roster.csv")
    grade("out", [answers], roster=write_rows("seats.csv", [["id", "paper"], ["s1", "B"]]))
    assert totals() == {"s1": "1"}


def test_a_paper_that_does_not_exist_is_refused():
    issue(students=(), versions=2)
    with pytest.raises(InputError, match='s1 sat "C", but no paper is called that'):
        grade("out", [wide(s1=RIGHT | {"paper": "C"})])


def test_a_newcomer_who_sat_a_spare_is_marked_once_a_roster_lists_them():
    issue(spares=1)
    answers = wide(s1=RIGHT, x9=SLIPPED | {"paper": "spare-1"})
    grade("out", [answers], roster=write_rows("late.csv", [["id", "name"], ["x9", "Sample Late"]]))
    assert totals() == {"s1": "8", "s2": "", "s3": "", "x9": "7"}


def test_shuffled_and_pooled_problems_land_in_the_exam_files_columns():
    exam = write_exam("[heater, {one_of: [lever, crank]}]", "shuffle: true")
    papers = issue(exam, students=[Student(f"s{n}") for n in range(12)], example=False).papers
    assert {moment(paper)[0] for paper in papers} == {1, 2}
    assert {q.task.key for paper in papers for q in paper.questions} == {"heater", "lever", "crank"}
    grade("out", [wide(**{p.name: {f"{moment(p)[0]}.M": moment(p)[1]} for p in papers})])
    assert {tuple(row.values())[2:5] for row in rows("out/grades.csv")} == {("0", "1", "1")}


@pytest.mark.parametrize("cells", [{"1.drawing": "2.5"}, {"1.drawing": "-1"}, {"1.E.formula.points": "3"}])
def test_points_out_of_range_are_refused_and_nothing_changes(cells):
    issue()
    grade("out", [wide(s1=RIGHT)])
    before = contents()
    with pytest.raises(InputError, match=r"answers.csv:2"):
        grade("out", [wide(s1=RIGHT | cells)])
    assert contents() == before


def test_pending_zero_settles_one_run_only():
    issue()
    answers = wide(s1=RIGHT | {"1.drawing": "", "2.M": "20 or 30"})
    found = [grade("out", [answers], pending_zero=zero).scripts[0] for zero in (False, True, False)]
    assert [(script.total, script.pending) for script in found] == [(5, 3), (5, 0), (5, 3)]


def test_changes_say_which_answer_moved_a_mark():
    issue()
    grade("out", [wide(s1=SLIPPED)])
    grade("out", [wide(s1=SLIPPED | {"1.I": "3"}, s2=RIGHT)])
    changed = {
        (r["student_id"], r["item"]): (r["before"], r["after"], r["why"]) for r in rows("out/changes.csv")
    }
    assert changed == {
        ("s1", "I"): ("0", "1", 'the answer changed from "5" to "3"'),
        ("s1", "P"): ("2", "0", "follows from the changed answer to 1.I"),
        ("s2", ""): ("", "8", "marked for the first time"),
    }


def test_a_faulty_key_is_amended_and_the_class_gets_its_marks():
    build(write_exam(heater=HEATER.replace("I^2*R", "2*I^2*R")), "out", roster="roster.csv", example=True)
    grade("out", [wide(s1=RIGHT, s2=RIGHT)])
    assert totals()["s1"] == "6"
    write_exam()
    amend("out")
    grade("out")
    assert totals() == {"s1": "8", "s2": "8", "s3": ""}
    change = rows("out/changes.csv")[0]
    assert (change["item"], change["before"], change["after"]) == ("P", "0", "2")
    assert change["why"] == "the exam was amended (revision 2): the key changed from 72 W to 36 W"


def test_no_text_from_a_student_becomes_a_formula():
    issue(students=[Student("=s1", "@Sample")])
    grade("out", [wide(**{"=s1": RIGHT})])
    grade("out", [wide(**{"=s1": RIGHT | {"1.I": "=1+2", "1.P": "+A1;=B2", "2.M": "-C3"}})])
    for name in ("grades", "marks", "changes"):
        cells = [cell for row in rows(f"out/{name}.csv") for cell in row.values()]
        assert "'=s1" in cells
        assert not [cell for cell in cells for piece in cell.split(";") if piece.startswith(tuple("=+-@"))]


def test_an_output_that_cannot_be_written_is_named_and_nothing_changes():
    issue()
    grade("out", [wide(s1=RIGHT)])
    Path("out/marks.csv").unlink()
    Path("out/marks.csv").mkdir()
    before = contents()
    with pytest.raises(InputError, match=r"marks.csv: cannot be written"):
        grade("out", [wide(s1=SLIPPED)])
    assert contents() == before


@pytest.mark.parametrize("graded_before", [False, True])
def test_a_failure_while_files_are_replaced_undoes_them_all(monkeypatch, graded_before):
    issue()
    if graded_before:
        grade("out", [wide(s1=RIGHT)])
    before, rename = contents(), Path.rename

    def locked(source, target):
        if source.name == "marks.csv" and source.parent != Path("out"):
            raise PermissionError(errno.EACCES, "Permission denied")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", locked)
    with pytest.raises(InputError, match="nothing was changed"):
        grade("out", [wide(s1=SLIPPED)])
    assert contents() == before


def test_an_input_that_grading_would_replace_is_refused():
    issue()
    with pytest.raises(InputError, match="would replace it"):
        grade("out", [wide("out/marks.csv", s1=RIGHT)])


def test_with_nothing_to_grade_nothing_is_written():
    issue()
    with pytest.raises(InputError, match="no answers to grade yet"):
        grade("out")
    assert list(contents()) == [str(Path("out/record.json"))]


def test_marks_left_from_another_exam_stop_a_new_build():
    issue()
    grade("out", [wide(s1=RIGHT)])
    Path("out/record.json").unlink()
    with pytest.raises(InputError, match=r"already holds marks\.sqlite"):
        build("exam.yaml", "out", roster="roster.csv")


def test_the_summary_says_who_is_absent_and_what_is_pending():
    issue()
    answers = wide(s1=RIGHT | {"1.drawing": ""}, s2=SLIPPED | {"2.M": "20 or 30"})
    output = " ".join(CliRunner().invoke(app, ["grade", "out", answers]).output.split())
    assert "Graded 2 scripts out of 8: mean 6, lowest 6, highest 6. Absent, with no marks: s3." in output
    assert "to judge: 1 item in 1 script, worth 2 (1.drawing)" in output
    assert "to read: 1 item in 1 script, worth 1 (s2 2.M)" in output


def test_another_exams_answers_are_refused_and_replace_nothing():
    issue()
    grade("out", [wide(s1=RIGHT)])
    before = contents()
    other = write_rows("other.csv", [["student_id", "problem", "item", "answer"], ["s1", "1", "Re", "5"]])
    for files in ([other], ["answers.csv", other]):
        with pytest.raises(InputError, match=r"other.csv: none of its items \(1.Re\)"):
            grade("out", files)
    assert contents() == before


@pytest.mark.parametrize(
    ("named", "words"),
    [
        ("roster.csv", "roster.csv: is a file; name the folder .* first"),
        ("out/record.json", "is a file; .* such as out$"),
        ("out/keys", "no such folder; .* such as out$"),
        (".", "no record here .* such as out$"),
    ],
)
def test_a_wrong_folder_points_to_the_right_one(named, words):
    issue()
    with pytest.raises(InputError, match=words):
        grade(named)


def test_a_roster_in_the_exams_place_is_named_as_such():
    with pytest.raises(InputError, match=r"build EXAM --roster roster\.csv"):
        build("roster.csv", roster=write_exam())
