"""What was stored in format 2 opens whole. The marks were worked out from the rubric, not by the grader."""

import io
import shutil
from pathlib import Path

import pytest
from PIL import Image

import stepmark
from classroom import rows
from page_client import TOKEN, Tab

SAMPLE = Path(__file__).parent / "2"
# For I, P, E, its formula, the drawing and M, by student and paper. None is pending.
POINTS = {
    ("s1", "s1"): [1, 2, 1, 1, 1.5, 1],  # accepted unseen, with one criterion met
    ("s2", "s2"): [0, 2, 1, 1, None, None],  # a confirmed slip, carried forward; a wrong sign that waits
    ("s3", "s3"): [0, 0, 0, None, None, 1],  # from an answer file
    ("s3", "spare-1"): [1, 2, None, None, None, None],  # a scanned re-sit, with empty boxes yet to be seen
}


@pytest.fixture(autouse=True)
def sample(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLE, tmp_path / "sample"))


def test_scans_readings_and_sittings_grade_as_they_did_without_the_templates():
    for folder in ("templates", "rubrics"):
        shutil.rmtree(folder)
    stepmark.grade("out")
    found = {}
    for row in rows("out/marks.csv"):
        points = None if row["verdict"] == "pending" else float(row["points"])
        found.setdefault((row["student_id"], row["paper"]), []).append(points)
    assert found == POINTS
    grades = [(row["total"], row["grade"]) for row in rows("out/grades.csv")]
    assert (grades, rows("out/changes.csv")) == ([("7.5", "A"), ("4", ""), ("3", "")], [])


def test_what_people_decided_is_told_from_what_was_read():
    stepmark.grade("out")
    pages = [(row["paper"], row["state"], row["copy"]) for row in rows("out/scans/pages.csv")]
    assert pages[2:] == [("spare-1", "placed", "1"), ("s1", "discarded", "")]
    read = [row for row in rows("out/scans/readings.csv") if row["paper"] == "s2"]
    assert [(row["text"], row["state"], row["entered_by"]) for row in read] == [
        ("5.00", "confirmed", "person"),
        ("100", "accepted", "reader"),
        ("1000", "accepted", "reader"),
        ("-20", "to_confirm", ""),
    ]


def test_the_marking_page_cuts_a_box_from_the_stored_scan():
    tab = Tab(Path("out"))
    picture = tab.client.get(f"/{TOKEN}/{tab.rows('s2')['P']['scan']['src']}")
    box = Image.open(io.BytesIO(picture.data)).convert("L")
    inside = box.crop((box.width // 6, box.height // 3, box.width * 5 // 6, box.height * 2 // 3))
    assert inside.getextrema()[0] < 128 < inside.getextrema()[1]
