"""An absence, an unused paper, an extra-time copy and a re-sit are told apart, and each can be corrected."""

from pathlib import Path

import pytest

from classroom import rows, totals, wide, write_exam, write_rows
from page_client import Tab
from pile_screen import decide, sittings, take, undo, waiting
from quiz_samples import students
from scanned_papers import Exam, built_in
from stepmark.commands.adjust import adjust
from stepmark.commands.build import build
from stepmark.commands.grade import grade
from stepmark.commands.gradebook import gradebook
from stepmark.errors import InputError

pytestmark = pytest.mark.usefixtures("put")


def confirm_blanks(tab):
    while (screen := tab.ask("screen"))["boxes"]:
        boxes = [{"student": box["student"], "base": box["base"], "text": ""} for box in screen["boxes"]]
        tab.ask("confirm", task=screen["task"], item=screen["item"], boxes=boxes)


def presences(tab, student="s0"):
    return {each["paper"]: each["presence"] for each in tab.ask("open", student=student)["seat"]["sittings"]}


def absent():
    return [student.id for student in grade("out").absent]


@pytest.mark.parametrize("how", ["discard", "say"])
def test_an_absentees_paper_whose_blanks_were_confirmed_can_still_be_made_an_absence(exam, how):
    exam.scan("pile.pdf", exam.pages("s0", {}))
    tab = Tab(exam.path)
    confirm_blanks(tab)
    assert "if the student was absent, say so" in " ".join(grade("out").notices)
    if how == "discard":
        tab.ask("whose", copy_id="of s0", was="s0", discard=True)
    else:
        tab.seat("s0", sittings={"s0": "absent"})
    assert (absent(), waiting(tab)) == (["s0", "s1", "s2"], [])


def test_a_make_up_after_an_unused_paper_is_the_only_sitting_until_a_person_says_otherwise(exam):
    exam.scan("pile.pdf", exam.pages("s0", {}))
    tab = Tab(exam.path)
    confirm_blanks(tab)
    exam.scan("late.pdf", exam.pages("spare-1"))
    assert "re-sit" not in take(tab, waiting(tab)[0], "ada")["aside"]
    assert (sittings(), presences(tab)) == ([("spare-1", 0.5)], {"s0": "unused", "spare-1": "sat"})
    tab.seat("s0", sittings={"s0": "sat"})
    assert sittings() == [("s0", 0), ("spare-1", 0.5)]
    tab.seat("s0", sittings={"s0": "unsaid"})
    assert sittings() == [("spare-1", 0.5)]


@pytest.mark.parametrize("how", ["file", "typed", "form"])
def test_a_written_script_for_an_absent_student_is_raised_until_a_person_decides(exam, how):
    tab = Tab(exam.path)
    if how == "file":
        grade("out", [write_rows("a.csv", [["id", "2.M"], ["s0", "ABS"]])])
    elif how == "typed":
        tab.save("Q", "ABS")
    else:
        tab.seat("s0", sittings={"s0": "absent"})
    exam.scan("late.pdf", exam.pages("s0"))
    graded = grade("out", feedback=True, pending_zero=True)
    assert "s0's script on paper s0" in " ".join(graded.notices)
    assert not list(Path("out").glob("feedback/*.pdf"))
    with pytest.raises(InputError, match="must say whether these were sat"):
        gradebook("out", "moodle", "up.csv")
    (line,) = waiting(tab)
    assert take(tab, line)["aside"] == "sat this paper"
    assert (waiting(tab), sittings(), tab.rows()["Q"]["verdict"]) == ([], [("s0", 0.5)], "pending")
    undo(tab)
    tab.seat("s0", sittings={"s0": "absent"})
    assert (waiting(tab), absent()) == ([], ["s0", "s1", "s2"])


@pytest.mark.parametrize("order", [1, -1])
def test_an_extra_time_copy_and_the_unused_original_are_one_sitting(tmp_path, put, order):
    built_in(tmp_path)
    build("out", roster=put("more.csv", "id,extra_time\ns0,25%\ns1,\ns2,\n"))
    exam, tab = Exam(Path("out").resolve()), Tab(Path("out"))
    for name, pages in [("own.pdf", exam.pages("s0", {})), ("copy.pdf", exam.pages("s0-copy-2"))][::order]:
        exam.scan(name, pages)
    grade("out", [write_rows("a.csv", [["id", "2.M"], ["s0", "20"]])])
    assert (waiting(tab), sittings()) == ([], [("s0-copy-2", 1.5)])


def test_an_exchange_is_undone_as_one(exam):
    exam.scan("pile.pdf", [*exam.pages("s0"), *exam.pages("s1", {"1.law": "B"})])
    tab = Tab(exam.path)
    tab.save("M", "20", task="lever")
    take(tab, {"copy_id": "of s0", "was": "s0"}, "ben")
    assert (sittings("s0"), sittings("s1")) == ([("s1", 0)], [("s0", 1.5)])
    undo(tab)
    assert (sittings("s0"), sittings("s1"), waiting(tab)) == ([("s0", 1.5)], [("s1", 0)], [])


def test_what_was_typed_from_a_named_paper_goes_with_it_but_later_typing_does_not(exam):
    tab = Tab(exam.path)
    tab.save("M", "20", task="lever")
    exam.scan("pile.pdf", exam.pages("s0"))
    take(tab, {"copy_id": "of s0", "was": "s0"}, "ben")
    assert (sittings("s1"), totals()["s0"]) == ([("s0", 1.5)], "")
    tab.save("P", "36")
    assert sittings("s1") == [("s0", 1.5)]


def test_an_override_rests_with_a_notice_while_its_script_is_back_in_the_pile(exam):
    exam.scan("pile.pdf", exam.pages("spare-1"))
    tab = Tab(exam.path)
    take(tab, waiting(tab)[0], "x9 Di Sample")
    adjust("out", override=("x9", "2.M", 1), reason="On appeal")
    decide(tab, tab.ask("pile")["decided"][0])
    assert ("x9 lever.M" in " ".join(grade("out").notices), "x9" in totals()) == (True, False)
    take(tab, waiting(tab)[0], "ada")
    assert sittings() == [("spare-1", 1.5)]


def test_a_corrected_name_outlasts_the_next_save(issue):
    tab = Tab(issue([], problems="[lever]", versions=2))
    tab.ask("seat", id="x1", name="Sampel", paper="A")
    tab.seat("x1", name="Sample")
    tab.save("M", "20", student="x1", task="lever", base=tab.rows("x1")["M"]["fields"]["answer"]["version"])
    grade("out")
    assert [(row["name"], row["total"]) for row in rows("out/grades.csv")] == [("Sample", "1")]
    assert tab.seat("x1", sittings={"A": "remove"}) == ""
    assert tab.found("") == []


def test_changing_the_paper_and_adding_a_resit_at_once_does_both_and_each_can_be_taken_back(issue):
    tab = Tab(issue(students(1), settings="title: Homework\nresit: last", spares=2))
    tab.save("M", "20", task="lever")
    assert tab.seat("s0", paper="spare-1", resit="spare-2") == "s0 (on spare-2)"
    tab.save("M", "2", task="lever", student="s0 (on spare-2)")
    assert sittings() == [("spare-1", 1), ("spare-2", 0)]
    tab.seat("s0", sittings={"spare-2": "first"})
    assert (sittings(), totals()["s0"]) == ([("spare-2", 0), ("spare-1", 1)], "1")
    tab.seat("s0", sittings={"spare-2": "remove"})
    tab.seat("s0", paper="")
    assert (sittings(), tab.found("")) == ([("s0", 1)], ["s0"])


def test_saving_the_form_leaves_a_spare_that_is_shown_by_its_version(issue):
    tab = Tab(issue(students(2), versions=2, spares=2))
    tab.save("M", "20", task="lever")
    for spare in ("spare-1", "spare-2"):
        name = tab.seat("s0", resit=spare)
        assert tab.seat(name) == name == f"s0 (on {spare})"


def test_a_sitting_from_a_file_is_not_removed_on_the_page(issue):
    tab = Tab(issue())
    grade("out", [write_rows("a.csv", [["id", "2.M"], ["s0", "20"]])])
    base = tab.ask("open", student="s0")["seat"]["version"]
    refusal = tab.post("seat", was="s0", id="s0", base=base, sittings={"s0": "remove"})
    assert "s0 has answers at a.csv:2; remove them there" in refusal.text


def test_an_exchange_is_refused_until_filed_answers_are_under_the_right_ids():
    exam = write_exam("[heater]", "layout: compact\njudged: skip\npaper: a4")
    build(exam, "out", roster="roster.csv")
    exam = Exam(Path("out").resolve())
    energy = {
        id_: {"1.E": exam.record.by_name[id_].questions[0].given["V"] ** 2 * 2.5} for id_ in ("s1", "s2")
    }
    exam.scan("pile.pdf", [*exam.pages("s1", {}), *exam.pages("s2", {})])
    grade("out", [wide(**energy)])
    tab, line = Tab(exam.path), {"copy_id": "of s1", "was": "s1"}
    assert "exchange the two ids in that file" in decide(tab, line, student="s2", instead=True).text
    grade("out", [wide(s1=energy["s2"], s2=energy["s1"])])
    decide(tab, line, student="s2", instead=True)
    marked = [(each.paper.name, each.marks[2].verdict) for each in grade("out").scripts]
    assert marked == [("s2", "correct"), ("s1", "correct")]


def test_naming_a_version_for_one_student_leaves_the_script_of_another_who_had_it(put):
    exam = write_exam("[heater]", "layout: compact\npaper: a4")
    build(exam, "out", roster=put("versions.csv", "id,paper\ns1,A\ns2,B\n"), versions=2)
    exam = Exam(Path("out").resolve())
    exam.scan("pile.pdf", exam.pages("s1"))
    tab = Tab(exam.path)
    tab.seat("s2", paper="A")
    assert tab.ask("open", student="s2")["student"]["paper"] == "A"
    assert (waiting(tab), sittings("s1")) == ([], [("s1", 0)])


def test_two_sittings_with_answers_of_their_own_are_not_made_one(issue):
    tab = Tab(issue(spares=1))
    tab.save("M", "20", task="lever")
    tab.save("M", "26", task="lever", student=tab.seat("s0", resit="spare-1"))
    base = tab.ask("open", student="s0")["seat"]["version"]
    assert "remove one of the two" in tab.post("seat", was="s0", id="s0", base=base, paper="spare-1").text
    assert sittings() == [("s0", 1), ("spare-1", 0)]


def test_a_mistyped_id_is_corrected_to_that_of_a_listed_student_with_no_answers(issue):
    tab = Tab(issue(spares=1))
    tab.ask("seat", id="s22", paper="spare-1")
    tab.save("M", "20", student="s22", task="lever")
    assert tab.seat("s22", id="s2") == "s2"
    assert (sittings("s2"), tab.found("")) == ([("spare-1", 1)], ["s0", "s1", "s2"])


def test_a_scanned_resit_leaves_room_in_the_range_for_being_unused_but_full_marks_are_capped(tmp_path):
    exam = built_in(tmp_path, "resit: {cap: 40%}", spares=1)
    exam.scan("pile.pdf", exam.pages("spare-1", {"1.P": "36"}))
    tab = Tab(exam.path)
    tab.save("M", "20", task="lever")
    take(tab, waiting(tab)[0], "ada")
    (script,) = grade("out").scripts
    assert script.total + script.pending > 0.4 * script.possible
    gradebook("out", "moodle", "up.csv", pending="full")
    assert float(rows("up.csv")[0]["Homework"]) == pytest.approx(0.4 * script.possible, abs=0.005)


def test_a_blank_paper_has_no_grade_while_a_written_script_has_no_student(tmp_path):
    exam = built_in(tmp_path, "grades: {A: 50%, F: 0%}", spares=1)
    exam.scan("pile.pdf", exam.pages("s0", {}))
    for pages, expected in (([], "F"), (exam.pages("spare-1"), "")):
        if pages:
            exam.scan("spare.pdf", pages)
        grade("out", pending_zero=True)
        assert rows("out/grades.csv")[0]["grade"] == expected


def test_an_absence_does_not_cover_a_written_second_copy_that_was_still_in_the_queue(exam):
    exam.scan("faint.pdf", exam.pages("s0", {}))
    exam.scan("good.pdf", exam.pages("s0"))
    tab = Tab(exam.path)
    tab.seat("s0", sittings={"s0": "absent"})
    decide(tab, waiting(tab)[0], to="use all")
    assert [line["title"] for line in waiting(tab)] == ["Ada Sample · s0: did they sit paper s0?"]
