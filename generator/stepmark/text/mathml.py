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
# The converter makes operators of these, and a browser would put space round them where TeX puts none.
_ORDINARY = ("/", "∞")
_FUNCTION = re.compile("(?:arc)?(?:sin|cos|tan|cot)h?|exp|ln|log")
# The converter forgets the font of a group that holds a single letter.
_LONE_UPRIGHT = re.compile(r"\\mathrm\{([A-Za-z])\}")


def _text(text: str | None) -> str:
    # The converter leaves character references in its text, mixed with whatever the formula held.
    return html.escape(html.unescape(text or ""))


def _serialise(element: Element) -> str:
    tag = element.tag if _TAGS.fullmatch(element.tag) else "mrow"
    if tag == "mo" and _text(element.text) in _ORDINARY and not element.attrib:
        return f'<mi mathvariant="normal">{_text(element.text)}</mi>'
    if tag == "mi" and _FUNCTION.fullmatch(element.text or ""):
        return f'<mo lspace="0.17em" rspace="0.17em">{element.text}</mo>'
    attributes = "".join(f' {k}="{_text(v)}"' for k, v in element.attrib.items() if _ATTRIBUTES.fullmatch(k))
    return f"<{tag}{attributes}>{_text(element.text)}{''.join(map(_serialise, element))}</{tag}>"


@lru_cache(maxsize=4096)
def mathml(tex: str, display: bool = False) -> str:
    """A formula as a `<math>` element, or as its source in `<code>` if it cannot be converted."""
    from latex2mathml.converter import convert_to_element

    upright = _LONE_UPRIGHT.sub(r"\\mathrm{\1{}}", tex)
    try:
        return _serialise(convert_to_element(upright, display="block" if display else "inline"))
    except Exception:  # The converter's errors share no base class, and bad input also raises built-in ones.
        return f"<code>{html.escape(tex)}</code>"
