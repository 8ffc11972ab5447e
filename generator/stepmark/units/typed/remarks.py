"""Takes from around a number the signs and words that cannot change its meaning. Any other word stays."""

import re

from stepmark.units.atoms import COUNTED
from stepmark.units.typed.conversion import Conversion, read_typed_unit
from stepmark.units.typed.vocabulary import meanings
from stepmark.units.unit import Unit

_CODES = {"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP"}
_MONEY = r"US\$|[$€£]|USD|EUR|GBP"
_MONEY_FIRST = re.compile(rf"([-+]?) ?({_MONEY}) ?(?=[-+]?[.,]?[0-9])")
_SEXAGESIMAL = re.compile(
    r"""([-+]?)([0-9]{1,3}) ?° ?([0-5]?[0-9](?:\.[0-9]+)?) ?['’′]"""
    r"""(?: ?([0-5]?[0-9](?:\.[0-9]+)?) ?(?:["”]|['’′]{2}))?"""
)
_ELEMENTS = (
    "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr Rb Sr "
    "Y Zr Nb Mo Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce W Os Ir Pt Au Hg Tl Pb Bi Po Rn Ra Th U Pu"
)
_SUBSTANCE = re.compile(rf"(?:\(?(?:{'|'.join(_ELEMENTS.split())})[0-9₀-₉]*(?:\)[0-9₀-₉]*)?)+\^?[0-9]?[-+]?")
_AMOUNTS = ("mol", "g", "kg", "mg", "mmol", "kmol", "lbmol", "L", "mL", "M", "mM")
_DESCRIBING = {"long", "wide", "high", "tall", "deep", "thick", "total", "in total", "water", "air", "steam"}
_UPWARDS = {"up", "upward", "upwards", "↑"}
# Each of these may stand for a sign: where the key counts power absorbed, "40 W supplied" is -40 W.
_FLOWS = (
    "supplied delivered provided generated produced developed dissipated absorbed consumed used drawn "
    "released emitted radiated evolved liberated rejected removed extracted added received stored "
    "transferred lost gained saved spent done required needed loss gain input output out "
    "supplying delivering generating dissipating absorbing consuming"
)
# As in "net", "(absorbed)", "of heat" and "of heat is lost to the room".
_DESCRIPTION = re.compile(
    r"(?:of )?(?:(?:net|total|overall)\b ?)?(?:(?:heat|power|energy|work)\b ?)?"
    rf"(?:(?:is |are |being |to be )?(?P<flow>{'|'.join(_FLOWS.split())})"
    r"(?: (?:by|to|from|in|into|on) the [a-z]{3,})?)?",
    re.IGNORECASE,
)
# Plurals, and words that look like them, which scale a number or cast doubt on it.
_LOADED = re.compile(
    r".*(?:illions|ths|ss|us)|(?:thousand|hundred|ten|dozen|pair|score|lakh|crore|grand|third|quarter|halve"
    r"|time|perhap|thereabout|upward|downward|backward|[ckm]|cent|percent|point|decade|octave|log|sigma"
    r"|cycle|turn|byte|bit|buck|kilo|mil|ton|knot|tenth|yike|oop|sometime|alway|thi|wa|ye)s"
)


def without_label(text: str, asked: Unit) -> str:
    """`pH 2.01` without its name."""
    return text if asked.factors else re.sub(rf"^{re.escape(asked.noun or 'pH')} ?(?=[-+.,0-9])", "", text)


def in_degrees(text: str) -> str:
    """`66°33'` as a number of degrees; any other text as it is."""
    match = _SEXAGESIMAL.fullmatch(text)
    if match is None:
        return text
    return f"{match[1]}{int(match[2]) + float(match[3]) / 60 + float(match[4] or 0) / 3600:.4f}°"


def currency_first(text: str) -> tuple[str, str]:
    """The currency before a number, if there is one, and the text without it."""
    match = _MONEY_FIRST.match(text)
    return (_CODES.get(match[2], match[2]), match[1] + text[match.end() :]) if match else ("", text)


def with_currency(currency: str, rest: str, asked: Unit) -> str | None:
    """The unit that a currency before the number makes with what follows it; None if that is unclear."""
    if re.match(r" ?(?:/|per\b)", rest):
        return f" {currency}{rest}"
    is_money = any(atom.dimension.is_money for atom, _ in asked.factors)
    if rest.strip() not in ("", currency) or (asked.factors and not is_money):
        return None
    # A price is often written with its currency alone, whatever it is the price of.
    return "" if not asked.factors or (asked.power_of(currency) and not asked.is_money) else f" {currency}"


def _is_counted(word: str, asked: Unit) -> bool:
    if word.casefold() in COUNTED or word.removesuffix("s") == (asked.noun or "pH"):
        return True
    if re.fullmatch(rf"{_MONEY}|dollars?|euros?", word):
        return not asked.factors
    is_unit = any(len(meaning.atoms) == 1 for meaning in meanings(word, asked))
    return bool(re.fullmatch("[a-z]{3,}s", word)) and not is_unit and not _LOADED.fullmatch(word)


def _describes(words: str, asked: Unit) -> bool:
    if words.casefold() in _DESCRIBING or (words == "SPL" and asked.plain == "dB"):
        return True
    if not any(atom.symbol in _AMOUNTS and power > 0 for atom, power in asked.factors):
        return False
    return bool(_SUBSTANCE.fullmatch(words.removeprefix("of ")) or re.fullmatch("of [a-z]{3,}", words))


def without_description(rest: str) -> tuple[str, bool] | None:
    """What comes before words such as `supplied` or `net`, and whether those words may stand for a sign."""
    for gap in re.finditer(r",? |(?=\()", rest):
        words = re.sub(r"^\((.*)\)$", r"\1", rest[gap.end() :])
        if words and (description := _DESCRIPTION.fullmatch(words)):
            return rest[: gap.start()], description["flow"] is not None
    return None


def without_remark(rest: str, asked: Unit) -> tuple[Conversion, bool] | None:
    """The unit before a harmless word, and whether that word is `up`, whose sign is a convention."""
    words = rest.split()
    is_bare = asked.scale == 1 and all(atom.symbol in COUNTED for atom, _ in asked.factors)
    if len(words) == 1 and is_bare and _is_counted(words[0], asked):
        return Conversion(1.0, 0.0, unit_written=bool(asked.factors), other_unit=False), False
    for cut in range(max(len(words) - 2, 1), len(words)):
        remark = re.sub(r"^\((.*)\)$", r"\1", " ".join(words[cut:]))
        upwards = remark.casefold() in _UPWARDS
        if upwards or _describes(remark, asked):
            conversion = read_typed_unit(" " + " ".join(words[:cut]).rstrip(","), asked)
            if isinstance(conversion, Conversion) and conversion.scale is not None:
                return conversion, upwards
    return None
