"""A class that is marked by several processes gets what one process gives it."""

import csv
import io
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from classroom import RIGHT, SLIPPED, contents, issue, wide, write_rows
from patient_team import PatientTeam
from stepmark.cli import app
from stepmark.commands.adjust import adjust
from stepmark.commands.grade import grade
from stepmark.errors import InputError
from stepmark.outputs.entry_sheets import long_form
from stepmark.students import Student

pytestmark = pytest.mark.usefixtures("put")


@pytest.fixture
def teams(monkeypatch):
    """Gives workers to a class of any size, and lists the teams that were made."""
    made = []

    def team(*arguments, **options):
        made.append(PatientTeam(*arguments, **options))
        return made[-1]

    monkeypatch.setattr("stepmark.commands.class_marking.ITEMS_FOR_A_WORKER", 1)
    monkeypatch.setattr("stepmark.commands.class_marking.Team", team)
    return made


def outputs(folder):
    return [
        Path(folder, name).read_bytes() for name in ("grades.csv", "marks.csv", "changes.csv", "report.html")
    ]


def test_the_files_are_the_same_for_any_number_of_processes(teams):
    record = issue("final", students=[Student(f"s{n}") for n in range(6)], example=False)
    head, *rows = csv.reader(io.StringIO(long_form(record, filled=True).decode("utf-8-sig")))
    for row in rows[::5]:
        row[3] = f"{row[3]}*2" if row[2].endswith(".formula") and row[3] else row[3].replace("1", "2")
    write_rows("answers.csv", [head, *rows])
    shutil.copytree("out", "alone")
    grade("alone", ["answers.csv"], jobs=1)
    grade("out", ["answers.csv"], jobs=2)
    assert [team.helped for team in teams] == [0, 5]
    assert outputs("out") == outputs("alone")


def test_a_workers_marks_refer_to_this_exam_and_take_its_adjustments(teams):
    issue()
    mistaken = RIGHT | {"1.I": "48"}
    grade("out", [wide(s1=mistaken, s2=mistaken, s3=SLIPPED)], jobs=1)
    adjust("out", override=("s3", "2.M", "0"), reason="copied")
    shown = []
    graded = grade("out", jobs=2, progress=lambda *report: shown.append(report))
    assert teams[-1].helped == 2
    assert graded.scripts[1].paper is graded.record.papers[1]
    assert [mistake.students for mistake in graded.analysis.mistakes if mistake.known] == [2]
    assert graded.scripts[2].total == 6
    assert shown == [("Marking", 3, 3)] * 3


def test_faults_are_reported_as_one_process_reports_them(teams):
    issue()
    answers = wide(s1=RIGHT, s2=RIGHT | {"1.drawing": "7"}, s3=RIGHT | {"1.drawing": "9"})
    before, said = contents(), []
    for jobs in (1, 2):
        with pytest.raises(InputError) as refused:
            grade("out", [answers], jobs=jobs)
        said.append(refused.value.faults)
    assert len(said[0]) == 2
    assert said[1] == said[0]
    assert contents() == before


def test_a_gradebook_is_marked_by_workers_too(teams):
    issue()
    grade("out", [wide(s1=RIGHT, s2=SLIPPED)], roster="roster.csv", jobs=1)
    for jobs in "12":
        command = ["gradebook", "out", "--to", "moodle", "-o", f"{jobs}.csv", "--jobs", jobs]
        assert CliRunner().invoke(app, command).exit_code == 0
    assert [team.helped for team in teams] == [0, 0, 1]
    assert Path("2.csv").read_bytes() == Path("1.csv").read_bytes()


def test_a_small_class_starts_no_workers(monkeypatch):
    issue()
    monkeypatch.setattr("stepmark.workers.team._Worker", lambda: pytest.fail("a worker was started"))
    assert len(grade("out", [wide(s1=RIGHT, s2=SLIPPED)], jobs=8).scripts) == 2
