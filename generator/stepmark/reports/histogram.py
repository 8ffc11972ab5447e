"""Sorts scores into bins with round edges, and picks the ticks of a plot's axis."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

_FEW = 30


@dataclass(frozen=True)
class Histogram:
    """Bin n holds the scores from n widths up to n + 1; the last holds its upper edge too."""

    width: float
    counts: tuple[int, ...]
    ticks: tuple[int, ...]  # of the counts' axis, which ends at the last


def round_step(span: float, most: int) -> float:
    """The least of 1, 2 and 5 times a power of ten that covers a span in so many steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(power * n for n in (1, 2, 5, 10) if power * n * most >= span * (1 - 1e-9))


def histogram(scores: Sequence[float], possible: float) -> Histogram:
    top = max(possible, *scores) or 1.0
    width = round_step(top, 15 if len(scores) < _FEW else 25)
    bins = math.ceil(top / width - 1e-9)
    counts = Counter(min(int(score / width + 1e-9), bins - 1) for score in scores)
    tallest = max(counts.values())
    step = max(round(round_step(tallest, 5)), 1)
    return Histogram(width, tuple(counts[n] for n in range(bins)), tuple(range(0, tallest + step, step)))
