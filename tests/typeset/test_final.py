"""What the sample paper `final` costs to print, and that all of it is on the page."""

import re
from collections import defaultdict
from pathlib import Path

import pytest

from classroom import rows, write_rows
from printed_pages import narrowest_margin, page_texts
from stepmark.commands.build import build
from stepmark.commands.grade import grade
from stepmark.exam.load import find_exam
from stepmark.exam.printed import page_marks
from stepmark.folder import Folder


@pytest.fixture(scope="module", params=["a4", "letter"])
def compact(request, tmp_path_factory):
    here = tmp_path_factory.mktemp("final")
    settings = f"seed: 1\nlayout: compact\ndata_sheet: separate\npaper: {request.param}\n"
    (here / "exam.yaml").write_text(find_exam("final").read_text("utf-8") + settings, "utf-8")
    (here / "class.csv").write_text("id,name,large_print\ns1,Bao Nguyễn,\ns2,Ada Okafor,yes\n", "utf-8")
    built = build(here / "exam.yaml", here / "out", roster=here / "class.csv", example=True)
    assert not [notice for notice in built.notices if "past" in notice]
    return Folder(built.folder)


def test_a_compact_paper_its_data_sheet_and_its_markers_key_are_short(compact):
    assert len(page_texts(compact.paper("s1"))) <= 10
    assert compact.paper("s1").stat().st_size < 200_000
    assert len(page_texts(compact.data_sheet)) <= 5
    assert len(page_texts(compact.marking_key)) == 2 * 2


def test_every_item_has_a_box_and_a_parts_boxes_share_a_page(compact):
    paper = compact.open().by_name["s1"]
    parts = {q.label(item): (q.number, item.step.part) for q in paper.questions for item in q.task.items}
    assert {area.label for area in paper.printed.answers} == parts.keys()
    pages = defaultdict(set)
    for area in paper.printed.answers:
        pages[parts[area.label]].add(area.page)
    assert {len(each) for each in pages.values()} == {1}


def test_only_the_marks_for_scanning_come_within_12_mm_of_the_edge(compact):
    marks = page_marks(compact.open().exam.paper)
    for path in (compact.paper("s1"), compact.paper("s2")):
        assert narrowest_margin(path, [marks.qr, marks.matrix, *marks.corners]) >= 12
    for path in (compact.key("s1"), compact.full_key, compact.marking_key, compact.data_sheet):
        assert narrowest_margin(path) >= 12


def test_large_print_has_every_row_of_the_data_sheet(compact):
    def numbers(pages):
        return set(re.findall(r"\d+\.\d+", " ".join(pages)))

    wanted = numbers(page_texts(compact.data_sheet))
    assert len(wanted) > 100
    assert wanted <= numbers(page for page in page_texts(compact.paper("s2")) if "Data sheet" in page)


def test_the_worked_key_shows_no_name_from_the_template(compact):
    assert not re.findall(r"\w+_\w+", " ".join(page_texts(compact.key("s1")) + page_texts(compact.full_key)))


def test_feedback_on_three_slips_is_short_and_shows_the_step_that_has_no_box(compact, tmp_path):
    """The particle's radius is taken for its volume over its area, which triples all three answers."""
    factors = {("2", "Bi"): 3, ("2", "t_heat"): 3, ("2", "t_melt"): 3, ("5", "h_o"): 1.3, ("6", "lmtd"): 0.8}
    script = [row for row in rows(compact.key_csv) if row["student_id"] == "s1"]
    for row in script:
        if factor := factors.get((row["problem"], row["item"])):
            row["answer"] = f"{float(row['answer'].split()[0]) * factor:.4g}"
    answers = write_rows(tmp_path / "answers.csv", [list(script[0]), *(row.values() for row in script)])
    grade(compact.path, [answers], feedback=True)
    sheet = Path(compact.feedback, "s1.pdf")
    assert len(page_texts(sheet)) <= 5
    assert narrowest_margin(sheet) >= 12
    diameter = compact.open().by_name["s1"].questions[1].given["D"] * 1e6
    said = f"Lc={diameter / 2:g}.minplaceof{diameter / 6:.4g}.m"
    assert re.search(said, "".join(" ".join(page_texts(sheet)).split()))
