import csv
import errno
from pathlib import Path

import pypdfium2
import pytest

from stepmark.commands.amend import amend
from stepmark.commands.build import build
from stepmark.errors import InputError
from stepmark.exam.record import read_record

OHM = """
title: Ohm
given:
  V: {example: 12 V, draw: 5 to 500 step 1}
  R: 4 ohm
statement: A resistor of {{ R }} has {{ V }} across it.
parts:
  a:
    ask: Find the current.
    steps:
      I: {solve: V = I*R, unit: A}
"""
TWO = "id,name\ns1,Sample One\ns2,Sample Two\n"


@pytest.fixture
def exam(put):
    put("templates/ohm.yaml", OHM)
    put("roster.csv", TWO)
    return put("quiz.yaml", "title: Quiz\nproblems: [ohm]\n")


def snapshot(folder="out"):
    return {str(path): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def pages(path):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)]


def key_rows():
    return list(csv.DictReader(Path("out/quiz/key.csv").read_text("utf-8-sig").splitlines()))


def test_a_build_writes_every_file_with_the_right_answers(exam):
    build(exam, roster="roster.csv", spares=1, example=True)
    expected = {"print.pdf", "record.json", "key.csv", "answers-blank.csv", "answers-blank.xlsx"}
    expected |= {"boxes.csv", "marking-key.pdf"}
    for stem in ("s1", "s2", "spare-1"):
        expected |= {f"exams/{stem}.pdf", f"keys/{stem}.pdf", f"tex/exams/{stem}.tex", f"tex/keys/{stem}.tex"}
    assert {str(Path(name).relative_to("out/quiz")) for name in snapshot()} == expected | {
        "roster-issued.csv"
    }
    assert key_rows()[0] == {"student_id": "s1", "problem": "1", "item": "I", "answer": "3 A", "paper": ""}
    assert key_rows()[2]["paper"] == "spare-1"


def test_a_rerun_leaves_a_whole_print_file_alone_and_mends_any_other(exam):
    build(exam, roster="roster.csv")
    printed = Path("out/quiz/print.pdf")
    whole, texts = printed.read_bytes(), pages(printed)
    build(exam, roster="roster.csv")
    assert printed.read_bytes() == whole
    for spoilt in (whole[:100], Path("out/quiz/exams/s1.pdf").read_bytes()):
        printed.write_bytes(spoilt)
        build(exam, roster="roster.csv")
        assert pages(printed) == texts


@pytest.mark.parametrize("source", ["quiz.yaml", "out/quiz"])
def test_a_late_student_gets_a_paper_and_nothing_issued_changes(exam, put, source):
    build(exam, roster="roster.csv")
    before = snapshot("out/quiz/exams") | snapshot("out/quiz/keys") | snapshot("out/quiz/tex")
    put("roster.csv", "id,name\ns3,Sample Three\ns2,Sample Two\ns1,Sample One\n")
    put("quiz.yaml", "# Only a comment is new.\ntitle: Quiz\nproblems: [ohm]\n")
    put("out/quiz/answers-blank.csv", "typed in place")
    assert build(source, "out/quiz", roster="roster.csv").issued == ("s3",)
    assert before.items() <= snapshot().items()
    assert [("One" in p, "Two" in p, "Three" in p).index(True) for p in pages("out/quiz/print.pdf")] == [
        0,
        0,
        1,
        1,
        2,
        2,
    ]
    assert Path("out/quiz/answers-blank.csv").read_text() == "typed in place"
    assert "s3" in Path("out/quiz/answers-blank-2.csv").read_text()
    assert not Path("out/quiz/answers-blank-2.xlsx").exists()


def test_any_other_change_is_refused_unless_forced(exam, put):
    build(exam, roster="roster.csv")
    before = snapshot()
    for options, reason in [
        ({"roster": put("other.csv", "id,name\nt1,Another Class\n")}, "none of their students"),
        ({"roster": "roster.csv", "versions": 2}, "no versions"),
        ({"roster": "roster.csv", "example": True}, "without --example"),
        ({}, "with a roster"),
    ]:
        with pytest.raises(InputError, match=reason):
            build(exam, **options)
    put("templates/ohm.yaml", OHM.replace("4 ohm", "5 ohm"))
    with pytest.raises(InputError, match=r"templates/ohm\.yaml changed"):
        build(exam, roster="roster.csv")
    assert snapshot() == before
    build(exam, roster="roster.csv", force=True)
    assert {name.replace(".old-1", ""): data for name, data in snapshot("out/quiz.old-1").items()} == before


def test_a_failed_build_leaves_nothing(exam, put):
    put("templates/ohm.yaml", OHM.replace("Find the current.", r"Find $\nosuchcommand$."))
    with pytest.raises(InputError, match="nosuchcommand"):
        build(exam)
    assert not Path("out").exists()


@pytest.mark.parametrize("failing_move", [1, 4, 9])
def test_a_failure_while_files_are_moved_restores_the_folder(exam, put, monkeypatch, failing_move):
    build(exam, roster="roster.csv")
    before, rename, moves = snapshot(), Path.rename, []

    def flaky(source, target):
        moves.append(source)
        if len(moves) == failing_move:
            raise OSError(errno.ENOSPC, "No space left on device")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", flaky)
    with pytest.raises(InputError, match="No space left"):
        build(exam, roster=put("more.csv", TWO + "s3,Sample Three\n"))
    assert snapshot() == before


def test_files_that_are_not_ours_are_never_replaced(exam, put):
    put("mine/key.csv", "precious")
    with pytest.raises(InputError, match=r"already holds key\.csv"):
        build(exam, "mine")
    with pytest.raises(InputError, match="cannot be set aside"):
        build(exam, ".", force=True)


def test_amending_rewrites_keys_from_the_printed_givens_and_no_paper(exam, put):
    put("templates/ohm.yaml", OHM.replace("V = I*R", "V = 2*I*R"))
    build(exam, roster="roster.csv")
    papers, first = (
        snapshot("out/quiz/exams") | snapshot("out/quiz/tex/exams"),
        Path("out/quiz/record.json").read_bytes(),
    )
    assert amend("out/quiz").changed == ()
    put("templates/ohm.yaml", OHM)
    assert amend("out/quiz").changed == ("templates/ohm.yaml",)
    record = read_record(Path("out/quiz"))
    current = f"{record.papers[0].questions[0].given['V'] / 4:g}"
    assert (record.revision, key_rows()[0]["answer"]) == (2, f"{current} A")
    assert current[:4] in "".join(pages("out/quiz/keys/s1.pdf"))
    assert papers.items() <= snapshot().items()
    assert Path("out/quiz/revisions/record-1.json").read_bytes() == first


def test_an_amendment_that_needs_other_papers_is_refused(exam, put):
    build(exam)
    before = snapshot()
    for old, new, reason in [
        ("4 ohm", "5 ohm", "given R would differ"),
        ("5 to 500", "6 to 500", "given V would differ"),
        ("  R: 4 ohm", "  R: 4 ohm\n  r: 1 ohm", "given r is not on the papers"),
        ("unit: A}", "unit: mA}", "another unit"),
        ("unit: A}", "unit: A}\n      P: {solve: P = V*I, unit: W}", "no box"),
    ]:
        put("templates/ohm.yaml", OHM.replace(old, new))
        with pytest.raises(InputError, match=reason):
            amend("out/quiz")
    assert snapshot() == before


def test_students_get_the_versions_that_the_roster_names_and_any_other_name_is_pointed_out(exam, put):
    put("roster.csv", "id,paper\ns1,c\ns2,Version C\ns3,A\ns4,C\ns5,\ns6,Z\n")
    (notice,) = build(exam, roster="roster.csv", versions=3).notices
    assert [paper.version for paper in read_record(Path("out/quiz")).papers[:4]] == ["C", "C", "A", "C"]
    assert "does not name the papers issued to s6;" in notice
