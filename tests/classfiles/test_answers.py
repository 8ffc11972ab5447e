from datetime import date

import openpyxl
import pytest

from stepmark.classfiles import Columns, csv_bytes, read_answers, read_roster
from stepmark.errors import InputError
from stepmark.students import Student

CLASS = [Student("007", "Ann One", "aone", "aone@example.edu"), Student("s2", "Bo Two")]
LABELS = ["1.q", "1.Q", "1.T_0", "1.T_L", "1.T_L.formula", "1.T_L.formula.points", "2.h", "12.h"]
LONG = "student_id,problem,item,answer\n"


def read(*paths, students=CLASS, **options):
    return read_answers(paths, students=students, labels=LABELS, **options)


def texts(submissions):
    return {s.student.id: {label: a.text for label, a in s.answers.items()} for s in submissions.scripts}


def test_long_and_wide_forms_give_the_same_scripts(save):
    long = read(save(LONG + "s2,2,h,25\n007,1,T_L,-12.5 C\n007,1.0,t_l.FORMULA,a+b\n007,2,h,\n"))
    wide = read(save("Student ID;1.T_L [°C];1.T_L.formula;2.h\n007;-12.5 C;a+b;\ns2;;;25\n"))
    assert (
        texts(long)
        == texts(wide)
        == {"007": {"1.T_L": "-12.5 C", "1.T_L.formula": "a+b"}, "s2": {"2.h": "25"}}
    )
    assert long.notices == wide.notices == ()
    assert long.scripts[1].answers["2.h"].place.line == 2


@pytest.mark.parametrize(
    ("title", "label"),
    [
        ("1.q heat flux", "1.q"),
        ("1.Q: heat rate", "1.Q"),
        ("1. t_0. Outer face", "1.T_0"),
        ("1.T_L.formula.points (0-1)", "1.T_L.formula.points"),
        ("1.T_0_off", None),
        ("1.T_L.formul", None),
        ("2.height", None),
    ],
)
def test_a_title_is_an_item_only_if_it_starts_with_the_whole_label(save, title, label):
    result = read(save(f"id,12.h,{title}\ns2,,5\n"))
    assert texts(result) == ({"s2": {label: "5"}} if label else {})
    assert [title in notice for notice in result.notices] == ([] if label else [True])


def test_our_own_csv_reads_back_as_written(save):
    answers = {"1.q": "-12.5 degC", "1.Q": "=1+1", "1.T_0": "-3", "2.h": "'=x"}
    rows = [["s2", "Bo", "A", *label.split("."), "W", text] for label, text in answers.items()]
    result = read(
        save(csv_bytes([["student_id", "name", "paper", "problem", "item", "unit", "answer"], *rows]))
    )
    assert (texts(result), result.notices, result.scripts[0].paper) == ({"s2": answers}, (), "A")


def test_a_student_with_nothing_typed_is_absent(save):
    result = read(save(LONG + "007,1,q,\n007,2,h, \u200b\nstranger,1,q,\ns2,1,q,0\n"))
    assert (texts(result), result.notices) == ({"s2": {"1.q": "0"}}, ())


def test_unknown_students_items_and_untitled_columns_are_listed(save):
    text = "id,problem,item,answer,,\nzz,1,q,5\n,1,q,5\ns2,3,x,5,,late\n"
    notices = "\n".join(read(save(text)).notices)
    assert "zz (row 2), row 3 (no id)" in notices
    assert "on no paper: 3.x" in notices
    assert "match no item: column 6 (no title)" in notices


def test_only_different_answers_conflict_and_all_their_texts_are_kept(save):
    one = save("id,1.q,1.Q,2.h\ns2,5,,25 W\n", "one.csv")
    two = save(LONG + "s2,1,q,5.0\ns2,1,Q,6\ns2,2,h,26 W\ns2,2,h,\ns2,2,h,27 W\ns2,2,h,25 W\n", "two.csv")
    answers = read(one, two).scripts[0].answers
    assert [(a.text, a.doubt) for a in (answers["1.q"], answers["1.Q"])] == [("5", ""), ("6", "")]
    assert answers["2.h"].text == "25 W | 26 W | 27 W"
    assert "one.csv:2" in answers["2.h"].doubt
    assert "two.csv:4" in answers["2.h"].doubt


def test_the_last_submission_counts_whole_and_another_form_adds_to_it(save):
    one = save("Timestamp,id,1.q,1.Q\n2026-10-14 10:00,s2,new,\n2026-10-14 9:00,s2,old,old\n", "one.csv")
    two = save("Timestamp,id,2.h\n2026-10-13 8:00,s2,25\n", "two.csv")
    result = read(one, two)
    assert texts(result) == {"s2": {"1.q": "new", "2.h": "25"}}
    assert "one.csv:2: s2 submitted 2 times" in result.notices[0]


def test_in_the_long_form_the_last_timestamp_counts_for_each_item(save):
    rows = "s2,1,q,new,2026-10-15\ns2,1,q,old,2026-10-14\ns2,2,h,25,2026-10-14\n"
    assert texts(read(save(LONG.strip() + ",timestamp\n" + rows))) == {"s2": {"1.q": "new", "2.h": "25"}}


def test_submissions_whose_order_depends_on_day_or_month_go_to_review(save):
    result = read(save("Timestamp,id,1.q\n3/4/2026 9:00,s2,5\n4/3/2026 9:00,s2,6\n"))
    assert result.scripts[0].answers["1.q"].doubt
    assert "cannot tell which" in result.notices[0]


@pytest.mark.parametrize("name", ["google_forms_sheet.csv", "microsoft_forms.xlsx"])
def test_forms_exports_are_matched_to_the_roster(samples, save, xlsx, name):
    def labelled(text):
        return text.replace("Q1a.", "1.q").replace("Q1b.", "1.T_L")

    if name.endswith("csv"):
        path = save(labelled((samples / name).read_text("utf-8")))
    else:
        header, *rows = openpyxl.load_workbook(samples / name).active.values
        path = xlsx([[labelled(title) for title in header], *rows])
    result = read(path, students=read_roster(samples / "canvas_gradebook_export.csv").students)
    assert list(texts(result)) == ["0041207", "0041315", "1041422", "0041530", "1041648"]
    assert texts(result)["1041648"] == {"1.q": "1 250 W", "1.T_L": "9.5 °F"}
    assert result.notices[0].endswith("match no item: Q2. Convection coefficient")


def test_workbook_numbers_are_numbers_and_mangled_cells_are_doubted(xlsx):
    header = ["id", "1.q", "1.Q", "1.T_0", "1.T_L", "2.h", "12.h"]
    path = xlsx(
        [header, [7, 1.25, 0.85, date(2026, 1, 2), "#NAME?", "=1+1", "1,250"]], formats={"C2": "0.0%"}
    )
    result = read(path)
    answers = result.scripts[0].answers
    assert [(a.number, bool(a.doubt)) for a in answers.values()] == [
        (1.25, False),
        (0.85, False),
        *[(None, True)] * 3,
        (None, False),
    ]
    assert answers["1.Q"].text == "85%"
    assert "7 was taken as 007" in result.notices[0]


@pytest.mark.parametrize(
    ("text", "doubted"),
    [
        ("02-Jan", True),
        ("Mar-14", True),
        ("1/2/2026", True),
        ("01.02.2026", True),
        ("1/2", False),
        ("1.250.000", False),
    ],
)
def test_a_date_in_a_text_file_is_doubted(save, text, doubted):
    assert bool(read(save(f"id,1.q\ns2,{text}\n")).scripts[0].answers["1.q"].doubt) == doubted


def test_without_a_roster_whoever_names_a_paper_is_a_student(save):
    path = save("id,name,email,paper,1.q\nx1,Cy,ta@example.edu,B,5\nx2,Di,ta@example.edu,A,6\nx3,Ed,,A,\n")
    scripts = read(path, students=[]).scripts
    assert [(s.student.id, s.student.name, s.paper) for s in scripts] == [
        ("x1", "Cy", "B"),
        ("x2", "Di", "A"),
    ]
    assert read(path).scripts == ()
    assert len(read(path, open_class=True).scripts) == 2


@pytest.mark.parametrize("students", [CLASS, []])
def test_a_paper_named_only_on_a_blank_row_still_counts(save, students):
    path = save("id,paper,problem,item,answer\ns2,B,1,q,\ns2,,2,h,5\n")
    assert read(path, students=students).scripts[0].paper == "B"


def test_a_flag_need_only_fit_one_of_the_files(save):
    paths = save("Who,1.q\naone,5\n", "one.csv"), save("id,1.q\ns2,6\n", "two.csv")
    assert texts(read(*paths, columns=Columns(id="Who"))) == {"007": {"1.q": "5"}, "s2": {"1.q": "6"}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,paper,1.q\ns2,A,\ns2,B,\ns2,,5\n", "csv:3: s2 has paper B here and paper A"),
        (LONG + "s2,1,q,12,5\n", "csv:2: this row has 5 cells"),
        (LONG + "s2,1,q," + "9" * 10_001, "csv:2: an answer is longer"),
        ("id,Q1\ns2,5\n", "no column holds answers"),
        ("who,1.q\nnobody,5\n", "--id-column"),
    ],
    ids=range(5),
)
def test_a_bad_answer_file_is_refused_with_the_place(save, text, message):
    with pytest.raises(InputError, match=message):
        read(save(text))


@pytest.mark.parametrize(
    "text", ["id,1.Q max,1.Q in watts\ns2,9,5\n", "id,problem,item,answer\ns2,1,Q max,9\ns2,1,Q,5\n"]
)
def test_a_space_may_stand_for_an_underscore(save, text):
    result = read_answers([save(text)], students=[Student("s2")], labels=["1.Q", "1.Q_max"])
    assert texts(result) == {"s2": {"1.Q_max": "9", "1.Q": "5"}}


def test_a_row_with_no_problem_number_is_pointed_out(save):
    (notice,) = read(save(LONG + "s2,1,q,5\ns2,,h,6\n")).notices
    assert "h (row 3, no problem number)" in notice
