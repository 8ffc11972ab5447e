"""Answering the grader's queries in headless Chromium, by keyboard and by mouse."""

from playwright.sync_api import expect

from browsing import keys, row, settled
from query_samples import FIN, FINAL_BOXES, FUEL_ROD, filed, from_library, neighbours, rod


def query(page, name, part=""):
    return row(page, name, f".query:visible {part}")


def test_quick_ticks_wait_for_enter_and_show_after_a_reload_and_in_another_tab(tmp_path, serve, visit):
    address = serve(filed(from_library(tmp_path, "nanowire_fin", FINAL_BOXES), FIN))[1]
    other, page = visit(address, "s0"), visit(address)
    keys(page, "", "Alt+q", "Enter")
    expect(query(page, "h")).to_be_focused()
    expect(query(page, "h", "[data-step=Re]")).to_contain_text("0.2547")
    keys(page, "12355", "ArrowLeft", "Space")
    expect(query(page, "h", "[aria-checked=true]")).to_have_count(4)
    expect(row(page, "h", ".verdict")).to_have_text("? review")
    keys(page, "\n")
    expect(row(page, "h", ".points")).to_have_text("1 / 1.5")  # four steps of a quarter each
    expect(row(page, "sketch")).to_be_focused()
    page.reload()
    for tab in (page, other):
        expect(query(tab, "h", "[aria-checked=true]")).to_have_count(4)
    query(page, "h", "[data-rule=no]").click()
    expect(row(page, "h", ".points")).to_have_text("0 / 1.5")
    query(other, "h", "[data-rule=yes]").click()
    expect(other.locator("#troubles")).to_contain_text("Not saved: the reply to the query on 1.h")


def test_a_query_is_answered_and_withdrawn_with_the_mouse(tmp_path, serve, visit):
    page = visit(serve(filed(rod(tmp_path), {"stress": "57"}))[1], "s0")
    query(page, "stress", "[data-step=A]").click()
    page.get_by_role("button", name="save the ticks").click()
    expect(row(page, "stress", ".points")).to_have_text("3 / 5")
    page.get_by_role("button", name="withdraw").click()
    expect(row(page, "stress", ".verdict")).to_have_text("? review")
    query(page, "stress", "[data-name=A]").click()
    expect(row(page, "A", "input")).to_be_focused()


def test_a_query_comes_after_the_answers_and_can_be_left_open(tmp_path, serve, visit):
    page = visit(serve(rod(tmp_path))[1], "s0")
    keys(page, "57.3\n\n")
    expect(query(page, "stress")).to_be_focused()
    expect(row(page, "stress", ".points")).to_have_text("≥ 2 / 5")
    keys(page, "\n")
    expect(page.locator("#end")).to_be_focused()
    keys(page, "", "ArrowUp", "ArrowUp", "2")
    expect(row(page, "stress", ".points")).to_have_text("3 / 5")
    keys(page, "", "Backspace")
    keys(page, "v1.571e-4\n")
    expect(row(page, "stress", ".verdict")).to_have_text("✓ follows through")
    expect(row(page, "stress", "input")).to_be_focused()


def test_a_query_is_answered_while_one_item_is_marked_across_the_class(tmp_path, serve, visit):
    page = visit(serve(filed(rod(tmp_path), {"stress": "57"}))[1], "s0")
    keys(page, "", "Alt+i", "v")
    expect(row(page, "A", "input")).to_be_visible()
    keys(page, "\n", "Alt+v")
    expect(row(page, "F", "input")).to_be_visible()
    keys(page, "\n1\n")
    expect(page.locator("#found")).to_have_text("Nothing is pending or in review.")
    expect(page.locator("#total")).to_have_text("Script: 3 / 5")


def test_the_value_used_for_a_given_is_typed_shown_and_cleared(tmp_path, serve, visit):
    page = visit(serve(rod(tmp_path, "title: Test"))[1], "s0")
    expect(page.locator("#givens")).to_be_hidden()
    keys(page, "18.3\n")
    row(page, "stress").get_by_role("button", name="another value for a given").click()
    keys(page, "<b>wide</b>")
    expect(row(page, "D", ".note")).to_contain_text("no number")
    keys(page, "", "Escape", "Escape", "Alt+v")
    keys(page, "25\n")
    expect(row(page, "stress", "input")).to_be_focused()
    expect(row(page, "stress", ".own")).to_have_text("From their numbers, as inferred: 18.33 MPa")
    page.reload()
    settled(page)
    expect(row(page, "D", "input")).to_have_value("25")
    expect(row(page, "F")).to_be_hidden()
    row(page, "D").get_by_role("button", name="clear").click()
    expect(row(page, "stress", ".verdict")).to_have_text("✗ wrong")


def test_both_papers_numbers_are_shown_and_one_key_settles_all_that_waits(tmp_path, serve, visit):
    folder, own, other = neighbours(tmp_path)
    page = visit(serve(folder)[1], "s0")
    voltages = query(page, "E", "tr").nth(1).locator("td")
    expect(voltages).to_have_text(["(given)", f"{own['V']:g} V", f"{other['V']:g} V"])
    keys(page, "", "Alt+n")
    expect(query(page, "E")).not_to_contain_text("s1")
    keys(page, "y")
    expect(page.locator("#total")).to_have_text("Script: 2 / 4")


def test_boxes_that_no_answer_shows_cost_no_keys_in_the_usual_order(tmp_path, serve, visit):
    page = visit(serve(from_library(tmp_path, "fuel_rod"))[1], "s0")
    keys(page, "0.738\n0.357\n\n\n0\n5150\n65.6\n")  # past F_wall and alpha, and nothing for its formula
    expect(page.locator("#end")).to_be_focused()
    expect(page.locator("#end")).to_have_text("20 / 30. Next →")


def test_the_page_goes_back_to_boxes_that_were_passed_over(tmp_path, serve, visit):
    page = visit(serve(from_library(tmp_path, "fuel_rod"))[1], "s0")
    for name, text in FUEL_ROD.items():
        row(page, name, "input").click()
        keys(page, text)
    keys(page, "\n")
    expect(row(page, "F_wall", "input")).to_be_focused()
    expect(row(page, "F_wall", ".doubt")).to_contain_text("their later answers do not show")
    keys(page, "\n")
    expect(row(page, "F_wall", ".verdict")).to_have_text("blank")
    expect(row(page, "alpha", "input")).to_be_focused()
    keys(page, "", "Alt+x")
    expect(page.locator("#end")).to_have_text("20 / 30. Next →")
