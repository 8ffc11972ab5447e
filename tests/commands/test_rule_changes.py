"""What `grade` does with a folder that was graded under earlier rules, and what its files say of causes."""

import csv
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from quiz_samples import store, students
from stepmark.commands.grade import grade
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam

# Part (b) is blank, and the heat loss does not show it. It has 10 of the 30 points.
ANSWERS = "student_id,1.F_rod,1.eps,1.Q,1.q_gen\ns0,0.738,0.357,5150,65.6\ns1,0.738,0.357,5150000,65.6\n"


@pytest.fixture
def folder(put, tmp_path):
    exam = load_exam(put("exam.yaml", "title: T\nproblems: [fuel_rod]"))
    put("answers.csv", ANSWERS)
    return store(tmp_path, deal(exam, students=students(2), example=True))


def as_graded_under_rules(folder, rules):
    with closing(sqlite3.connect(Path(folder, "marks.sqlite"))) as ledger, ledger:
        (text,) = ledger.execute("SELECT value FROM state WHERE name = 'graded'").fetchone()
        run = json.dumps(json.loads(text) | {"rules": rules})
        ledger.execute("UPDATE state SET value = ? WHERE name = 'graded'", [run])


def test_a_new_folder_credits_only_the_steps_that_are_shown(folder):
    script = grade(folder, ["answers.csv"]).scripts[0]
    # A person still looks for the formula for alpha.
    assert (script.total, script.pending) == (20, 3)


def test_steps_that_were_implied_keep_their_credit_in_every_later_run(folder):
    grade(folder, ["answers.csv"])
    as_graded_under_rules(folder, 2)
    first, second = grade(folder), grade(folder, ["answers.csv"])
    assert [each.scripts[0].total for each in (first, second)] == [30, 30]
    assert [any("rules have changed" in n for n in each.notices) for each in (first, second)] == [True, False]


def test_the_cause_is_the_last_column_and_is_empty_where_none_is_named(folder):
    grade(folder, ["answers.csv"])
    with Path(folder, "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert [(row[0], row[2], row[-1]) for row in rows if row[-1]] == [
        ("student_id", "item", "cause"),
        ("s1", "Q", "unit:Q"),
    ]
