"""The columns that a platform's export already has: their titles, their worth and the scores in them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from stepmark.classfiles.roster import WORKSHEET, Roster
from stepmark.classfiles.tables import listed
from stepmark.errors import InputError

TITLES: Mapping[str, re.Pattern[str]] = {
    "canvas": re.compile(r"(?P<name>.+) \((?P<number>\d+)\)"),
    "blackboard": re.compile(r"(?P<name>.+?)(?: ?\[[^\[]*\])? ?\| ?(?P<number>\d+)"),
    "d2l": re.compile(r"(?P<name>.+) Points Grade(?: <.*>)?"),
    "moodle": re.compile(r"(?:[^:]+: )?(?P<name>.+) \(Real\)"),
}
_STATED_POINTS = re.compile(r"(?:Total Pts: (?:up to )?|MaxPoints:)(\d+(?:[.,]\d+)?)")


@dataclass(frozen=True)
class Column:
    """A column that the platform has. Its worth is None where the export does not give it."""

    title: str
    name: str
    worth: float | None


def _number(text: str) -> float | None:
    """Points as a platform writes them, with a decimal point or comma, and perhaps groups of thousands."""
    found = re.fullmatch(r"(\d{1,3}(?:[., ]\d{3})+(?=[.,])|\d{1,9})(?:[.,](\d+))?", text)
    return float(f"{re.sub('[., ]', '', found[1])}.{found[2] or 0}") if found else None


def existing(to: str, roster: Roster, title: str) -> Column | None:
    """The column that a title, a name or a platform's number means, if there is known to be one."""
    if to == "moodle" and WORKSHEET in roster.worths:
        return Column(WORKSHEET, title, _number(roster.worths[WORKSHEET]))
    columns = filter(None, map(TITLES[to].fullmatch, roster.titles))
    found = [c for c in columns if title.casefold() in map(str.casefold, (c[0], *c.groupdict().values()))]
    if len(found) > 1:
        message = f"several columns are called {title}: {listed(c[0] for c in found)}"
        raise InputError(f"{message}; give the whole title of one with --column", roster.place)
    if not found:
        return None
    whole = found[0][0]
    stated = _STATED_POINTS.search(whole)
    return Column(whole, found[0]["name"], _number(stated[1] if stated else roster.worths.get(whole, "")))


def names(to: str, roster: Roster) -> list[str]:
    """The names of the export's columns of scores."""
    return [column["name"] for column in map(TITLES[to].fullmatch, roster.titles) if column]


def scores_in(roster: Roster) -> dict[str, dict[str, str]]:
    """Of each student's cells, those that a gradebook may need."""
    titles = {t for t in roster.titles if t == WORKSHEET or any(p.fullmatch(t) for p in TITLES.values())}
    return {id_: {t: cells[t] for t in cells if t in titles} for id_, cells in roster.cells.items() if titles}
