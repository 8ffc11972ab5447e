"""Authors' prose and users' plain text, turned into LaTeX, HTML or plain text without changing meaning."""

from stepmark.text.characters import CHARACTER_MACROS, ascii_math, ascii_tex, escape, printable
from stepmark.text.mathml import mathml
from stepmark.text.prose import MARK, Fill, Prose, check_markdown, to_html, to_latex, to_plain, to_readable
from stepmark.text.vetting import check_tex

__all__ = [
    "CHARACTER_MACROS",
    "MARK",
    "Fill",
    "Prose",
    "ascii_math",
    "ascii_tex",
    "check_markdown",
    "check_tex",
    "escape",
    "mathml",
    "printable",
    "to_html",
    "to_latex",
    "to_plain",
    "to_readable",
]
