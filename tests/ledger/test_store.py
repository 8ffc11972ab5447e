"""marks.sqlite: its format, and what happens when it is not as it should be."""

import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest

from classroom import RIGHT, contents, issue, rows, totals, wide
from stepmark.commands.grade import grade
from stepmark.errors import InputError, Place
from stepmark.ledger import Filed, Kind, Slot, changing, read_ledger
from stepmark.ledger.store import sqlite_address
from stepmark.students import Answer, Script, Student

pytestmark = pytest.mark.usefixtures("put")
OUT, FILE = Path("out"), Path("out/marks.sqlite")
GIFT = {Slot(Kind.GIVE, "", "heater", "I"): {"reason": ""}}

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
    OUT.mkdir()
    place = Place("réponses.csv", 3)
    script = Script(
        Student("é", "王", "u", "e@example.edu"), {"1.I": Answer("3\0'", 3.0, "why", place)}, "A", place
    )
    filed = Filed(("réponses.csv",), (script,), {"réponses.csv": "00"}, ("a notice",))
    with changing(OUT) as ledger:
        ledger.keep_filed(filed)
    assert read_ledger(OUT).filed == filed


def test_a_file_name_that_is_not_unicode_is_kept():
    OUT.mkdir()
    with changing(OUT) as ledger:
        ledger.keep_filed(Filed(("r\udce9.csv",), (Script(Student("s1"), {}, "", Place("r\udce9.csv", 2)),)))
    assert read_ledger(OUT).filed.scripts[0].place == Place("r?.csv", 2)


@pytest.mark.parametrize(
    "damage",
    [
        lambda: FILE.write_bytes(b""),
        lambda: FILE.write_bytes(b"student_id,total\n" * 50),
        lambda: FILE.write_bytes(FILE.read_bytes()[:9000]),
        lambda: run("PRAGMA application_id = 7"),
        lambda: run("DROP TABLE scripts"),
        lambda: run("UPDATE scripts SET answers = '[1'"),
        lambda: run("UPDATE graded SET marks = '{\"heater\": 1}'"),
        lambda: run("INSERT INTO entries VALUES (9, '', '', 'give', '', 'heater', 'I', '{}')"),
        lambda: run(
            "INSERT INTO entries VALUES (9, '', '', 'award', 's1', 'heater', 'drawing', "
            """'{"points": 1, "of": 2, "criteria": [1], "seen": ""}')"""
        ),
    ],
)
def test_a_damaged_file_is_refused_and_left_as_it_is(graded, damage):
    damage()
    before = contents()
    with pytest.raises(InputError, match=r"marks\.sqlite: is damaged"):
        grade(OUT, ["answers.csv"])
    assert contents() == before


def test_a_later_format_asks_for_an_upgrade(graded):
    run("PRAGMA user_version = 3")
    with pytest.raises(InputError, match="has format 3, from a later stepmark"):
        grade(OUT)


@pytest.mark.parametrize("sql", ["DELETE FROM entries", "UPDATE entries SET value = NULL"])
def test_history_cannot_be_rewritten(graded, sql):
    with changing(OUT) as ledger:
        ledger.add("adjust", GIFT)
    with pytest.raises(sqlite3.IntegrityError):
        run(sql)


@pytest.mark.parametrize("exists", [False, True])
def test_a_change_that_fails_leaves_no_trace(exists):
    issue()
    if exists:
        grade(OUT, [wide(s1=RIGHT)])
    before = contents()
    with pytest.raises(KeyboardInterrupt), changing(OUT) as ledger:
        ledger.add("adjust", GIFT)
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
