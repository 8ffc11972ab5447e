"""What a roster says of how students are to sit: extra time, large print, and their rooms and seats."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from stepmark.classfiles.headers import RECOGNISED, find_roles, title_key
from stepmark.classfiles.roster import Roster
from stepmark.classfiles.tables import listed
from stepmark.errors import Fault, InputError, suggest

_NO = re.compile(r"|-+|0|no?|none|false|n/?a|nein|non|nee|standard|normal")
_YES = re.compile(r"y|yes|true|x|1|ja|j|oui|s[ií]|sim|wahr|vrai|✓|✔|large( print)?|1[4-8] ?(pt|point)")
_AMOUNT = r"(\d{1,4}(?:[.,]\d{1,8})?)"
_MINUTES = r"m|mins?\.?|minutes?|minuten"
_MOST_MINUTES, _MOST_FAULTS = 1440, 20


@dataclass(frozen=True)
class Arrangement:
    """Each is None where the roster has no column for it."""

    extra_time: str | None
    large_print: bool | None
    seat: tuple[str, ...] | None


def order_columns(roster: Roster, wanted: Sequence[str]) -> tuple[str, ...]:
    """The titles that --order-by names. One value may name several, with commas between."""
    titles = {title_key(title): title for title in reversed(roster.titles) if title_key(title)}
    titles |= {title: title for title in roster.titles if title}

    def find(name: str) -> str | None:
        return titles.get(name) or titles.get(title_key(name))

    found = []
    for name in (part.strip() for each in wanted for part in ([each] if find(each) else each.split(","))):
        if (title := find(name)) is None:
            known = list(filter(None, roster.titles))
            message = f'--order-by names "{name}", but the columns are {listed(known)}{suggest(name, known)}'
            raise InputError(message, roster.place)
        found.append(title)
    return tuple(dict.fromkeys(found))


def arrangements(roster: Roster, order_by: Sequence[str], issued: Collection[str]) -> dict[str, Arrangement]:
    """By id. A cell that cannot be read is refused, unless that student's paper is already `issued`."""
    titles = list(dict.fromkeys((*roster.titles, *(t for cells in roster.cells.values() for t in cells))))
    roles = find_roles(titles, RECOGNISED)
    time, large = (titles[roles[role]] if role in roles else None for role in ("extra_time", "large_print"))
    known = {title_key(title) or title: title for title in titles}
    seats = [known.get(title_key(title) or title, "") for title in order_by]
    found, faults = {}, []
    for id_, cells in roster.cells.items():
        extra = _extra_time(cells.get(time, ""), time) if time else None
        if time and extra is None and id_ not in issued:
            cure = "write the time to add, as in 25% or 30 min, up to 100%"
            faults.append(Fault(f'{time} for {id_} is "{cells[time]}"; {cure}', roster.place))
        said = cells.get(large, "").casefold() if large else "?"
        wanted = True if _YES.fullmatch(said) else False if _NO.fullmatch(said) else None
        if large and wanted is None and id_ not in issued:
            faults.append(Fault(f'{large} for {id_} is "{cells[large]}"; write yes or no', roster.place))
        seat = tuple(cells.get(title, "") for title in seats) if all(seats) else None
        found[id_] = Arrangement(extra, wanted, seat)
    if faults:
        raise InputError(faults[:_MOST_FAULTS])
    return found


def _extra_time(cell: str, title: str) -> str | None:
    """`25%` or `30 min`; empty for none, and None for what cannot be told."""
    text = cell.casefold().removeprefix("+").removesuffix("extra").strip()
    if _NO.fullmatch(text):
        return ""
    if re.fullmatch(_AMOUNT, text) and (unit := re.search(r"%|min", title.casefold())):
        text += unit[0]
    if not (found := re.fullmatch(rf"([x×]?) ?{_AMOUNT} ?(%|[x×]|{_MINUTES}|h|hrs?|hours?|)", text)):
        return None
    amount, units = float(found[2].replace(",", ".")), found[1] + found[3]
    if units in ("%", "x", "×"):
        percent = round(amount if units == "%" else 100 * (amount - 1), 2)
        # Some offices write 150% for time and a half, and others would mean more than double.
        return None if not 0 <= percent <= 100 else f"{percent:g}%" * bool(percent)
    minutes = round(amount * (60 if units.startswith("h") else 1))
    return f"{minutes} min" * bool(minutes) if units[:1] in ("h", "m") and minutes <= _MOST_MINUTES else None
