"""The pile's routes: placing pages, saying whose a script is, the pictures, and the scripts handed back."""

import io
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image

from classroom import rows, totals, write_rows
from page_client import TOKEN, Tab
from pile_screen import about, choices, decide, sittings, take, undo, waiting
from scanned_papers import WRITTEN, built_in, fed, loose
from stepmark.commands.grade import grade

pytestmark = pytest.mark.usefixtures("put")
BOTH = ("qr", "matrix")


def picture(tab, src):
    response = tab.client.get(f"/{TOKEN}/{src}")
    assert response.mimetype == "image/jpeg"
    return np.asarray(Image.open(io.BytesIO(response.data)))


def test_an_unread_page_is_placed_by_a_person_who_can_undo_it(exam):
    first, second = exam.clean("s0")
    exam.scan("pile.pdf", [fed(first, struck=BOTH), fed(second)])
    tab = Tab(exam.path)
    assert take(tab, waiting(tab)[0])["label"] == "Ada Sample · s0: page 1"
    assert (waiting(tab), exam.table("paper", "paper_page")) == ([], [("s0", "1"), ("s0", "2")])
    box = tab.rows()["P"]["scan"]
    assert picture(tab, box["src"])[30:-30, 30:-30].min() < 100
    assert not box["empty"]
    undo(tab)
    assert exam.table("state") == ["unread", "placed"]
    assert exam.table("paper", "paper_page", name="missing.csv") == [("s0", "1")]


def test_an_extra_sheet_goes_to_the_script_that_is_searched_for_or_is_discarded(exam):
    pages = exam.pages("s0")
    exam.scan("pile.pdf", [*pages, *exam.pages("s1"), loose(pages[0], "Ada")])
    tab = Tab(exam.path)
    (line,) = waiting(tab)
    take(tab, line, "ada")
    assert exam.table("paper", "state")[-1] == ("s0", "extra")
    assert "someone else has just dealt with this" in decide(tab, line, to="discard").text
    undo(tab)
    decide(tab, line, to="discard")
    assert (waiting(tab), exam.table("state")[-1]) == ([], "discarded")


def test_a_pile_that_was_scanned_twice_is_settled_in_one_step(exam):
    exam.scan("first.pdf", exam.pages("s0", {"1.law": "B"}))
    exam.scan("again.pdf", exam.pages("s0"))
    tab = Tab(exam.path)
    decide(tab, waiting(tab)[0], to="use all")
    assert exam.table("state") == ["replaced"] * 2 + ["placed"] * 2
    assert tab.rows()["law"]["verdict"] == "correct"
    undo(tab)
    decide(tab, waiting(tab)[0], to="discard all")
    assert exam.table("state") == ["placed"] * 2 + ["discarded"] * 2
    assert tab.rows()["law"]["verdict"] == "wrong"


def test_one_paper_printed_twice_is_marked_for_both_who_sat_it(exam):
    exam.scan("pile.pdf", [*exam.pages("s0"), *exam.pages("s0", {"1.law": "B"})])
    tab = Tab(exam.path)
    line = waiting(tab)[0]
    take(tab, line, n=[each["place"] for each in choices(tab, line)].index("apart"))
    (script,) = waiting(tab)
    take(tab, script, "ben")
    assert (sittings("s0"), sittings("s1")) == ([("s0", 0.5)], [("s0", 0)])


def test_each_copy_of_a_version_is_given_to_its_student_and_marks_follow_a_correction(tmp_path):
    exam = built_in(tmp_path, named=False, versions=2)
    exam.scan("pile.pdf", [*exam.pages("A", WRITTEN | {"name": "Ada"}), *exam.pages("A", {"1.law": "B"})])
    grade("out", roster="roster.csv")
    tab = Tab(exam.path)
    names = [picture(tab, tab.ask("card", **about(line))["name"]) for line in waiting(tab)]
    assert (names[0] < 128).sum() > (names[1] < 128).sum() + 200
    take(tab, waiting(tab)[0], "cy")
    take(tab, waiting(tab)[0], "x9 Di Sample")
    tab.save("M", "20", student="s2", task="lever")
    assert (sittings("s2"), sittings("x9")) == ([("A", 1.5)], [("A", 0)])

    theirs = next(line for line in tab.ask("pile")["decided"] if line["was"] == "s2")
    take(tab, theirs, "ada")
    assert sittings("s0") == [("A", 1.5)]
    assert totals()["s2"] == ""


def test_a_page_scanned_later_joins_its_students_copy(exam):
    first, second = exam.pages("spare-1")
    exam.scan("pile.pdf", [first])
    exam.scan("late.pdf", [second])
    tab = Tab(exam.path)
    for _ in range(2):
        take(tab, waiting(tab)[0], "ada")
    assert exam.table("state", "copy") == [("placed", "1")] * 2
    assert sittings() == [("spare-1", 0.5)]


@pytest.mark.parametrize("own", ["scanned", "typed", "filed"])
def test_a_spare_given_to_a_student_who_sat_their_own_paper_is_a_resit(exam, own):
    exam.scan("pile.pdf", [*exam.pages("spare-1"), *(exam.pages("s0", {"1.P": "36"}) * (own == "scanned"))])
    if own == "filed":
        grade("out", [write_rows("answers.csv", [["id", "2.M"], ["s0", "20"]])])
    tab = Tab(exam.path)
    if own != "filed":
        tab.save("M", "20", task="lever")
    assert take(tab, waiting(tab)[0], "ada")["aside"] == "as a re-sit, after paper s0"
    assert waiting(tab) == []
    assert tab.rows("s0 (on spare-1)")["law"]["scan"]["ticked"] == "A"
    assert sittings() == [("s0", 1), ("spare-1", 0.5)]
    assert totals()["s0"] == "0.5"

    undo(tab)
    assert (len(waiting(tab)), tab.found("ada"), sittings()) == (1, ["s0"], [("s0", 1)])


def test_a_spare_can_stand_in_place_of_the_paper_that_answers_were_typed_for(exam):
    exam.scan("pile.pdf", exam.pages("spare-1"))
    tab = Tab(exam.path)
    tab.save("M", "20", task="lever")
    assert take(tab, waiting(tab)[0], "ada", 1)["aside"] == "in place of paper s0"
    assert sittings() == [("spare-1", 1.5)]
    undo(tab)
    assert sittings() == [("s0", 1)]


def test_an_own_paper_that_was_collected_unused_is_no_sitting(exam):
    exam.scan("pile.pdf", [*exam.pages("s0", {}), *exam.pages("spare-1")])
    tab = Tab(exam.path)
    take(tab, waiting(tab)[0], "ada")
    assert (waiting(tab), sittings()) == ([], [("spare-1", 0.5)])
    assert [line["title"] for line in tab.ask("pile")["aside"]] == ["Ada Sample · s0 (on s0): unused"]


def test_an_absent_students_unused_paper_is_discarded_whole_and_brought_back_whole(exam):
    exam.scan("pile.pdf", [*exam.pages("s0", {}), *exam.pages("s1")])
    tab = Tab(exam.path)
    decide(tab, {"copy_id": tab.ask("state", student="s0")["scanned"]["copy_id"], "was": "s0"}, discard=True)
    assert [each.id for each in grade("out").absent] == ["s0", "s2"]
    undo(tab)
    assert exam.table("state") == ["placed"] * 4


def test_an_own_paper_scanned_after_the_spare_is_still_the_first_sitting(exam):
    exam.scan("resit.pdf", exam.pages("spare-1"))
    tab = Tab(exam.path)
    take(tab, waiting(tab)[0], "ada")
    tab.save("M", "20", task="lever")
    exam.scan("first.pdf", exam.pages("s0"))
    take(tab, waiting(tab)[0])
    assert (waiting(tab), sittings()) == ([], [("s0", 0.5), ("spare-1", 1.5)])


def test_a_scan_joins_the_resit_that_an_answer_file_told_of(exam):
    exam.scan("pile.pdf", [*exam.pages("s0"), *exam.pages("spare-1")])
    grade("out", [write_rows("resit.csv", [["id", "paper", "2.M"], ["s0", "spare-1", "20"]])])
    tab = Tab(exam.path)
    take(tab, waiting(tab)[0], "ada")
    assert sittings() == [("s0", 0.5), ("spare-1", 1.5)]
    undo(tab)
    assert sittings() == [("s0", 0.5), ("spare-1", 1)]


def test_a_spare_moves_with_its_marks_from_the_wrong_student_to_the_right_ones_resit(exam):
    exam.scan("pile.pdf", [*exam.pages("s0"), *exam.pages("spare-1")])
    tab = Tab(exam.path)
    take(tab, waiting(tab)[0], "ben")
    tab.save("M", "20", student="s1", task="lever")
    take(tab, tab.ask("pile")["decided"][0], "ada")
    assert (sittings(), totals()["s1"]) == ([("s0", 0.5), ("spare-1", 1.5)], "")
    take(tab, tab.ask("pile")["decided"][0], "ben")
    assert (sittings(), sittings("s1")) == ([("s0", 0.5)], [("spare-1", 1.5)])


def test_students_who_sat_each_others_papers_exchange_them(exam):
    exam.scan("pile.pdf", [*exam.pages("s0"), *exam.pages("s1", {"1.law": "B"})])
    tab = Tab(exam.path)
    line = {"copy_id": tab.ask("state", student="s0")["scanned"]["copy_id"], "was": "s0"}
    assert take(tab, line, "ben")["aside"] == "in exchange for their script"
    assert (sittings("s0"), sittings("s1")) == ([("s1", 0)], [("s0", 0.5)])


def test_an_empty_box_is_pending_until_someone_has_seen_it(exam):
    exam.scan("pile.pdf", exam.pages("s0"))
    tab = Tab(exam.path)
    assert [(tab.rows()[name]["scan"]["empty"], tab.rows()[name]["verdict"]) for name in "PQ"] == [
        (False, "pending"),
        (True, "pending"),
    ]
    tab.save("Q", "")
    assert tab.rows()["Q"]["verdict"] == "blank"


def test_pictures_are_served_only_behind_the_token_and_only_of_the_pile(exam):
    exam.scan("pile.pdf", exam.pages("s0"))
    tab = Tab(exam.path)
    src = tab.rows()["P"]["scan"]["src"]
    get = tab.client.get
    assert get(f"/{TOKEN}/{src}").headers["Cache-Control"] == "no-store"
    assert [get(path).status_code for path in (f"/{src}", f"/wrong/{src}", "/scans/pages.csv")] == [403] * 3
    assert get(f"/{TOKEN}/scan?page=record.json").status_code == 404
    assert get(f"/{TOKEN}/{src.partition('&')[0]}&width=1e9").status_code == 400
    assert get(f"/{TOKEN}/{src.partition('&')[0]}&width=0.001&x=399").status_code == 200


def test_hiding_names_covers_them_on_the_pictures_and_leaves_the_answers(exam):
    exam.scan("pile.pdf", exam.pages("s0", turns=2))
    tab = Tab(exam.path)
    with pdfium.PdfDocument("out/exams/s0.pdf") as paper:
        for page, scanned in zip(paper, tab.ask("state", student="s0")["scanned"]["pages"], strict=True):
            shown, hidden = picture(tab, scanned["src"]), picture(tab, scanned["src"] + "&hide=1")
            text, scale = page.get_textpage(), len(shown) / page.get_height()
            search, names = text.search("Ada"), 0
            while found := search.get_next():
                left, bottom, right, top = (round(each * scale) for each in text.get_charbox(found[0]))
                letter = (slice(len(shown) - top, len(shown) - bottom), slice(left, right))
                assert np.ptp(shown[letter]) > 80 > 10 > np.ptp(hidden[letter])
                names += 1
            assert names
    src = tab.rows()["P"]["scan"]["src"]
    assert (picture(tab, src) == picture(tab, src + "&hide=1")).all()


def test_a_scan_that_has_gone_from_the_folder_is_named(exam):
    exam.scan("pile.pdf", exam.pages("s0"))
    next(Path("out/scans/files").iterdir()).unlink()
    tab = Tab(exam.path)
    assert (
        "pile.pdf to stepmark scan again" in tab.client.get(f"/{TOKEN}/{tab.rows()['P']['scan']['src']}").text
    )
    assert "s0.pdf holds the feedback sheet alone" in " ".join(grade("out", feedback=True).notices)


def stamps(page):
    """The marks on a returned page, each with its top right corner in mm."""
    text = page.get_textpage()
    boxes = (text.get_rect(n) for n in range(text.count_rects()))
    return [(text.get_text_bounded(*b).strip(), b[2] * 25.4 / 72, 297 - b[3] * 25.4 / 72) for b in boxes]


def test_feedback_hands_each_sitting_its_own_script_with_the_mark_beside_each_box(exam):
    own = exam.pages("s0", WRITTEN | {"1.law": "B"}, turns=2)
    exam.scan("pile.pdf", [*own, loose(own[0], "more"), *exam.pages("spare-1")])
    tab = Tab(exam.path)
    take(tab, waiting(tab)[0], "ada")
    take(tab, waiting(tab)[0], "ada")
    tab.save("P", "36")
    tab.save("I", "3", student="s0 (on spare-1)")
    tab.save("P", "17", student="s0 (on spare-1)")
    grade("out", feedback=True)
    for name, paper, scans, mark in (("s0 sitting 1", "s0", 3, "1 / 1"), ("s0", "spare-1", 2, "0 / 1")):
        with pdfium.PdfDocument(f"out/feedback/{name}.pdf") as returned:
            texts = [page.get_textpage().get_text_range() for page in returned]
            first_scan = len(texts) - scans
            assert ["Ada Sample" in text for text in texts] == [True] * first_scan + [False] * scans
            assert "Total" in texts[0]
            assert "Where you lost marks" in texts[0]
            area = next(area for area in exam.printed(paper).answers if area.label == "1.P")
            x, y, width, height = area.rect
            beside = [
                s
                for s, *at in stamps(returned[first_scan])
                if np.hypot(at[0] - x - width, at[1] - y - height) < 3
            ]
            assert beside == [mark]
            upright = np.asarray(returned[first_scan].render(scale=1).to_pil().convert("L"))
            per_mm = upright.shape[1] / 210
            assert upright[round(11 * per_mm), round(28 * per_mm)] < 80  # the top left square
    assert {row["paper"] for row in rows("out/marks.csv")} == {"s0", "spare-1"}
