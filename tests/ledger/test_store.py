"""marks.sqlite: its format, and what happens when it is not as it should be."""

import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest

import command_line
from classroom import CLASS, RIGHT, contents, issue, rows, totals, wide, write_exam
from entered import opened_ledger, stored
from stepmark.commands.adjust import adjust
from stepmark.commands.grade import grade
from stepmark.commands.gradebook import gradebook
from stepmark.errors import InputError, Place
from stepmark.ledger import Filed, Kind, NewEntry, Slot
from stepmark.ledger.entries import Reason
from stepmark.ledger.store import sqlite_address
from stepmark.markpage import OpenFolder
from stepmark.students import Answer, EmptyRow, Script, Student

pytestmark = pytest.mark.usefixtures("put")
OUT, FILE = Path("out"), Path("out/marks.sqlite")
GIFT = [NewEntry(Slot(Kind.GIVE, task="heater", item="I"), Reason(""))]

# Released files look like this. It must be read as it is by every later version.
FORMAT_1 = """
PRAGMA application_id = 1937010027; PRAGMA user_version = 1;
CREATE TABLE entries (id INTEGER PRIMARY KEY, at, via, kind, student, task, item, value);
CREATE TABLE scripts (
  position INTEGER PRIMARY KEY, student, name, username, email, paper, file, line, answers);
CREATE TABLE graded (student PRIMARY KEY, name, paper, marks);
CREATE TABLE state (name PRIMARY KEY, value);
INSERT INTO scripts VALUES (1, 's1', 'Sample 1', '', '', '', 'a.csv', 2,
  '{"1.I": ["5", null, "", "a.csv", 2], "1.P": ["100", 100.0, "", "a.csv", 2]}');
INSERT INTO entries (at, via, kind, student, task, item, value) VALUES
  ('2026-01-01T00:00:00Z', 'mark', 'student', 's1', '', '',
    '{"name":"","username":"","email":"","paper":"s1"}'),
  ('2026-01-01T00:00:00Z', 'mark', 'paper', 's1', '', '', '{"paper":"s1"}'),
  ('2026-01-01T00:00:00Z', 'mark', 'answer', 's1', 'heater', 'E', '{"text":"1000","seen":""}'),
  ('2026-01-01T00:00:00Z', 'mark', 'award', 's1', 'heater', 'drawing',
    '{"points":1.5,"of":2,"criteria":[["A closed loop.",true],["A labelled source.",false]],"seen":""}'),
  ('2026-01-01T00:00:00Z', 'mark', 'comment', 's1', 'heater', 'drawing', '{"text":"Neat."}'),
  ('2026-01-01T00:00:00Z', 'adjust', 'override', 's1', 'heater', 'I', '{"points":0.25,"of":1,"reason":"x"}'),
  ('2026-01-01T00:00:00Z', 'adjust', 'drop', '', 'heater', 'P', '{"reason":""}'),
  ('2026-01-01T00:00:00Z', 'adjust', 'drop', '', 'heater', 'P', NULL),
  ('2026-01-01T00:00:00Z', 'adjust', 'give', '', 'lever', 'M', '{"reason":""}');
INSERT INTO graded VALUES ('s1', 'Sample 1', 's1',
  '{"lever": {"M": ["2.M", "", "20 N m", "blank", 0, 1, ""]}}');
INSERT INTO state VALUES ('files', '["a.csv"]'), ('digests', '{"a.csv": "0"}'), ('notices', '[]'),
  ('reading', '2'), ('graded', '{"revision": 1, "pending_zero": false}'),
  ('roster', '{"file": "r.csv", "path": "r.csv", "built": "", "titles": ["id"], "papers": {},
    "numbers": ["s4"], "canvas": {},
    "students": [{"id": "s4", "name": "Sample 4", "username": "", "email": ""}]}');
"""


def run(sql):
    with closing(sqlite3.connect(FILE)) as connection:
        connection.executescript(sql)


def add_row(kind, value, source):
    made = "9, 'x', '', '', '', ''"
    run(f"INSERT INTO entries VALUES ({made}, '{kind}', 's1', 's1', 'heater', 'I', '{value}', {source}, '')")


@pytest.fixture
def graded():
    issue()
    grade(OUT, [wide(s1=RIGHT)])


def test_format_1_is_read():
    issue()
    run(FORMAT_1)
    grade(OUT)
    assert totals() == {"s1": "6.75", "s2": "", "s3": "", "s4": ""}  # 0.25 + 2 + 2 + 1.5 + 1
    assert (rows("out/changes.csv")[-1]["item"], rows("out/changes.csv")[0]["student_id"]) == ("M", "s1")


def test_what_was_read_from_files_comes_back_whole():
    issue()
    place = Place("réponses.csv", 3)
    script = Script(
        Student("é", "王", "u", "e@example.edu"), {"1.I": Answer("3\0'", 3.0, "why", place)}, "A", place
    )
    filed = Filed(
        ("réponses.csv",),
        (script,),
        {"réponses.csv": "00"},
        ("a notice",),
        (EmptyRow(Student("s2"), "B", True, place),),
    )
    with opened_ledger() as ledger:
        ledger.keep_filed(filed)
    assert stored().filed == filed


def test_a_file_name_that_is_not_unicode_is_kept():
    issue()
    with opened_ledger() as ledger:
        ledger.keep_filed(Filed(("r\udce9.csv",), (Script(Student("s1"), {}, "", Place("r\udce9.csv", 2)),)))
    assert stored().filed.scripts[0].place == Place("r?.csv", 2)


@pytest.mark.parametrize(
    "damage",
    [
        lambda: FILE.write_bytes(b""),
        lambda: FILE.write_bytes(b"student_id,total\n" * 50),
        lambda: FILE.write_bytes(FILE.read_bytes()[:9000]),
        lambda: run("PRAGMA application_id = 7"),
        lambda: run("UPDATE scripts SET answers = '[1'"),
        lambda: run("UPDATE graded SET marks = '{\"heater\": 1}'"),
        lambda: add_row("give", "{}", "NULL"),
        lambda: add_row(
            "award", '{"points": 1, "of": 2, "criteria": [1], "seen": ""}', """'{"type": "hand"}'"""
        ),
        lambda: add_row("answer", '{"text": "3"}', "NULL"),
        lambda: run("DELETE FROM state WHERE name = 'build'"),
    ],
)
def test_a_damaged_file_is_refused_and_left_as_it_is(graded, damage):
    damage()
    before = contents()
    with pytest.raises(InputError, match=r"marks\.sqlite: is damaged"):
        grade(OUT, ["answers.csv"])
    assert contents() == before


@pytest.mark.parametrize(
    ("sql", "said"),
    [
        ("DROP TABLE scripts", "no such table: scripts"),
        ("ALTER TABLE graded RENAME COLUMN marks TO points", "no such column: marks"),
        ("CREATE TRIGGER t BEFORE INSERT ON graded BEGIN SELECT RAISE(ABORT, 'not today'); END", "not today"),
    ],
)
def test_an_sql_error_in_a_sound_file_is_told_as_it_is_and_nobody_is_sent_to_move_the_file(graded, sql, said):
    run(sql)
    before = contents()
    with pytest.raises(InputError, match=said) as refusal:
        grade(OUT, ["answers.csv"])
    assert not any(words in str(refusal.value) for words in ("damaged", "move it away"))
    assert contents() == before


@pytest.mark.parametrize(
    ("other", "why"),
    [
        ({"seed": "2"}, "another seed"),
        ({"students": [*CLASS[:2], Student("s9")]}, "a paper for s3, which this folder lacks"),
        ({"example": False}, "another seed or other problems"),
    ],
)
def test_the_ledger_of_another_build_is_refused_and_left_as_it_is(graded, other, why):
    issue(**other)
    before = contents()
    for command in (grade, adjust, OpenFolder, lambda out: gradebook(out, "moodle", "up.csv")):
        with pytest.raises(InputError, match=f"marks of another build: it has {why}"):
            command(OUT)
    assert contents() == before


def test_the_ledger_stays_with_its_build_through_a_late_addition_and_an_amended_key(graded):
    issue(write_exam(settings="marking: {tolerance: 5%}"), students=(*CLASS, Student("s4")), spares=1)
    grade(OUT, [wide(s1=RIGHT, s4=RIGHT)])
    assert totals() == {"s1": "8", "s2": "", "s3": "", "s4": "8"}


def test_an_entry_has_an_id_an_author_a_sitting_a_source_and_what_it_replaces(graded, monkeypatch):
    monkeypatch.setenv("LOGNAME", "lecturer")
    adjust(OUT, override=("s1", "1.I", 0.5), reason="On appeal")
    assert (
        command_line.run(
            "adjust", "out", "--override", "s1", "1.I", "0", "--reason", "x", "--as", "TA 2"
        ).code
        == 0
    )
    first, second = stored().entries
    assert (first.author, second.author, second.via) == ("lecturer", "TA 2", "adjust")
    assert (first.replaces, second.replaces, first.id != second.id) == ((), (first.id,), True)
    assert (second.slot[1:3], second.source.file) == (("s1", "s1"), "answers.csv")


def test_a_later_format_asks_for_an_upgrade(graded):
    run("PRAGMA user_version = 4")
    with pytest.raises(InputError, match="has format 4, from a later stepmark"):
        grade(OUT)


@pytest.mark.parametrize("sql", ["DELETE FROM entries", "UPDATE entries SET value = NULL"])
def test_history_cannot_be_rewritten(graded, sql):
    with opened_ledger() as ledger:
        ledger.add(GIFT, author="", via="adjust")
    with pytest.raises(sqlite3.IntegrityError):
        run(sql)


@pytest.mark.parametrize("exists", [False, True])
def test_a_change_that_fails_leaves_no_trace(exists):
    issue()
    if exists:
        grade(OUT, [wide(s1=RIGHT)])
    before = contents()
    with pytest.raises(KeyboardInterrupt), opened_ledger() as ledger:
        ledger.add(GIFT, author="", via="adjust")
        raise KeyboardInterrupt
    assert contents() == before


def test_of_two_runs_at_once_the_second_is_refused(graded, monkeypatch):
    monkeypatch.setattr("stepmark.folder.exam_folder.WAIT_SECONDS", 0.1)

    def meanwhile(*_):
        with pytest.raises(InputError, match="another stepmark command is writing"):
            grade(OUT, ["answers.csv"])

    grade(OUT, [wide("other.csv", s2=RIGHT)], progress=meanwhile)
    assert totals() == {"s1": "", "s2": "8", "s3": ""}


def test_a_windows_share_is_opened_by_an_address_with_no_host():
    assert (
        sqlite_address(PureWindowsPath(r"\\server\share\marks.sqlite"), "rw")
        == "file:////server/share/marks.sqlite?mode=rw"
    )
    assert (
        sqlite_address(PureWindowsPath(r"C:\a b\marks.sqlite"), "rw")
        == "file:///C:/a%20b/marks.sqlite?mode=rw"
    )


def test_sqlite_is_given_only_the_database_by_position(graded, monkeypatch):
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda database, /, **options: connect(database, **options))
    assert grade(OUT).scripts
