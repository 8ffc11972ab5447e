"""`stepmark scan`: where each page goes, what is said of the pile, and what the scans do to the marks."""

import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from random import Random

import pytest

from classroom import contents, rows
from command_line import run
from folder.test_crashes import moments, state
from scanned_papers import DPI, WRITTEN, built_in, fed, loose
from stepmark.commands import scan as scan_command
from stepmark.commands.grade import grade
from stepmark.commands.scan import scan
from stepmark.simulation.damaged_scans import write_pdf

pytestmark = pytest.mark.usefixtures("put")


def test_a_pile_in_any_order_is_sorted_and_summed_up(exam, tmp_path):
    (a1, a2), (b1, b2) = exam.pages("s0"), exam.clean("s1")
    foreign = built_in(tmp_path / "other", seed=2).pages("s1")[1]
    spoilt = fed(b2, struck=("qr", "matrix"))
    write_pdf("pile.pdf", [a2, fed(b1, turns=2), loose(a1), foreign, a1, a2, spoilt, loose(a1, "x = 1")], DPI)
    ran = run("scan", "out", "pile.pdf", "--no-read")
    assert ran.code == 0
    assert exam.table("page", "paper", "paper_page", "state") == [
        ("1", "s0", "2", "placed"),
        ("2", "s1", "1", "placed"),
        ("3", "", "", "blank"),
        ("4", "", "", "other_exam"),
        ("5", "s0", "1", "placed"),
        ("6", "s0", "2", "second_copy"),
        ("7", "", "", "unread"),
        ("8", "", "", "no_code"),
    ]
    assert rows("out/scans/missing.csv") == [{"paper": "s1", "paper_page": "2", "copy": ""}]
    assert list(rows("out/scans/pages.csv")[0]) == ["file", "page", "paper", "paper_page", "state", "copy"]
    for line in (
        "Complete: 1 script (s0).",
        "Missing: s1 (page 2).",
        "No pages yet: s2.",
        "4 pages to place",
    ):
        assert line in ran.out
    assert "4 pages to place or discard" in " ".join(grade("out").notices)

    exam.scan("late.pdf", [fed(b2)])
    assert rows("out/scans/missing.csv") == []


def test_the_same_file_again_changes_nothing_and_the_original_is_not_touched(exam):
    exam.scan("pile.pdf", exam.pages("s0"))
    original, before = (Path("pile.pdf").read_bytes(), Path("pile.pdf").stat().st_mtime_ns), contents()
    shutil.copy("pile.pdf", "renamed.pdf")
    again = scan("out", ["pile.pdf", "renamed.pdf"])
    assert (again.new, contents()) == (0, before)
    assert (Path("pile.pdf").read_bytes(), Path("pile.pdf").stat().st_mtime_ns) == original
    assert [path.read_bytes() for path in Path("out/scans/files").iterdir()] == [original[0]]


def test_naming_a_file_again_restores_the_folders_copy(exam):
    exam.scan("pile.pdf", exam.pages("s0"))
    before = contents()
    shutil.rmtree("out/scans")
    scan("out", ["pile.pdf"])
    assert contents() == before


@pytest.mark.parametrize("step", [1, -1])
def test_blank_backs_are_set_aside_and_written_ones_stay_with_their_sheet(exam, step):
    (a1, a2), (b1, b2) = exam.pages("s0"), exam.pages("s1")
    blank, written = loose(a1), loose(a1, "P = VI")
    sides = [(a1, "placed"), (blank, "blank"), (a2, "placed"), (written, "back")]
    sides += [(b1, "placed"), (written, "back"), (b2, "placed"), (blank, "blank")]
    scans = exam.scan("pile.pdf", [page for page, _ in sides[::step]]).class_marks.scans
    assert exam.table("state")[::step] == [state for _, state in sides]
    assert [[n for n, _ in scans.copies[id_][id_].in_order()] for id_ in ("s0", "s1")] == [
        [1, 2, 0],
        [1, 0, 2],
    ]


def test_a_loose_sheet_between_two_scripts_is_given_to_neither(exam):
    one, other = exam.pages("s0"), exam.pages("s1")
    exam.scan("pile.pdf", [*one, loose(one[0], "whose?"), *other, loose(one[0], "and this?")])
    assert exam.table("state") == ["placed", "placed", "no_code", "placed", "placed", "no_code"]


def test_sheets_scanned_on_one_side_are_not_taken_for_backs(exam):
    one, other = exam.pages("s0")[1], exam.pages("s1")[1]
    exam.scan("pile.pdf", [one, loose(one, "more"), loose(one, "and more"), other])
    assert exam.table("state") == ["placed", "no_code", "no_code", "placed"]


def test_copies_of_versions_are_numbered_and_a_broken_one_waits(tmp_path):
    exam = built_in(tmp_path, named=False, versions=2)
    a, b = exam.pages("A"), exam.pages("B")
    exam.scan("pile.pdf", [*a, *a, *b, *a, a[0], *a, *b[::-1]])
    copies = "A1 A1 A2 A2 B1 B1 A3 A3 A A4 A4 B2 B2"
    assert [paper + copy for paper, copy in exam.table("paper", "copy")] == copies.split()
    assert exam.table("state") == ["placed"] * 8 + ["doubtful"] + ["placed"] * 4
    assert exam.table("paper", "paper_page", name="missing.csv") == [("A", "2")]
    assert "7 scripts to match with a student, 1 with pages missing" in run("scan", "out", "--no-read").out


def test_in_a_shuffled_pile_no_copy_is_taken_for_whole(exam):
    pages = exam.pages("spare-1")
    exam.scan("pile.pdf", [pages[int(n) - 1] for n in "121211222111"])
    assert set(exam.table("state")) == {"doubtful"}


def test_a_copy_does_not_run_on_from_one_batch_to_the_next(exam):
    for n, page in enumerate(exam.pages("spare-1")):
        exam.scan(f"{n}.pdf", [page])
    assert exam.table("state") == ["doubtful"] * 2


def test_a_clear_tick_counts_and_nothing_else_costs_a_mark_unseen(exam):
    two_ticks = WRITTEN | {"1.law": "A B", "1.charged": "no"}
    exam.scan("pile.pdf", [*exam.pages("s0"), exam.pages("s1", two_ticks)[0]])
    grade("out")
    found = {(row["student_id"], row["item"]): row["verdict"] for row in rows("out/marks.csv")}
    assert (found.pop(("s0", "law")), found.pop(("s1", "charged"))) == ("correct", "wrong")
    assert set(found.values()) == {"pending"}
    assert {("s0", "Q"), ("s0", "charged"), ("s1", "law"), ("s1", "why")} <= found.keys()
    assert rows("out/grades.csv")[2]["total"] == ""


def test_a_tick_does_not_count_while_a_second_copy_of_its_page_waits(exam):
    exam.scan("pile.pdf", [*exam.pages("s0"), exam.pages("s0", {"1.law": "B"})[0]])
    grade("out")
    assert {row["verdict"] for row in rows("out/marks.csv")} == {"pending"}


def test_unused_papers_and_black_and_white_are_pointed_out(exam):
    write_pdf("pile.pdf", [*exam.pages("s0", {}, streaks=9), *exam.pages("s1", bilevel=True)], DPI)
    said = run("scan", "out", "pile.pdf", "--no-read").out
    assert "discard these if they were not sat: s0." in said
    assert "In black and white, which can lose pencil: 2 pages" in said
    assert "No backs of sheets were seen" in said


def test_papers_without_codes_get_a_clear_message(exam, tmp_path):
    write_pdf("pile.pdf", exam.pages("s0"), DPI)
    released = shutil.copytree(Path(__file__).parents[1] / "formats/1/out", "released")
    uncoded = built_in(tmp_path / "uncoded", "codes: false").path
    for folder, why in ((released, "by an earlier stepmark"), (uncoded, "with codes: false")):
        before, ran = contents(folder), run("scan", folder, "pile.pdf")
        assert ran.code != 0
        assert f"its papers have no codes, since they were built {why}" in ran.err
        assert contents(folder) == before


def test_a_rerun_after_a_kill_at_any_moment_leaves_what_an_undisturbed_run_does(exam, monkeypatch):
    monkeypatch.setattr(scan_command, "_STORE_SECONDS", -1)
    write_pdf("one.pdf", exam.pages("spare-1", dpi=100), 100)
    shutil.rmtree("out/keys")
    command = ("scan", "out", "one.pdf", "--no-read")
    copies, undisturbed = moments(*command), state()
    assert exam.table("state") == ["placed"] * 2
    assert len(copies) > 10
    for copy in copies:
        shutil.rmtree("out")
        Path(copy).rename("out")
        assert run(*command).code == 0
        assert state() == undisturbed, copy


def test_workers_sort_a_pile_as_one_process_does_even_after_a_real_kill(exam, tmp_path):
    pages = [page for id_ in ("s0", "s1", "s2") for page in exam.pages(id_)] * 3
    Random(1).shuffle(pages)
    write_pdf("pile.pdf", pages, DPI)
    alone = exam.copied_to(tmp_path / "alone")
    scan(alone.path, ["pile.pdf"], jobs=1)
    command = [sys.executable, "-m", "stepmark", "scan", "out", "pile.pdf", "--no-read", "--jobs"]
    with subprocess.Popen([*command, "1"], stdout=subprocess.DEVNULL) as process:
        while not list(Path("out").glob(".stepmark-draft-*")) and process.poll() is None:
            time.sleep(0.005)
        process.send_signal(signal.SIGKILL)
    subprocess.run([*command, "2"], check=True, capture_output=True)
    assert rows("out/scans/pages.csv") == rows(alone.path / "scans/pages.csv")
    assert exam.table("state").count("placed") == 6
