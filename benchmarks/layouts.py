"""Times the build of `final` in both layouts, beside an earlier version's, and measures what each prints."""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import pypdfium2

import stepmark
from stepmark.exam.load import find_exam

COMPACT = "layout: compact\ndata_sheet: separate\n"


def processor_time() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def build(name: str, exam: str, code: Path, roster: str) -> tuple[float, float]:
    """Seconds on the clock, and on the processor with TeX's."""
    shutil.rmtree(name, ignore_errors=True)
    command = [sys.executable, "-m", "stepmark", "build", exam, "--roster", roster, "-o", name]
    clock, processor = time.perf_counter(), processor_time()
    subprocess.run(command, env=os.environ | {"PYTHONPATH": str(code)}, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - clock, processor_time() - processor


def most_pages(files: list[Path]) -> int:
    return max(len(pypdfium2.PdfDocument(file.read_bytes())) for file in files)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, nargs="?", help="a checkout of the earlier version")
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    here = Path(stepmark.__path__[0]).parent
    builds = {"booklet": ("booklet.yaml", here), "compact": ("compact.yaml", here)}
    if options.checkout:
        builds["earlier"] = ("booklet.yaml", options.checkout.resolve() / "generator")
    final = find_exam("final").read_text("utf-8") + "seed: 1\n"
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in builds}
    with tempfile.TemporaryDirectory(prefix="stepmark-bench-") as folder:
        os.chdir(folder)
        os.environ["STEPMARK_CACHE"] = f"{folder}/cache"
        Path("booklet.yaml").write_text(final, "utf-8")
        Path("compact.yaml").write_text(final + COMPACT, "utf-8")
        for roster, count in (("one.csv", 1), ("class.csv", options.students)):
            Path(roster).write_text("id,name\n" + "".join(f"{n:05},Sample {n}\n" for n in range(count)))
        # The first builds solve the templates, and fill the cache that the timed ones read.
        for name, (exam, code) in builds.items():
            build(name, exam, code, "one.csv")
        for _ in range(options.repeats):
            for name, (exam, code) in builds.items():
                times[name].append(build(name, exam, code, "class.csv"))
        clock = {name: median(run[0] for run in runs) for name, runs in times.items()}
        processor = {name: median(run[1] for run in runs) for name, runs in times.items()}
        print("| build | clock | processor | sides | PDF | key's sides |\n|---|---|---|---|---|---|")
        for name in builds:
            papers, keys = (list(Path(name, kind).glob("*.pdf")) for kind in ("exams", "keys"))
            size = max(paper.stat().st_size for paper in papers) / 1000
            seconds = f"{clock[name]:.1f} s | {processor[name]:.1f} s"
            print(f"| {name} | {seconds} | {most_pages(papers)} | {size:.0f} kB | {most_pages(keys)} |")
    for name, other, target in (("compact", "booklet", 0.7), ("booklet", "earlier", 1.1)):
        if other in builds:
            ratios = (f"{seconds[name] / seconds[other]:.2f}" for seconds in (clock, processor))
            print(
                "{} / {}: {} on the clock, {} on the processor (target {})".format(
                    name, other, *ratios, target
                )
            )


if __name__ == "__main__":
    main()
