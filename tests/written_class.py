"""The classroom's exam, written on and scanned. What a reader made of its boxes is given, so needs no model.

Every paper has I = 3 A, P = 36 W, E = 360 J and M = 20 N m.
"""

import contextlib
import shutil
import tempfile
from functools import cache
from pathlib import Path
from random import Random

from classroom import write_exam
from entered import class_marks, opened_ledger
from stepmark.commands.build import build
from stepmark.commands.scan import scan
from stepmark.folder import Folder
from stepmark.handwriting import Reading
from stepmark.ledger.model import KeptReading
from stepmark.ledger.readings import number_boxes
from stepmark.simulation.damaged_scans import write_pdf
from stepmark.simulation.filled_pages import answering, filled_pages

WRITTEN = {
    "s1": {"1.I": "3.00", "1.P": "36", "1.E": "360", "2.M": "20"},
    "s2": {"1.I": "5", "1.P": "100", "1.E": "1000", "2.M": "-20"},  # a slip carried forward; and a wrong sign
    "s3": {"1.I": "3.0", "1.P": "36.0", "1.E": "3.6e2"},
}


@cache
def _made():
    place = tempfile.TemporaryDirectory(prefix="stepmark-written-")
    with contextlib.chdir(place.name):
        build(write_exam(settings="layout: compact"), "out", roster="roster.csv", example=True, jobs=1)
        folder, random = Folder("out"), Random(1)
        pages = [
            page
            for paper in folder.open().papers
            for page in filled_pages(
                folder.paper(paper.stem), paper.printed, answering(WRITTEN[paper.name], random)
            )
        ]
        write_pdf(Path("pile.pdf"), pages)
        scan(folder, ["pile.pdf"], jobs=1)
    return place


def scanned_class(into):
    """Copy in the exam's files, pile.pdf, and `out` with its pages sorted and nothing read."""
    return shutil.copytree(_made().name, into, dirs_exist_ok=True) / "out"


def read_as(folder, **otherwise):
    """Store confident readings of what is written, but for a student's fields of a Reading by item."""
    readings = []
    for each in number_boxes(class_marks(folder)):
        student, label = each.sitting.name, each.box.areas[0].label
        if written := WRITTEN[student].get(label):
            found = Reading(*otherwise.get(student, {}).get(each.field.item, (written, 0.99)))
            said = found.text, found.confidence, found.doubt
            readings.append(KeptReading(each.box.page.id, label, *said, "given", other=found.other))
    with opened_ledger(folder) as ledger:
        ledger.keep_readings(readings)
    return folder


def stages(folder):
    """Each number box's state and text, as in {"s1 P": ("accepted", "36")}."""
    boxes = number_boxes(class_marks(folder))
    return {f"{each.sitting.name} {each.field.item}": (each.stage.value, each.text) for each in boxes}
