"""Class lists in the shapes that registrars' systems give them. The people in them are made up."""

import pytest

from stepmark.classfiles import Directory, read_answers, read_roster
from stepmark.classfiles.arrangements import arrangements, order_columns
from stepmark.classfiles.linking import check_ids, link
from stepmark.errors import InputError
from stepmark.students import Student

TWO = [("41207", "Zoe Alder"), ("41315", "Tam Birch")]
PLAIN = "id,name,email\n41207,Zoe Alder,za@example.edu\n41315,Tam Birch,tb@example.edu\n"
WORKSHEET = (
    "Identifier,Full name,Email address,Status,Grade,Maximum Grade\n"
    "Participant 88101,Zoe Alder,za@example.edu,No submission,,20.00\n"
)
HTML = """<!DOCTYPE html><html><head><style>td {color: red}</style></head><body><table><tr><td>
<table><tr><th colspan=3>Class list</th><tr><th>Section<th>Campus ID<th>Name
<tr><td rowspan=2>L1</td><td>41207</td><td><b>Zoe</b>&nbsp;Alder</td></tr>
<tr><td>41315</td><td>Tam<br>Birch</td></tr></table></td></tr></table></body></html>"""
XML = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="List"><Table>
<Row><Cell ss:MergeAcross="1"><Data ss:Type="String">id</Data></Cell>
<Cell><Data ss:Type="String">name</Data></Cell></Row>
<Row><Cell><Data ss:Type="Number">41207</Data><Comment><Data>late</Data></Comment></Cell>
<Cell ss:Index="3"><Data ss:Type="String">Zoe Alder</Data></Cell></Row>
<Row ss:Index="5"><Cell><Data ss:Type="Number">41315.0</Data></Cell><Cell/>
<Cell><Data ss:Type="String">Tam Birch</Data></Cell></Row></Table></Worksheet></Workbook>"""


def people(roster):
    return [(student.id, student.name) for student in roster.students]


@pytest.mark.parametrize(
    "text",
    [
        '"N° Etudiant","Name","Surname","Note"\n41207,Zoe,Alder,\n41315,Tam,Birch,\n',
        "Wärme;;\nstartHISsheet;;endHISsheet\nmtknr;nachname;vorname\n41207;Alder;Zoe\n41315;Birch;Tam\n"
        "endHISsheet;;",
        "# Field order: student_id,last_name,first_name,user_id\n41207,Alder,Zoe,za\n41315,Birch,Tam,tb\n",
        "REGISTRATION_NUMBER;FAMILY_NAME_OF_STUDENT;FIRST_NAME_OF_STUDENT\n41207;Alder;Zoe\n41315;Birch;Tam",
        "No,Name,Phone,Born,PIDM\n1,Zoe Alder,5550101,2004-01-02,41207\n2,Tam Birch,5550102,2004-03-04,41315",
        "Seznam\t\nUČO\tJméno\n41207\tZoe Alder\n41315\tTam Birch\n",
        "41207,Zoe Alder,za@example.edu\n41315,Tam Birch,tb@example.edu\n",
        "name,id,sis_id,section_id,submitted,attempt\nZoe Alder,70301,41207,9,,1\nTam Birch,70302,41315,9,,1",
        "id,Name,Surname\n41207,Zoe Alder,Alder\n41315,Tam,Birch\n",
        HTML,
        XML,
        "ID,Name,Kód\n1,Zoe Alder,41207\n2,Tam Birch,41315\n",
        "ID,Number\nZoe Alder,41207\nTam Birch,41315\n",
        "Student,Surname,Forename\n41207,Alder,Zoe\n41315,Birch,Tam\n",
        "Name,College ID\nZoe Alder,41207\nTam Birch,41315\n",
        "PID,LName,FName,MI\n41207,Alder,Zoe,M\n41315,Birch,Tam,\n",
        "STU_ID,STU_LAST_NM,STU_FIRST_NM,ADVISOR_NAME\n41207,Alder,Zoe,Dr Doe\n41315,Birch,Tam,Dr Roe\n",
        "序号,学号,姓名\n1,41207,Zoe Alder\n2,41315,Tam Birch\n合计,2,\n",
        "Nom;Prénom;Code\nAlder;Zoe;41207\nBirch;Tam;41315\nEffectif;2;\n",
        "XX-TITRES-XX\nannee\t2026\na01_code\ta02_nom\ta03_prenom\ta04_naissance\n"
        "41207\tAlder\tZoe\t02/03/2004\n41315\tBirch\tTam\t05/06/2004\n",
        "41207,Zoe,Alder,C,,1,,za@example.edu\n41315,Tam,Birch,C,,1,,tb@example.edu\n",
        "Class list<br><table><tr><td>ID<td>Name<tr><td>41207<td>Zoe Alder<tr><td>41315<td>Tam Birch</html>",
        "<table><tr><th>ID<th>Name</table>"
        "<table><tr><td>41207<td>Zoe Alder<tr><td>41315<td>Tam Birch</table>",
        'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="B"\n\n--B\nContent-Type: text/html\n'
        "Content-Transfer-Encoding: quoted-printable\n\n<table border=3D1><tr><td>ID<td>Name<tr><td>41=\n"
        "207<td>Zoe Alder<tr><td>41315<td>Tam Birch</table>\n--B--\n",
        "id,name,remark\n41207,Zoe Alder,<table><tr><td>x</table>\n41315,Tam Birch,\n",
        "```csv\nKód,Osoba\n\uff14\uff11207,Zoe Alder\n41315,Tam Birch\n```\n",
    ],
    ids=range(26),
)
def test_the_number_and_the_name_are_found_whatever_their_titles(save, text):
    assert people(read_roster(save(text, "list.xls"))) == TWO


def test_what_was_inferred_or_not_found_is_said(save):
    roster = read_roster(save("Kód,Name\n41207,Zoe Alder\n"))
    assert roster.taken == 'ids from "Kód", names from "Name"'
    assert '"Kód" was taken as the id' in roster.notices[0]
    assert "names serve as ids; if one of Nr" in read_roster(save("Nr,Name\n1,Zoe Alder\n")).notices[0]
    assert "found no names" in read_roster(save("id,Q\n41207,7\n")).notices[0]


def test_moodles_participant_number_is_not_the_id(save):
    french = "Identifiant,Nom complet,Adresse de courriel\nParticipant88101,Zoe Alder,za@example.edu\n"
    for text in (WORKSHEET, french):
        assert people(read_roster(save(text))) == [("za@example.edu", "Zoe Alder")]


@pytest.mark.parametrize(
    "footer",
    [
        "endHISsheet,,",
        "*** END OF REPORT ***,,",
        "Total,2,",
        "2,,",
        ",2 students listed,",
        "Page 1 of 1,,",
        "14/10/2026,,",
        "Prüfer:,Sample Examiner,",
        "Sidste side,,",
        ",This list holds protected data,",
        ",Počet studentů 2,",
        "Instructor,Sample Examiner,",
        "Mean,71,",
    ],
)
def test_a_footer_is_left_out_with_a_notice(save, footer):
    roster = read_roster(save(PLAIN + footer))
    assert people(roster) == TWO
    assert "left out" in roster.notices[0]


@pytest.mark.parametrize("row", ["41422,,", "fin,Fin Count,", "guest1,Ende Page,", "X41422,,"])
def test_an_unusual_student_is_no_footer(save, row):
    assert read_roster(save(PLAIN + row)).students[2].id == row.partition(",")[0]


def test_a_student_in_two_sections_is_one_student(save, xlsx):
    rows = [["id", "name", "section"], [41207, "Zoe Alder", "Lecture"], [41315, "Tam Birch", "Lecture"]]
    again = [41207, "ALDER, Zoe", "Lab"]
    for path in (xlsx([*rows, again]), xlsx(rows, [["id", "name", "status"], again])):
        roster = read_roster(path)
        assert people(roster) == TWO
        assert "merged into one student: 41207" in roster.notices[0]
    with pytest.raises(InputError, match="already at"):
        read_roster(save("name\nZoe Alder\nZoe Alder\n"))


@pytest.mark.parametrize(
    "again", ['41207,"Alder, Zoe M.",', "0041207,Zoe Alder,za@example.edu", ",Zoe Alder,ZA@example.edu"]
)
def test_a_second_row_may_spell_the_student_otherwise(save, again):
    assert people(read_roster(save(PLAIN + again))) == TWO


def test_namesakes_are_two_students_and_one_id_cannot_be_two_peoples(save):
    assert len(read_roster(save(PLAIN + "41500,Zoe Alder,\n41501,Tam Birch,tb@example.edu")).students) == 4
    with pytest.raises(InputError, match="already at"):
        read_roster(save('id,name\n41207,"Alder, Z."\n41207,"Alder, A."\n'))


@pytest.mark.parametrize(
    ("title", "stays", "goes"),
    [
        ("Grade", "B", "W"),
        ("Drop Date", "", "2026-09-14"),
        ("Active", "Y", "N"),
        ("Note", "", "Dropped 9/14"),
    ],
)
def test_other_columns_may_say_that_a_student_has_left(save, title, stays, goes):
    (notice,) = read_roster(
        save(f"id,name,{title}\n41207,Zoe Alder,{stays}\n41315,Tam Birch,{goes}\n")
    ).notices
    assert ("41207" in notice, "may have left: 41315" in notice) == (False, True)


@pytest.mark.parametrize("status", ["Withdrawn", "W", "**Drop/Delete**", "abgemeldet"])
def test_a_student_who_has_left_is_named_unless_another_section_has_them(save, status):
    text = f"id,name,Registration Status\n41207,Zoe Alder,{status}\n41315,Tam Birch,{status}\n"
    notices = read_roster(save(text + "41207,Zoe Alder,Registered\n")).notices
    assert "may have left: 41315" in notices[-1]
    assert "41207" not in notices[-1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HTML[:-60], "ends in the middle"),
        ("<table><tr><td colspan=999999999>x</table>", "more than the limit"),
        ("<table>" * 60, "nests tables"),
        (XML[:-40], "damaged XML"),
        (XML.replace("<Workbook", "<!DOCTYPE a [<!ENTITY b 'c'>]><Workbook"), "damaged XML"),
        ("<html><p>Please sign in</p></html>", "is not a table"),
    ],
    ids=range(6),
)
def test_broken_markup_is_refused(save, text, message):
    with pytest.raises(InputError, match=message):
        read_roster(save(text))


@pytest.mark.parametrize(
    ("key", "notice"),
    [
        *((key, "") for key in ("900001", "zald", "412", "ab12cd")),
        *(("004120700", "dashes"), ("4120700", "dashes"), ("za", "domain")),
    ],
)
def test_any_column_that_is_a_students_own_finds_them(save, key, notice):
    text = (
        "UID,Name,E-mail,Card,Konto,Exam No,Kód,Seat\n"
        "004-120-700,Zoe Alder,za@example.edu,900001,zald,412,AB12CD,1001\n"
        "004-131-500,Tam Birch,tb@example.edu,900002,tbir,977,XY9ZQW,1002\n"
    )
    directory = Directory(read_roster(save(text)).students)
    match = directory.match(key)
    assert (match.student.id, bool(match.notice)) == ("004-120-700", bool(notice))
    assert notice in match.notice
    assert directory.match("1001").student is directory.match("za@example.org").student is None


@pytest.mark.parametrize("title", ["5501: 1.q Find it", "1.q Find it"])
def test_canvass_student_analysis_is_keyed_by_the_sis_id(save, title):
    head = f"name,id,sis_id,section,section_id,submitted,attempt,{title},1.0,n correct,n incorrect,score\n"
    # Canvas's own number for each is, by chance, the other's student number.
    rows = "Zoe Alder,41315,41207,L1,9,2026-10-14 09:30:07 UTC,1,636,1.0,1,0,1.0\n"
    rows += "Tam Birch,41207,,L1,9,2026-10-14 09:31:07 UTC,1,700,1.0,1,0,1.0\n"
    read = read_answers(
        [save(head + rows, "a.csv")], students=read_roster(save(PLAIN)).students, labels=["1.q"]
    )
    assert {s.student.id: s.answers["1.q"].text for s in read.scripts} == {"41207": "636", "41315": "700"}
    assert [notice.split(": ")[-1] for notice in read.notices] == [
        "Tam Birch was taken as 41315, by name alone"
    ]


@pytest.mark.parametrize("head", ["Sitz,Kód", "ID,Kód", "Sitz,Student"])
def test_an_answer_files_key_is_found_by_what_it_holds(save, head):
    path = save(f"{head},1.q\n1,041315,636\n", "a.csv")
    read = read_answers([path], students=read_roster(save(PLAIN)).students, labels=["1.q"])
    assert [script.student.id for script in read.scripts] == ["41315"]


def test_a_newcomer_never_takes_the_place_of_one_who_left():
    known = [Student("41207", "Zoe Alder", aliases=("3", "physics")), Student("3", "Tam Birch")]
    assert link([Student("41500", "New Dale", aliases=("3", "physics"))], known) == {}


def test_a_roster_whose_rows_were_numbered_afresh_is_refused():
    known = [Student("1", "Zoe Alder"), Student("2", "Tam Birch", email="tb@example.edu")]
    with pytest.raises(InputError, match="1 is Tam Birch here, but the papers have Zoe Alder as 1"):
        check_ids([Student("1", "Tam Birch")], known, None)
    check_ids([Student("1", "Zoe Hazel"), Student("2", "Zoe Alder", email="tb@example.edu")], known, None)


def test_those_known_by_part_of_their_name_are_told_apart():
    known = [Student(name, name) for name in ("Tam", "Lee")]
    links = link([Student("1", "Tam Lee"), Student("2", "Lee Kim")], known)
    assert {id_: student.id for id_, student in links.items()} == {"1": "Tam", "2": "Lee"}
    assert link([Student("41207", "Zoe Alder")], [Student("Zoe Alder")])["41207"].id == "Zoe Alder"


@pytest.mark.parametrize(
    ("title", "cell", "expected"),
    [
        ("extra_time", "25 %", "25%"),
        ("Extra time", "1.5x", "50%"),
        ("extra_time", "30 Minutes", "30 min"),
        ("extra_time", "1 h", "60 min"),
        ("Extra time (min)", "20", "20 min"),
        ("Extra time %", "20", "20%"),
        ("extra_time", "no", ""),
        ("extra_time", "25", None),
        ("extra_time", "150%", None),
        ("extra_time", "yes", None),
    ],
)
def test_extra_time_is_read_or_refused_but_never_guessed(save, title, cell, expected):
    roster = read_roster(save(f"id,{title},large_print\n7,{cell},Yes\n"))
    if expected is None:
        with pytest.raises(InputError, match="as in 25% or 30 min"):
            arrangements(roster, (), ())
    else:
        found = arrangements(roster, (), ())["7"]
        assert (found.extra_time, found.large_print) == (expected, True)


def test_a_workbook_may_hold_extra_time_as_a_percentage(xlsx):
    roster = read_roster(xlsx([["id", "extra_time", "large_print"], [7, 0.25, True]], formats={"B2": "0%"}))
    found = arrangements(roster, (), ())["7"]
    assert (found.extra_time, found.large_print) == ("25%", True)


def test_a_misspelt_order_gets_a_suggestion(save):
    roster = read_roster(save("id,Room,Seat\n7,A,1\n"))
    assert order_columns(roster, ["room, seat"]) == ("Room", "Seat")
    with pytest.raises(InputError, match="did you mean Room"):
        order_columns(roster, ["Rooom"])
