"""Pages are rendered and read back, as a scanner would see them."""

import csv
import shutil
from collections import defaultdict

import numpy as np
import pypdfium2
import pytest
import zxingcpp

from printed_pages import page_texts
from stepmark.commands.build import build
from stepmark.exam.printed import parse_code
from stepmark.folder import Folder

PER_MM = 8
TEMPLATE = """
title: Beam
given:
  F: {example: 1237 N, draw: 1000 to 2000 step 1}
  L: {example: 3 m, draw: [2, 3, 4]}
statement: A beam of {{ L }} carries {{ F }}.
parts:
  a:
    ask: Find the moment.
    steps:
      M: {label: Moment, solve: M = F*L, unit: N m}
      safe: {label: Is it safe?, decide: L < 5 m}
      kind: {options: {one: Cantilever, two: Simply supported}, answer: one}
  b:
    ask: Sketch the moment.
    steps:
      sketch: {judge: sketch, why: It falls., space: 15}
"""
RUBRIC = """
a: {M: {value: 1, formula: 1}, safe: {value: 1}, kind: {value: 1}}
b: {sketch: {criteria: [{points: 1, say: Falls.}]}}
"""


@pytest.fixture
def built(put, tmp_path):
    def make(settings="", problems="beam", **options):
        put("templates/beam.yaml", TEMPLATE)
        put("rubrics/beam.yaml", RUBRIC)
        exam = put("exam.yaml", f"title: Statics\nseed: 1\nproblems: [{problems}]\n{settings}")
        return Folder(build(exam, tmp_path / "out", **options).folder)

    return make


def rendered(path):
    with pypdfium2.PdfDocument(path) as pdf:
        scale = PER_MM * 25.4 / 72
        return [np.array(page.render(scale=scale, grayscale=True).to_pil()) for page in pdf]


def rows_of(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def blank_around(page, x, y):
    """The left, top, width and height in millimetres of the white that surrounds a point."""
    column, row = round(x * PER_MM), round(y * PER_MM)
    across, down = np.flatnonzero(page[row] < 200), np.flatnonzero(page[:, column] < 200)
    left, right = across[across < column].max() + 1, across[across > column].min()
    top, bottom = down[down < row].max() + 1, down[down > row].min()
    assert page[top + 1 : bottom - 1, left + 1 : right - 1].min() > 200, "something is printed in the box"
    return [each / PER_MM for each in (left, top, right - left, bottom - top)]


@pytest.mark.parametrize(
    ("engine", "paper", "layout"),
    [
        ("embedded", "a4", "compact"),
        ("embedded", "letter", "booklet"),
        ("pdflatex", "a4", "compact"),
        ("pdflatex", "letter", "booklet"),
        ("lualatex", "a4", "booklet"),
        ("lualatex", "letter", "compact"),
        ("xelatex", "a4", "booklet"),
        ("xelatex", "letter", "compact"),
    ],
)
def test_both_codes_read_on_every_page_and_each_box_is_where_the_file_says(built, engine, paper, layout):
    if engine != "embedded" and not shutil.which(engine):
        pytest.skip(f"{engine} is not installed")
    course = "A course whose name has to be shrunk to stay clear of the code"
    folder = built(f"paper: {paper}\nlayout: {layout}\ncourse: {course}", versions=2, engine=engine)
    record, pages = folder.open(), rendered(folder.paper("B"))
    for number, page in enumerate(pages, 1):
        found = zxingcpp.read_barcodes(page)
        assert sorted(code.format.name for code in found) == ["DataMatrix", "QRCode"]
        (code,) = {parse_code(code.text) for code in found}
        assert (record.find(code).name, code.page) == ("B", number)
        margin = 8 * PER_MM
        assert page[:margin].min() == page[-margin:].min() == 255
        assert page[:, :margin].min() == page[:, -margin:].min() == 255
        assert page[: 18 * PER_MM, : 18 * PER_MM].min() == page[: 18 * PER_MM, -18 * PER_MM :].min() == 255
    rows = [row for row in rows_of(folder.boxes) if row["paper"] == "B"]
    assert [(row["item"], row["kind"], row["option"]) for row in rows] == [
        *[("M.formula", "formula", "")] * (layout == "compact"),
        ("M", "number", ""),
        *(("safe", "tick", option) for option in ("yes", "no")),
        *(("kind", "tick", option) for option in "AB"),
        ("sketch", "judged", ""),
    ]
    for row in rows:
        x, y, width, height = rect = [float(row[key]) for key in ("x", "y", "width", "height")]
        seen = blank_around(pages[int(row["page"]) - 1], x + width / 2, y + height / 2)
        assert seen == pytest.approx(rect, abs=0.3)
    fields = [area for area in record.by_name["B"].printed.areas if not area.problem]
    assert [area.kind.value for area in fields] == ["name", "id", "signature"]
    for area in fields:
        assert blank_around(pages[0], *area.rect.centre) == pytest.approx(area.rect, abs=0.3)


def test_the_codes_can_be_turned_off_and_the_boxes_are_still_listed(built):
    folder = built("codes: false")
    for page in rendered(folder.paper("A")):
        assert not zxingcpp.read_barcodes(page)
        assert page[: 12 * PER_MM].min() == page[-12 * PER_MM :].min() == 255
    assert rows_of(folder.boxes)


def test_a_paper_that_is_longer_than_was_guessed_has_codes_to_its_last_page(built, monkeypatch):
    monkeypatch.setattr("stepmark.typeset.papers._pages_guessed", lambda *_: 1)
    folder = built()
    pages = len(page_texts(folder.paper("A")))
    assert pages > 1
    for path in (folder.paper("A"), folder.print_file):
        assert [len(zxingcpp.read_barcodes(page)) for page in rendered(path)[:pages]] == [2] * pages


@pytest.mark.parametrize("layout", ["booklet", "compact"])
def test_the_boxes_of_a_part_are_on_one_page(built, layout):
    folder = built(f"layout: {layout}\ndata_sheet: separate", "tube_bank, nanowire_fin, fouled_exchanger")
    (paper,) = folder.open().papers
    parts = {q.label(item): (q.number, item.step.part) for q in paper.questions for item in q.task.items}
    pages = defaultdict(set)
    for area in paper.printed.answers:
        pages[parts[area.label]].add(area.page)
    assert {len(each) for each in pages.values()} == {1}
    assert pages.keys() == set(parts.values())


def test_a_late_paper_has_the_builds_code_and_all_get_the_same_number_of_sheets(built, put):
    pool = "{one_of: [beam, tube_bank], points: 10}"
    roster = put("class.csv", "id,name\ns0,Sample 0\n")
    folder = built(problems=pool, roster=roster)
    first, before = folder.paper("s0").read_bytes(), folder.open().papers[0].printed
    put("class.csv", "id,name\n" + "".join(f"s{n},Sample {n}\n" for n in range(5)))
    papers = built(problems=pool, roster=roster).open().papers
    assert (folder.paper("s0").read_bytes(), papers[0].printed) == (first, before)
    assert {paper.printed.build for paper in papers} == {before.build}
    assert len({paper.printed.code for paper in papers}) == 5
    texts = [page_texts(folder.paper(paper.stem)) for paper in papers]
    sheets = {(len(pages) + 1) // 2 for pages in texts}
    assert len(sheets) > 1
    stack = [page for pages in texts for page in pages + [""] * (2 * max(sheets) - len(pages))]
    assert page_texts(folder.print_file) == stack
    assert {row["paper"] for row in rows_of(folder.boxes)} == {paper.stem for paper in papers}
