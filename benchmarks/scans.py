"""Measures `stepmark scan` on simulated piles of the sample final, in the compact layout.

Usage: python benchmarks/scans.py [SCRIPTS]. The short pile is the first tenth of the long one.
"""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium

from stepmark.exam.printed import AreaKind, Printed
from stepmark.folder import Folder
from stepmark.ledger import read_ledger
from stepmark.problem.loading.library import BANK
from stepmark.processes import in_parallel
from stepmark.scanning.geometry import misfit, outline
from stepmark.scanning.model import Ink, areas_on
from stepmark.simulation.damaged_scans import Damage, Scanned, feeder_damage, scanned, write_pdf
from stepmark.simulation.filled_pages import PEN, PENCIL, answering, filled_pages
from stepmark.simulation.made_up_answers import Habit, made_up
from stepmark.tex import processors

HABITS = (Habit.RIGHT, Habit.SLIP, Habit.UNFINISHED, Habit.FINALS_ONLY, Habit.MISTAKE)
OTHER_SCRIPTS = 20  # in the piles that are not timed


class Truth(NamedTuple):
    """What one scan is of."""

    printed: Printed
    number: int
    scan: Scanned
    size: tuple[int, int]
    written: set


def harsh_damage(random: Random) -> Damage:
    """A feeder's damage, at any setting of the copier."""
    return replace(
        feeder_damage(random),
        dpi=random.choice((150, 200, 300)),
        bilevel=random.random() < 0.4,
        turns=random.randrange(4),
        glass="letter" if random.random() < 0.15 else "",
        fold=random.uniform(20, 45) if random.random() < 0.1 else 0,
    )


def phone_damage(random: Random) -> Damage:
    luck = feeder_damage(random)
    return replace(luck, phone=random.uniform(4, 14), curl=random.uniform(0, 1.5), streaks=0, shrink=1)


def pages(folder: Folder, scripts: range, damage, truths: list[Truth]) -> Iterator:
    record, random = folder.open(), Random(f"{damage.__name__} {scripts.start}")
    answers = made_up(record, HABITS)
    for paper in record.papers[scripts.start : scripts.stop]:
        write = answering(answers[paper.name], random, random.choice((PEN, PEN, PENCIL)))
        pictures = {area: picture for area in paper.printed.areas if (picture := write(area))}
        for number, page in enumerate(filled_pages(folder.paper(paper.stem), paper.printed, pictures.get), 1):
            scan = scanned(page, record.exam.paper, damage(random), random)
            bare = scan._replace(image=None)
            truths.append(Truth(paper.printed, number, bare, scan.image.size, set(pictures)))
            yield scan.image


def as_pdf(folder: Folder, scripts: range, path: Path) -> list[Truth]:
    write_pdf(path, pages(folder, scripts, feeder_damage, truths := []))
    return truths


def as_pictures(folder: Folder, scripts: range, damage, path: Path) -> list[Truth]:
    path.mkdir()
    for n, image in enumerate(pages(folder, scripts, damage, truths := [])):
        if image.mode == "1":
            image.save(path / f"{n}.tif", compression="group4")
        else:
            image.save(path / f"{n}.jpg", quality=(25, 50, 80)[n % 3])
    return truths


def join(parts: list[Path], path: Path) -> None:
    whole = pdfium.PdfDocument.new()
    for part in parts:
        whole.import_pages(pdfium.PdfDocument(part))
    whole.save(path)


def judge(title: str, folder: Folder, truths: list[Truth], within: float) -> None:
    counts, worst = Counter(), 0.0
    for page, (printed, number, scan, size, written) in zip(
        read_ledger(folder, folder.open()).pages, truths, strict=True
    ):
        right = page.found.code == printed.page_code(number).text
        counts["right" if right else "wrong" if page.found.code else "unread"] += 1
        if not right:
            continue
        transform = np.diag([*size, 1]) @ np.reshape(page.found.transform, (3, 3))
        for area, look in zip(areas_on(printed, number), page.found.looks, strict=True):
            corners = outline(area.rect)
            error = misfit(transform, corners + look[1:3], scan.where(corners))
            worst, there = max(worst, error), "written" if area in written else "empty"
            counts.update(boxes=1, astray=int(error > within))
            if area.problem and area.kind is not AreaKind.JUDGED:
                counts.update([there, (there, look.ink)])
            if area.kind is AreaKind.TICK:
                counts.update([("tick", there), ("tick", there, look.ink)])
    print(
        f"{title}: {counts['right']} of {len(truths)} pages identified, {counts['wrong']} wrongly; "
        f"{counts['astray']} of {counts['boxes']} boxes beyond {within} mm, the worst {worst:.2f} mm; "
        f"{counts['empty', Ink.EMPTY]} of {counts['empty']} empty boxes found; "
        f"{counts['written', Ink.EMPTY]} of {counts['written']} written boxes taken for empty; "
        f"{counts['tick', 'written', Ink.WRITTEN]} of {counts['tick', 'written']} ticks read, "
        f"and {counts['tick', 'empty', Ink.WRITTEN]} invented"
    )


def rasterise(path: Path, first: int, end: int) -> None:
    document = pdfium.PdfDocument(path)
    for number in range(first, end):
        page = document[number]
        page.render(scale=200 / 72)
        page.close()


def rasterising(path: Path, count: int) -> tuple[float, float]:
    """Seconds on the clock, and of processor time."""
    cores = max(processors(), 2)
    jobs = [partial(rasterise, path, count * n // cores, count * (n + 1) // cores) for n in range(cores)]
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    list(in_parallel(jobs, cores))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - start, sum(after[:2]) - sum(before[:2])


def size_of(path: Path) -> int:
    return sum(each.stat().st_size for each in (path, *path.rglob("*")) if each.is_file())


def scan(built: Folder, scans: Path) -> tuple[Folder, float, float]:
    """Scan into a copy of the folder, and return that with the seconds on the clock and of processor time."""
    folder = Folder(shutil.copytree(built.path, scans.with_name(f"{scans.stem}-exam")))
    command = [sys.executable, "-m", "stepmark", "scan", str(folder), str(scans), "--no-read"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, used = os.wait4(process.pid, 0)
    clock = time.perf_counter() - start
    assert not status
    largest = used.ru_maxrss / 2 ** (20 if sys.platform == "darwin" else 10)
    growth = (size_of(folder.path) - size_of(built.path)) / size_of(scans)
    print(
        f"{scans.name}: {clock:.1f} s, {sum(used[:2]):.1f} s of processor time; the largest of "
        f"{processors() + 1} processes took {largest:.0f} MB; the folder grew by {growth:.3f} times the scans"
    )
    return folder, clock, sum(used[:2])


def main(work: Path, scripts: int = 300) -> None:
    exam, roster = work / "exam.yaml", work / "roster.csv"
    exam.write_text((BANK / "templates/exams/final.yaml").read_text() + "layout: compact\nseed: 1\n")
    roster.write_text("student_id,name\n" + "".join(f"S{n},Sample {n}\n" for n in range(scripts)))
    command = [sys.executable, "-m", "stepmark", "build", exam, "--roster", roster, "-o", work / "built"]
    subprocess.run(command, check=True, capture_output=True)
    built, parts = Folder(work / "built"), [work / f"tenth-{n}.pdf" for n in range(10)]
    # The piles are made in other processes, since a command starts with its parent's peak of memory.
    others = range(min(OTHER_SCRIPTS, scripts))
    jobs = [
        partial(as_pictures, built, others, harsh_damage, work / "harsh"),
        partial(as_pictures, built, others, phone_damage, work / "phone"),
        *(
            partial(as_pdf, built, range(scripts * n // 10, scripts * (n + 1) // 10), part)
            for n, part in enumerate(parts)
        ),
    ]
    harsh, phone, *tenths = in_parallel(jobs, 2)
    with ProcessPoolExecutor(1) as apart:
        apart.submit(join, parts, work / "all.pdf").result()
    fed = [truth for tenth in tenths for truth in tenth]

    _, short_clock, short_used = scan(built, parts[0])
    folder, clock, used = scan(built, work / "all.pdf")
    bare_clock, bare_used = rasterising(work / "all.pdf", len(fed))
    print(
        f"{len(fed)} pages took {clock / bare_clock:.2f} times as long as rasterising "
        f"({used / bare_used:.2f} in processor time), and {clock / short_clock:.1f} times as long as "
        f"{len(tenths[0])} pages ({used / short_used:.1f})"
    )
    folders = [scan(built, work / name)[0] for name in ("harsh", "phone")]
    judge("Feeder, 200 dpi grey", folder, fed, 0.5)
    judge("Feeder, any setting", folders[0], harsh, 0.5)
    judge("Phone", folders[1], phone, 2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary), *map(int, sys.argv[1:]))
