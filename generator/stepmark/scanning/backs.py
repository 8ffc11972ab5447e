"""Tells the written back of a sheet from an extra sheet, by whether the pile was scanned on both sides."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from stepmark.exam.printed import parse_code
from stepmark.scanning.model import Page, Sight, Standing

_UNPRINTED = (Sight.BLANK, Sight.PLAIN)


def fronts(pages: Sequence[Page], filed: Mapping[str, Standing]) -> Iterator[tuple[Page, Page]]:
    """Each written back with its front. `filed` gives each page's place, going by its codes and the order."""
    # A file of several pages went through the feeder once; so did a batch's files of one page each.
    for _, fed in groupby(pages, lambda page: (page.batch, page.position if page.count > 1 else -1)):
        yield from _fronts(list(fed), filed)


def _one_sheet(one: Page, other: Page) -> bool:
    a, b = parse_code(one.found.code), parse_code(other.found.code)
    return not (a and b) or (a[:2] == b[:2] and a.page != b.page and (a.page + 1) // 2 == (b.page + 1) // 2)


def _ends_on_a_front(standing: Standing) -> bool:
    """Whether a page would have a bare back even if its paper was printed on both sides."""
    printed = standing.paper.printed if standing.paper else None
    return printed is None or (standing.page == printed.pages and standing.page % 2 == 1)


def _fronts(pages: Sequence[Page], filed: Mapping[str, Standing]) -> Iterator[tuple[Page, Page]]:
    firsts = range(0, len(pages) - 1, 2)
    if not all(_one_sheet(pages[n], pages[n + 1]) for n in firsts):
        return
    sheets = [
        (front, back)
        for n in firsts
        for front, back in ((n, n + 1), (n + 1, n))
        if pages[front].found.code and pages[back].found.sight in _UNPRINTED
    ]
    # One written page after an odd number of others may be just an extra sheet, scanned on one side.
    if len(sheets) < 2:
        return
    # Pages 1 and 2 may be one sheet, or a page may have a bare back, but hardly both in one pile.
    if any(pages[n].found.code and pages[n + 1].found.code for n in firsts) and not all(
        _ends_on_a_front(filed[pages[front].id]) for front, _ in sheets
    ):
        return
    steady = True
    turnable = len(pages) % 2 == 0 and any(pages[back].found.sight is Sight.BLANK for _, back in sheets)
    if not turnable and len({back - front for front, back in sheets}) > 1:
        # Nothing shows that both sides were scanned.
        return
    for front, back in sheets:
        # Either a sheet was turned over, or a side is missing and the pairs are no longer sheets.
        steady &= back - front == sheets[0][1] - sheets[0][0]
        beyond = 2 * back - front
        rival = pages[beyond] if 0 <= beyond < len(pages) and pages[beyond].found.code else None
        agreed = rival is None or filed[rival.id].copy is filed[pages[front].id].copy
        if pages[back].found.sight is Sight.PLAIN and (steady or (agreed and turnable)):
            yield pages[back], pages[front]
