"""Papers and keys as printed pages, and their figures for the web."""

from stepmark.typeset.figures import figure_pngs
from stepmark.typeset.papers import Typeset, typeset_papers
from stepmark.typeset.svg import plot_svg

__all__ = ["Typeset", "figure_pngs", "plot_svg", "typeset_papers"]
