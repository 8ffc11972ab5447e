"""The order in which papers are printed: by the roster's rooms and seats, or else as they were issued."""

import re
from collections.abc import Sequence
from dataclasses import replace

from stepmark.exam.model import Paper


def _natural(text: str) -> list[tuple[bool, int, str]]:
    """Puts seat 2 before seat 10, and an empty cell last."""
    pieces = re.findall(r"[0-9]{1,30}|[^0-9]+", text.casefold())
    return [(False, int(p), "") if p[0] in "0123456789" else (True, 0, p) for p in pieces] or [(True, 1, "")]


def to_hand_out(papers: Sequence[Paper]) -> dict[str, Paper]:
    """By name, each paper or else its newest copy, which takes on its student and seat."""
    own = {paper.name: paper for paper in papers if not paper.copy_of}
    for copy in (paper for paper in papers if paper.copy_of in own):
        own[copy.copy_of] = replace(copy, student=own[copy.copy_of].student, seat=own[copy.copy_of].seat)
    return own


def print_order(papers: Sequence[Paper]) -> list[Paper]:
    """Those with no seat, such as spares, come last, in the order of their issue."""
    return sorted(to_hand_out(papers).values(), key=lambda p: (not any(p.seat), [*map(_natural, p.seat)]))
