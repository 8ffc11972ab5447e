"""The confirming screen in headless Chromium, against `stepmark mark` itself."""

import pytest
from playwright.sync_api import expect

from browsing import keys, settled
from written_class import read_as, scanned_class, stages


@pytest.fixture
def opened(tmp_path, serve, visit):
    """The folder, and the screen for its first item, given what the reader got wrong."""

    def open_screen(**otherwise):
        folder = read_as(scanned_class(tmp_path), **otherwise)
        server, address = serve(folder)
        page = visit(address)
        page.keyboard.press("Alt+c")
        page.wait_for_url("**/confirm")
        settled(page)
        return folder, page, server

    return open_screen


def texts(page):
    return [each.input_value() for each in page.locator(".card input").all()]


def confirm(page):
    page.wait_for_timeout(300)  # a quicker Enter is taken for a slip of the finger
    keys(page, "\n")


def test_a_class_is_confirmed_and_corrected_by_keyboard(opened):
    folder, page, _ = opened(
        s1={"P": ("86", 0.3, "unsure", "36")}, s2={"I": ("", 0.0, "no number")}, s3={"E": ("8.6e2", 0.8)}
    )
    assert (
        page.locator(".card img").evaluate_all("all => all.map((each) => each.naturalWidth > 0)")
        == [True] * 3
    )
    keys(page, "5\n")  # the box that could not be read has the cursor
    confirm(page)
    assert texts(page) == ["86", "100", "36.0"]
    expect(page.locator(".card").first).to_contain_text("or 36")
    keys(page, "a ")
    confirm(page)
    keys(page, "a3.6e2\n")
    confirm(page)
    assert texts(page) == ["20", "-20", ""]
    keys(page, "b?")
    confirm(page)
    expect(page.locator("#cards")).to_contain_text("1 left for later")
    found = stages(folder)
    assert [found.pop(name) for name in ("s2 M", "s3 M")] == [("to_confirm", "-20"), ("blank", "")]
    assert {stage for stage, _ in found.values()} == {"confirmed"}
    assert [found[name][1] for name in ("s2 I", "s1 P", "s3 E")] == ["5", "36", "3.6e2"]

    keys(page, "", "PageUp")
    keys(page, "a", "Delete")
    confirm(page)
    assert stages(folder)["s1 M"] == ("blank", "")


def test_ink_with_no_reading_is_never_confirmed_as_blank(opened):
    folder, page, _ = opened(s2={"I": ("", 0.0, "no number")})
    keys(page, "\n")
    confirm(page)
    assert [stages(folder)[f"s{n} I"][0] for n in (1, 2, 3)] == ["confirmed", "to_confirm", "confirmed"]


def test_a_held_key_confirms_one_screen(opened):
    folder, page, _ = opened()
    for _ in range(3):
        page.wait_for_timeout(300)
        page.keyboard.down("Enter")
        settled(page)
    assert {name.split()[1] for name, (stage, _) in stages(folder).items() if stage == "confirmed"} == {"I"}


def test_what_is_typed_outlasts_a_stopped_server_and_a_reading_stays_text(opened):
    _, page, server = opened(s1={"I": ("<b>1</b>", 0.1, "<i>why</i>", "<u>2</u>")})
    assert page.locator(".card b, .card i, .card u").count() == 0
    server.kill()
    server.wait()
    keys(page, "a3\n")
    confirm(page)
    expect(page.locator("#troubles")).to_contain_text("the server does not answer")
    assert texts(page)[0] == "3"
