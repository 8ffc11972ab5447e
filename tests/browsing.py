"""Working the marking page in a browser."""

from playwright.sync_api import expect


def settled(page):
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")


def keys(page, text="", *presses):
    """Types without waiting between keys, as a quick marker does."""
    page.keyboard.type(text)
    for press in presses:
        page.keyboard.press(press)
    settled(page)


def row(page, name, part=""):
    return page.locator(f'[id="row-{name}"] {part}')
