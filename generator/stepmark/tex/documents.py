"""What TeX is given: documents, the blocks that they share, and the preamble."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path, PurePath

from stepmark.errors import InputError
from stepmark.text import CHARACTER_MACROS, ascii_tex

PLACE = "%% "
_FOLDER = re.compile(rf"{PLACE}[^\t\n]*\t")
_BODY = "STEPMARK-BODY"
_MACROS = ("fonts.tex", "pages.tex", "figures.tex")
# The right margin holds the points, and the head and foot lie between the marks for scanning.
_MARGINS = {
    "left": "21mm",
    "right": "23mm",
    "top": "25mm",
    "bottom": "22mm",
    "headsep": "6mm",
    "footskip": "8mm",
}
_IMAGE_KINDS = ((b"%PDF", "pdf"), (b"\x89PNG", "png"), (b"\xff\xd8", "jpg"))


@dataclass(frozen=True)
class Setup:
    """What every document of a run shares: the paper's size, a style's macros and the user's own preamble."""

    paper: str = "a4"
    style: str = ""
    preamble: str = ""


@dataclass(frozen=True)
class Block:
    """A figure, a table or some whole `pages`, set once in a run, however many documents show it.

    `label` names it in messages, and `files` are what it includes, by their paths from the .tex file.
    """

    tex: str
    label: str
    files: tuple[tuple[str, bytes], ...] = ()
    pages: bool = False

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(self.tex.encode()).hexdigest()[:16]

    @property
    def use(self) -> str:
        """The TeX that shows the block: on new pages, or else shrunk if it is wider than the line."""
        return rf"\smusepages{{{self.key}}}" if self.pages else rf"\smfit{{\smuse{{{self.key}}}}}"

    @property
    def definition(self) -> str:
        kind = "pages" if self.pages else ""
        return f"{place(self.label)}\\smsave{kind}{{{self.key}}}\n{self.tex}\n\\smsaved{kind}\n"


@dataclass(frozen=True)
class Document:
    r"""One PDF to make. Its body runs from `\smbegin{head}{foot}` to `\smend`, using only its `blocks`.

    `tex` is where to keep a source that compiles by itself. A `bound` document joins the file for printing.
    A `joined` one is a page or two of a PDF that it shares with others, and is not counted as progress.
    """

    body: str
    pdf: Path
    blocks: tuple[Block, ...] = ()
    tex: Path | None = None
    bound: bool = False
    joined: bool = False


def place(label: str, file: str = "") -> str:
    """A comment line that names, in any message from TeX, the text from here to the next such line.

    A tab follows the folder of the `file` that the text came from, so that `portable` can take it out.
    """
    if file:
        name = PurePath(file).name
        folder = re.sub(r"[\x00-\x1f]", " ", file.removesuffix(name))
        return f"{PLACE}{folder}\t{' '.join(f'{name}: {label}'.split())}\n"
    return f"{PLACE}{' '.join(label.split())}\n"


def portable(tex: str) -> str:
    """A source to keep or pass on, which names no folder of this computer."""
    return _FOLDER.sub(PLACE, tex)


def tikz_block(code: str, label: str) -> Block:
    """A figure from TikZ code, with or without its tikzpicture environment."""
    code = ascii_tex(code).strip()
    if not re.search(r"(?m)^[^%\n]*(\\begin\s*\{tikzpicture\}|\\tikz\b)", code):
        code = f"\\begin{{tikzpicture}}\n{code}\n\\end{{tikzpicture}}"
    return Block(code + "%", label)


def image_block(data: bytes, label: str) -> Block:
    """A figure from a PDF, PNG or JPEG file: at its own size, or as near it as leaves room for the text."""
    kind = next((kind for start, kind in _IMAGE_KINDS if data.startswith(start)), None)
    if kind is None:
        raise InputError(f"{label} is not a PDF, PNG or JPEG file; save it as one of those")
    name = f"figures/{hashlib.sha256(data).hexdigest()[:16]}.{kind}"
    tex = (
        rf"\setbox0\hbox{{\includegraphics{{{name}}}}}"
        r"\ifdim\wd0>14cm \setbox0\hbox{\resizebox{14cm}{!}{\box0}}\fi"
        r"\ifdim\ht0>9cm \setbox0\hbox{\resizebox{!}{9cm}{\box0}}\fi\box0"
    )
    return Block(tex, label, ((name, data),))


@cache
def frame(setup: Setup) -> tuple[str, str]:
    """The source before and after the documents."""
    import pylatex

    document = pylatex.Document(
        documentclass="article",
        document_options=["11pt", f"{setup.paper}paper"],
        inputenc=None,
        page_numbers=True,
        textcomp=True,
        geometry_options=_MARGINS,
    )
    # Pages are counted as they are held back; this package would need a second pass.
    document.packages.discard(pylatex.Package("lastpage"))
    for name in ("amsmath", "array", "graphicx", "xcolor", "tikz"):
        document.packages.append(pylatex.Package(name))
    own = [(Path(__file__).parent / name).read_text("utf-8") for name in _MACROS]
    for text in (r"\nofiles\makeatletter", CHARACTER_MACROS, *own, setup.style, r"\makeatother"):
        document.preamble.append(pylatex.NoEscape(text + "\n"))
    if setup.preamble:
        document.preamble.append(pylatex.NoEscape(f"\n{place('the preamble')}{setup.preamble}\n"))
    else:
        document.preamble.append(pylatex.NoEscape(r"\smplainpages"))
    document.append(pylatex.NoEscape(_BODY))
    before, _, after = document.dumps().rpartition(_BODY)
    return before, after + "\n"


def distinct_blocks(documents: Iterable[Document]) -> list[Block]:
    """Each block once, in order of first use."""
    return list({block.key: block for document in documents for block in document.blocks}.values())


def source(documents: Sequence[Document], setup: Setup, last: str = "") -> str:
    """A complete LaTeX file that sets the documents one after another, and then runs the TeX in `last`."""
    before, after = frame(setup)
    blocks = (block.definition for block in distinct_blocks(documents))
    return "".join((before, *blocks, *(document.body + "\n" for document in documents), last, after))
