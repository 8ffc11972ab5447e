"""One exam in records of format 2 and 3. Its key is 287.5, 212.5, 337.5 and 262.5 °C.

In format 2, T_1 is measured from the face at 300 °C, and is right within 2 % of 12.5 K. In format 3, all four
are right within 2 % of their spread of 125 K. The student wrote 288, 213, 338 and 263.
"""

import json
import shutil
from pathlib import Path

import pytest

import stepmark
from classroom import rows
from command_line import run
from quiz_readers import read_moodle
from stepmark.exam.record import read_record, record_bytes

HERE = Path(__file__).parent
AS_ISSUED = [("2-system", "wrong", 0.25), ("3-system", "correct", 2.5)]
COMMANDS = {
    "grade": ("grade", "out"),
    "amend": ("amend", "out"),
    "amend with the bank": ("amend", "out", "--bank"),
    "add by folder": ("build", "out", "--spares", 1),
    "add by file": ("build", "exam.yaml", "--example", "--roster", "roster.csv", "--spares", 1, "-o", "out"),
}


@pytest.fixture
def sample(tmp_path, monkeypatch):
    return lambda name: monkeypatch.chdir(shutil.copytree(HERE / name, tmp_path / "sample"))


def first_node():
    """The student's verdict on T_1, and the width that a quiz gives it."""
    stepmark.grade("out")
    assert run("export", "out", "--to", "moodle", "-o", "quiz.xml").code == 0
    _, band, _ = read_moodle(Path("quiz.xml").read_bytes())[0].gaps[0].alternatives[0]
    return rows("out/marks.csv")[0]["verdict"], pytest.approx(float(band.split(":")[1]), rel=0.01)


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(("name", "verdict", "width"), AS_ISSUED)
def test_a_folder_keeps_the_intervals_that_its_keys_printed(sample, name, verdict, width, command):
    sample(name)
    if command.startswith("amend"):
        assert "Nothing to amend" in run(*COMMANDS[command]).out
        Path("exam.yaml").write_text(Path("exam.yaml").read_text() + "marking: {implied: 0.5}\n")
    ran = run(*COMMANDS[command])
    assert ran.code == 0, ran.err
    if command != "grade":
        assert json.loads(Path("out/record.json").read_text("utf-8"))["format"] == 3
    assert first_node() == (verdict, width)


def test_a_folder_that_is_built_afresh_takes_todays_rule(sample):
    sample("2-system")
    assert run("build", "exam.yaml", "--example", "--roster", "roster.csv", "-o", "out", "--force").code == 0
    stepmark.grade("out", ["answers.csv"])
    assert first_node() == ("correct", 2.5)


def test_a_first_record_that_was_written_again_in_format_2_keeps_the_first_rules(sample):
    sample("2-system")
    path = Path("out/record.json")
    data = json.loads(path.read_text("utf-8"))
    data["sources"]["rules"] = {"text": "1"}
    path.write_text(json.dumps(data), "utf-8")
    path.write_bytes(record_bytes(read_record(Path("out"))))
    assert json.loads(path.read_text("utf-8"))["sources"]["rules"] == {"text": "1"}
    assert first_node() == ("wrong", 0.25)
