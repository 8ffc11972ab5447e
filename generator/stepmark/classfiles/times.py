"""Which of a student's submissions came last, without guessing whether 03/04 is March or April."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from anyascii import anyascii

# The beginnings of each month's name in English, French, German, Spanish, Italian, Portuguese and Dutch.
_MONTHS = (
    "jan ene gen",
    "feb fev",
    "mar maa mrt",
    "apr avr abr",
    "may mai mag mei",
    "jun juin giu",
    "jul juil lug",
    "aug aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez dic",
)
_CLOCK = re.compile(
    r"(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*(?:([ap])\.? ?m\b\.?)?"
    r"\s*(?:gmt|utc)?(?:([-+])(\d\d?)(?::?(\d\d))?)?"
)
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


Moment = tuple[datetime | None, datetime | None]
"""What a timestamp means if months come first, and if days do; None where it cannot be read."""


def read_moments(stamps: Iterable[str]) -> dict[str, Moment]:
    """Read one file's timestamps. A single 14/10 among them settles the order for all."""
    pairs = {stamp: (_read(stamp, False), _read(stamp, True)) for stamp in set(stamps)}
    readable = [pair for pair in pairs.values() if any(pair)]
    orders = [order for order in (0, 1) if all(pair[order] for pair in readable)] or [0, 1]
    first, last = orders[0], orders[-1]
    return {stamp: (pair[first] or pair[last], pair[last] or pair[first]) for stamp, pair in pairs.items()}


def latest(moments: Sequence[Moment]) -> list[int]:
    """The positions of the moments that may be the last: just one, unless it cannot be told."""
    found: set[int] = set()
    for readings in zip(*moments, strict=True):
        last = max(filter(None, readings), default=None)
        found.update(index for index, reading in enumerate(readings) if reading in (last, None))
    return sorted(found)


def _read(stamp: str, day_first: bool) -> datetime | None:
    text = anyascii(stamp[:200]).lower().strip()
    try:
        if re.fullmatch(r"\d{5}([.,]\d+)?", text):
            return _SPREADSHEET_EPOCH + timedelta(days=float(text.replace(",", ".")))
        if re.fullmatch(r"\d{10}(\d{3})?", text):
            return datetime(1970, 1, 1) + timedelta(seconds=int(text[:10]))
        clock = _CLOCK.search(text)
        day = _day(text.replace(clock[0], " ") if clock else text, day_first)
        if clock is None:
            # A clock in an unknown form must not pass for midnight.
            return day if len(re.findall(r"\d+", text)) <= 3 else None
        hour, minute, second, half, sign, zone_hours, zone_minutes = clock.groups()
        hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
        zone = timedelta(hours=int(zone_hours or 0), minutes=int(zone_minutes or 0))
        since = timedelta(hours=hours, minutes=int(minute), seconds=float(second or 0))
        return day + since + (zone if sign == "-" else -zone)
    except (ValueError, OverflowError):
        return None


def _day(text: str, day_first: bool) -> datetime:
    if numeric := re.search(r"(\d+)([-/.]) ?(\d+)\2 ?(\d+)", text):
        first, mark, second, third = numeric.groups()
        if len(first) == 4:
            return datetime(int(first), int(second), int(third))
        day, month = (first, second) if day_first or mark == "." else (second, first)
        return datetime(int(third) + 2000 * (len(third) == 2), int(month), int(day))
    # The last such word, since a weekday that comes first may look like a month (mardi, martes).
    *_, named = (
        number
        for word in re.findall("[a-z]{3,}", text)
        for number, names in enumerate(_MONTHS, 1)
        if word.startswith(tuple(names.split()))
    )
    day, year = re.findall(r"\d+", text)
    if len(day) == 4:
        day, year = year, day
    return datetime(int(year) + 2000 * (len(year) == 2), named, int(day))
