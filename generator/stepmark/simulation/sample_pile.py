"""A small pile with the usual troubles, for the demo."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from random import Random

from PIL import Image

from stepmark.exam.model import Record
from stepmark.folder import Names
from stepmark.simulation.damaged_scans import feeder_damage, scanned
from stepmark.simulation.filled_pages import answering, filled_pages, loose_sheet

DPI = 150


def sample_pile(
    record: Record, folder: Names, answers: Mapping[str, Mapping[str, str]]
) -> Iterator[Image.Image]:
    """These papers, filled in by label. The last has a page whose codes are spoilt, and an extra sheet."""
    random, size = Random(record.seed), record.exam.paper
    for n, (name, written) in enumerate(answers.items(), 1):
        paper, troubled = record.by_name[name], n == len(answers)
        assert paper.printed
        pages = filled_pages(folder.paper(paper.stem), paper.printed, answering(written, random), DPI)
        last = max(area.page for area in paper.printed.answers)
        pages[last:] = [loose_sheet(pages[0], "Problem 4, continued: q = UA dT", random)] * troubled
        for number, page in enumerate(pages, 1):
            spoilt = ("qr", "matrix") if troubled and number == last else ()
            yield scanned(page, size, replace(feeder_damage(random), dpi=DPI, struck=spoilt), random).image
