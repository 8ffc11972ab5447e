"""How what markers entered is joined with the answer files and with an amended rubric."""

import pytest

from classroom import RIGHT, RUBRIC, SLIPPED, issue, wide, write_exam
from entered import decide, enter
from stepmark.commands.grade import grade
from stepmark.ledger import Kind, Slot
from stepmark.ledger.entries import Comment, PaperSat, Reason, Written
from stepmark.ledger.values import criteria_award

pytestmark = pytest.mark.usefixtures("put")
LOOP, SOURCE = "{points: 1.5, say: A closed loop.}", "{points: 0.5, say: A labelled source.}"


def mark(label, *files):
    return next(each for each in grade("out", files).scripts[0].marks if each.label == label)


def test_an_entry_outranks_the_file_until_the_file_says_something_new():
    issue()
    enter(Kind.ANSWER, "I", Written("3", seen="5"))
    assert mark("1.I", wide(s1=SLIPPED)).verdict == "correct"
    disputed = mark("1.I", wide(s1=SLIPPED | {"1.I": "4"}))
    assert (disputed.verdict, 'has since become "4"' in disputed.doubt) == ("review", True)


def test_a_withdrawn_entry_leaves_the_files_answer():
    issue()
    enter(Kind.ANSWER, "I", Written("3", seen="5"))
    enter(Kind.ANSWER, "I", None)
    assert mark("1.I", wide(s1=SLIPPED)).answer == "5"


@pytest.mark.parametrize(
    ("criteria", "verdict", "points"),
    [
        (f"{LOOP}, {SOURCE}", "judged", 1.5),
        (f"{SOURCE}, {LOOP.replace('1.5', '3')}", "judged", 3),
        (f"{LOOP.replace('A closed loop.', 'a closed loop')}, {SOURCE.replace('ll', 'l')}", "judged", 1.5),
        (f"{LOOP.replace('A closed', 'An open')}, {SOURCE}", "review", 0),
        ("{points: 1.5, say: A switch.}, {points: 0.5, say: A fuse.}", "review", 0),
        (f"{SOURCE}, {LOOP.replace('closed', 'complete')}", "review", 0),
        (LOOP, "review", 0),
    ],
)
def test_ticked_criteria_follow_an_amended_rubric_or_go_to_review(criteria, verdict, points):
    drawing = issue().exam.entries[0].tasks[0].items[-1]
    enter(Kind.AWARD, "drawing", criteria_award(drawing, [0], ""))
    issue(write_exam(rubric=RUBRIC.replace(f"{LOOP}, {SOURCE}", criteria)))
    found = mark("1.drawing")
    assert (found.verdict, found.points) == (verdict, points)


def test_a_comment_alone_does_not_make_a_student_present():
    issue()
    enter(Kind.COMMENT, "I", Comment("Where is this script?"), "s2")
    assert [student.id for student in grade("out", [wide(s1=RIGHT)]).absent] == ["s2", "s3"]


def test_an_entry_for_an_item_that_has_gone_is_reported():
    issue()
    decide(Slot(Kind.GIVE, task="heater", item="old"), Reason(""))
    assert "count for nothing: give heater.old" in grade("out", [wide(s1=RIGHT)]).notices[0]


def test_a_markers_choice_of_paper_wins_with_a_notice():
    issue(students=(), versions=2)
    decide(Slot(Kind.PAPER, "s1"), PaperSat("B"))
    graded = grade("out", [wide(s1=RIGHT | {"paper": "A"})])
    assert graded.scripts[0].paper.name == "B"
    assert "marked s1 on B, not A" in graded.notices[0]


def test_two_students_on_one_spare_are_reported():
    issue(spares=1)
    spare = RIGHT | {"paper": "spare-1"}
    assert "the paper spare-1 (s1, s2)" in grade("out", [wide(s1=spare, s2=spare)]).notices[0]
