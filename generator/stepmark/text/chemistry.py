"""Writes mhchem's \\ce{...} as plain LaTeX, so that formulas and reactions need no package."""

import re

_CE = re.compile(r"\\ce\s*\{((?:[^{}]|\{[^{}]*\})*)\}")
_SIGNS = {"+": "+", "=": "=", "->": r"\longrightarrow", "<-": r"\longleftarrow"}
_SIGNS |= {"<=>": r"\rightleftharpoons", "<->": r"\longleftrightarrow"}
_SPECIES = re.compile(
    r"(?P<amount>\d+(?:[./]\d+)?)?(?P<formula>[A-Za-z(\[][A-Za-z0-9()\[\].*]*?)??"
    r"(?:\^\{?(?P<charge>\d*[-+])\}?|(?P<sign>[-+]))?(?P<state>\((?:s|l|g|aq)\))?"
)


def _species(word: str) -> str | None:
    match = _SPECIES.fullmatch(word)
    if match is None:
        return None
    formula = re.sub(r"(?<=[A-Za-z)\]])\d+", r"_{\g<0>}", match["formula"] or "")
    formula = re.sub(r"[.*]", r"{\\cdot}", formula)
    charge = f"{{}}^{{{sign}}}" if (sign := match["charge"] or match["sign"]) else ""
    amount = rf"{match['amount']}\," if match["amount"] else ""
    return rf"{amount}\mathrm{{{formula}{charge}{match['state'] or ''}}}"


def plain_chemistry(text: str, *, is_math: bool = False) -> str:
    """Markdown or mathematics, with each \\ce spelt out that holds only species and arrows."""

    def spelt(match: re.Match[str]) -> str:
        words = [_SIGNS.get(word) or _species(word) for word in match[1].split()]
        if None in words or not words:
            return match[0]
        tex = " ".join(filter(None, words))
        in_math = is_math or len(re.findall(r"(?<!\\)\$\$?", text[: match.start()])) % 2
        return tex if in_math else f"${tex}$"

    return _CE.sub(spelt, text)
