"""Counts the keys that a marker presses from a scanned pile to the gradebook, and times the reader.

Usage: python benchmarks/whole_job.py CROHME_labeled_2016 [--model NAME_OR_FOLDER] [--scripts N]

The marker is a program that knows what was written and never errs. It presses real keys on the confirming
screen, in Chromium. What is left after that is counted from the marks that still wait.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from unittest import mock

from crohme import load_writers
from playwright.sync_api import Page, expect, sync_playwright
from written_pile import pages, worked

from stepmark.commands.read import read_numbers
from stepmark.exam.model import Aspect, Paper, Record
from stepmark.exam.printed import AreaKind
from stepmark.folder import Folder
from stepmark.grading import Verdict, grade_script
from stepmark.handwriting import DEFAULT_MODEL, Recogniser
from stepmark.handwriting import pages as reader
from stepmark.ledger import ClassMarks, read_ledger
from stepmark.ledger.readings import audit_lines, number_boxes
from stepmark.problem.loading.library import BANK
from stepmark.problem.model import Kind
from stepmark.simulation.damaged_scans import write_pdf
from stepmark.students import Answer, Script
from stepmark.units import ONE
from stepmark.units.typed import Number, read_answer

Written = dict[tuple[str, str, str], str]  # by student, task and item
GLANCE = 0.3  # seconds, for which the screen takes no Enter


def stepmark(*arguments: object) -> str:
    command = [sys.executable, "-m", "stepmark", *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def as_it_stands(folder: Folder) -> ClassMarks:
    record = folder.open()
    return ClassMarks(record, read_ledger(folder, record))


def typed(text: str) -> str:
    """The shortest way to type what is written."""
    return text.replace("×10^", "e")


def same(one: str, other: str) -> bool:
    a, b = (read_answer(text, ONE) for text in (one, other))
    return isinstance(a, Number) and isinstance(b, Number) and a.value == b.value


def make_pile(work: Path, crohme: Path, half: str, scripts: int) -> None:
    exam, roster, folder = work / "exam.yaml", work / "roster.csv", Folder(work / "sorted")
    exam.write_text((BANK / "templates/exams/final.yaml").read_text() + "layout: compact\nseed: 1\n")
    roster.write_text("student_id,name\n" + "".join(f"{half}{n},Sample {n}\n" for n in range(scripts)))
    stepmark("build", exam, "--roster", roster, "-o", folder)
    record, writers = folder.open(), [writer for writer in load_writers(crohme) if writer.half == half]
    write_pdf(
        work / "pile.pdf", (p for each in record.papers for p in pages(folder, record.exam, each, writers))
    )
    stepmark("scan", folder, work / "pile.pdf", "--no-read")


def time_reading(folder: Folder, model: str) -> None:
    """In one process, by its own processor time, so that other work on the machine does not count."""
    spent, calls = Counter(), Counter()

    def timed(name, function):
        def call(*arguments, **more):
            start = time.process_time()
            try:
                return function(*arguments, **more)
            finally:
                spent[name] += time.process_time() - start
                calls[name] += 1

        return call

    def frames(recogniser, line, bare=Recogniser.frames):
        """Bare inference is one run of the model for each box. A second look counts against the reader."""
        return timed("model" if calls["model"] <= calls["boxes"] else "again", bare)(recogniser, line)

    with (
        mock.patch.object(Recogniser, "frames", frames),
        mock.patch.object(reader, "read_area", timed("boxes", reader.read_area)),
    ):
        read = timed("all", read_numbers)(folder, as_it_stands(folder), model=model, jobs=1)
    if read.trouble:
        sys.exit(read.trouble)
    model_ms, box_ms, all_ms = (1000 * spent[name] / read.new for name in ("model", "boxes", "all"))
    print(
        f"{read.new} boxes: bare inference {model_ms:.1f} ms each; cutting out and reading {box_ms:.1f} ms "
        f"({box_ms / model_ms:.2f} times); with loading the model, opening the pages and storing "
        f"{all_ms:.1f} ms ({all_ms / model_ms:.2f} times); {calls['again']} had a second look"
    )


def confirm_all(page: Page, written: Written) -> Counter:
    count = Counter()

    def press(*keys: str) -> None:
        count.update(keys=len(keys))
        for key in keys:
            page.keyboard.press(key)

    with page.expect_response("**/api/screen") as response:
        page.keyboard.press("Alt+c")
    count.update(keys=2)  # Alt and C
    while (screen := response.value.json())["boxes"]:
        expect(page.locator("body")).to_have_attribute("aria-busy", "false")
        count.update(screens=1, pictures=len(screen["boxes"]))
        for letter, box in zip("abcdefghijklmnopqrstuvwx", screen["boxes"], strict=False):
            truth = written[box["student"], screen["task"], screen["item"]]
            if same(box["text"], truth):
                continue
            if not page.evaluate(f"document.activeElement.ariaLabel === 'Box {letter}'"):
                press(letter)
            offered = same(box["other"], truth)
            press(*(["Space"] if offered else [*typed(truth), "Enter"]))
            count.update(corrected=1, offered=offered)
        time.sleep(GLANCE)
        with page.expect_response("**/api/screen") as response:
            press("Enter")
    return count


def marked(folder: Folder, written: Written) -> Counter:
    command = [sys.executable, "-m", "stepmark", "mark", str(folder), "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as driver:
        try:
            browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_default_timeout(120_000)
            expect.set_options(timeout=120_000)
            page.goto(re.search(r"http://\S+", server.stdout.readline())[0])
            expect(page.locator("body")).to_have_attribute("aria-busy", "false")
            return confirm_all(page, written)
        finally:
            server.kill()


def by_hand(record: Record, paper: Paper):
    """The marks if every number and tick is typed, and the keys for that."""
    kinds = {area.label: area.kind for area in paper.printed.answers}
    texts = {
        k: typed(t) for k, t in worked(record.exam, paper).items() if kinds.get(k) is not AreaKind.FORMULA
    }
    script = Script(paper.student, {label: Answer(text) for label, text in texts.items()}, paper.name, None)
    return grade_script(record.exam, paper, script).marks, sum(len(text) + 1 for text in texts.values())


def left_over(marks) -> int:
    """A key and Enter for each formula to judge, tick to read, and proposed slip to rule on."""
    waits = (Verdict.PENDING, Verdict.REVIEW)
    return 2 * sum(mark.verdict in waits and mark.item.aspect is not Aspect.JUDGED for mark in marks)


def main(work: Path, given: argparse.Namespace) -> None:
    if not (work / "pile.pdf").exists():
        make_pile(work, given.crohme, given.half, given.scripts)
    shutil.rmtree(work / "exam", ignore_errors=True)
    folder = Folder(shutil.copytree(work / "sorted", work / "exam"))
    time_reading(folder, given.model)
    print(stepmark("scan", folder, "--accept", "credited").splitlines()[-2])
    record, written = folder.open(), {}
    for paper in record.papers:
        answers = worked(record.exam, paper)
        for question in paper.questions:
            for item in question.task.items:
                written[paper.name, question.task.key, item.name] = answers.get(question.label(item), "")
    boxes = list(number_boxes(as_it_stands(folder)))
    exact = sum(same(each.text, written[(each.sitting.name, *each.field[1:])]) for each in boxes)
    print(f"{exact} of {len(boxes)} read exactly ({100 * exact / len(boxes):.1f} %)")

    count, after = marked(folder, written), as_it_stands(folder)
    unseen = {(e.sitting.name, e.box.areas[0].label) for e in number_boxes(after) if e.by == "reader"}
    for paper in record.papers:
        (fair, keys), got = by_hand(record, paper), after.marks(paper.name).marks
        count.update(typing=keys + left_over(fair), rest=left_over(got))
        for due, mark in zip(fair, got, strict=True):
            if mark.item.aspect is Aspect.VALUE and mark.item.step.kind is Kind.NUMBER:
                earns = "right" if due.verdict in (Verdict.CORRECT, Verdict.FOLLOW_THROUGH) else "wrong"
                count.update([earns, *[f"{earns} unseen"] * ((paper.name, mark.label) in unseen)])
            if mark.points + mark.pending < due.points - 1e-9:
                count.update(lost=1)
                print(f"  lost: {paper.name} {mark.label}, {mark.answer}: {mark.verdict} for {due.verdict}")
    stepmark("grade", folder)
    stepmark("gradebook", folder, "--to", "moodle", "--pending", "zero", "-o", work / "upload.csv")
    keys = count["keys"] + count["rest"]
    print(
        f"{count['pictures']} pictures on {count['screens']} screens; {count['corrected']} corrected, "
        f"{count['offered']} of them by taking the second reading\n"
        f"Keys: {count['keys']} to confirm and {count['rest']} for formulas, ticks and reviews; typing takes "
        f"{count['typing']}; the ratio is {keys / count['typing']:.3f}\n"
        f"Counted unseen: {count['right unseen']} of {count['right']} numbers that earn credit, and "
        f"{count['wrong unseen']} of {count['wrong']} that do not. Marks lost: {count['lost']}",
        *audit_lines(after),
        sep="\n",
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("crohme", type=Path)
    parser.add_argument("--model", default=DEFAULT_MODEL)
    parser.add_argument("--half", choices=("measured", "tuning"), default="measured")
    parser.add_argument("--scripts", type=int, default=100)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the pile, or to find it again")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        (place := arguments.keep or Path(temporary)).mkdir(exist_ok=True)
        main(place, arguments)
