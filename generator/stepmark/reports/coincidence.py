"""How likely a wrong answer is to fit somebody else's paper by chance."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from stepmark.problem.model import Step

Floats = NDArray[np.float64]
# What a copied answer does: it agrees to the last figure, nearly, or within tolerance; or else it misses.
_FITS, _MISSES = np.array([[0.6], [0.15], [0.05]]), 0.2
_NEARLY = 0.25  # of the tolerance
_MOST_FIGURES = 4
# An honest error of size d is taken to fall anywhere in a range of this many times d.
_SCATTER = 4


@dataclass(frozen=True)
class Odds:
    """For some wrong answers to one step: three distances, and the chance of a fit within each."""

    radii: Floats  # 3 by answers
    chances: Floats

    @property
    def near(self) -> Floats:
        return np.asarray(self.radii[1])

    def weight(self, answers: NDArray[np.intp], gaps: Floats, link: Floats) -> Floats:
        """How many times likelier each gap is for a copied answer than for an honest one.

        `link` is the chance of a near fit that the fits of earlier steps already give.
        """
        radii = self.radii[:, answers]
        chances = np.clip(link * radii / radii[1], self.chances[:, answers], 1)
        return np.asarray(_MISSES + ((gaps <= radii) * _FITS / chances).sum(axis=0))


def odds(step: Step, values: Floats, errors: Floats, tolerances: Floats, keys: Floats) -> Odds:
    """`errors` are distances from the students' own right answers; `keys` are the step's on many papers."""
    rounding = _half_last_place(step, values)
    exact = np.minimum(rounding, tolerances)
    radii = np.maximum([exact, np.maximum(exact, _NEARLY * tolerances), tolerances], 1e-300) * (1 + 1e-6)
    spread = _SCATTER * np.minimum(errors, np.abs(values))
    # Round numbers are guessed often, so a fit counts for no more than the figures written.
    widths = 2 * np.maximum(radii, rounding)
    scattered = widths / np.maximum(spread, widths)
    ordered = np.sort(keys)
    fitting = np.searchsorted(ordered, values + radii, "right") - np.searchsorted(ordered, values - radii)
    return Odds(radii, np.clip(np.maximum(scattered, (fitting - 1) / len(keys)), 1e-4, 1))


def _half_last_place(step: Step, values: Floats) -> Floats:
    shown = np.abs(values - step.unit.offset) / step.unit.scale
    leading = 10 ** np.floor(np.log10(np.maximum(shown, 1e-300)))
    place = leading / 10 ** (_MOST_FIGURES - 1)
    for figures in range(_MOST_FIGURES - 1, 0, -1):
        coarser = leading / 10 ** (figures - 1)
        place = np.where(np.abs(shown / coarser - np.round(shown / coarser)) < 1e-6, coarser, place)
    return np.asarray(place * step.unit.scale / 2)


def links(keys: Sequence[Floats], tolerances: Sequence[Floats]) -> Floats:
    """For each pair of steps, how often two papers that nearly agree on one nearly agree on the other.

    One unseen slip puts such steps wrong together, so that their fits are one coincidence and not two.
    """
    found = np.zeros((len(keys), len(keys)))
    orders = [np.argsort(key, kind="stable") for key in keys]

    def close(step: int, order: NDArray[np.intp]) -> NDArray[np.bool_]:
        return np.asarray(np.abs(np.diff(keys[step][order])) <= _NEARLY * tolerances[step][order][1:])

    for first, second in combinations(range(len(keys)), 2):
        given = close(first, orders[first])
        found[first, second] = (given & close(second, orders[first])).sum() / max(given.sum(), 1)
    return found
