"""Times `grade` beside an earlier version's on the same folder, and the marking page's slowest verdicts."""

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
from pathlib import Path

from run import spoiled

from stepmark.commands.mark import keep_pauses_short
from stepmark.exam.record import read_record
from stepmark.markpage import OpenFolder, make_app
from stepmark.outputs.entry_sheets import long_form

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
pathlib.Path("before/record.json").write_bytes(record_bytes(record))
"""


def python(*arguments: str, checkout: Path | None = None) -> float:
    """Run Python, and return the processor time that it took."""
    environment = os.environ | ({"PYTHONPATH": str(checkout / "generator")} if checkout else {})
    start = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], env=environment, stdout=subprocess.DEVNULL, check=True)
    end = resource.getrusage(resource.RUSAGE_CHILDREN)
    return end.ru_utime + end.ru_stime - start.ru_utime - start.ru_stime


def write_answers() -> None:
    """The key's answers with a third made wrong, each by itself: the most that the search can be asked."""
    chance = random.Random(1)
    head, *rows = csv.reader(
        io.StringIO(long_form(read_record(Path("now")), filled=True).decode("utf-8-sig"))
    )
    for row in rows:
        if row[3] and chance.random() < 1 / 3:
            row[3] = spoiled(row[2], row[3], chance)
    with Path("answers.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([head, *rows])


def verdict_times(students: int) -> list[float]:
    """Seconds for the page to mark each problem of some scripts."""
    page, times = make_app(OpenFolder(Path("now")), "token").test_client(), []
    keep_pauses_short()
    for student in range(students):
        for entry in range(6):
            start = time.process_time()
            answer = page.post("/token/api/state", json={"student": f"{student:05}", "entry": entry})
            times.append(time.process_time() - start)
            assert answer.status_code == 200
    # The first script pays for imports.
    return sorted(times[6:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, help="a checkout of the earlier version")
    parser.add_argument("--students", type=int, default=3000)
    options = parser.parse_args()
    checkout = options.checkout.resolve()
    with tempfile.TemporaryDirectory(prefix="stepmark-bench-") as folder:
        os.chdir(folder)
        Path("before").mkdir()
        python("-c", DEAL, str(options.students), checkout=checkout)
        shutil.copytree("before", "now")
        write_answers()
        before = python("-m", "stepmark", "grade", "before", "answers.csv", checkout=checkout)
        now = python("-m", "stepmark", "grade", "now", "answers.csv")
        times = verdict_times(min(options.students, 100))
    print(
        f"grade {options.students}: {now:.1f} s against {before:.1f} s, {now / before:.2f} times (target 2)"
    )
    middle, worst = times[len(times) // 2], times[-1]
    print(f"a verdict on the page: median {middle * 1e3:.0f} ms, slowest {worst * 1e3:.0f} ms (target 100)")


if __name__ == "__main__":
    main()
