"""Times a save on the marking page in a class of scanned scripts, against the same in a class of ten.

Every box has a reading that a marker has confirmed. The pages are stored as `scan` stores them, but without
pictures, which a save does not open.
"""

import argparse
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median

from stepmark.commands.build import build
from stepmark.commands.mark import keep_pauses_short
from stepmark.exam.printed import AreaKind
from stepmark.folder import Folder
from stepmark.ledger import ClassMarks, changing, read_ledger
from stepmark.ledger.entries import Written
from stepmark.ledger.model import KeptReading
from stepmark.ledger.readings import number_boxes
from stepmark.ledger.recording import marked
from stepmark.markpage import OpenFolder, make_app
from stepmark.problem.loading.library import BANK
from stepmark.scanning.model import Finding, Ink, Look, Page, Sight, areas_on
from stepmark.simulation.made_up_answers import Habit, made_up

HABITS = (Habit.RIGHT, Habit.SLIP, Habit.UNFINISHED, Habit.FINALS_ONLY, Habit.MISTAKE)
SAVES = 300


def scanned_class(work: Path, size: int) -> Folder:
    exam, roster, folder = work / "exam.yaml", work / "roster.csv", Folder(work / f"class-{size}")
    exam.write_text((BANK / "templates/exams/final.yaml").read_text() + "layout: compact\nseed: 1\n")
    roster.write_text("student_id,name\n" + "".join(f"s{n},Sample {n}\n" for n in range(size)))
    build(exam, folder.path, roster=roster)
    record = folder.open()
    answers, pages, readings = made_up(record, HABITS), [], []
    for paper in record.papers:
        written = answers[paper.name]
        for number in range(1, paper.printed.pages + 1):
            areas, id_ = areas_on(paper.printed, number), f"{paper.name}-{number}"
            numbers = [area for area in areas if area.kind is AreaKind.NUMBER and area.label in written]
            looks = tuple(Look(Ink.WRITTEN if area in numbers else Ink.EMPTY) for area in areas)
            found = Finding(Sight.CODED, paper.printed.page_code(number).text, (1.0,) * 9, looks)
            pages.append(Page(id_, "pile.pdf", "pile.pdf", len(pages) + 1, 0, "batch", 0, found))
            readings += [
                KeptReading(id_, area.label, written[area.label], 0.9, "", "given") for area in numbers
            ]
    with changing(folder, record) as ledger:
        ledger.keep_pages(pages)
        ledger.keep_readings(readings)
    marks = ClassMarks(record, read_ledger(folder, record))
    with changing(folder, record) as ledger:
        for box in number_boxes(marks):
            ledger.add(marked(marks, box.sitting, box.field, Written(box.text)), author="marker", via="mark")
    return folder


def time_saves(folder: Folder) -> list[float]:
    """In milliseconds on the clock, with the write to disk. The page asks for the progress after each."""
    opened, random, times = OpenFolder(folder.path), Random(1), []
    client = make_app(opened, "token").test_client()
    keep_pauses_short()

    def call(name: str, **body: object) -> dict:
        response = client.post(f"/token/api/{name}", json=body)
        assert response.status_code == 200, response.text
        return response.json

    while call("progress")["uncounted"]:
        pass
    boxes = list(number_boxes(opened.class_marks))
    for count, box in enumerate(random.choices(boxes, k=SAVES)):
        student, (_, task, item) = box.sitting.name, box.field
        entry = next(each.entry for each in box.sitting.paper.questions if each.task.key == task)
        base = call("state", student=student, entry=entry)["rows"][item]["fields"]["answer"]["version"]
        start = time.perf_counter()
        call(
            "save",
            kind="answer",
            student=student,
            task=task,
            item=item,
            base=base,
            value={"text": str(count)},
        )
        times.append(1000 * (time.perf_counter() - start))
        call("progress")
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scripts", type=int, default=300)
    medians = []
    with tempfile.TemporaryDirectory() as work:
        for size in (10, parser.parse_args().scripts):
            folder = scanned_class(Path(work), size)
            entries, times = len(read_ledger(folder, folder.open()).entries), time_saves(folder)
            medians.append(median(times))
            taken = f"median {medians[-1]:.1f} ms, slowest {max(times):.1f} ms"
            print(f"{size} scripts, {entries:,} entries: {taken}")
    print(f"The large class takes {medians[1] / medians[0]:.2f} times as long.")


if __name__ == "__main__":
    main()
