"""Unicode text as ASCII LaTeX, which every engine sets alike with only the Latin Modern fonts."""

import re
import unicodedata
from functools import lru_cache

from anyascii import anyascii

# What `escape` relies on, beside T1 Latin Modern, amsmath and graphicx. Vietnamese letters are taken by
# number from the T5 fonts, because the encoding's own definition file is in neither TeX that we support.
CHARACTER_MACROS = r"""\DeclareFontEncoding{T5}{}{}
\DeclareFontSubstitution{T5}{lmr}{m}{n}
\DeclareRobustCommand\smviet[1]{{\fontencoding{T5}\selectfont\char#1\relax}}
\DeclareRobustCommand\smabove[2]{\leavevmode{\setbox0\hbox{#2}\dimen0=\dimexpr\ht0-1ex\relax
  \rlap{\raise\dimen0\hbox to\wd0{\hss#1{}\hss}}\box0}}
\DeclareRobustCommand\smbarred[2]{\leavevmode{\setbox0\hbox{#2}%
  \rlap{\kern.03em\vrule width.32em height#1 depth\dimexpr.04em-#1\relax}\box0}}
\DeclareRobustCommand\smturned[2]{\leavevmode\raisebox{\depth}{\scalebox{-#1}[-#1]{#2}}}"""


def _table(pairs: str, form: str) -> dict[str, str]:
    return {pair[0]: form % pair[1:] for pair in pairs.split()}


_TEXT = {
    **{char: "\\" + char for char in "#$%&_{}"},
    # Braced, so that neither is read as the optional argument or star of a line break before it.
    **{char: f"{{{char}}}" for char in "[]*"},
    **_table(
        '\\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar "textquotedbl '
        "`textasciigrave ¡textexclamdown ¿textquestiondown ¢textcent £textsterling ¥textyen €texteuro "
        "§textsection ¶textparagraph ©textcopyright ®textregistered ™texttrademark °textdegree µtextmu "
        "ªtextordfeminine ºtextordmasculine «guillemotleft »guillemotright ‹guilsinglleft ›guilsinglright "
        "¼textonequarter ½textonehalf ¾textthreequarters –textendash —textemdash ‘textquoteleft "
        "’textquoteright ʻtextquoteleft ʼtextquoteright ‚quotesinglbase “textquotedblleft ”textquotedblright "
        "„quotedblbase †textdagger ‡textdaggerdbl •textbullet …textellipsis ‰textperthousand ℃textcelsius "
        "№textnumero ´textasciiacute ÆAE æae ŒOE œoe ØO øo ßss ẞSS ÐDH ðdh ÞTH þth đdj ŁL łl ŊNG ŋng "
        "ıi ȷj ĲIJ ĳij",
        "\\%s{}",
    ),
    **_table("⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁻\\textminus ⁿn", r"\textsuperscript{%s}"),
    **_table("₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9", r"\textsubscript{%s}"),
    **_table("ə{1}{e} ǝ{1}{e} Ə{1.5}{e} Ǝ{1}{E} ɔ{1}{c} Ɔ{1}{C}", r"\smturned%s"),
    **_table("ħ{1.3ex}{h} ŧ{.6ex}{t} ɨ{.55ex}{i}", r"\smbarred%s"),
    "Ħ": r"\smbarred{1.25ex}{\rlap{\kern.38em\smbarred{1.25ex}{}}H}",
    "Ŧ": r"\rlap{\kern.17em\smbarred{.8ex}{}}T",
    "℉": r"\textdegree{}F",
    "‐": "-",
    "‑": r"\mbox{-}",
    "\u00a0": "~",
    "\u2009": r"\,",
    "\u202f": r"\,",
}
_MATH = {
    **_table(
        "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ɛvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota "
        "κkappa λlambda μmu νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega "
        "ΓGamma ΔDelta ∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ×times ÷div ±pm ∓mp "
        "·cdot ⋅cdot ≤leq ≥geq ≠neq ≈approx ≡equiv ∼sim ≃simeq ∝propto ≪ll ≫gg ∞infty ∂partial ∇nabla "
        "∫int ∑sum ∏prod √surd →rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ⇒Rightarrow "
        "⇔Leftrightarrow ∈in ∠angle ⊥perp ∥parallel ℓell ℏhbar ∘circ ⟨langle ⟩rangle ¬neg ∅emptyset",
        "\\%s ",
    ),
    **_table("ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo", r"\mathrm{%s}"),
    "−": "-",
    "′": "{}'",
    "″": "{}''",
}
_ABOVE = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c", "`'^~=u.\"rHv", strict=True)
)
_BELOW = {"\u0323": "d", "\u0326": "textcommabelow", "\u0327": "c", "\u0328": "k", "\u0331": "b"}

# The T5 fonts' slots from 128 up, in order.
_T5_UPPER_HALF = (
    "ÀÁÃẢẠÂẦẤẪẨẬĂẰẮẴẲẶÈÉẼẺẸÊỀẾỄỂỆÌÍĨỈàáãảạâầấẫẩậăằắẵẳặèéẽẻẹêềếễểệìíĩỉ"
    "ỊÒÓÕỎỌÔỒỐỖỔỘƠỜỚỠỞỢÙÚŨỦỤƯỪỨỮỬỰỲÝỸịòóõỏọôồốỗổộơờớỡởợùúũủụưừứữửựỳýỹ"
)
_VIETNAMESE = {
    letter: slot
    for slot, letter in (*enumerate(_T5_UPPER_HALF, 128), *enumerate("ỶỷỴỵĐ", 26))
    if letter >= "Ā"
}

_CLUSTER = re.compile(r".[\u0300-\u036f]*", re.DOTALL)
_GREEK_WORD = re.compile(r"[\u0370-\u03ff\u1f00-\u1fff]{3,}")
_LIGATURE = re.compile(r"([-,'])(?=\1)")
_BEYOND_ASCII = re.compile(r"[ -~]?[\u0300-\u036f]+|[^\n\t -~][\u0300-\u036f]*")
_SCRIPT_RUN = re.compile(r"([⁰¹²³⁴-⁹⁺⁻ⁿ]+)|[₀-₉]+")


@lru_cache(maxsize=4096)
def _latex(cluster: str) -> str | None:
    """A letter with its accents, or a symbol, in text mode; None if the fonts cannot give it."""
    if cluster in _TEXT:
        return _TEXT[cluster]
    if cluster in _MATH:
        return rf"\ensuremath{{{_MATH[cluster].strip()}}}"
    if cluster in _VIETNAMESE:
        return rf"\smviet{{{_VIETNAMESE[cluster]}}}"
    if cluster.isascii():
        return cluster
    parts = unicodedata.normalize("NFD", cluster)
    base, marks = parts[0], parts[1:]
    if not marks or not base.isalpha() or not set(marks) <= _ABOVE.keys() | _BELOW.keys() or len(marks) > 3:
        return None
    above = [_ABOVE[mark] for mark in marks if mark in _ABOVE]
    letter = "\\" + base if base in "ij" and above else _latex(base)
    if letter is None or (base in _MATH and base != "ɛ"):
        return None
    letter = letter.removesuffix("{}")
    for count, accent in enumerate(above):
        simple = count == 0 and "{" not in letter
        letter = f"\\{accent}{{{letter}}}" if simple else f"\\smabove{{\\{accent}}}{{{letter}}}"
    for mark in marks:
        if mark in _BELOW:
            letter = f"\\{_BELOW[mark]}{{{letter}}}"
    return letter


def _printable_cluster(match: re.Match[str]) -> str:
    cluster = match[0]
    if cluster.isascii() and (cluster.isprintable() or cluster.isspace()):
        return cluster
    if not cluster.isascii() and _latex(cluster) is not None and cluster[0] >= " ":
        return cluster
    return " " if cluster.isspace() else re.sub(r"[^ -~]", "", anyascii(cluster))


def printable(text: str) -> str:
    """The text as it will be printed: what the fonts lack is transliterated, and the rest is unchanged."""
    if text.isascii() and text.isprintable():
        return text
    composed = unicodedata.normalize("NFC", text)
    # Greek letters are there as symbols only: a word set in them would read as a formula.
    result = _GREEK_WORD.sub(lambda word: anyascii(word[0]), composed)
    result = _CLUSTER.sub(_printable_cluster, result)
    return text if result == composed else result


@lru_cache(maxsize=4096)
def escape(text: str) -> str:
    """Plain text as LaTeX that prints it, on one line."""
    clusters = _CLUSTER.findall(unicodedata.normalize("NFC", printable(text)))
    latex = "".join(" " if c.isspace() and c not in _TEXT else _latex(c) or "" for c in clusters)
    return _LIGATURE.sub(r"\1\\kern0pt\\relax", latex)


def _either_mode(match: re.Match[str]) -> str:
    cluster = match[0]
    if cluster in _MATH:
        return rf"\ensuremath{{{_MATH[cluster].strip()}}}"
    return rf"\text{{{escape(cluster)}}}"


def _scripts(match: re.Match[str]) -> str:
    digits = unicodedata.normalize("NFKC", match[0]).replace("−", "-")
    return rf"\ensuremath{{{{}}{'^' if match[1] else '_'}{{{digits}}}}}"


def ascii_tex(tex: str) -> str:
    """An author's TeX with each character beyond ASCII replaced by a command for text or maths alike."""
    if tex.isascii():
        return tex
    tex = _SCRIPT_RUN.sub(_scripts, unicodedata.normalize("NFC", tex.replace("\r", "")))
    # A script takes one token, so T_∞ needs the braces that the author had no reason to write.
    tex = re.sub(r"(?<!\\)([_^])([^\0-~])", r"\1{\2}", tex)
    return _BEYOND_ASCII.sub(_either_mode, tex)


def ascii_math(tex: str) -> str:
    """Like `ascii_tex`, for a formula, where a per cent sign is to be printed and starts no comment."""
    if "%" in tex:
        tex = re.sub(r"\\.|%", lambda match: r"\%" if match[0] == "%" else match[0], tex)
    return ascii_tex(tex)
