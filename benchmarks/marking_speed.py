"""Times `grade` beside an earlier version's for two classes, and the marking page's slowest verdicts."""

import argparse
import csv
import io
import os
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from run import spoiled

from stepmark.commands.mark import keep_pauses_short, rehearse
from stepmark.exam.model import Exam, Question, Record
from stepmark.exam.record import read_record
from stepmark.markpage import OpenFolder, make_app
from stepmark.outputs.entry_sheets import long_form
from stepmark.problem.model import Kind
from stepmark.problem.solving.methods import Fixed
from stepmark.simulation.flawed_students import boxes, written
from stepmark.simulation.working import work

# Run by the earlier version, so that both can open the record. Grading needs no typeset papers.
DEAL = """
import pathlib, sys
from stepmark.classfiles import file_stems
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.exam.record import record_bytes
from stepmark.exam.model import Student
students = [Student(f"{n:05}", f"Sample Student {n}") for n in range(int(sys.argv[1]))]
record = deal(load_exam("final"), students=students, stems=file_stems, seed="1")
pathlib.Path("record.json").write_bytes(record_bytes(record))
"""


class Times(NamedTuple):
    """Seconds. The processor's are those of all the processes together."""

    clock: float
    processor: float


# A row for each answer: student, problem, item and answer.
Rows = list[list[str]]


def python(*arguments: str, checkout: Path | None = None) -> Times:
    """Run Python, and return the time that it took."""
    environment = os.environ | ({"PYTHONPATH": str(checkout / "generator")} if checkout else {})
    started, start = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], env=environment, stdout=subprocess.DEVNULL, check=True)
    ended, end = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    return Times(ended - started, end.ru_utime + end.ru_stime - start.ru_utime - start.ru_stime)


def spoil_a_third(record: Record, rows: Rows, chance: random.Random) -> None:
    """Make a third of the answers wrong, each by itself: the most that the search can be asked."""
    for row in rows:
        if row[3] and chance.random() < 1 / 3:
            row[3] = spoiled(row[2], row[3], chance)


def make_usual_errors(record: Record, rows: Rows, chance: random.Random) -> None:
    """Work half the problems with no error, four in ten with one, and one in ten with two."""
    typed = {}
    for paper in record.papers:
        for question in paper.questions:
            (errors,) = chance.choices((0, 1, 2), weights=(5, 4, 1))
            for item, text in worked_with_errors(record.exam, question, errors, chance).items():
                typed[paper.name, str(question.number), item] = text
    for row in rows:
        row[3] = typed.get((row[0], row[1], row[2]), row[3])


def worked_with_errors(exam: Exam, question: Question, errors: int, chance: random.Random) -> dict[str, str]:
    """The value boxes, with each error carried forward. An error is a known mistake or a miscalculation."""
    numbers = [step for step in question.task.steps if step.kind is Kind.NUMBER]
    changed = {}
    for step in chance.sample(numbers, errors):
        factor = chance.choice((0.5, 2, 10, chance.uniform(0.6, 1.6)))
        if step.unit.is_temperature:
            factor = chance.uniform(0.95, 1.05)
        known = [mistake.method for mistake in step.rubric.mistakes if not mistake.follows]
        changed[step.name] = chance.choice(
            [*known, Fixed(factor * float(question.variant.values[step.name]))]
        )
    # A student who comes to an impossible value notices, and corrects it.
    values = work(question, changed, (), rounds=False) or question.variant.values
    return {step.name: written(exam, question, step, values[step.name]) for step in boxes(question)}


def write_answers(spoil: Callable[[Record, Rows, random.Random], None]) -> None:
    """The key's answers and formulas, with errors."""
    record = read_record(Path())
    head, *rows = csv.reader(io.StringIO(long_form(record, filled=True).decode("utf-8-sig")))
    spoil(record, rows, random.Random(1))
    with Path("answers.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([head, *rows])


def grade(folder: str, checkout: Path | None = None) -> Times:
    """Grade the answers in a folder that has only the record."""
    shutil.rmtree(folder, ignore_errors=True)
    Path(folder).mkdir()
    shutil.copy("record.json", folder)
    return python("-m", "stepmark", "grade", folder, "answers.csv", checkout=checkout)


def compared(now: float, before: float) -> str:
    return f"{now:.1f} s against {before:.1f} s, {now / before:.2f} times"


def verdict_times(students: int) -> list[float]:
    """Seconds for the page to mark each problem of some scripts."""
    opened = OpenFolder(Path("now"))
    page, times = make_app(opened, "token").test_client(), []
    rehearse(opened.class_marks.record)
    keep_pauses_short()
    for student in range(students):
        for entry in range(6):
            start = time.process_time()
            answer = page.post("/token/api/state", json={"student": f"{student:05}", "entry": entry})
            times.append(time.process_time() - start)
            assert answer.status_code == 200
    return sorted(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, help="a checkout of the earlier version")
    parser.add_argument("--students", type=int, default=3000)
    options = parser.parse_args()
    checkout = options.checkout.resolve()
    with tempfile.TemporaryDirectory(prefix="stepmark-bench-") as folder:
        os.chdir(folder)
        python("-c", DEAL, str(options.students), checkout=checkout)
        for name, spoil in (("usual errors", make_usual_errors), ("a third wrong", spoil_a_third)):
            write_answers(spoil)
            before, now = grade("before", checkout), grade("now")
            print(f"grade {options.students}, {name}:")
            print(f"  on the clock {compared(now.clock, before.clock)} (target 1)")
            print(f"  processor time {compared(now.processor, before.processor)}", flush=True)
        times = verdict_times(min(options.students, 100))
    middle, worst = times[len(times) // 2], times[-1]
    print(f"a verdict on the page: median {middle * 1e3:.0f} ms, slowest {worst * 1e3:.0f} ms (target 100)")


if __name__ == "__main__":
    main()
