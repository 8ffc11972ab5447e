"""A small exam that is built, written on and scanned.

Every paper has the example's numbers: I = 3 A, P = 36 W, Q = 2e-11 C, the law is A, and M = 20 N m.
"""

import shutil
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from random import Random

import pytest

from classroom import rows
from quiz_samples import write_exam
from stepmark.commands.build import build
from stepmark.commands.scan import scan
from stepmark.folder import Folder
from stepmark.simulation.damaged_scans import Damage, scanned, write_pdf
from stepmark.simulation.filled_pages import PEN, answering, filled_pages, loose_sheet

DPI = 150
FED = Damage(dpi=DPI, skew=0.7)
WRITTEN = {"1.drawing": "a loop", "1.I": "3", "1.P": "36", "1.law": "A", "2.M": "20"}


@dataclass
class Exam:
    """A built folder, and scans of its papers."""

    path: Path

    @cached_property
    def record(self):
        return Folder(self.path).open()

    def printed(self, paper):
        return self.record.by_name[paper].printed

    def page_of(self, label, paper="s0"):
        return next(area.page for area in self.printed(paper).answers if area.label == label)

    def clean(self, paper, answers=WRITTEN, grey=PEN):
        pdf = Folder(self.path).paper(self.record.by_name[paper].stem)
        return filled_pages(pdf, self.printed(paper), answering(answers, Random(1), grey), DPI)

    def pages(self, paper, answers=WRITTEN, **damage):
        return [fed(page, **damage) for page in self.clean(paper, answers)]

    def scan(self, name, pages):
        """Take in one PDF."""
        write_pdf(path := self.path.parent / name, pages, DPI)
        return scan(self.path, [path], jobs=1)

    def table(self, *columns, name="pages.csv"):
        found = [tuple(row[column] for column in columns) for row in rows(self.path / "scans" / name)]
        return [each for (each,) in found] if len(columns) == 1 else found

    def copied_to(self, folder):
        return Exam(Path(shutil.copytree(self.path, folder / "out")))


def fed(page, **damage):
    return scanned(page, "a4", replace(FED, **damage), Random(2)).image


def loose(like, text=""):
    """A back or an extra sheet."""
    return fed(loose_sheet(like, text, Random(3)))


def built_in(folder, settings="", *, named=True, seed=1, **options):
    settings = f"title: Homework\npaper: a4\nlayout: compact\n{settings}"
    write_exam(folder, "[circuit, lever, essay]", settings, seed=seed)
    roster = folder / "roster.csv"
    roster.write_text("id,name\ns0,Ada Sample\ns1,Ben Sample\ns2,Cy Sample\n", "utf-8")
    build(folder / "exam.yaml", folder / "out", roster=roster if named else None, example=True, **options)
    return Exam(folder / "out")


@pytest.fixture(scope="session")
def printed_exam(tmp_path_factory):
    """Papers for s0, s1 and s2, and spare-1, of two pages each. Leave it as it is."""
    return built_in(tmp_path_factory.mktemp("printed"), "resit: last", spares=1)


@pytest.fixture
def exam(printed_exam, tmp_path):
    return printed_exam.copied_to(tmp_path)
