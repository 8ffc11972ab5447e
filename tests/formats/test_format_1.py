"""What was stored in format 1 opens whole. The marks were worked out from the rubric, not by the grader."""

import json
import shutil
from pathlib import Path

import pytest

import stepmark
from classroom import rows
from entered import stored
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.exam.record import read_record
from stepmark.ledger.entries import Reason
from stepmark.problem.solving.variants import example

SAMPLE = Path(__file__).parent / "1"
REFERENCE = json.loads((Path(__file__).parents[1] / "bank/reference-values.json").read_text())
ITEMS = ["R", "I", "P", "E", "E.formula", "within", "drawing", "M", "kind"]
POINTS = {
    "s1": [1, 0.5, 2, 1, 1, 1, 1.5, 2, 2],  # a known mistake carried forward, and one criterion met
    "s2": [1, 1, 0.5, 1, 1, 0.5, 2, 2, 2],  # a wrong unit, an override, a typed answer and a gift
    "s3": [1, 1, 2, 1, 1, 0, 0, 0, 2],  # the spare paper, with one answer that implies three
}


@pytest.fixture
def sample(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLE, tmp_path / "sample"))


def test_the_record_and_the_marks_grade_as_they_did_without_the_templates(sample):
    for folder in ("templates", "rubrics"):
        shutil.rmtree(folder)
    grades = stepmark.grade("out")
    marks = {script.student_id: {mark.item: mark for mark in script.marks} for script in grades.scripts}
    assert {id_: [marks[id_][item].points for item in ITEMS] for id_ in marks} == POINTS
    assert [script.pending for script in grades.scripts] == [0, 0, 2]
    assert grades.absent == ("s4",)
    assert "Label the source." in marks["s1"]["drawing"].note
    assert "Upheld on appeal" in marks["s2"]["within"].note
    assert rows("out/changes.csv") == []


def test_the_history_keeps_what_was_withdrawn(sample):
    entries = stored().entries
    assert [entry.value for entry in entries if entry.slot.kind == "drop"] == [Reason(""), None]


def test_the_exam_file_deals_the_same_papers_again(sample):
    stored = read_record(Path("out"))
    again = deal(load_exam("exam.yaml"), students=stored.students, spares=1)
    assert again.exam.points == 13
    for old, new in zip(stored.papers, again.papers, strict=True):
        assert [(q.given, q.orders) for q in old.questions] == [(q.given, q.orders) for q in new.questions]


def test_the_stored_exam_can_be_amended_again(sample):
    rubric = Path("rubrics/heater.yaml")
    rubric.write_text(rubric.read_text().replace("credit: 0.5", "credit: 0.25"))
    amended = stepmark.amend("out")
    assert (amended.revision, amended.notices) == (3, ())
    assert [script.total for script in stepmark.grade("out").scripts] == [11.75, 11, 8]


def test_the_banks_templates_as_they_were_give_the_reference_values():
    record = read_record(SAMPLE / "bank")
    problems = {question.task.problem.name: question.task.problem for question in record.papers[0].questions}
    assert record.exam.points == 34.5 + 100 + 20 + 120 + 100
    for name, reference in REFERENCE.items():
        values = example(problems[name], {key: float(x) for key, x in reference["looked_up"].items()}).values
        assert {key: values[key] for key in reference["steps"]} == pytest.approx(
            reference["steps"], rel=1e-5, abs=0
        ), name
