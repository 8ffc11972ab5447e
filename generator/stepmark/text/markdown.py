"""Markdown parsed once into runs of finished output, with gaps for formulas and for each student's values."""

import html
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import count, groupby
from typing import TYPE_CHECKING, Literal

from stepmark.text.characters import escape

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.tree import SyntaxTreeNode

MARK = "\ue000"
_END = "\ue001"
_NUMBERED_MARK = re.compile(f"{MARK}([0-9]+){_END}")

Target = Literal["latex", "html", "plain"]


@dataclass(frozen=True)
class Formula:
    """Maths in the text: TeX, and the numbers of the fills that stand in it."""

    pieces: tuple[str | int, ...]
    display: bool


# Finished output, the number of a fill, or a formula.
Piece = str | int | Formula

_AROUND: dict[Target, dict[str, tuple[str, str]]] = {
    "latex": {
        "paragraph": ("", "\n\n"),
        "heading": (r"\textbf{", "}\n\n"),
        "em": (r"\emph{", "}"),
        "strong": (r"\textbf{", "}"),
        "code_inline": (r"\texttt{", "}"),
        "blockquote": ("\\begin{quote}\n", "\\end{quote}\n\n"),
        "bullet_list": ("\\begin{itemize}\n", "\\end{itemize}\n\n"),
        "ordered_list": ("\\begin{enumerate}\n", "\\end{enumerate}\n\n"),
        "list_item": (r"\item{}", ""),
        "thead": ("\\hline\n", "\\hline\n"),
        "softbreak": ("\n", ""),
        "hardbreak": ("\\leavevmode\\newline\n", ""),
        "hr": ("\\noindent\\hrulefill\n\n", ""),
    },
    "html": {
        "code_inline": ("<code>", "</code>"),
        "heading": ("<p><strong>", "</strong></p>"),
        "softbreak": ("\n", ""),
        "hardbreak": ("<br>", ""),
        "hr": ("<hr>", ""),
    },
    "plain": {
        "paragraph": ("", "\n\n"),
        "heading": ("", "\n\n"),
        "list_item": ("- ", ""),
        "bullet_list": ("", "\n"),
        "ordered_list": ("", "\n"),
        "table": ("", "\n"),
        "softbreak": (" ", ""),
        "hardbreak": ("\n", ""),
    },
}
_ESCAPE: dict[Target, Callable[[str], str]] = {"latex": escape, "html": html.escape, "plain": str}


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    parser = MarkdownIt("commonmark", {"html": False, "typographer": True})
    parser.enable(["table", "smartquotes"]).disable(["link", "image", "autolink", "reference", "code"])
    return parser.use(dollarmath_plugin, allow_labels=False, double_inline=True)


@lru_cache(maxsize=2048)
def _tree(markdown: str) -> "SyntaxTreeNode":
    from markdown_it.tree import SyntaxTreeNode

    # Marks are numbered first, so that one which Markdown drops (a surplus table cell) shifts no other.
    numbers = count()
    numbered = re.sub(MARK, lambda _: f"{MARK}{next(numbers)}{_END}", markdown)
    return SyntaxTreeNode(_parser().parse(numbered))


def _split(text: str, convert: Callable[[str], str]) -> Iterator[str | int]:
    for position, piece in enumerate(_NUMBERED_MARK.split(text)):
        yield int(piece) if position % 2 else convert(piece)


def _alignment(cell: "SyntaxTreeNode") -> str:
    return str(cell.attrs.get("style", "text-align:left")).removeprefix("text-align:")


def _around(node: "SyntaxTreeNode", target: Target) -> tuple[str, str]:
    if node.type in ("root", "inline", "text"):
        return "", ""
    if node.type == "paragraph" and node.hidden:
        return "", "" if target == "html" else "\n"
    if target == "html":
        attributes = "".join(f' {name}="{html.escape(str(value))}"' for name, value in node.attrs.items())
        return _AROUND[target].get(node.type, (f"<{node.tag}{attributes}>", f"</{node.tag}>"))
    if node.type in ("th", "td"):
        between, end = (" & ", " \\\\\n") if target == "latex" else (" | ", "\n")
        return "", between if node.next_sibling else end
    if node.parent and node.parent.type == "ordered_list":
        number = int(node.parent.attrs.get("start", 1)) + node.parent.children.index(node)
        return (rf"\item[{number}.]" if target == "latex" else f"{number}. ", "")
    if node.type == "table" and target == "latex":
        columns = "".join(_alignment(cell)[0] for cell in node.children[0].children[0].children)
        return f"\\smfit{{\\begin{{tabular}}{{{columns}}}\n", "\\hline\n\\end{tabular}}\n\n"
    return _AROUND[target].get(node.type, ("", ""))


def _code_block(code: str, target: Target) -> Iterator[Piece]:
    if target == "latex":
        yield "\\begin{flushleft}\\ttfamily\n"
        for line in code.splitlines():
            yield r"\mbox{}"
            yield from _split(line.replace(" ", "\u00a0"), escape)
            yield "\\par\n"
        yield "\\end{flushleft}\n\n"
    else:
        yield "<pre>" if target == "html" else ""
        yield from _split(code, _ESCAPE[target])
        yield "</pre>" if target == "html" else "\n"


def _walk(node: "SyntaxTreeNode", target: Target) -> Iterator[Piece]:
    if node.type.startswith("math_"):
        tex = re.sub(r"\n\s*\n", "\n", node.content.strip())
        in_cell = node.parent and node.parent.parent and node.parent.parent.type in ("th", "td")
        yield Formula(tuple(_split(tex, str)), display=node.type != "math_inline" and not in_cell)
        if node.type == "math_block" and target != "html":
            yield "\n\n"
    elif node.type == "fence":
        yield from _code_block(node.content, target)
    else:
        before, after = _around(node, target)
        yield before
        if node.type in ("text", "code_inline"):
            yield from _split(node.content, _ESCAPE[target])
        for child in node.children:
            yield from _walk(child, target)
        yield after


@lru_cache(maxsize=4096)
def pieces(markdown: str, target: Target) -> tuple[Piece, ...]:
    """The output for a target, with all that is the same for every student already joined."""
    result: list[Piece] = []
    for is_text, run in groupby(_walk(_tree(markdown), target), key=lambda piece: isinstance(piece, str)):
        found = list(run)
        result.extend(["".join(map(str, found))] if is_text else found)
    return tuple(result)
