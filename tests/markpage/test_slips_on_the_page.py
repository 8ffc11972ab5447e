"""A slip that the evidence does not settle is accepted or rejected with one key.

A rod's stress is 9000/A = 28.6 MPa, so 57 fits half the area, but loosely. The area's 3 points hang on it.
"""

import pytest
from playwright.sync_api import expect

from browsing import keys, row
from page_client import Tab
from query_samples import ROD
from quiz_samples import store, students, write_exam
from stepmark.exam.deal import deal


@pytest.fixture
def folder(tmp_path):
    exam = write_exam(tmp_path, circuit=ROD, rubric="a: {A: 3, stress: 2}")
    return store(tmp_path, deal(exam, students=students(2), example=True))


def test_a_ruling_is_saved_and_lapses_with_its_answer(folder, graded):
    tab = Tab(folder)
    tab.save("stress", "57")
    assert tab.rows()["stress"]["verdict"] == "review"
    assert tab.rows()["stress"]["proposal"]
    for ruling, verdict, total in (("no: 57", "wrong", "0"), ("yes: 57", "mistake", "3")):
        assert tab.save("stress", ruling, "ruling").status_code == 200
        assert (tab.rows()["stress"]["verdict"], graded(folder)[0]["total"]) == (verdict, total)
    tab.save("stress", "57.")
    assert tab.rows()["stress"]["verdict"] == "review"


def test_y_accepts_a_proposed_slip_and_n_rejects_it(folder, serve, visit, graded):
    page = visit(serve(folder)[1], "s0")
    keys(page, "57")
    expect(row(page, "stress", ".slip")).to_contain_text("Proposed:")
    expect(row(page, "stress", ".slip kbd")).to_have_count(0)
    keys(page, "\n", "ArrowUp")
    expect(row(page, "stress", ".slip kbd")).to_have_text(["y", "n"])
    keys(page, "y")
    expect(row(page, "stress", "input")).to_have_value("57")
    expect(row(page, "stress", ".slip")).to_contain_text("accepted")
    expect(page.locator("#total")).to_have_text("Script: 3 / 5")
    keys(page, "n")
    expect(row(page, "stress", ".verdict")).to_have_text("✗ wrong")
    assert graded(folder)[0]["total"] == "0"
    row(page, "stress", "[data-rule=yes]").click()
    expect(page.locator("#total")).to_have_text("Script: 3 / 5")
    assert graded(folder)[0]["total"] == "3"
