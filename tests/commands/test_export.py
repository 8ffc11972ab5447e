import shutil
import subprocess
import sys

import pytest

from quiz_readers import read_canvas, read_moodle
from quiz_samples import example, store
from stepmark.commands.export import export
from stepmark.errors import InputError


def test_the_command_needs_the_record_alone_and_says_what_was_not_carried(tmp_path):
    folder = store(tmp_path, example(tmp_path))
    shutil.rmtree(tmp_path / "templates")
    command = [sys.executable, "-m", "stepmark", "export", "out", "--to", "Moodle", "-o", "quiz.xml"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "The quiz is out of 4, and the paper out of 6." in run.stdout
    assert "- Problem 1, circuit: judged items (drawing) worth 2" in run.stdout
    assert len(read_moodle((tmp_path / "quiz.xml").read_bytes())) == 1
    assert export(folder, "canvas").path == folder / "canvas.zip"
    assert len(read_canvas((folder / "canvas.zip").read_bytes())) == 1


@pytest.mark.parametrize(
    "name", ["out/record.json", "out/grades.csv", "out/keys/../print.pdf", "exam.yaml", "out"]
)
def test_no_file_of_another_kind_is_overwritten(tmp_path, name):
    folder = store(tmp_path, example(tmp_path))
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    with pytest.raises(InputError, match=r"\.xml"):
        export(folder, "moodle", tmp_path / name)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


def test_a_failed_export_leaves_the_earlier_file(tmp_path):
    folder = store(tmp_path, example(tmp_path, problems="[essay]"))
    (folder / "moodle.xml").write_text("earlier")
    with pytest.raises(InputError, match="nothing in this exam can go into a quiz"):
        export(folder, "moodle")
    assert (folder / "moodle.xml").read_text() == "earlier"


def test_a_misspelt_platform_and_a_limit_of_nothing_are_refused(tmp_path):
    with pytest.raises(InputError, match="did you mean canvas"):
        export(tmp_path, "canvass")
    with pytest.raises(InputError, match="give 1 or more"):
        export(tmp_path, "canvas", limit=0)
