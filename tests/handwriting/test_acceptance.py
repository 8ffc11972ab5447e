"""Which readings count without a person, and when they go back to one."""

import pytest

import entered
from classroom import HEATER, rows, wide
from command_line import run
from entered import class_marks, opened_ledger
from stepmark.commands.grade import grade
from stepmark.commands.read import trust_readings
from stepmark.ledger.entries import Written
from stepmark.ledger.model import KeptReading
from stepmark.ledger.readings import number_boxes
from written_class import read_as, scanned_class, stages


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return scanned_class(tmp_path)


def accepted(folder):
    return {name for name, (stage, _) in stages(folder).items() if stage == "accepted"}


def enter(folder, student, item, text):
    entered.enter("answer", item, Written(text), student, folder=folder)


def marks(folder):
    grade(folder)
    return {f"{row['student_id']} {row['item']}": row for row in rows(folder / "marks.csv")}


def test_by_default_every_reading_is_pending_and_so_is_a_box_that_looks_empty(folder):
    found = marks(read_as(folder))
    assert {found[name]["verdict"] for name in stages(folder)} == {"pending"}
    assert [stages(folder)[name] for name in ("s1 P", "s3 M")] == [("to_confirm", "36"), ("blank", "")]


def test_only_a_reading_without_a_doubt_that_earns_full_credit_is_accepted(folder):
    trust_readings(read_as(folder, s1={"P": ("36", 0.4, "unsure")}, s3={"E": ("360 N", 1)}), trusted=True)
    assert accepted(folder) == {"s1 I", "s1 E", "s1 M", "s3 I", "s3 P"}
    found = marks(folder)
    for name in stages(folder):
        expected = ("correct", "reader") if name in accepted(folder) else ("pending", "")
        assert (found[name]["verdict"], found[name]["entered_by"]) == expected


def test_acceptance_can_be_taken_back(folder):
    trust_readings(read_as(folder), trusted=True)
    assert "7 accepted unseen" in run("scan", folder, "--no-read").out
    assert "accepted" not in run("scan", folder, "--no-read", "--accept", "none").out
    assert not accepted(folder)


def test_a_reading_that_follows_through_counts_only_while_a_person_s_entry_bears_it_out(folder):
    trust_readings(read_as(folder), trusted=True)
    assert not {"s2 P", "s2 E"} & accepted(folder)
    enter(folder, "s2", "I", "5")
    assert {"s2 P", "s2 E"} <= accepted(folder)
    assert marks(folder)["s2 P"]["verdict"] == "follow_through"
    enter(folder, "s2", "I", "7")
    assert stages(folder)["s2 P"] == ("to_confirm", "100")
    assert [marks(folder)[name]["verdict"] for name in ("s2 P", "s2 E")] == ["pending"] * 2


def test_a_credited_reading_goes_to_a_person_if_misreading_it_would_explain_a_lost_mark(folder):
    # s2 wrote 5 A, and rightly got 100 W from it. The reader takes the 5 for the key's 3.
    trust_readings(read_as(folder, s2={"I": ("3", 0.99)}), trusted=True)
    assert "s2 I" in accepted(folder)
    enter(folder, "s2", "P", "100")
    assert stages(folder)["s2 I"] == ("to_confirm", "3")
    assert marks(folder)["s2 P"]["verdict"] == "pending"
    # No misreading of 3 gives 81 W, which is 4.5 A.
    enter(folder, "s2", "P", "81")
    assert "s2 I" in accepted(folder)
    assert marks(folder)["s2 P"]["verdict"] == "wrong"


def test_a_reading_goes_back_to_a_person_when_an_amended_key_takes_its_credit(folder, tmp_path):
    trust_readings(read_as(folder), trusted=True)
    assert marks(folder)["s1 E"]["verdict"] == "correct"
    (tmp_path / "templates/heater.yaml").write_text(HEATER.replace("E = P*t", "E = 3*P*t"), "utf-8")
    assert run("amend", folder, "--exam", "exam.yaml").code == 0
    assert [marks(folder)[name]["verdict"] for name in ("s1 P", "s1 E")] == ["correct", "pending"]
    table = {(row["paper"], row["item"]): row["state"] for row in rows(folder / "scans/readings.csv")}
    assert (table["s1", "P"], table["s1", "E"]) == ("accepted", "to_confirm")


def test_what_a_person_typed_or_filed_outranks_a_credited_reading(folder):
    enter(folder, "s1", "P", "63")
    enter(folder, "s1", "I", "")
    grade(folder, [wide(s3={"1.P": "30"})])
    trust_readings(read_as(folder), trusted=True)
    found = marks(folder)
    assert [(found[name]["answer"], found[name]["entered_by"]) for name in ("s1 P", "s1 I", "s3 P")] == [
        ("63", "person"),
        ("", "person"),
        ("30", "person"),
    ]


def test_one_in_twenty_is_drawn_for_the_audit_and_a_second_run_draws_no_more(folder):
    with opened_ledger(folder) as ledger:
        ledger.keep_readings(KeptReading(f"page {n}", "1.I", "3", 1, "", "given") for n in range(196))
    read_as(folder)
    for _ in range(2):
        # Seven readings count now, and 200 may yet.
        assert sum(each.audit for each in number_boxes(trust_readings(folder, trusted=True))) == 1
        assert sum(each.audit for each in class_marks(folder).readings.values()) == 1 + 200 / 20
