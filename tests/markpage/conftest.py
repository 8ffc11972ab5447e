"""Folders to mark, and the grades that come of them."""

import csv

import pytest

from quiz_samples import CIRCUIT, store, students, write_exam
from stepmark.commands.grade import grade
from stepmark.exam.deal import deal


@pytest.fixture
def issue(tmp_path):
    """Writes a record in which I = 3 A, P = 36 W, Q = 2e-11 C and M = 20 N m on every paper."""

    def write(
        people=None, problems="[circuit, lever]", settings="title: Homework", circuit=CIRCUIT, **dealing
    ):
        exam = write_exam(tmp_path, problems, settings, circuit)
        people = students(3) if people is None else people
        return store(tmp_path, deal(exam, students=people, **{"example": True, **dealing}))

    return write


@pytest.fixture
def graded():
    """Runs grade, and returns the rows of one of its files."""

    def run(folder, name="grades.csv"):
        grade(folder)
        with (folder / name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return run
