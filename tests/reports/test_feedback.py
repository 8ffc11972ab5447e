"""Feedback sheets, read back from their PDFs."""

import shutil
from dataclasses import replace
from pathlib import Path

import pypdfium2
import pytest

from classroom import CLASS, HEATER, RIGHT, RUBRIC, SLIPPED, contents, issue, wide, write_exam
from entered import class_marks, enter
from printed_pages import page_texts
from stepmark.commands.adjust import adjust
from stepmark.commands.class_marking import mark_class
from stepmark.commands.grade import grade
from stepmark.errors import InputError
from stepmark.grading import Verdict
from stepmark.grading.messages import Message, Note, note
from stepmark.ledger.entries import Comment
from stepmark.ledger.values import criteria_award
from stepmark.reports.feedback import Returned, typeset_feedback
from stepmark.students import Student

pytestmark = pytest.mark.usefixtures("put")
ENGINES = [
    pytest.param("pdflatex", marks=pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex")),
    "embedded",
]


def squeezed(text):
    return "".join(text.split())


def sheet(stem):
    return squeezed("".join(page_texts(f"out/feedback/{stem}.pdf")))


def lacking(stem, *phrases):
    text = sheet(stem)
    return [phrase for phrase in phrases if squeezed(phrase) not in text]


def saying(stem, *phrases):
    return [phrase for phrase in phrases if not lacking(stem, phrase)]


def summary(stem):
    """The list of lost marks, which must be on the first page."""
    first = squeezed(page_texts(f"out/feedback/{stem}.pdf")[0])
    return first[first.index("Whereyoulostmarks") : first.index("Asarule")].removeprefix("Whereyoulostmarks")


def graded_script(answers):
    grade("out", [wide(s1=answers)])
    return mark_class(class_marks())[0]


def with_mark(script, label, **changes):
    questions = (
        replace(each, marks=tuple(m._replace(**changes) if m.label == label else m for m in each.marks))
        for each in script.questions
    )
    return replace(script, questions=tuple(questions))


def mark_at(script, label):
    return next(mark for mark in script.marks if mark.label == label)


def names():
    return sorted(path.name for path in Path("out/feedback").glob("*.pdf"))


def test_a_follow_through_is_redone_with_the_students_own_numbers():
    issue()
    skipping = SLIPPED | {"1.I": "5.0 amps", "1.P": ""}
    grade("out", [wide(s1=SLIPPED, s2=skipping, s3=RIGHT | {"1.I": "48"})], feedback=True)
    assert not lacking(
        "s1",
        "Sample 1 (s1) 7 of 8 points",
        "5 Wrong.",
        "I = 3 A Accepted: 2.94 A to 3.06 A",
        "100 Followed through.",
        "Your values I = 5 A",
        # 2 W, and 0.1999 W for a current that rounds to 5.00 A; the ends are rounded inwards.
        "= 52 × 4 = 100 W Accepted: 97.9 W to 102.1 W Key P = 36 W 1.E",
    )
    assert "35.28" not in sheet("s1")
    # The power was left blank, so it is worked out on the way to the energy.
    assert not lacking("s2", "5.0 amps", "= 52 × 4 = 100 W", "= 100 × 10 = 1000 J")
    assert not lacking("s3", "48 A known mistake. The current is", "V R, not the product.")
    assert "frac" not in sheet("s3")
    assert "Sample2" not in sheet("s1")


def test_a_step_with_no_box_is_named_among_the_students_values():
    issue(write_exam(settings="boxes: final"))
    grade("out", [wide(s1={"1.P": "50", "1.E": "500"})], feedback=True)
    assert not lacking("s1", "Your values P = 50 W", "= 50 × 10 = 500 J")


def test_a_slip_that_the_rubric_does_not_name_is_not_called_a_known_mistake():
    issue()
    grade("out", [wide(s1={"1.I": "6", "1.P": "72", "1.E": "720"})], feedback=True)
    assert not lacking("s1", "6 A slip. Your working seems to use R = 2")


def test_criteria_comments_reasons_and_what_is_pending_are_shown():
    drawing = issue().exam.entries[0].tasks[0].items[-1]
    unjudged = SLIPPED | {"1.drawing": ""}
    grade("out", [wide(s1=unjudged, s2=unjudged), wide("private.csv", s2={"2.M": "25"})])
    enter("award", "drawing", criteria_award(drawing, [0], ""))
    enter("comment", "drawing", Comment("Label 100% of it & more"))
    adjust("out", override=("s1", "1.I", 0.5), reason="Upheld on appeal")
    grade("out", feedback=True)
    assert not lacking(
        "s1",
        "7 of 8 points",
        "met A closed loop. [1.5] not met A labelled source. [0.5]",
        "Label 100% of it & more",
        "A person set this mark: Upheld on appeal.",
        "One loop will do.",
    )
    assert "notmetAclosed" not in sheet("s1")
    assert "Upto" not in sheet("s1")
    assert not lacking("s2", "4 of 8 points", "Up to 3 more", "Pending. A person has yet to mark this.")
    assert "private" not in sheet("s2")


@pytest.mark.parametrize("engine", ENGINES)
def test_any_text_prints_as_text_within_the_margins(engine):
    hostile = r"\input{x} $a_b^2$ #1 % & ~ }{"
    students = [Student("../x", "Nguyễn " + "Ж" * 990), Student("W" * 900, hostile)]
    issue(students=students)
    answers = {
        "../x": {
            "1.I": hostile,
            "1.P": "三十六",
            "1.E": "W" * 10_000,
            "2.M": "ệ\u0301\u0302\n\n😀 \x7f α² ½ €",
        },
        "W" * 900: {"1.I": "﷽" * 9000, "1.P": "1e308", "1.E": "1e-308", "1.E.formula": "\\" * 400},
    }
    enter("comment", "I", Comment("Far too long. " * 3000), "../x")
    graded = grade("out", [wide(**answers)], feedback=True, engine=engine)
    assert graded.notices == ()
    assert len(names()) == 2
    assert not lacking("x-d6b96a", hostile, "SanShiLiu (in Latin letters)", "W" * 40)
    for path in Path("out/feedback").glob("*.pdf"):
        with pypdfium2.PdfDocument(path) as pdf:
            for page in pdf:
                text = page.get_textpage()
                boxes = [text.get_rect(n) for n in range(text.count_rects())]
                assert max(box[2] for box in boxes) < page.get_width() - 14
                assert min(box[1] for box in boxes) > 14


def test_the_exams_words_decimal_mark_and_paper_size_are_used():
    settings = "decimal: comma\npaper: letter\nwords: {verdict_correct: Juste., out_of: '{n} sur {m}'}"
    issue(write_exam(settings=settings), students=(), versions=2)
    grade("out", [wide(x1=RIGHT | {"1.drawing": "1,5", "paper": "B"})], feedback=True)
    assert not lacking("x1", "x1, Version B", "7,5 sur 8 points", "3 Juste.", "2,94 A to 3,06 A")
    with pypdfium2.PdfDocument("out/feedback/x1.pdf") as pdf:
        assert pdf.get_page_size(0) == (612, 792)


def test_sheets_never_outlive_the_marks_that_they_explain():
    issue()
    grade("out", [wide(**{each.id: SLIPPED for each in CLASS})], feedback=True)
    assert grade("out").notices == ()
    assert names() == ["s1.pdf", "s2.pdf", "s3.pdf"]

    enter("comment", "I", Comment("See me."), "s2")
    (notice,) = grade("out").notices
    assert "were removed (s2.pdf)" in notice
    assert names() == ["s1.pdf", "s3.pdf"]

    Path("out/feedback/mine.pdf").write_bytes(b"the instructor's own")
    graded = grade("out", [wide(s1=RIGHT)], feedback=True)
    assert names() == ["mine.pdf", "s1.pdf"]
    assert "may not agree with these marks: mine.pdf" in graded.notices[-1]


def test_when_tex_fails_no_file_changes():
    issue()
    grade("out", [wide(s1=RIGHT)])
    issue(write_exam(settings=r"preamble: \nosuchcommand"))
    before = contents()
    with pytest.raises(InputError, match="nosuchcommand"):
        grade("out", [wide(s1=SLIPPED)], feedback=True)
    assert contents() == before


def test_the_first_page_says_where_points_were_lost():
    issue()
    scripts = {
        "s1": SLIPPED | {"1.drawing": "", "2.M": ""},
        "s2": {"1.drawing": "2", "2.M": "20"},
        "s3": RIGHT,
    }
    grade("out", [wide(**scripts)], feedback=True)
    assert summary("s1") == squeezed(
        "Problem Lost Pending"
        "1 (a) 1 1.I Wrong. Your answer 5 Key I = 3 A"
        "1 (b) 2 1.drawing Pending. A person has yet to mark this."
        "2 1 2.M No answer."
    )
    # The three values are worth 1, 2 and 1.
    assert summary("s2") == squeezed(
        "Problem Lost Pending"
        "1 (a) 4 1.I, 1.P, 1.E No answer."
        "1 (a) 1 1.E (formula) Pending. A person has yet to look for the formula in your working."
    )
    assert summary("s3") == squeezed("None of your answers lost points.")


def test_a_formula_with_a_box_of_its_own_is_listed_by_that_boxs_label():
    issue(write_exam(settings="layout: compact"))
    grade("out", [wide(s1=RIGHT | {"1.E": "517", "1.E.formula": "E = P/t"})], feedback=True)
    assert squeezed("1 (a) 1 1.E.formula Wrong. It is not equivalent to the key") in summary("s1")


def test_a_formula_that_is_lost_with_its_value_shares_its_line():
    issue(write_exam(settings="judged: skip"))
    grade("out", [wide(s1={"1.I": "3", "1.P": "36", "1.E": "517", "2.M": "20"})], feedback=True)
    assert summary("s1") == squeezed("Problem Lost 1 (a) 2 1.E Wrong. Your answer 517 Key E = 360 J")
    assert saying("s1", "Formula Not earned by the value.", "No answer") == [
        "Formula Not earned by the value."
    ]


def test_the_summary_names_unmet_criteria_and_leaves_long_reasons_to_the_details():
    drawing = issue().exam.entries[0].tasks[0].items[-1]
    grade("out", [wide(s1=RIGHT | {"1.drawing": ""})])
    enter("award", "drawing", criteria_award(drawing, [0], ""))
    adjust("out", override=("s1", "2.M", 0), reason="It was looked up. " * 20)
    grade("out", feedback=True)
    assert summary("s1") == squeezed(
        "Problem Lost 1 (b) 0.5 1.drawing Marked by a person. not met A labelled source."
        "2 1 2.M More is said below."
    )


def test_a_problem_outside_the_best_is_said_not_to_count():
    issue(write_exam("[lever, crank]", "best: 1"))
    grade("out", [wide(s1={"1.M": "20", "2.M": "7"}, s2={"1.M": "7", "2.M": "3 or 4"})], feedback=True)
    assert summary("s1") == squeezed(
        "You lost no points in the problems that count."
        "Problem 2 does not count, since it is not among your best 1."
    )
    assert squeezed("Problem 2 is not among your best 1 so far.") in summary("s2")


def test_a_problem_that_was_left_out_takes_one_line():
    two_parts = HEATER.replace(
        "drawing: {judge: circuit, why: One loop will do.}", "Q: {solve: Q = I*t, unit: C}"
    )
    issue(write_exam(settings="judged: skip", heater=two_parts, rubric="a: {I: 1, P: 1, E: 1}\nb: {Q: 1}"))
    grade("out", [wide(s1={"2.M": "20"})], feedback=True)
    assert summary("s1") == squeezed("Problem Lost 1 4 The whole problem No answer.")


def test_what_the_student_did_not_write_is_labelled_as_inferred():
    issue()
    halved_resistance = RIGHT | {"1.I": "6", "1.P": "72", "1.E": "720"}
    grade("out", [wide(s1=halved_resistance, s2=SLIPPED | {"1.P": ""}, s3=SLIPPED)], feedback=True)
    assert not lacking("s1", "Inferred values R = 2", "Inferred working I =", "not copied from your script")
    assert not saying("s1", "Your values R", "Your values I = 6 A; R", "Your working R", "Your working I")
    assert not lacking("s2", "Your values I = 5 A", "Inferred working P =", "Worked again E =")
    assert not saying("s3", "Inferred")


def test_no_interval_is_printed_that_shuts_out_an_accepted_answer():
    tight = HEATER.replace("R: 4 ohm", "R: 7 ohm")
    issue(write_exam(settings="marking: {tolerance: 0.1%}", heater=tight))
    # I = 12/7 = 1.714286 A, so 1.71257 to 1.716 is accepted, and the lower end prints as 1.7126.
    grade("out", [wide(s1={"1.I": "1.71"}, s2={"1.I": "1.71258"}, s3={"1.I": "1.714"})], feedback=True)
    assert not lacking("s1", "1.71 Right. Right, once rounding is allowed for.")
    assert not lacking("s2", "1.71258 Right.")
    assert not saying("s1", "Accepted:") + saying("s2", "Accepted:")
    assert not lacking("s3", "1.714 Right. Accepted: 1.7126 A to 1.716 A")


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"override": ("s1", "2.M", 1)}, "A person set this mark"),
        ({"give": ["2.M"]}, "Everyone was given this item"),
        ({"drop": ["2.M"]}, "This item was dropped for everyone"),
    ],
)
def test_a_mark_that_a_person_made_full_has_no_word_of_blame(change, said):
    issue()
    grade("out", [wide(s1=RIGHT | {"2.M": "7"}, s2=RIGHT | {"2.M": ""})])
    adjust("out", reason="Unclear", **change)
    grade("out", feedback=True)
    for stem in ("s1",) if "override" in change else ("s1", "s2"):
        assert not lacking(stem, f"{said}: Unclear.", "None of your answers lost points.")
        assert not saying(stem, "Wrong", "No answer", "slip", "19.6")


def test_a_mark_that_a_person_lowered_is_not_called_right():
    issue(write_exam("[lever]"))
    grade("out", [wide(s1={"1.M": "20"})])
    adjust("out", override=("s1", "1.M", 0.25), reason="No working")
    grade("out", feedback=True)
    assert summary("s1") == squeezed("Problem Lost 1 0.75 1.M A person set this mark: No working.")
    assert not saying("s1", "Right.", "Accepted:")


def test_a_slip_that_a_person_excused_is_not_said_to_be_charged():
    issue()
    grade("out", [wide(s1=RIGHT | {"1.I": "6", "1.P": "72", "1.E": "720"})])
    adjust("out", give=["1.I"], reason="A misprint")
    grade("out", feedback=True)
    assert not saying("s1", "slip", "Inferred")


def test_a_fault_that_costs_nothing_is_not_called_wrong():
    rubric = RUBRIC.replace("product.'}", "product.', credit: 1}").replace(
        "{value: 1, formula", "{value: 0, formula"
    )
    issue(write_exam(rubric=rubric))
    mistaken = RIGHT | {"1.I": "48", "1.P": "9216", "1.E": "92160"}
    grade("out", [wide(s1=mistaken, s2=RIGHT | {"1.E": "517", "1.E.formula": "E = P*t"})], feedback=True)
    assert not lacking("s1", "48 No points lost.")
    assert not lacking("s2", "517 This value has no points of its own.")
    assert not saying("s1", "A known mistake", "2.94") + saying("s2", "Wrong", "0/0")


def test_exchanged_and_assumed_numbers_are_called_what_they_are():
    issue()
    scripts = {"s1": RIGHT | {"1.I": "36", "1.P": "3"}, "s2": RIGHT | {"1.I": "assume 3"}}
    grade("out", [wide(**scripts)], feedback=True)
    assert not lacking("s1", "36 In another box.", "3 Not charged again.")
    assert not lacking("s2", "assume 3 Assumed.")
    assert not saying("s1", "known mistake", "35.28") + saying("s2", "Wrong", "2.94")


def test_a_mark_in_review_shows_its_sure_points_and_nothing_that_is_for_markers():
    exam = issue().exam
    script = graded_script(RIGHT | {"1.I": "6", "1.P": "72", "1.E": "720"})
    waiting = with_mark(
        script,
        "1.I",
        verdict=Verdict.REVIEW,
        points=0.25,
        pending=0.75,
        notes=(note(Message.IN_REVIEW, reason=Note(Message.WHICH_STEP)),),
        doubt="It fits paper zebra",
        cause="copy:zebra",
    )
    Path("out/feedback").mkdir()
    typeset_feedback(exam, {Path("out/feedback/s1.pdf"): Returned(waiting, {})})
    assert not lacking("s1", "0.25+?/1", "1 (a) 0.75 1.I Pending.")
    assert not saying("s1", "zebra", "Inferred", "R = 2", "charged", "2.94")


def test_the_fingerprint_changes_with_the_working_and_not_with_what_markers_are_told():
    issue()
    script = graded_script(SLIPPED)
    working = mark_at(script, "1.P").working
    others = [
        working._replace(inferred=True),
        working._replace(inputs=None),
        working._replace(inputs={**working.inputs, "R": 2.0}),
        working._replace(as_worked=working),
    ]
    scripts = [script, replace(script, best=1), *(with_mark(script, "1.P", working=w) for w in others)]
    assert len({Returned(each, {}).digest(1) for each in scripts}) == len(scripts)
    assert Returned(with_mark(script, "1.P", doubt="x"), {}).digest(1) == Returned(script, {}).digest(1)
