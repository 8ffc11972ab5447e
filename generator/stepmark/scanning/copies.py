"""Parts a run of pages of one unnamed paper into copies. Their order is all that there is to go by."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple


class Group(NamedTuple):
    """Positions in the run that seem to be one copy."""

    places: list[int]
    sure: bool


def grouped(run: Sequence[int], needed: Collection[int]) -> list[Group]:
    """Group a run of page numbers. A whole copy has each `needed` page, and may lack the others."""
    places = [n for n, page in enumerate(run) if page in needed]
    pages = [run[n] for n in places]
    spans = _tiled(pages, sorted(needed)) or _matched(pages, sorted(needed))
    groups = [Group(places[start:end], sure) for start, end, sure in spans]
    homes = {n: group for group in groups for n in group.places}
    for n in (n for n in range(len(run)) if n not in homes):
        before = homes.get(n - 1)
        after = next((homes[m] for m in range(n + 1, len(run)) if m in homes), None)
        near = [(before, n - 1), (after, after.places[0] if after else 0)]
        lacking = [(g, m) for g, m in near if g and run[n] not in (run[place] for place in g.places)]
        home = min(lacking, key=lambda each: abs(run[each[1]] - run[n]))[0] if lacking else Group([], False)
        if not home.places:
            groups.append(home)
        home.places.append(n)
        homes[n] = home
    return sorted(groups, key=lambda group: min(group.places))


def shuffled(sure: Sequence[bool], length: int) -> bool:
    """Whether a batch's groups are so broken that its few whole ones, of `length` pages, may be luck."""
    return length <= 3 and sure.count(False) >= max(5, sure.count(True))


_Span = tuple[int, int, bool]


def _starts(pages: list[int], pattern: list[int]) -> list[int]:
    return [n for n in range(len(pages)) if pages[n : n + len(pattern)] == pattern]


def _tiled(pages: list[int], whole: list[int]) -> list[_Span]:
    """The run as whole copies, each in any order, unless a faulty pile would explain it as well."""
    size = len(whole)
    blocks = [pages[n : n + size] for n in range(0, len(pages), size)]
    if any(sorted(block) != whole for block in blocks):
        return []
    orderly = (whole, whole[::-1])
    # 2 3 4 1, 2 3 4 1 is more likely a copy that lacks its first page, and then a whole one.
    if any(block not in orderly for block in blocks) and any(
        start % size for pattern in orderly for start in _starts(pages, pattern)
    ):
        return []
    return [(n, n + size, True) for n in range(0, len(pages), size)]


def _matched(pages: list[int], whole: list[int]) -> list[_Span]:
    """The whole copies that run the way that most do, and the pieces between them."""
    forward, backward = _starts(pages, whole), _starts(pages, whole[::-1])
    starts, pattern = (forward, whole) if len(forward) >= len(backward) else (backward, whole[::-1])
    spans, done = list[_Span](), 0
    for start in starts:
        end = start + len(whole)
        # With a broken copy on each side, this may be the halves of two.
        cut_in = start > 0 and pages[start - 1] != pattern[-1]
        cut_off = end < len(pages) and pages[end] != pattern[0]
        spans += _pieces(pages, done, start, pattern[0])
        spans.append((start, end, len(forward) != len(backward) and not (cut_in and cut_off)))
        done = end
    return [*spans, *_pieces(pages, done, len(pages), pattern[0] if starts else 0)]


def _pieces(pages: list[int], start: int, end: int, first: int) -> Iterator[_Span]:
    for n in range(start + 1, end + 1):
        if n == end or pages[n] == first or pages[n] in pages[start:n]:
            yield start, n, False
            start = n
