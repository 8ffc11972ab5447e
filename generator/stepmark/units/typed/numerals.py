"""Read the number at the start of an answer: decimal marks, digit groups, powers of ten and fractions."""

import math
import re
from typing import NamedTuple

from stepmark.units.typed.readings import Unreadable


class Numeral(NamedTuple):
    """A number as typed, its other reading if it has one, and the text that follows it."""

    value: float
    figures: int | None
    alternative: float | None
    rest: str


_SIGN = re.compile(r"(?:([-+]) ?)?")
# A space or an apostrophe continues a number only before three digits, or before the last few decimals.
_DIGITS = re.compile(
    r"[0-9]*[.,][0-9]{3}(?: [0-9]{3})*(?: (?!10 ?\^|1 ?/)[0-9]{1,3})(?![0-9.,])"
    r"|(?:[0-9]|[.,](?=[0-9]))(?:[0-9]|[.,](?=[0-9])|[ '’](?=[0-9]{3}(?![0-9])))*(?:\.(?![.,]))?"
)
_EXPONENT = r"(?:\( ?([-+]? ?[0-9]+) ?\)|([-+]? ?[0-9]+))"
_TIMES = r" ?[xX×*∗·⋅∙•✕] ?"
_POWER = re.compile(
    rf" ?[eE] ?{_EXPONENT}"
    rf"|(?:{_TIMES}| )10 ?\^ ?{_EXPONENT}"
    rf"|(?:{_TIMES}| ?)\(10(?:\^{_EXPONENT}\)|\)\^{_EXPONENT})"
    # Pasting drops the raised type of a power; with its sign it can still be told from a product.
    rf"|{_TIMES}10([-+][0-9]+)"
)
_TEN_E = re.compile(rf"{_TIMES}10 ?[eE] ?([-+]?[0-9]+)")
_BARE_POWER = re.compile(rf"10 ?\^ ?{_EXPONENT}")
_MIXED = re.compile(r"([0-9]+) ([0-9]{1,2})/([0-9]{1,2})(?![0-9])")
_OVER = re.compile(r" ?/ ?(?=[0-9.])")

_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,'’ ])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}")
_DECIMALS = re.compile(r"[0-9]*|(?:[0-9]{3} )+[0-9]{1,3}")

NO_NUMBER = Unreadable("it does not start with a number")
OUT_OF_RANGE = Unreadable("the number is too large or too small")
_BAD_GROUPS = Unreadable("its digits are not grouped as one number")


def count_figures(digits: str) -> int:
    """The significant figures of digits with at most a decimal point among them."""
    if "." in digits:
        return len(digits.replace(".", "").lstrip("0")) or 1
    return len(digits.strip("0")) or 1


def _plain_digits(digits: str, decimal: str) -> tuple[str, str | None] | None:
    """Digits with a decimal point and no groups, and their other reading; None if they are not one number."""
    if _TWO_WAYS.fullmatch(digits):
        whole, fractional = re.sub("[.,]", "", digits), digits.replace(",", ".")
        if decimal == "comma":
            return (fractional, whole) if "," in digits else (whole, fractional)
        return (whole, fractional) if "," in digits else (fractional, None)
    if digits.isdigit() or _GROUPED.fullmatch(digits):
        return re.sub("[^0-9]", "", digits), None
    at = max(digits.rfind("."), digits.rfind(","))
    if at < 0:
        return None
    whole, mark, decimals = digits[:at], digits[at], digits[at + 1 :]
    if not decimals and not whole.isdigit():
        return _plain_digits(whole, decimal)  # A full stop, after a number that has its own marks.
    grouped = mark not in whole and _GROUPED.fullmatch(whole)
    if (not whole or whole.isdigit() or grouped) and _DECIMALS.fullmatch(decimals):
        return f"{re.sub('[^0-9]', '', whole)}.{decimals.replace(' ', '')}", None
    return None


def _exponent(match: re.Match[str]) -> int:
    return int(next(group for group in match.groups() if group).replace(" ", ""))


def _fraction(above: str, below: str, decimal: str) -> Numeral | Unreadable:
    match = _DIGITS.match(below)
    digits = match and _plain_digits(match[0], decimal)
    if not match or not digits or digits[1]:
        return _BAD_GROUPS
    if not float(digits[0]):
        return Unreadable("it divides by zero")
    return Numeral(float(above) / float(digits[0]), None, None, below[match.end() :])


def _unsigned(text: str, decimal: str) -> Numeral | Unreadable:
    if (mixed := _MIXED.match(text)) and int(mixed[2]) < int(mixed[3]):
        return Numeral(int(mixed[1]) + int(mixed[2]) / int(mixed[3]), None, None, text[mixed.end() :])
    if _BARE_POWER.match(text):
        text = "1x" + text
    match = _DIGITS.match(text)
    if match is None:
        return NO_NUMBER
    readings = _plain_digits(match[0], decimal)
    if readings is None:
        return _BAD_GROUPS
    (digits, other), rest = readings, text[match.end() :]
    if over := _OVER.match(rest):
        return _BAD_GROUPS if other else _fraction(digits, rest[over.end() :], decimal)
    exponent = 0
    if power := _POWER.match(rest) or _TEN_E.match(rest):
        exponent, rest = _exponent(power), rest[power.end() :]
    value = float(f"{digits}e{exponent}")
    if not value and float(digits):
        return OUT_OF_RANGE
    alternative = float(f"{other}e{exponent}") if other else None
    if power and power.re is _TEN_E:
        if other:
            return _BAD_GROUPS
        # 2.5x10e3 is nearly always meant as 2.5e3, but a calculator makes it ten times that.
        alternative = float(f"{digits}e{exponent + 1}")
    return Numeral(value, count_figures(digits), alternative, rest)


def read_numeral(text: str, decimal: str) -> Numeral | Unreadable:
    """Read the number that a cleaned text starts with. Raised digits must already be written with ^."""
    sign = _SIGN.match(text)
    assert sign is not None  # The pattern matches an empty text.
    numeral = _unsigned(text[sign.end() :], decimal)
    if isinstance(numeral, Unreadable):
        return numeral
    if not math.isfinite(numeral.value):
        return OUT_OF_RANGE
    if sign[1] != "-":
        return numeral
    return numeral._replace(value=-numeral.value, alternative=numeral.alternative and -numeral.alternative)
