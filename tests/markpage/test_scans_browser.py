"""Marking from scans, in Chromium."""

from playwright.sync_api import expect

from browsing import keys, row
from scanned_papers import WRITTEN, fed, loose


def loaded(page, selector):
    page.wait_for_function("each => document.querySelector(each)?.naturalWidth > 0", arg=selector)


def test_the_pile_is_sorted_and_a_script_marked_from_its_pictures_by_keyboard(exam, serve, visit, graded):
    first, second = exam.clean("s0")
    spare = exam.pages("spare-1", WRITTEN | {"name": "Ben Sample"})
    exam.scan("pile.pdf", [fed(first), fed(second, struck=("qr", "matrix")), loose(first, "a note"), *spare])
    page = visit(serve(exam.path)[1])
    expect(page.locator("#pile-title")).to_have_text("Its codes cannot be read")
    loaded(page, "#pile-pictures img")
    keys(page, "\n", "Alt+x")
    assert exam.table("state")[:3] == ["placed", "placed", "discarded"]
    keys(page, "", "Alt+z")
    expect(page.locator("#pile-title")).to_have_text("Writing, but no code")
    keys(page, "ada\n")
    loaded(page, "#pile-name img")
    keys(page, "ben\n")
    expect(page.locator("#pile-title")).to_have_text("Nothing waits.")
    assert exam.table("paper", "state")[2:] == [("s0", "extra"), *[("spare-1", "placed")] * 2]

    keys(page, "", "Escape")
    keys(page, "@ada\n")
    loaded(page, "#row-P img")
    expect(row(page, "law", ".box")).to_have_text("Tick read as A.")
    keys(page, "a\n")
    expect(row(page, "Q", ".box")).to_have_text("Looks empty.")
    keys(page, "\n")
    expect(row(page, "Q", ".verdict")).to_have_text("blank")
    # Enter alone never calls a box blank that has writing in it.
    row(page, "P", "input").click()
    keys(page, "\n", "Alt+x")
    expect(row(page, "P", ".verdict")).to_have_text("pending")
    row(page, "P", "input").click()
    keys(page, "36\n")
    expect(row(page, "P", ".verdict")).to_have_text("✓ correct")
    # The drawing 2, P 1 and the law 0.5.
    assert [float(each["total"]) for each in graded(exam.path)[:2]] == [3.5, 0.5]


def test_the_whole_page_opens_on_one_key_with_zoom_and_without_its_name(exam, serve, visit):
    exam.scan("pile.pdf", exam.pages("s0"))
    page = visit(serve(exam.path)[1], "s0")
    keys(page, "", "Alt+n", "F2")
    loaded(page, "#whole")
    whole = page.locator("#whole")
    assert whole.get_attribute("src").endswith("hide=1")
    width = whole.bounding_box()["width"]
    keys(page, "++")
    assert 1.9 < whole.bounding_box()["width"] / width < 2.1
    keys(page, "", "PageDown")
    expect(page.locator("#viewing")).to_have_text("Page 2 (2 of 2 scanned)")
    keys(page, "", "F2")
    expect(row(page, "drawing")).to_be_focused()


def test_one_sketch_is_judged_across_the_class(exam, serve, visit, graded):
    exam.scan("pile.pdf", [page for id_ in ("s0", "s2") for page in exam.pages(id_)])
    page = visit(serve(exam.path)[1], "s0")
    keys(page, "", "Alt+i")
    expect(row(page, "P")).to_be_hidden()
    keys(page, "a\n")
    expect(page.locator("#who")).to_contain_text("s2")
    loaded(page, "#row-drawing img")
    keys(page, "0\n")
    expect(row(page, "why")).to_be_focused()
    drawings = [each for each in graded(exam.path, "marks.csv") if each["item"] == "drawing"]
    assert [(each["student_id"], each["points"]) for each in drawings] == [("s0", "2"), ("s2", "0")]
