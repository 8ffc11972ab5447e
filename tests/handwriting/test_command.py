"""`stepmark scan` with a model, without one, and with a bad one."""

import shutil
import sys

import pytest

from classroom import rows
from command_line import run
from entered import class_marks, enter
from stepmark.folder import Folder
from stepmark.ledger.entries import Written
from written_class import WRITTEN, scanned_class, stages

SETTINGS = b"PostProcess: {character_dict: [a, b]}"


@pytest.fixture
def folder(tmp_path):
    return scanned_class(tmp_path)


def why_not(folder, *options):
    """Take the pile in afresh. It must be sorted all the same, with one line on the reader."""
    Folder(folder).ledger.unlink()
    ran = run("scan", folder, folder.parent / "pile.pdf", "--accept", "credited", *options)
    assert (ran.code, ran.err) == (0, "")
    assert "Complete: 3 scripts" in ran.out
    assert {(row["text"], row["state"]) for row in rows(folder / "scans/readings.csv")} == {
        ("", "to_confirm"),
        ("", "blank"),
    }
    *_, line, last = ran.out.splitlines()
    assert line.startswith("No handwriting was read: ")
    assert last.startswith("Next: ")
    return line


def test_pages_already_taken_in_are_read_once_and_wait_for_a_person(folder, model):
    assert "Read 11 boxes." in run("scan", folder, "--model", model).out
    table = rows(folder / "scans/readings.csv")
    assert list(table[0])[:6] == ["paper", "problem", "item", "text", "confidence", "state"]
    for row in table:
        written = WRITTEN[row["paper"]].get(f"{row['problem']}.{row['item']}", "")
        assert (row["text"], row["state"]) == (written, "to_confirm" if written else "blank")
    for options in (["--model", model], []):
        again = run("scan", folder, *options).out
        assert "Read " not in again
        assert "No handwriting" not in again


def test_another_model_reads_afresh_and_leaves_what_a_person_entered(folder, model, tmp_path):
    run("scan", folder, "--model", model, "--accept", "credited")
    enter("answer", "P", Written("38"), folder=folder)
    other = shutil.copytree(model, tmp_path / "other")
    with (other / "inference.yml").open("a") as settings:
        settings.write("\nGlobal: {model_name: other}\n")
    assert "Read 11 boxes." in run("scan", folder, "--model", other, "--accept", "credited").out
    assert [stages(folder)[name] for name in ("s1 P", "s1 M")] == [("confirmed", "38"), ("accepted", "20")]


def test_a_lost_scan_is_named_and_a_lost_paper_leaves_its_readings_in_doubt(folder, model):
    kept = Folder(folder).scan_files
    kept.rename(folder / "aside")
    assert "11 boxes were not read" in run("scan", folder, "--model", model).out
    (folder / "aside").rename(kept)
    Folder(folder).paper("s1").unlink()
    run("scan", folder, "--model", model, "--accept", "credited")
    assert [stages(folder)[name] for name in ("s1 P", "s3 P")] == [("to_confirm", "36"), ("accepted", "36.0")]


def test_no_read_leaves_the_model_alone(folder):
    assert "handwriting" not in run("scan", folder, "--no-read", "--model", "nowhere").out
    assert not class_marks(folder).readings


@pytest.mark.parametrize("module", ["onnxruntime", "huggingface_hub"])
def test_without_the_extra_the_line_says_what_to_install(folder, monkeypatch, module):
    monkeypatch.setitem(sys.modules, module, None)
    assert f"{module} is not installed; to get stepmark[handwriting], run pip install" in why_not(folder)


@pytest.mark.parametrize(
    ("settings", "weights", "said"),
    [
        (SETTINGS, None, "inference.onnx cannot be read"),
        (None, b"x", "inference.yml cannot be read"),
        (SETTINGS, b"", "is damaged"),
        (SETTINGS, b"version https://git-lfs.github.com/spec/v1", "is damaged"),
        (b"\xff\x00: [", b"x", "is damaged"),
        (b"PostProcess: 3", b"x", "lists no characters"),
        (b"- " * 5000 + b"x", b"x", "nests more than 30 deep"),
        (b" " * 5 * 2**20, b"x", "larger than 4 MB"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_damaged_model_is_named(folder, tmp_path, settings, weights, said):
    (place := tmp_path / "model").mkdir()
    for name, data in (("inference.yml", settings), ("inference.onnx", weights)):
        if data is not None:
            (place / name).write_bytes(data)
    line = why_not(folder, "--model", place)
    assert said in line
    assert str(place) in line


@pytest.mark.parametrize("damage", ["cut short", "zeroed", "other characters"])
def test_a_real_model_that_is_spoilt_reads_nothing(folder, model, tmp_path, damage):
    place = shutil.copytree(model, tmp_path / "model")
    data = (place / "inference.onnx").read_bytes()
    if damage == "other characters":
        (place / "inference.yml").write_bytes(SETTINGS)
    else:
        half = len(data) // 2
        rest = bytes(2**20) + data[half + 2**20 :] if damage == "zeroed" else b""
        (place / "inference.onnx").write_bytes(data[:half] + rest)
    assert "is damaged, or of another kind" in why_not(folder, "--model", place)


@pytest.mark.parametrize("name", ["./typo", "a--b/c", "a/b.git", "a/" + "b" * 300])
def test_a_name_that_is_no_folder_and_no_repository_is_refused(folder, name):
    assert f"{name} is neither a folder nor a repository's name" in why_not(folder, "--model", name)
