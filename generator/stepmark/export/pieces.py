"""Cuts HTML into pieces that a platform with a limit on length will take."""

import re

from stepmark.errors import InputError

_BLOCK = re.compile(r"<(/?)(?:p|div|h[1-6]|table|ul|ol|pre|blockquote)\b[^>]*>")
_TABLE = re.compile(r"(<table\b.*?<tbody>)(.*)(</tbody></table>)", re.DOTALL)


def blocks(text: str) -> list[str]:
    """The outermost paragraphs, lists and tables. A heading stays with what follows it."""
    found, start, depth = [], 0, 0
    for tag in _BLOCK.finditer(text):
        depth += -1 if tag[1] else 1
        if not depth and not tag[0].startswith("</h"):
            found.append(text[start : tag.end()])
            start = tag.end()
    return found + [text[start:]] * bool(text[start:])


def _packed(parts: list[str], limit: int) -> list[str]:
    packed = [""]
    for part in parts:
        if packed[-1] and len(packed[-1]) + len(part) > limit:
            packed.append("")
        packed[-1] += part
    return packed


def _cut(block: str, limit: int) -> list[str]:
    """A long table becomes several, each with the headings."""
    if len(block) <= limit or not (table := _TABLE.search(block)):
        return [block]
    head, foot = block[: table.end(1)], block[table.start(3) :]
    rows = re.findall(r"<tr>.*?</tr>", table[2], re.DOTALL)
    return [head + each + foot for each in _packed(rows, limit - len(head) - len(foot))]


def pieces(text: str, limit: int, what: str) -> list[str]:
    """The whole text, in as few pieces as fit. Raises InputError, naming `what`, if a paragraph does not."""
    found = _packed([part for block in blocks(text) for part in _cut(block, limit)], limit)
    if max(map(len, found)) > limit:
        raise InputError(f"{what} has a paragraph of over {limit:,} characters as HTML; split it in two")
    return found


def ending(text: str, limit: int, mark: str = "<p>…</p>") -> str:
    """As much of the end of a text as fits, after a mark if anything is left out."""
    kept = blocks(text)
    while len(text) > limit:
        kept = kept[1:]
        text = mark + "".join(kept)
    return text
