"""Read a typed numerical answer: a name perhaps, then a number, then perhaps a unit."""

import math
import re
from dataclasses import replace

from stepmark.units.typed.assumptions import assumed_value
from stepmark.units.typed.cleaning import clean, is_blank
from stepmark.units.typed.conversion import Conversion, read_typed_unit
from stepmark.units.typed.notation import standard_notation
from stepmark.units.typed.numerals import OUT_OF_RANGE, count_figures, read_numeral
from stepmark.units.typed.readings import MAX_ANSWER_LENGTH, TOO_LONG, Blank, Number, Reading, Unreadable
from stepmark.units.typed.remarks import (
    currency_first,
    in_degrees,
    with_currency,
    without_description,
    without_label,
    without_remark,
)
from stepmark.units.unit import Unit

# Nearly every answer is a plain number and a unit seen before, and needs none of the general work.
_TAIL = r"(?:[eE]([-+]?[0-9]{1,2}))?((?: ?[A-Za-z°µΩ%].*)?)"
_PLAIN = {
    "point": re.compile(rf"(-?)([0-9]{{1,20}}(?:\.[0-9]{{1,20}})?){_TAIL}"),
    "comma": re.compile(
        rf"(-?)(?![1-9][0-9]{{0,2}},[0-9]{{3}}(?![0-9]))([0-9]{{1,20}}(?:,[0-9]{{1,20}})?){_TAIL}"
    ),
}
_QUOTED = re.compile(r'=?["“](.*)["”]')
_NAME = re.compile(
    r"""(?P<name>[^\W\d](?:[\w\\'’"″′,.()\[\]/°%∞∆\u0300-\u036f]| (?![0-9]))*?) ?(?:[=≈≃≅~]|:(?![0-9]))"""
)
_UNIT_IN_NAME = re.compile(r"(?:[(\[/]|, | in )([^(\[]+?)[)\]]?$")
_ROUGHLY = re.compile(r" ?(?:[=≈≃≅~∼] ?)*(?:(?:approx(?:imately)?|about|around|roughly|circa|ca)\.? )?", re.I)
_AROUND_UNIT = re.compile(r" ?[.,;]$|^ ?[*∗·⋅](?= ?[A-Za-zµΩ(])(?! ?[CF]$)")


def _fits(conversion: Conversion | Unreadable) -> bool:
    return isinstance(conversion, Conversion) and conversion.scale is not None


def _number(written: float, figures: int | None, other: float | None, conversion: Conversion) -> Reading:
    scale, offset, unit_written, other_unit = conversion
    if scale is None:
        return Number(None, written, figures, unit_written, other_unit)
    value = written * scale + offset
    alternative = None if other is None else other * scale + offset
    if not math.isfinite(value) or (alternative and not math.isfinite(alternative)):
        return OUT_OF_RANGE
    return Number(value, written, figures, unit_written, other_unit, alternative)


def _names_another_unit(name: str, asked: Unit) -> bool:
    """Whether the name gives the unit, as `T (K) = 333` does, and it is not the one asked for."""
    match = _UNIT_IN_NAME.search(name)
    if match is None or match[1] == "r":  # T(r) is at a radius, not in degrees Rankine.
        return False
    conversion = read_typed_unit(match[1], asked)
    return isinstance(conversion, Conversion) and conversion.scale is not None and conversion.other_unit


def _unit(rest: str, currency: str, asked: Unit) -> tuple[Conversion | Unreadable, bool]:
    """The unit after a number, and whether `up` follows it."""
    written = with_currency(currency, rest, asked) if currency else rest
    if written is None:
        return Unreadable("it is not a plain amount of money"), False
    conversion = read_typed_unit(written, asked)
    if not _fits(conversion) and (plainer := without_remark(written, asked)):
        return plainer
    return conversion, False


def _described_unit(rest: str, currency: str, asked: Unit) -> tuple[Conversion | Unreadable, bool]:
    """The unit after a number, and whether a word such as `up` or `supplied` gives the number a direction."""
    conversion, upwards = _unit(rest, currency, asked)
    if _fits(conversion) or (described := without_description(rest)) is None:
        return conversion, upwards
    before, flows = described
    # "15 °C lost" is a change of temperature, so it does not answer a box that asks for a temperature.
    if flows and asked.is_temperature:
        return conversion, upwards
    plainer, plainer_upwards = _unit(before, currency, asked)
    if _fits(plainer):
        return plainer, flows or plainer_upwards
    return conversion, upwards


def _read_any(text: str, asked: Unit, decimal: str) -> Reading:
    if is_blank(text):
        return Blank()
    text = clean(text)
    if quoted := _QUOTED.fullmatch(text):
        text = quoted[1].strip()
    text = standard_notation(text)
    if value := assumed_value(text):
        reading = _read_quantity(value, asked, decimal)
        if isinstance(reading, Number):
            return replace(reading, assumed=True)
    return _read_quantity(text, asked, decimal)


def _read_quantity(text: str, asked: Unit, decimal: str) -> Reading:
    name = _NAME.match(text)
    text = text[name.end() :] if name else text
    currency, text = currency_first(without_label(_ROUGHLY.sub("", text, count=1), asked))
    numeral = read_numeral(in_degrees(text), decimal)
    if isinstance(numeral, Unreadable):
        return numeral
    conversion, has_direction = _described_unit(_AROUND_UNIT.sub("", numeral.rest), currency, asked)
    if isinstance(conversion, Unreadable):
        return conversion
    if has_direction:
        if numeral.value < 0 or numeral.alternative is not None:
            return Unreadable("its sign and its direction can be read in two ways")
        numeral = numeral._replace(alternative=-numeral.value)
    if name and not conversion.unit_written and _names_another_unit(name["name"], asked):
        return Unreadable("a unit may be written before the number")
    return _number(numeral.value, numeral.figures, numeral.alternative, conversion)


def read_answer(text: str, asked: Unit, decimal: str = "point") -> Reading:
    """Read what was typed in a box that asks for a unit. `decimal` is the paper's mark: point or comma."""
    if len(text) > MAX_ANSWER_LENGTH:
        return Blank() if text.isspace() else TOO_LONG
    if not text:
        return Blank()
    if plain := _PLAIN[decimal].fullmatch(text):
        sign, digits, exponent, rest = plain.groups()
        conversion = read_typed_unit(rest, asked)
        if isinstance(conversion, Conversion) and conversion.scale is not None:
            digits = digits.replace(",", ".")
            written = float(f"{sign}{digits}e{exponent}" if exponent else sign + digits)
            return _number(written, count_figures(digits), None, conversion)
    return _read_any(text, asked, decimal)
