import csv
from pathlib import Path

import pytest
from typer.testing import CliRunner

from classroom import contents
from stepmark.cli import app
from stepmark.commands.build import build
from stepmark.commands.demo import demo
from stepmark.errors import InputError

VERDICTS = "blank implied review correct follow_through mistake wrong_unit wrong pending judged"


def rows(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def test_the_demo_shows_every_verdict_names_real_files_and_runs_again(put):
    result = CliRunner().invoke(app, ["demo"], catch_exceptions=False)
    named = [line.split()[0] for line in result.stdout.partition("Open these:")[2].strip().splitlines()]
    assert {Path(name).suffix for name in named} == {".pdf", ".csv", ".html"}
    assert all(Path(name).is_file() for name in named)
    assert {row["verdict"] for row in rows("out/demo/marks.csv")} == set(VERDICTS.split())
    *present, absent = rows("out/demo/grades.csv")
    assert {float(row["possible"]) for row in present} == {7.5 + 4.5 + 10 + 5}
    assert absent["total"] == ""
    pile = rows("out/demo/scans/pages.csv")
    assert {row["paper"] for row in pile} == {"S01", "S02", ""}
    assert [row["state"] for row in pile[-3:]] == ["placed", "unread", "no_code"]

    papers, bound = contents("out/demo/exams"), Path("out/demo/print.pdf").read_bytes()
    put("out/demo/sample-answers.csv", "student_id,problem,item,answer\nS03,1,C1,0\n")
    again = demo(Path("out/demo"))
    assert [script.student.id for script in again.graded.scripts] == ["S01", "S02", "S03"]
    assert rows("out/demo/scans/pages.csv") == pile
    assert len(papers) == 12
    assert contents("out/demo/exams") == papers
    assert Path("out/demo/print.pdf").read_bytes() == bound


def test_the_demo_leaves_a_real_exam_alone(put):
    build(put("quiz.yaml", "title: Quiz\nproblems: [plasma_particle]\n"), "real")
    before = sorted(Path("real").rglob("*"))
    with pytest.raises(InputError, match="real: holds papers that are not this demo's"):
        demo(Path("real"))
    assert sorted(Path("real").rglob("*")) == before
