"""How the data sheet sets a table."""

import re

import pytest

from printed_pages import narrowest_margin, page_texts
from stepmark.commands.build import build
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.typeset import typeset_papers

TEMPLATE = """
title: Reading
given: {x: 1001}
statement: Take {{ x | named }}.
parts:
  a: {ask: Read the table., steps: {y: {lookup: readings.y, at: x}}}
"""


@pytest.mark.parametrize(("count", "pages"), [(76, 1), (121, 2)])
def test_a_long_narrow_table_is_folded_with_every_row_in_order(tmp_path, count, pages):
    rows = [(str(1000 + n), str(5000 + n)) for n in range(1, count + 1)]
    (tmp_path / "templates/tables").mkdir(parents=True)
    (tmp_path / "templates/tables/readings.csv").write_text("\n".join(map(",".join, [("x", "y"), *rows])))
    (tmp_path / "templates/reading.yaml").write_text(TEMPLATE)
    (tmp_path / "exam.yaml").write_text("title: T\nseed: 1\nproblems: [reading]")
    record = deal(load_exam(str(tmp_path / "exam.yaml")))
    typeset_papers(record, record.papers, tmp_path / "out", engine="embedded")
    sheet = page_texts(tmp_path / "out/exams/A.pdf")[2:]
    assert len(sheet) <= pages
    assert re.findall(r"(1\d{3}) (5\d{3})", " ".join(sheet)) == rows


@pytest.mark.parametrize("large", ["no", "yes"])
def test_tall_tables_go_on_to_the_next_page(put, large):
    for name in "abc":
        rows = (",".join(f"{1000 * column + n}" for column in range(1, 7)) for n in range(38))
        put(f"templates/tables/{name}.csv", "\n".join(["x,p,q,r,s,t", *rows]))
    steps = ", ".join(f"{name}{c}: {{lookup: {name}.{c}, at: x}}" for name in "abc" for c in "pqrst")
    put("templates/reading.yaml", TEMPLATE.replace("y: {lookup: readings.y, at: x}", steps))
    exam = put("exam.yaml", "title: T\nseed: 1\ncodes: false\nproblems: [reading]")
    assert build(exam, "out", roster=put("class.csv", f"id,large_print\ns1,{large}\n")).notices == ()
    assert " ".join(page_texts("out/exams/s1.pdf")).count("1037 2037") == 3
    assert narrowest_margin("out/exams/s1.pdf") >= 12
