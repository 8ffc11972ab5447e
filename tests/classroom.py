"""A small exam that has been sat, whose marks can be worked in the head.

Every paper has the example's numbers, unless `example=False`: I = 3 A, P = 36 W, E = 360 J and M = 20 N m.
"""

import csv
import io
from pathlib import Path

from quiz_samples import LEVER, store
from stepmark.classfiles import file_stems
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.students import Student

HEATER = """
title: Heater
given:
  V: {example: 12 V, draw: 6 to 240 step 6}
  R: 4 ohm
  t: 10 s
statement: A heater of {{ R }} is across {{ V }} for {{ t }}.
parts:
  a:
    ask: Find the energy.
    steps:
      I: {solve: V = I*R, unit: A}
      P: {solve: P = I^2*R, unit: W}
      E: {solve: E = P*t, unit: J}
  b:
    ask: Draw the circuit.
    steps:
      drawing: {judge: circuit, why: One loop will do.}
"""
RUBRIC = """
a:
  I:
    value: 1
    mistakes:
      - {solve: I = V*R, say: 'The current is $\\frac{V}{R}$, not the product.'}
  P: 2
  E: {value: 1, formula: 1}
b:
  drawing: {criteria: [{points: 1.5, say: A closed loop.}, {points: 0.5, say: A labelled source.}]}
"""
RIGHT = {"1.I": "3", "1.P": "36", "1.E": "360", "1.drawing": "2", "2.M": "20"}  # 8 points
SLIPPED = RIGHT | {"1.I": "5", "1.P": "100", "1.E": "1000"}  # 7 points
CLASS = tuple(Student(f"s{n}", f"Sample {n}", f"user{n}", f"s{n}@example.edu") for n in (1, 2, 3))


def write_exam(problems="[heater, lever]", settings="", heater=HEATER, rubric=RUBRIC):
    """Write the exam's files, and the class's roster, in the working folder."""
    files = {
        "templates/heater.yaml": heater,
        "templates/lever.yaml": LEVER,
        "templates/crank.yaml": LEVER.replace("Lever", "Crank").replace("2 m", "3 m"),
        "rubrics/heater.yaml": rubric,
        "exam.yaml": f"title: Quiz\nseed: 1\nproblems: {problems}\n{settings}\n",
    }
    for name, text in files.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, "utf-8")
    people = [[each.id, each.name, each.username, each.email] for each in CLASS]
    write_rows("roster.csv", [["id", "name", "username", "email"], *people])
    return "exam.yaml"


def issue(exam=None, *, students=CLASS, example=True, **dealing):
    """Put the record into `out`, with no typesetting."""
    record = deal(
        load_exam(exam or write_exam()), students=students, example=example, stems=file_stems, **dealing
    )
    store(Path(), record)
    return record


def write_rows(name, rows):
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return name


def wide(name="answers.csv", /, **scripts):
    """A wide sheet, from each student's cells by title."""
    titles = list(dict.fromkeys(title for cells in scripts.values() for title in cells))
    body = ([id_, *(cells.get(title, "") for title in titles)] for id_, cells in scripts.items())
    return write_rows(name, [["student_id", *titles], *body])


def rows(path):
    return list(csv.DictReader(io.StringIO(Path(path).read_text("utf-8-sig"))))


def totals(folder="out"):
    return {row["student_id"]: row["total"] for row in rows(f"{folder}/grades.csv")}


def contents(folder="out"):
    return {str(path): path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}
