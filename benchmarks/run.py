"""Times whole processes side by side on the `final` paper, and prints each ratio beside its target."""

import argparse
import compileall
import csv
import json
import os
import platform
import random
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import stepmark as package
from stepmark.tex import Setup, choose_engine
from stepmark.tex.engines import Engine

CORES = 2
REPEATS = 3
COMPILED_ALONE = 10
_NUMBER = re.compile(r"-?\d[\d.]*(e-?\d+)?")


@dataclass(frozen=True)
class Used:
    """Seconds on the clock and on the processor, peak memory, and which slow libraries were imported."""

    wall: float
    own: float
    children: float
    own_bytes: int
    child_bytes: int
    heavy: list[str]


def children_bytes(parent: int) -> int:
    """The memory that a process's children hold now, on Linux. getrusage would add the parent's."""
    pages = 0
    for file in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            fields = file.read_text().rpartition(")")[2].split()
            pages += int(fields[21]) if int(fields[1]) == parent else 0
    return pages * os.sysconf("SC_PAGE_SIZE")


def stepmark(*arguments: object) -> Used:
    command = [
        sys.executable,
        str(Path(__file__).with_name("measured.py")),
        "used.json",
        *map(str, arguments),
    ]
    start = time.perf_counter()
    peak = 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        waiting = threading.Thread(target=process.wait)
        waiting.start()
        while waiting.is_alive():
            peak = max(peak, children_bytes(process.pid))
            waiting.join(0.5)
    wall = time.perf_counter() - start
    if process.returncode:
        sys.exit(f"stepmark {' '.join(command[3:])} failed")
    print(f"  {wall:7.2f} s  stepmark {' '.join(command[3:])}", file=sys.stderr)
    return Used(wall, child_bytes=peak, **json.loads(Path("used.json").read_text()))


def middle(runs: list[Used]) -> Used:
    return sorted(runs, key=lambda run: run.wall)[len(runs) // 2]


def bare_pass(engine: Engine, source: Path) -> float:
    start = time.perf_counter()
    command = engine.command(source.name)
    subprocess.run(command, cwd=source.parent, env=engine.environment(), capture_output=True, check=True)
    return time.perf_counter() - start


def build(engine: Engine, students: int) -> Used:
    rows = "".join(f"{n:05},Sample Student {n}\n" for n in range(students))
    Path("roster.csv").write_text("student_id,name\n" + rows)
    shutil.rmtree(str(students), ignore_errors=True)
    return stepmark("build", "final", "--roster", "roster.csv", "--engine", engine.name, "-o", students)


def spoiled(item: str, answer: str, chance: random.Random) -> str:
    if item.endswith(".formula"):
        return f"{answer}*2"
    if number := _NUMBER.match(answer):
        factor = chance.choice((chance.uniform(0.5, 0.9), chance.uniform(1.1, 2)))
        return f"{(float(number[0]) or 1) * factor:.4g}{answer[number.end() :]}"
    return {"yes": "no", "no": "yes", "A": "B"}.get(answer, "A")


def grade(students: int) -> Used:
    """Grade the key's own answers, formulas included, with a third of them made wrong."""
    chance = random.Random(1)
    with Path(f"{students}/key.csv").open(encoding="utf-8-sig", newline="") as file:
        head, *rows = csv.reader(file)
    for row in rows:
        if row[3] and chance.random() < 1 / 3:
            row[3] = spoiled(row[2], row[3], chance)
    with Path("answers.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([head, *rows])
    return stepmark("grade", students, "answers.csv")


def preview(engine: Engine, edits: list[tuple[str, str]]) -> float:
    """The time to preview a template after each edit, as a multiple of one bare pass of its key."""
    template = Path("templates/wall.yaml")
    times, passes = [], []
    for old, new in edits:
        text = template.read_text("utf-8")
        assert old in text
        template.write_text(text.replace(old, new, 1), "utf-8")
        times.append(stepmark("preview", "wall", "--engine", engine.name, "-o", "preview").wall)
        passes.append(bare_pass(engine, Path("wall/tex/keys/A.tex")))
    return median(times) / median(passes)


def measure(engine: Engine, students: int) -> Iterator[tuple[str, str, str, bool]]:
    """Each piece of work, its figure, its target, and whether that was met."""
    # The first build solves the templates, and fills the cache that later ones read.
    first = build(engine, students)
    alone, runs = [], []
    for _ in range(REPEATS):
        runs.append(build(engine, students))
        sources = [sorted(Path(f"{students}/tex/{kind}").glob("*.tex")) for kind in ("exams", "keys")]
        pairs = list(zip(*sources, strict=True))[:COMPILED_ALONE]
        alone.append(sum(bare_pass(engine, source) for pair in pairs for source in pair) / len(pairs))
    small, each = middle(runs), median(alone)
    for name, used in ((f"build {students}", small), ("the same, with an empty cache", first)):
        ratio = each * students / used.wall
        figure = f"{ratio:.1f} times faster ({used.wall:.1f} s; a student alone takes {each:.2f} s)"
        yield name, figure, "at least 20", ratio >= 20
    share = small.own / (small.own + small.children)
    yield "processor time outside TeX", f"{share:.0%}", "under a third", share < 1 / 3

    large = build(engine, 10 * students)
    ratio, peak = large.wall / small.wall, (large.own_bytes + large.child_bytes) / 1e9
    yield (
        f"build {10 * students}",
        f"{ratio:.1f} times as long ({large.wall:.0f} s)",
        "at most 11",
        ratio <= 11,
    )
    yield "its memory, TeX included", f"at most {peak:.2f} GB", "under 1 GB", peak < 1

    few, many = grade(students), grade(10 * students)
    ratio = many.wall / small.wall
    figure = f"{ratio:.2f} times the build of {students} ({many.wall:.1f} s)"
    yield f"grade {10 * students}", figure, "at most 2", ratio <= 2
    ratio = many.wall / few.wall
    yield f"the same, against grade {students}", f"{ratio:.1f} times as long", "at most 11", ratio <= 11

    stepmark("new", "wall", "--from", "heated_wall")
    stepmark("build", "wall_exam.yaml", "--example", "--engine", engine.name, "-o", "wall")
    edits = {
        "text": [("title: ", "title: A ")] * REPEATS,
        # Each is a new equation to sympy, so that no answer is in the cache.
        "an equation": [("solve: q_heater", "solve: q_heater - q_heater + q_heater")] * REPEATS,
    }
    for name, changes in edits.items():
        ratio = preview(engine, changes)
        yield f"preview, after editing {name}", f"{ratio:.1f} bare passes", "at most 4", ratio <= 4
    heavy = sorted({name for arguments in ("--help", "list") for name in stepmark(arguments).heavy})
    yield "--help and list import", ", ".join(heavy) or "none of them", "no sympy, scipy or pint", not heavy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--students", type=int, default=300, help="the smaller class; the larger is ten times it"
    )
    parser.add_argument("--engine", help="by default, the one that build would choose")
    options = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    # As pip does on installing; otherwise PYTHONDONTWRITEBYTECODE would add compiling to every run.
    compileall.compile_dir(package.__path__[0], quiet=1)
    engine = choose_engine(options.engine, Setup())
    with tempfile.TemporaryDirectory(prefix="stepmark-bench-") as folder:
        os.environ["STEPMARK_CACHE"] = f"{folder}/cache"
        os.chdir(folder)
        rows = list(measure(engine, options.students))
    print(f"\n{platform.platform()}, Python {platform.python_version()}, {engine.name}\n")
    print("| work | measured | target | met |\n|---|---|---|---|")
    for work, figure, target, met in rows:
        print(f"| {work} | {figure} | {target} | {'yes' if met else 'no'} |")


if __name__ == "__main__":
    main()
