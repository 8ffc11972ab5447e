"""A folder that version 0.1.0 built, marked and adjusted goes on under today's code and today's bank."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from classroom import rows
from command_line import run
from stepmark.markpage import OpenFolder, make_app

SAMPLE = Path(__file__).parent / "1-sat"


@pytest.fixture(autouse=True)
def sample(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLE, tmp_path / "sample"))


def test_a_regrade_says_that_the_rules_changed_and_corrects_only_the_listed_marks():
    ran = run("grade", "out")
    assert "the marking rules have changed" in ran.out + ran.err
    columns = ("student_id", "problem", "item", "before", "after")
    changes = rows("out/changes.csv")
    assert [[row[key] for key in columns] for row in changes] == [
        [row[key] for key in columns] for row in rows("corrected.csv")
    ]
    assert {row["why"] for row in changes} == {"the marking rules have changed"}
    again = run("grade", "out")
    assert "rules" not in again.out + again.err
    assert (rows("out/changes.csv"), rows("out/changes/run-1.csv")) == ([], changes)


def test_the_ledger_is_raised_to_format_3_with_every_entry_and_the_old_file_is_kept():
    def stored(number):
        with closing(sqlite3.connect("out/marks.sqlite")) as ledger:
            queries = (
                "PRAGMA user_version",
                f"SELECT {number}, at, via, kind, student, task, item FROM entries",
            )
            return [ledger.execute(sql).fetchall() for sql in queries]

    old, (version, entries) = Path("out/marks.sqlite").read_bytes(), stored("id")
    run("grade", "out")
    assert (version, len(entries) > 1, stored("number")) == ([(1,)], True, [[(3,)], entries])
    assert Path("out/marks.sqlite.format-1").read_bytes() == old


def test_amend_keeps_the_recorded_bank_unless_asked():
    assert "Nothing to amend" in run("amend", "out").out
    recorded = Path("out/record.json").read_bytes()
    # Today's plasma_particle draws other numbers, so its key cannot serve the papers that were sat.
    refused = run("amend", "out", "--bank")
    assert "the given k would differ from the one on the papers" in refused.err
    assert (refused.code != 0, Path("out/record.json").read_bytes()) == (True, recorded)
    for key, source in json.loads(recorded)["sources"].items():
        if "plasma_particle" in key:
            Path(key).parent.mkdir(parents=True, exist_ok=True)
            Path(key).write_text(source["text"], "utf-8")
    assert "rubrics/double_pipe_resistance.yaml" in run("amend", "out", "--bank").out


def test_it_is_graded_given_a_spare_amended_and_opened_on_the_marking_page():
    issued = {path: path.read_bytes() for path in Path("out/exams").iterdir()}
    assert run("grade", "out").code == 0
    assert (
        "Added 1 paper"
        in run("build", "exam.yaml", "--example", "--roster", "roster.csv", "--spares", 1, "-o", "out").out
    )
    Path("exam.yaml").write_text(Path("exam.yaml").read_text() + "marking: {follow_through: 0.5}\n")
    assert "revision 2, for changes in exam.yaml." in run("amend", "out").out
    assert run("grade", "out").code == 0
    assert {path: path.read_bytes() for path in issued} == issued
    assert json.loads(Path("out/record.json").read_text("utf-8"))["format"] == 3
    marks = {(row["student_id"], row["item"]): row for row in rows("out/marks.csv")}
    # The recorded rubric gives U_i 3 points, where today's gives it 1.
    assert (marks["s1", "U_i"]["points"], marks["s1", "U_i"]["possible"]) == ("1.5", "3")
    assert "Upheld on appeal" in marks["s2", "A_i"]["note"]
    page = make_app(OpenFolder(Path("out")), "token").test_client()
    state = page.post("/token/api/state", json={"student": "s1", "entry": 0}).json
    assert (state["rows"]["U_i"]["verdict"], state["points"]) == ("follow_through", 5)
