"""The grader's queries, the values used for givens, and unentered boxes, through the page's routes."""

import json
import re

import pytest

from page_client import Tab
from query_samples import BEAM, FIN, FINAL_BOXES, FUEL_ROD, LOAN, filed, from_library, neighbours, rod
from quiz_samples import students
from stepmark.ledger.entries import FromFile
from stepmark.markpage import OpenFolder


def test_a_query_stays_on_the_page_to_be_changed_or_withdrawn(tmp_path, graded):
    folder = filed(rod(tmp_path), {"stress": "57.3"})
    tab = Tab(folder)
    row = tab.rows()["stress"]
    assert (row["verdict"], row["points"], row["pending"], row["doubt"]) == ("review", 2, 3, "")
    for step, total in (("A", "2"), ("stress", "3")):
        tab.reply("stress", f"in {step}")
        (query,) = tab.rows()["stress"]["queries"]
        assert (query["asked"], query["steps"], query["ticked"]) == ("which_step", ["A", "stress"], [step])
        assert graded(folder)[0]["total"] == total
    tab.reply("stress", None)
    assert tab.rows()["stress"]["verdict"] == "review"


@pytest.mark.parametrize(
    ("reply", "ticked", "points"),
    [
        ("no", [], 0),
        ("shown flow, Re", ["flow", "Re"], 0.5),
        ("yes", ["flow", "correlation", "T_film", "Re", "Nu"], 1.25),
    ],
)
def test_each_ticked_step_earns_its_quarter_point(tmp_path, reply, ticked, points):
    tab = Tab(filed(from_library(tmp_path, "nanowire_fin", FINAL_BOXES), FIN))
    assert "their working" in tab.rows()["h"]["note"]
    tab.reply("h", reply, task="nanowire_fin")
    row = tab.rows()["h"]
    assert (row["queries"][0]["ticked"], row["points"], row["waits"]) == (ticked, points, False)


@pytest.mark.parametrize(
    ("problem", "answers", "item", "asked", "worth"),
    [("loan_repayment", LOAN, "A", "rounding", 4), ("overhanging_beam", BEAM, "R_D", "coincidence", 2)],
)
def test_yes_gives_the_credit_and_no_does_not(tmp_path, problem, answers, item, asked, worth):
    tab = Tab(filed(from_library(tmp_path, problem), answers))
    for reply, points in (("yes", worth), ("no", 0)):
        tab.reply(item, reply, task=problem)
        row = tab.rows()[item]
        assert (row["queries"][0]["asked"], row["queries"][0]["reply"], row["points"]) == (
            asked,
            reply,
            points,
        )


def test_a_ruling_lapses_when_an_earlier_answer_changes(tmp_path):
    tab = Tab(filed(from_library(tmp_path, "nanowire_fin", FINAL_BOXES), FIN))
    tab.reply("h", "no", task="nanowire_fin")
    tab.save("T_film", "2500", task="nanowire_fin")
    assert [query["reply"] for query in tab.rows()["h"]["queries"]] == [""]


def test_another_papers_numbers_are_set_side_by_side_and_nobody_is_accused(tmp_path, graded):
    folder, own, other = neighbours(tmp_path)
    tab = Tab(folder)
    rows = tab.rows()
    (query,) = rows["E"]["queries"]
    assert (query["kind"], query["also"], rows["Q"]["verdict"]) == ("own", ["Q"], "review")
    voltages = {"name": "V", "written": "", "own": f"{own['V']:g} V", "other": f"{other['V']:g} V"}
    assert voltages in query["comparisons"]
    assert not re.search("cop[iy]|cheat", json.dumps(rows), re.I)
    for reply, total in (("yes", "2"), ("no", "0")):
        tab.reply("E", reply)
        assert [graded(folder)[0][name] for name in ("total", "pending")] == [total, "0"]


def test_the_value_used_for_a_given_explains_an_answer_until_it_is_cleared(tmp_path, graded):
    folder = rod(tmp_path, "title: Test")
    tab = Tab(folder)
    tab.save("stress", "18.3")
    tab.save_given("D", "25")
    assert tab.givens()["D"]["fields"]["answer"]["value"] == {"text": "25"}
    assert (tab.rows()["stress"]["inferred"], graded(folder)[0]["total"]) == (True, "2")
    tab.save_given("D", None)
    assert graded(folder)[0]["total"] == "0"


@pytest.mark.parametrize(
    ("typed", "verdict", "said"),
    [("wide", "ignored", "no number"), ("25 kg", "ignored", "unit"), ("2 cm", "as_given", "the paper gives")],
)
def test_a_given_that_changes_nothing_says_why(tmp_path, typed, verdict, said):
    tab = Tab(rod(tmp_path))
    tab.save_given("D", typed)
    assert tab.givens()["D"]["verdict"] == verdict
    assert said in tab.givens()["D"]["note"]


def test_a_given_takes_nothing_but_a_value_and_does_not_begin_a_problem(tmp_path):
    tab = Tab(rod(tmp_path))
    assert {tab.save("D", "yes", kind, base="").status_code for kind in ("ruling", "own", "comment")} == {422}
    tab.save_given("D", "25")
    assert not tab.ask("state", student="s0")["tabs"][0]["begun"]


def test_rulings_and_givens_are_not_stray_and_stay_with_the_filed_answers(tmp_path):
    folder = filed(rod(tmp_path), {"stress": "57"})
    tab = Tab(folder)
    tab.reply("stress", "no")
    tab.save_given("F", "8")
    class_marks = OpenFolder(folder).class_marks
    sitting = class_marks.find("s0")
    assert class_marks.marks(sitting).stray == ()
    assert [type(entry.source) for entry in sitting.work.entries()] == [FromFile, FromFile]


def test_a_box_that_no_answer_shows_waits_until_it_is_seen_empty(tmp_path):
    tab = Tab(filed(from_library(tmp_path, "fuel_rod"), {"T_rod": "3000"}))
    for name, text in FUEL_ROD.items():
        tab.save(name, text, task="fuel_rod")
    assert {name for name, row in tab.rows().items() if row.get("unentered")} == {"F_wall", "alpha"}
    tab.save("alpha", "", task="fuel_rod")
    assert [tab.rows()[name]["verdict"] for name in ("F_wall", "alpha")] == ["pending", "blank"]


def test_every_paper_is_solved_before_the_first_verdict(issue):
    opened = OpenFolder(issue(students(30), example=False))
    questions = (each for paper in opened.class_marks.record.papers for each in paper.questions)
    distinct = {(each.task.key, *each.given.items()): each for each in reversed(list(questions))}
    assert all("variant" in vars(each) for each in distinct.values())
