"""The exam of orders_model.py for real: its files, its built folder, and a PDF for each scan."""

import shutil
import tempfile
from functools import cache
from pathlib import Path
from random import Random

from orders_model import WRITTEN
from stepmark.commands.build import build
from stepmark.folder import Folder
from stepmark.simulation.damaged_scans import write_pdf
from stepmark.simulation.filled_pages import answering, filled_pages

DPI = 120
LABELS = {"I": "1.I", "P": "1.P", "M": "2.M"}
_HEATER = """
title: Heater
given:
  V: {example: 12 V, draw: 52 to 948 step 4}
  R: 4 ohm
statement: A heater of {{ R }} is across {{ V }}.
parts:
  a:
    ask: Find the current and the power.
    steps:
      I: {solve: V = I*R, unit: A}
      P: {solve: P = I^2*R, unit: W}
"""
_LEVER = """
title: Lever
given:
  F: {example: 10 N, draw: 11 to 499 step 1}
  d: 2 m
statement: A force of {{ F }} acts at {{ d }}.
parts:
  a:
    ask: Find the moment.
    steps:
      M: {solve: M = F*d, unit: N m}
"""
_FILES = {
    "templates/heater.yaml": _HEATER,
    "templates/lever.yaml": _LEVER,
    "rubrics/heater.yaml": "a:\n  I: 1\n  P: 2\n",
    "rubrics/lever.yaml": "a:\n  M: 2\n",
    "exam.yaml": "title: Quiz\nseed: 4\npaper: a4\nresit: {cap: 40%}\ngrades: {A: 80%, B: 40%, F: 0%}\n"
    "problems: [heater, lever]\n",
    "roster.csv": "id,name\ns1,Ada Sample\ns2,Ben Sample\n",
    "late.csv": "id,name\ns1,Ada Sample\ns2,Ben Sample\ns3,Cy Sample\n",
}


@cache
def _made():
    """`first` is the exam as it was first built, and `late` has s3 added."""
    place = tempfile.TemporaryDirectory(prefix="stepmark-orders-")
    first, late = Path(place.name, "first"), Path(place.name, "late")
    for name, content in _FILES.items():
        (first / name).parent.mkdir(exist_ok=True, parents=True)
        (first / name).write_text(content, "utf-8")
    build(first / "exam.yaml", first / "out", roster=first / "roster.csv", spares=2, jobs=1)
    shutil.copytree(first, late)
    build(late / "out", roster=late / "late.csv", jobs=1)
    return place


@cache
def _record():
    return Folder(Path(_made().name, "late/out")).open()


def set_up(into):
    """Copy in the exam's files, and return its folder."""
    return shutil.copytree(Path(_made().name, "first"), into, dirs_exist_ok=True) / "out"


def amend_lever(into, amended):
    equation = "M = 1.37*F*d" if amended else "M = F*d"
    (into / "templates/lever.yaml").write_text(_LEVER.replace("M = F*d", equation), "utf-8")


def text_of(paper, item, word):
    """An answer as it is written. The right ones are worked here, from the numbers printed on the paper."""
    heater, lever = (question.given for question in _record().by_name[paper].questions)
    right = {"I": heater["V"] / 4, "P": heater["V"] ** 2 / 4, "M": lever["F"] * 2}[item]
    return {"right": f"{right:g}", "wrong": "0.0371", "smudge": "7 or 8", "": ""}[word]


def page_number(paper, side):
    problem = 1 if side == "heater" else 2
    return next(area.page for area in _record().by_name[paper].printed.answers if area.problem == problem)


@cache
def _pages(paper, faint):
    written = {LABELS[item]: text_of(paper, item, word) for item, word in WRITTEN[paper].items() if word}
    pdf, printed = Path(_made().name, f"late/out/exams/{paper}.pdf"), _record().by_name[paper].printed
    return list(filled_pages(pdf, printed, answering({} if faint else written, Random(1)), DPI))


@cache
def scan_file(paper, side=None, faint=False):
    """One problem's page; or, with no side, the whole script."""
    path, pages = Path(_made().name, f"{paper} {side} {faint}.pdf"), _pages(paper, faint)
    write_pdf(path, [pages[page_number(paper, side) - 1]] if side else pages, DPI)
    return path
