import csv
import io

import pytest

from stepmark.classfiles import gradebook, read_roster
from stepmark.errors import InputError
from stepmark.students import Student

TOTALS = {"0041207": 17.5, "0041315": 20.000000000001, "1041422": 12.25, "1041648": 9}


def cells(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def write(to, path, **options):
    return gradebook(
        to, read_roster(path), **({"title": "Heat Midterm", "possible": 20, "totals": TOTALS} | options)
    )


def test_canvas_gets_its_own_identity_columns_back(samples):
    data, notices = write("canvas", samples / "canvas_gradebook_export.csv")
    expected = cells((samples / "canvas_gradebook_import.csv").read_bytes())
    expected[3][4] = "ME 315-01 and ME 315-L2"
    assert (cells(data), notices) == (expected, ())


def test_moodle_gets_one_row_for_each_total_and_nothing_else(samples):
    data, _ = write("moodle", samples / "moodle_participants.csv")
    assert cells(data) == [row[:3] for row in cells((samples / "moodle_grades_import.csv").read_bytes())]


def test_d2l_gets_marked_keys_and_line_ends(samples):
    data, _ = write("d2l", samples / "d2l_grades_export.csv")
    assert cells(data) == cells((samples / "d2l_grades_import.csv").read_bytes())


@pytest.mark.parametrize("column", ["heat quiz 1", "550101"])
def test_blackboard_gets_quoted_fields_under_its_numbered_column(samples, column):
    data, notices = write("blackboard", samples / "blackboard_gradecentre.xls", column=column)
    lines = data.decode("utf-8-sig").splitlines()
    assert lines[0] == '"Username","Student ID","Heat Quiz 1 [Total Pts: 20 Score] |550101"'
    assert (lines[1], lines[4], notices) == (
        '"zalversson","0041207","17.50"',
        '"lwrzosik","1041648","9.00"',
        (),
    )


def test_canvas_never_gets_a_university_number_as_its_own_id(samples):
    data, _ = write("canvas", samples / "d2l_grades_export.csv")
    assert cells(data)[2] == ["Zoë Ålvërsson", "", "0041207", "zalversson", "", "17.50"]


def test_moodle_is_keyed_by_a_column_that_everyone_has(samples):
    data, _ = write("moodle", samples / "gradescope_roster.csv")
    assert cells(data)[:2] == [["Email address", "Heat Midterm"], ["zalversson@example.edu", "17.50"]]


def test_marks_known_by_other_ids_are_matched_by_email(samples):
    students = [Student("x9", email="LWrzosik@example.edu")]
    data, notices = write(
        "d2l", samples / "d2l_grades_export.csv", totals={"x9": 7.125, "zz": 1}, students=students
    )
    assert cells(data)[1:] == [["#1041648", "#lwrzosik", "7.125", "#"]]
    assert notices[0].endswith("left out of the gradebook: zz")


@pytest.mark.parametrize(
    ("to", "name", "options", "notice"),
    [
        ("canvas", "canvas_gradebook_export.csv", {"title": "Final Grade 2"}, "Canvas ignores"),
        ("blackboard", "blackboard_gradecentre.xls", {}, "text column worth no points"),
        ("d2l", "d2l_grades_export.csv", {"column": "Heat Quiz 1", "possible": 25}, "is out of 20"),
        ("moodle", "moodle_participants.csv", {"possible": 19}, "outside 0 to 19: 0041315"),
    ],
)
def test_a_platforms_traps_get_a_notice(samples, to, name, options, notice):
    assert notice in write(to, samples / name, **options)[1][0]


@pytest.mark.parametrize(
    ("to", "name", "options", "message"),
    [
        ("blackboard", "moodle_participants.csv", {}, "matches students by Username"),
        ("blackboard", "blackboard_gradecentre.xls", {"column": "Heat Quiz"}, "did you mean Heat Quiz 1"),
        ("d2l", "d2l_grades_export.csv", {"totals": {"zz": 1}}, "none of the marked students"),
        ("d2l", "d2l_grades_export.csv", {"totals": {"0041207": 1, "zalversson": 2}}, "both match 0041207"),
    ],
)
def test_a_gradebook_that_would_not_import_rightly_is_refused(samples, to, name, options, message):
    with pytest.raises(InputError, match=message):
        write(to, samples / name, **options)


@pytest.mark.parametrize("to", ["canvas", "moodle", "blackboard", "d2l"])
def test_names_alone_are_not_enough_for_any_platform(save, to):
    with pytest.raises(InputError, match="own export of the class with --roster"):
        write(to, save("name\nAnn One\n"), totals={"Ann One": 5})
