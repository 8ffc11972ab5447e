"""Feedback sheets, read back from their PDFs."""

import shutil
from pathlib import Path

import pypdfium2
import pytest

from classroom import CLASS, RIGHT, SLIPPED, contents, issue, wide, write_exam
from entered import enter
from printed_pages import page_texts
from stepmark.commands.adjust import adjust
from stepmark.commands.grade import grade
from stepmark.errors import InputError
from stepmark.ledger.entries import Comment
from stepmark.ledger.values import criteria_award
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
        "= 52 × 4 = 100 W Accepted: 97.9 W to 102.1 W",
        "Key P = 36 W Accepted: 35.28 W to 36.72 W",
    )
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
