"""Pictures and plots as TeX, and as PNG images."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

from stepmark.exam.model import Exam
from stepmark.files import decode_unicode
from stepmark.problem.presenting.drawing import Figure, Picture, Plot
from stepmark.tex import Block, image_block, render_png, tikz_block
from stepmark.text import to_latex
from stepmark.typeset.shapes import Label, Stroke, label_width, lay_out
from stepmark.typeset.style import setup_for

_UPRIGHT_TITLE = 30.0  # a vertical axis's title is turned on its side if it is wider than this


@lru_cache(maxsize=1024)
def _operators(stroke: Stroke) -> str:
    colour = " ".join(f"{share:g}" for share in stroke.colour)
    paths = "\n".join(
        [("%.1f %.1f m" + " %.1f %.1f l" * (len(path) - 1)) % tuple(chain(*path)) for path in stroke.paths]
    )
    if not stroke.width:
        return f"{colour} rg {paths} f"
    return f"{colour} RG {stroke.width:g} w [{' '.join(map(str, stroke.dashes))}] 0 d {paths} S"


@lru_cache(maxsize=1024)
def _label(label: Label) -> str:
    (x, y), (across, up) = label.at, label.anchor
    text = rf"\smbacked{{{to_latex(label.text)}}}" if label.backed else to_latex(label.text)
    return f"\\smat{{{x:.1f}bp}}{{{y:.1f}bp}}{{{across:g}}}{{{up:g}}}{{{text}}}%\n"


@lru_cache(maxsize=256)
def plot_tex(plot: Plot) -> str:
    """A plot as a box of PDF paths and labels, which costs TeX almost nothing for each point."""
    shapes = lay_out(plot)
    title = to_latex(plot.y.label)
    if label_width(plot.y.label) > _UPRIGHT_TITLE:
        title = rf"\rotatebox{{90}}{{{title}}}"
    paths = "\n".join(map(_operators, shapes.strokes))
    return (
        f"\\smplot{{{shapes.width + 10:g}bp}}{{{shapes.height + 10:g}bp}}{{\\smpaths{{q 1 j {paths} Q}}%\n"
        f"{''.join(map(_label, shapes.labels))}"
        f"\\smbelow{{{shapes.width / 2:g}bp}}{{{to_latex(plot.x.label)}}}"
        f"\\smleftof{{{shapes.height / 2:g}bp}}{{{title}}}}}"
    )


@lru_cache(maxsize=256)
def figure_block(figure: Figure) -> Block:
    """A figure as a block, to be set once however many papers show it."""
    if not isinstance(figure, Picture):
        return Block(plot_tex(figure), "a plot")
    label = f"the figure {figure.name}"
    if figure.name.lower().endswith(".tikz"):
        code = decode_unicode(figure.data) or figure.data.decode("cp1252", errors="replace")
        block = tikz_block("\n".join(code.splitlines()), label)
    else:
        block = image_block(figure.data, label)
    if figure.width is None:
        return block
    tex = f"\\setbox0\\hbox{{%\n{block.tex}%\n}}\\resizebox{{{figure.width:.2f}cm}}{{!}}{{\\box0}}"
    return Block(tex, label, block.files)


def figure_pngs(exam: Exam, figures: Sequence[Figure], *, dpi: int = 192) -> list[bytes]:
    """Pictures and plots as PNG images, as the paper prints them. Those asked for together share a run."""
    return render_png([figure_block(figure) for figure in figures], setup_for(exam), dpi=dpi)
