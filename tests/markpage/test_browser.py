"""The marking page in headless Chromium, against `stepmark mark` itself."""

import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from browsing import keys, row
from quiz_samples import CIRCUIT
from stepmark.commands.adjust import adjust
from stepmark.commands.grade import grade
from stepmark.students import Student


def test_a_script_marked_by_keyboard_outlasts_a_killed_server_and_is_graded_alike(
    issue, serve, visit, graded
):
    # The example wall: the inner face is at 60 degC, the outer 5 K above it, and the outside air at 25 degC.
    folder = issue(problems="[heated_wall, lever]")
    server, address = serve(folder)
    page = visit(address, "sample 1")
    expect(page.locator("#key")).to_contain_text("No heat crosses the insulation")
    page.wait_for_function("() => document.querySelector('#key img').naturalWidth > 0")
    keys(page, "1233#Show the drop to the air.\n")
    expect(row(page, "sketch", ".points")).to_have_text("1 / 1.25")
    keys(page, "\na\n1\n1\n0\n0\n")  # the circuit, two of three formulas, and C1
    keys(page, "70\n1\n75")  # a wrong T_L with the right formula, and a T_0 that is not yet entered
    expect(row(page, "T_L", ".verdict")).to_have_text("✗ wrong")
    expect(row(page, "T_0", ".verdict")).to_have_text("✓ follows through")
    expect(row(page, "T_0", ".own")).to_have_text("From their numbers: 75 °C")
    keys(page, "\n\n0\n250\n")  # past C2; no reasoning; 5 W/(m^2 K) x 50 K
    expect(row(page, "q_heater", ".verdict")).to_have_text("✓ follows through")
    keys(page, "!0,5\nDrawn on the back page\n", "Alt+x")
    keys(page, "\n20\n")
    # (a) 1, (b) 0.75, (c) 0.75, (d) 0.25 + 0.25 + 0.5, (e) 0.5, (f) 0.5, (g) 0, and the lever's 1.
    expect(page.locator("#total")).to_have_text("Script: 5.5 / 8.5")
    expect(page.locator("#progress")).to_have_text("1 of 3 scripts done")
    expect(page.locator("#saved")).to_have_text("All saved")

    server.kill()
    server.wait()
    _, second = serve(folder)
    assert urlsplit(second).path != urlsplit(address).path
    page = visit(second, "s1")
    expect(page.locator("#total")).to_have_text("Script: 5.5 / 8.5")
    expect(row(page, "T_0", "input")).to_have_value("75")
    grades = graded(folder)[1]
    assert [float(grades[name]) for name in ("heated_wall", "lever", "total", "pending")] == [4.5, 1, 5.5, 0]
    marks = {each["item"]: each for each in graded(folder, "marks.csv")}
    assert marks["T_0"]["verdict"] == "follow_through"
    assert "Show the drop to the air." in marks["sketch"]["note"]


def test_a_right_answer_skips_its_working_and_a_wrong_one_leads_into_it(issue, serve, visit):
    folder = issue(circuit=CIRCUIT.replace("answers: [Q]", "answers: [P]"))
    page = visit(serve(folder)[1], "s0")
    keys(page, "\n36\n")
    expect(row(page, "I", ".verdict")).to_have_text("✓ implied")
    expect(row(page, "Q", "input")).to_be_focused()
    keys(page, "@s1\n\n100\n")
    expect(row(page, "P", ".verdict")).to_have_text("✗ wrong")
    expect(row(page, "I", "input")).to_be_focused()
    keys(page, "5")
    expect(row(page, "P", ".verdict")).to_have_text("✓ follows through")
    expect(row(page, "P", ".own")).to_have_text("From their numbers: 100 W")
    keys(page, "", "Escape")
    expect(row(page, "P", ".verdict")).to_have_text("✗ wrong")
    expect(row(page, "I", "input")).to_have_value("")


def test_two_tabs_never_overwrite_each_other_silently(issue, serve, visit, graded):
    folder = issue(problems="[lever]")
    address = serve(folder)[1]
    one, two = visit(address, "s0"), visit(address, "s0")
    keys(one, "21\n")
    expect(row(two, "M", "input")).to_have_value("21")
    keys(two, "20\n")
    expect(two.locator("#troubles")).to_contain_text(re.compile("Yours is “20”.* to “21”"))
    assert graded(folder, "marks.csv")[0]["answer"] == "21"
    keys(two, "", "Alt+u")
    expect(two.locator("#saved")).to_have_text("All saved")
    assert graded(folder, "marks.csv")[0]["answer"] == "20"

    expect(row(one, "M", "input")).to_have_value("20")
    keys(one, "", "ArrowUp")
    keys(one, "22\n")
    expect(one.locator("#troubles")).to_contain_text(re.compile("Yours is “22”.* to “20”"))
    keys(one, "", "Alt+k")
    expect(row(one, "M", "input")).to_have_value("20")
    expect(one.locator("#troubles")).to_be_empty()
    assert graded(folder, "marks.csv")[0]["answer"] == "20"


def test_a_failed_save_is_shown_and_made_once_it_can_be(issue, serve, visit, graded):
    folder = issue(problems="[circuit]")
    page = visit(serve(folder)[1], "s0")
    keys(page, "a\n")
    (folder / "marks.sqlite").rename(folder / "aside")
    keys(page, "2e-11\n")
    expect(page.locator("#troubles")).to_contain_text(
        re.compile("Not saved: the answer to 1.Q.*marks.sqlite")
    )
    expect(row(page, "Q", ".verdict")).to_have_text("not saved")
    expect(row(page, "Q", "input")).to_have_value("2e-11")
    (folder / "aside").rename(folder / "marks.sqlite")
    expect(page.locator("#saved")).to_have_text("All saved")
    assert float(graded(folder)[0]["total"]) == 2.25


def test_what_was_typed_while_the_server_was_down_is_saved_by_its_next_run(issue, serve, visit, graded):
    folder = issue(problems="[lever]")
    server, address = serve(folder)
    page = visit(address, "s0")
    server.kill()
    server.wait()
    keys(page, "20\n")
    expect(page.locator("#troubles")).to_contain_text("the server does not answer")
    page.close()
    page = visit(serve(folder, urlsplit(address).port)[1], "s0")
    expect(row(page, "M", ".verdict")).to_have_text("✓ correct")
    assert float(graded(folder)[0]["total"]) == 1


def test_the_queue_leads_through_what_answer_files_left(issue, serve, visit, graded):
    folder = issue()
    answers = folder.parent / "answers.csv"
    answers.write_text("student_id,1.I,1.drawing,2.M\ns0,3,2,20\ns1,3,,20\ns2,3,0,twenty-ish\n")
    grade(folder, [answers])
    page = visit(serve(folder)[1])
    expect(page.locator("#waiting")).to_have_text("2")
    keys(page, "", "Alt+q")
    expect(page.locator("#found li")).to_have_text([re.compile("s1.*Resistor"), re.compile("s2.*Lever")])
    keys(page, "\n1\n\n20\n\n")
    expect(page.locator("#found")).to_have_text("Nothing is pending or in review.")
    expect(page.locator("#waiting")).to_have_text("0")
    assert [float(each["total"]) for each in graded(folder)] == [3.75, 3.75, 1.75]


def test_the_queue_does_not_skip_the_answers_to_a_problem_that_nobody_has_read(issue, serve, visit):
    page = visit(serve(issue(problems="[lever, circuit]"))[1], "s0")
    keys(page, "20\n", "Alt+q", "Enter", "a", "Enter")
    expect(row(page, "Q", "input")).to_be_focused()


def test_one_problem_is_marked_across_the_class_with_names_hidden(issue, serve, visit, graded):
    folder = issue()
    page = visit(serve(folder)[1], "s0")
    keys(page, "", "Alt+n", "Alt+w", "Alt+ArrowDown")
    keys(page, "20\n\n19\n\n", "Alt+x")
    expect(page.locator("#progress")).to_have_text("This problem: 3 of 3 done")
    keys(page, "@")
    expect(page.locator("#found li")).to_have_count(3)
    expect(page.locator("body")).not_to_contain_text("Sample")
    assert [float(each["lever"]) for each in graded(folder)] == [1, 0, 0]


def test_an_unnamed_paper_is_given_to_its_student_by_keyboard(issue, serve, visit, graded):
    folder = issue([], problems="[lever]", versions=2)
    page = visit(serve(folder)[1])
    keys(page, "x17\n\nSample Seventeen\nZ\n")
    expect(page.locator("#objection")).to_have_text("no paper is called Z; give one of A, B")
    keys(page, "", "Backspace")
    keys(page, "b\n20\n")
    expect(page.locator("#paper")).to_have_text("paper B")
    assert [(each["name"], float(each["total"])) for each in graded(folder)] == [("Sample Seventeen", 1)]


def test_markup_in_names_answers_and_comments_stays_text(issue, serve, visit):
    markup = "<i id=theirs>x</i>"
    page = visit(serve(issue([Student("s 0&<b>", markup)], problems="[lever]"))[1])
    expect(page.locator("#found")).to_contain_text(markup)
    keys(page, f"\n{markup}#{markup}\n!1\n{markup}\n")
    expect(page.locator("#who")).to_contain_text(markup)
    expect(row(page, "M", ".comment")).to_contain_text(markup)
    expect(row(page, "M", ".note")).to_contain_text(markup)
    page.reload()
    expect(row(page, "M", "input")).to_have_value(markup)
    expect(page.locator("#theirs")).to_have_count(0)


def test_a_formula_that_is_ticked_while_it_is_dropped_has_its_points_when_the_drop_is_undone(
    issue, serve, visit, graded
):
    folder = issue(problems="[circuit]")
    (drop,) = adjust(folder, drop=["1.I.formula"])
    page = visit(serve(folder)[1], "s0")
    row(page, "I.formula", ".criterion").click()
    expect(row(page, "I.formula", ".criterion")).to_have_attribute("aria-checked", "true")
    expect(page.locator("#saved")).to_have_text("All saved")
    adjust(folder, undo=[drop.number])
    mark = next(each for each in graded(folder, "marks.csv") if each["item"] == "I.formula")
    assert float(mark["points"]) == float(mark["possible"]) > 0


def test_a_student_is_entered_as_absent_in_the_form_and_that_is_taken_back(issue, serve, visit, graded):
    folder = issue(problems="[lever]")
    page = visit(serve(folder)[1], "s0")
    keys(page, "20\n")
    for choice, total in (("They were absent", ""), ("Take back what was said of it", "1")):
        keys(page, "", "Alt+p")
        page.get_by_label("Sitting on paper s0").select_option(label=choice)
        page.get_by_role("button", name="save").click()
        expect(page.locator("#asking")).to_be_hidden()
        assert graded(folder)[0]["total"] == total


def test_the_form_shows_a_sitting_as_it_is_now_in_every_tab(issue, serve, visit):
    address = serve(issue(problems="[lever]"))[1]
    other, page = visit(address, "s0"), visit(address, "s0")
    keys(page, "20\n")
    for tab in (page, other):
        tab.bring_to_front()
        tab.locator("#paper").click()
        expect(tab.locator("#fields option").first).to_have_text("Leave as it is: sat")
