"""TeX formulas as MathML that is safe to put in a page."""

import html
import re
from functools import lru_cache
from xml.etree.ElementTree import Element

_TAGS = re.compile(
    "math|menclose|mfrac|mi|mmultiscripts|mn|mo|mover|mpadded|mphantom|mroot|mrow|mspace|msqrt|mstyle|msub|"
    "msubsup|msup|mtable|mtd|mtext|mtr|munder|munderover"
)
_ATTRIBUTES = re.compile(
    "accent|columnalign|columnspacing|depth|display|displaystyle|fence|form|height|largeop|linethickness|"
    "lspace|mathvariant|maxsize|minsize|movablelimits|notation|rowspacing|rspace|scriptlevel|separator|"
    "stretchy|width"
)


def _text(text: str | None) -> str:
    # The converter leaves character references in its text, mixed with whatever the formula held.
    return html.escape(html.unescape(text or ""))


def _serialise(element: Element) -> str:
    tag = element.tag if _TAGS.fullmatch(element.tag) else "mrow"
    attributes = "".join(f' {k}="{_text(v)}"' for k, v in element.attrib.items() if _ATTRIBUTES.fullmatch(k))
    return f"<{tag}{attributes}>{_text(element.text)}{''.join(map(_serialise, element))}</{tag}>"


@lru_cache(maxsize=4096)
def mathml(tex: str, display: bool = False) -> str:
    """A formula as a `<math>` element, or as its source in `<code>` if it cannot be converted."""
    from latex2mathml.converter import convert_to_element

    try:
        return _serialise(convert_to_element(tex, display="block" if display else "inline"))
    except Exception:  # The converter's errors share no base class, and bad input also raises built-in ones.
        return f"<code>{html.escape(tex)}</code>"
