"""What was entered goes with its page, and a late page or a better scan sends back only what it must.

I, P and M are worth 1 each, and the law 0.5. The circuit is on the first page, and the lever on the second.
"""

from pathlib import Path

import pytest

from classroom import rows, totals
from command_line import run
from entered import opened_ledger, stored
from page_client import Tab
from pile_screen import decide, take, undo, waiting
from scanned_papers import WRITTEN, Exam, built_in
from stepmark.commands.amend import amend
from stepmark.commands.build import build
from stepmark.commands.grade import grade
from stepmark.commands.gradebook import gradebook
from stepmark.errors import InputError
from stepmark.ledger.model import KeptReading

pytestmark = pytest.mark.usefixtures("put")


def verdicts(tab, *names, student="s0"):
    found = tab.rows(student) | tab.rows(student, 1)
    return [found[name]["verdict"] for name in names]


def read_as(page, label, text):
    with opened_ledger() as ledger:
        ledger.keep_readings([KeptReading(stored().pages[page].id, label, text, 0.99, "", "given")])


def test_boxes_that_were_left_blank_while_their_page_was_missing_wait_when_it_comes(exam):
    pages, number = exam.pages("s0"), exam.page_of("1.P")
    exam.scan("pile.pdf", [page for n, page in enumerate(pages, 1) if n != number])
    tab = Tab(exam.path)
    tab.save("P", "")
    tab.save("Q", "")
    tab.save("drawing", {"met": []}, kind="award")
    assert f"s0 (page {number})" in " ".join(grade("out").notices)
    assert verdicts(tab, "P", "Q", "drawing") == ["blank", "blank", "judged"]
    exam.scan("late.pdf", [pages[number - 1]])
    assert verdicts(tab, "P", "Q", "drawing") == ["pending", "blank", "pending"]
    assert tab.rows()["P"]["doubt"] == "Entered as blank before this scan came. Look at it again."


def test_a_better_scan_sends_back_a_blank_that_has_writing_and_an_undo_restores_it(exam):
    exam.scan("bad.pdf", exam.pages("s0", {"2.M": "20"}))
    tab = Tab(exam.path)
    tab.save("P", "")
    tab.save("Q", "")
    tab.save("M", "20", task="lever")
    exam.scan("good.pdf", exam.pages("s0"))
    decide(tab, waiting(tab)[0], to="use all")
    assert verdicts(tab, "P", "Q", "M") == ["pending", "blank", "correct"]
    (box,) = tab.ask("screen", task="circuit", item="P")["boxes"]
    assert box["doubt"] == "entered as blank before this scan"
    tab.save("P", "36")
    undo(tab)
    decide(tab, waiting(tab)[0], to="discard all")
    assert verdicts(tab, "P", "Q", "M") == ["blank", "blank", "correct"]


@pytest.mark.parametrize(("reading", "verdict"), [("20.0", "correct"), ("26", "pending")])
def test_a_better_scan_sends_back_a_number_only_if_it_reads_otherwise(exam, reading, verdict):
    exam.scan("bad.pdf", exam.pages("s0"))
    tab = Tab(exam.path)
    tab.save("M", "20 N m", task="lever")
    exam.scan("good.pdf", exam.pages("s0", skew=1.5))
    decide(tab, waiting(tab)[0], to="use all")
    read_as(1 + exam.page_of("2.M"), "2.M", reading)
    assert verdicts(tab, "M") == [verdict]


def test_scanning_a_script_that_was_marked_from_paper_reopens_only_what_disagrees(exam):
    tab = Tab(exam.path)
    tab.save("P", "36")
    tab.save("law", "B")
    tab.save("drawing", {"met": []}, kind="award")
    tab.save("M", "20", task="lever")
    before = verdicts(tab, "P", "Q", "drawing", "M")
    exam.scan("pile.pdf", exam.pages("s0"))
    assert verdicts(tab, "P", "Q", "drawing", "M") == before == ["correct", "blank", "judged", "correct"]
    assert verdicts(tab, "law") == ["pending"]


def test_a_ruling_or_the_value_used_for_a_given_is_not_marking_from_paper(exam):
    tab = Tab(exam.path)
    tab.save_given("V", "21")
    tab.save("P", "no", kind="ruling")
    exam.scan("pile.pdf", exam.pages("s0"))
    assert verdicts(tab, "P", "Q") == ["pending", "pending"]


def test_numbers_typed_from_a_misplaced_page_go_with_the_page(exam):
    number = exam.page_of("2.M")
    exam.scan("pile.pdf", [*exam.pages("s0", WRITTEN | {"2.M": "17"}), *exam.pages("s1")])
    tab = Tab(exam.path)
    tab.save("M", "17", task="lever")
    theirs = tab.rows("s1", 1)["M"]["scan"]["page"]
    tab.ask("place", page=theirs, was="placed", to={"copy_id": "of s0", "paper": "s0", "number": number})
    tab.save("M", "20", task="lever")
    undo(tab)
    assert [tab.rows(student, 1)["M"]["answer"] for student in ("s0", "s1")] == ["17", "20"]


def test_a_page_that_brings_another_answer_to_a_box_makes_a_review_that_typing_settles(exam):
    number = exam.page_of("2.M")
    exam.scan("pile.pdf", [page for n, page in enumerate(exam.pages("s1"), 1) if n == number])
    tab = Tab(exam.path)
    to = {"copy_id": "of s0", "paper": "s0", "number": number}
    tab.ask("place", page=tab.rows("s1", 1)["M"]["scan"]["page"], was="placed", to=to)
    tab.save("M", "20", task="lever")
    tab.save("M", "26", task="lever", student="s1")
    undo(tab)
    assert '"20" and "26" were both entered' in tab.rows("s1", 1)["M"]["doubt"]
    tab.save("M", "20", task="lever", student="s1")
    assert verdicts(tab, "M", student="s1") == ["correct"]


def test_a_save_for_a_page_that_has_since_been_replaced_is_refused(exam):
    exam.scan("pile.pdf", exam.pages("s0"))
    tab = Tab(exam.path)
    base = tab.rows()["P"]["fields"]["answer"]["version"]
    exam.scan("again.pdf", exam.pages("s0", skew=1.5))
    decide(tab, waiting(tab)[0], to="use all")
    refusal = tab.save("P", "36", base=base)
    assert (refusal.status_code, "a scan of its page" in refusal.text) == (409, True)


def test_grade_the_report_and_the_upload_tell_of_scripts_in_the_pile(exam):
    tab = Tab(exam.path)
    Path("a.csv").write_text("id,1.drawing,3.why\ns0,0,0\n", "utf-8")
    grade("out", ["a.csv"], pending_zero=True)
    exam.scan("blank.pdf", exam.pages("spare-1", {}))
    assert "1 script to match" in " ".join(gradebook("out", "moodle", "up.csv", pending="zero").notices)
    exam.scan("resit.pdf", exam.pages("spare-1"))
    with pytest.raises(InputError, match="2 scripts to match with a student"):
        gradebook("out", "moodle", "up.csv")
    assert "Nothing is pending" not in run("grade", "out", "--pending", "zero").out
    report = Path("out/report.html").read_text("utf-8")
    assert ("2 scripts to match" in report, "Nothing is pending" in report) == (True, False)
    take(tab, waiting(tab)[1], "ada")
    with pytest.raises(InputError) as refusal:
        gradebook("out", "moodle", "up.csv")
    assert "to match" not in str(refusal.value)


@pytest.mark.parametrize(("versions", "state"), [("s0,A\ns1,B", "placed"), ("s0,B\ns1,A", "other_exam")])
def test_a_page_scans_in_a_second_build_only_if_that_has_the_same_numbers(tmp_path, put, versions, state):
    exam = built_in(tmp_path)

    def again(lines):
        build("exam.yaml", "out", roster=put("v.csv", f"id,paper\n{lines}\n"), versions=2, force=True)
        return Exam(exam.path)

    pages = again("s0,A\ns1,B").pages("s0")
    again(versions).scan("pile.pdf", pages)
    assert {row["state"] for row in rows("out/scans/pages.csv")} == {state}


def test_a_paper_added_after_an_amendment_scans_beside_the_first_ones(tmp_path, put):
    exam = built_in(tmp_path)
    first = exam.pages("s0")
    put("exam.yaml", Path("exam.yaml").read_text("utf-8") + "\nmarking: {tolerance: 3%}\n")
    amend("out")
    build("out", roster=put("late.csv", "id\ns0\ns1\ns2\ns3\n"))
    later = Exam(exam.path)
    later.scan("pile.pdf", [*first, *later.pages("s3")])
    grade("out")
    assert (later.table("state"), totals()["s3"]) == (["placed"] * 4, "0.5")
