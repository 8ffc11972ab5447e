import pytest

from stepmark.classfiles import Columns, read_roster
from stepmark.errors import InputError
from stepmark.students import Student

NAMES = ["Zoë Ålvërsson", "Tamsin de la Quorra", "Minh Khôi Đặngvale", "Ferris O'Brindle, Jr."]
NAMES += ["Łucja Wrzosik-Pell"]
IDS = ["0041207", "0041315", "1041422", "0041530", "1041648"]


def people(path, **columns):
    return [(student.id, student.name) for student in read_roster(path, Columns(**columns)).students]


@pytest.mark.parametrize(
    "name",
    [
        "canvas_gradebook_export.csv",
        "moodle_participants.csv",
        "blackboard_gradecentre.xls",
        "d2l_grades_export.csv",
    ],
)
def test_each_platforms_export_gives_the_same_five_students(samples, name):
    assert people(samples / name) == list(zip(IDS, NAMES, strict=True))


def test_gradescope_staff_are_left_out_and_a_missing_id_falls_back_to_the_email(samples):
    roster = read_roster(samples / "gradescope_roster.csv")
    assert [s.id for s in roster.students] == [*IDS[:3], "fobrindle@example.edu", IDS[4]]
    assert "Odile Marrowby (Instructor)" in roster.notices[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("student_id,name\n007,Ann One\n", [("007", "Ann One")]),
        ("Class list\n\n ID ; NAME \n;\n 7 ;One, Ann\nTotal: 1;\n", [("7", "One, Ann")]),
        ("sep=|\nid|name\n7|Ann One", [("7", "Ann One")]),
        ("id\tname\r7\tAnn\xa0One\u200b\r", [("7", "Ann One")]),
        ('id,name\n="007",Ann One\nid,name\n8,Bo Two\n---,---', [("007", "Ann One"), ("8", "Bo Two")]),
        ("name,email\nAnn One,a@example.edu\n", [("a@example.edu", "Ann One")]),
        ("name\nOne, Ann\nTwo, Bo\n", [("One, Ann", "One, Ann"), ("Two, Bo", "Two, Bo")]),
        ("Ann One\nBo Two\n", [("Ann One", "Ann One"), ("Bo Two", "Bo Two")]),
        ("007\n008\n", [("007", ""), ("008", "")]),
        ("Kennung\n007\n008\n", [("007", ""), ("008", "")]),
        ("Name;Vorname;Matrikelnummer\nOne;Ann;7\n", [("7", "Ann One")]),
        ("Prénom,Nom,Numéro d’identification\nAnn,One,7\n", [("7", "Ann One")]),
        ('Student,ID,Section\n  Points Possible,,\n"One, Ann",70301,A\n', [("70301", "Ann One")]),
        ("id,name\nab,Ann One\nAB,Bo Two\n", [("ab", "Ann One"), ("AB", "Bo Two")]),
    ],
)
def test_rosters_made_by_hand_are_read(save, text, expected):
    assert people(save(text)) == expected


def test_flags_name_columns_that_are_not_recognised(save):
    path = save("Kód,Jméno,Skupina,ID\n7,Ann One,B,1\n")
    roster = read_roster(path, Columns(id="kód", name="Jméno", paper="Skupina"))
    assert (roster.students, roster.papers) == ((Student("7", "Ann One"),), {"7": "B"})


def test_a_version_column_assigns_papers(save):
    assert read_roster(save("id,Version\n1,A\n2,\n")).papers == {"1": "A"}


def test_a_misspelt_flag_gets_a_suggestion(save):
    with pytest.raises(InputError, match=r"--id-column.*did you mean Number\?"):
        people(save("Number,name\n1,A\n"), id="Numbr")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\n7,A\n8,B\n7,C\n", r"csv:4: 7 is already at .*csv:2"),
        ("id,name\n7,A\n,Bo Two\n", "csv:3: Bo Two has no id"),
        ("id,name\n1.23457E+11,A\n", "csv:2: a spreadsheet has changed this id"),
        ("foo,bar\n1,2\n", "found foo, bar.*--id-column"),
        ("id,name\n", "lists no students"),
        ("\n\n", "is empty"),
    ],
)
def test_a_bad_roster_is_refused_with_the_place(save, text, message):
    with pytest.raises(InputError, match=message):
        read_roster(save(text))


def test_sheets_with_the_same_columns_are_one_class(xlsx):
    path = xlsx(
        [["id", "name"], [41207, "A"]], [["id", "name"], [8, "B"]], [["Notes"]], formats={"A2": "0000000"}
    )
    assert people(path) == [("0041207", "A"), ("8", "B")]
    assert "[Sheet2]: left out" in read_roster(path).notices[0]
