"""What the columns of a roster mean, by what they hold. This makes good what their titles do not say."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from anyascii import anyascii

from stepmark.classfiles.cells import tidy, unguard
from stepmark.classfiles.headers import IDENTITY, Columns, bare_key, named_as_key, title_key
from stepmark.classfiles.looks import is_email, is_footer, is_key, is_login, is_name, is_number

_PARTICIPANT = re.compile(r"(particip|partecip|teilnehm|deelnem|deltag|uczestnik|osallistuj)\D*\d+", re.I)
# Columns that may differ for everyone, and yet do not say who anyone is.
_NO_KEY = re.compile(
    r"\b(seats?|sitz\w*|platz|place|desk|room|raum|salle|(tele|cell)?phone|tel|telefon\w*|mobile|handy|fax"
    r"|date|datum|\w*birth\w*|dob|geb\w*|naissance|zip|post\w*|plz|address|scores?|grades?|marks?|points?|pts"
    r"|total|note|notes|passw\w*|pin|crn|section|group|gruppe|course|module|term|semester|year|time"
    r"|credits?|program\w*|major|plan|degree|studiengang|status|advis\w+|tutor|instructor|teacher|parent"
    r"|guardian|father|mother|pronouns?|gender|comments?|dep\w*|city|country"
    r"|(class|college|school)(?! (id|roll|reg\w*)\b))\b"
)
_INTERNAL = re.compile(r"\b(canvas|moodle|internal|integration)\b")
_NUMBERED = re.compile(r"\b(no|nr|num|number|\w*nummer|numero|id|cand\w*)\b")
_NAMELY = re.compile(r"name|nom|naam|navn|namn|nimi|jmeno|nev\b|nazw|imi[eo]|student|alumn|candidat")
_FAMILY = re.compile(r"last|sur|family|\bnom\b|nach|apellido")
_KEYS = ("id", "username", "email")
# A footer or two must not hide what a column holds.
_MOST = 0.75


@dataclass(frozen=True)
class Judged:
    """The columns' roles, those of them that no title gave, and further columns that identify a student."""

    roles: Mapping[str, int]
    inferred: frozenset[str]
    aliases: tuple[int, ...]


class _Cells:
    """A table's students, column by column."""

    def __init__(self, titles: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.titles = titles
        spaced = (anyascii(re.sub("(?<=[a-z])(?=[A-Z])", " ", title)).lower() for title in titles)
        self.words = [" ".join(re.findall("[a-z]+", title)) for title in spaced]
        filled = ((row, list(filter(None, map(str.strip, row)))) for row in rows)
        full = [row for row, cells in filled if len(cells) > 1 and not is_footer(cells[0])] or rows
        self.count = len(full)
        self.values = [[bare_key(tidy(unguard(row[i][:200]))) for row in full] for i in range(len(titles))]

    def hold(self, index: int, test: Callable[[str], object]) -> bool:
        filled = list(filter(None, self.values[index]))
        return bool(filled) and sum(bool(test(value)) for value in filled) >= _MOST * len(filled)

    def keys(self, roles: Mapping[str, int]) -> list[int]:
        """The columns with no role in which no two students are alike."""
        # A student in two sections has two rows, which agree in these.
        telling = [self.values[roles[role]] for role in IDENTITY if role in roles]
        people = [tuple(column[n] for column in telling) for n in range(self.count)]
        sure = not roles.keys().isdisjoint(_KEYS)

        def unique(index: int) -> bool:
            pairs = {(value, who) for value, who in zip(self.values[index], people, strict=True) if value}
            distinct = len({value for value, _ in pairs})
            if not telling:
                return distinct >= _MOST * len({*zip(*self.values[: index + 2], strict=True)})
            return distinct == len(pairs) and (not sure or distinct == len({who for _, who in pairs}))

        spare = (i for i in range(len(self.titles)) if i not in roles.values())
        return [
            i
            for i in spare
            if (named_as_key(self.titles[i]) or not _NO_KEY.search(self.words[i])) and unique(i)
        ]

    def numbered(self, index: int) -> bool:
        """Whether a column holds students' numbers. Three digits are enough if its title says so."""
        short = _NUMBERED.search(self.words[index]) and all(len(v) > 2 for v in self.values[index] if v)
        return self.hold(index, is_number) or bool(short and self.hold(index, str.isdecimal))

    def usable(self, keys: Sequence[int]) -> list[int]:
        """Those of some keys that nearly everyone has, and that are not a platform's own."""
        full = (i for i in keys if sum(map(bool, self.values[i])) >= _MOST * self.count)
        return [i for i in full if not _INTERNAL.search(self.words[i])]


def judge(
    titles: Sequence[str], rows: Sequence[Sequence[str]], titled: Mapping[str, int], columns: Columns
) -> Judged:
    """Complete the roles that titles gave. A column named by a flag is never questioned."""
    cells = _Cells(titles, rows)
    roles = _believed(cells, dict(titled), columns)
    keys = cells.keys(roles)
    usable = cells.usable(keys)
    # A long number is likelier to be the student's own than one that was given out for this exam.
    numbers = sorted(filter(cells.numbered, usable), key=lambda i: not cells.hold(i, is_number))
    found = {"id": numbers, "email": [i for i in usable if cells.hold(i, is_email)]}
    if roles.keys().isdisjoint(("name", "first", "last")):
        found |= _names(cells, [i for i in range(len(titles)) if i not in roles.values()])
    inferred = {role: indices[0] for role, indices in found.items() if indices and role not in roles}
    roles |= inferred
    aliases = (
        i
        for i in keys
        if i not in roles.values()
        and (named_as_key(titles[i]) or cells.numbered(i) or cells.hold(i, is_key) or cells.hold(i, is_login))
    )
    return Judged(roles, frozenset(inferred), tuple(aliases))


def _believed(cells: _Cells, roles: dict[str, int], columns: Columns) -> dict[str, int]:
    """The roles that titles gave, without those that the cells belie."""
    if columns.name is None and "name" in roles and cells.hold(roles["name"], is_number):
        rest = {role: index for role, index in roles.items() if role != "name"}
        # With nothing else to go by, the numbers may as well be the names.
        roles = rest if len(cells.titles) > 1 and roles["name"] in cells.keys(rest) else roles
    if columns.id is not None:
        return roles
    for index in range(len(cells.titles)):
        if index not in (i for r, i in roles.items() if r != "id") and cells.hold(
            index, _PARTICIPANT.fullmatch
        ):
            roles = {role: i for role, i in roles.items() if i != index} | {"internal": index}
    if "id" not in roles:
        return roles
    index, rest = roles["id"], {role: i for role, i in roles.items() if role != "id"}
    values = cells.values[index]
    counter = title_key(cells.titles[index]) == "id" and values == [str(n + 1) for n in range(cells.count)]
    names = cells.hold(index, lambda text: is_name(text) and _has_space(text))
    # The rows' numbers and the names give way only to a column of real numbers.
    belied = (counter or names) and any(
        i != index and cells.hold(i, is_number) for i in cells.usable(cells.keys(rest))
    )
    return rest if belied or not any(values) else roles


def _names(cells: _Cells, spare: Sequence[int]) -> dict[str, list[int]]:
    """The columns that may hold the names, whole or in two parts."""
    texts = [i for i in spare if not _NO_KEY.search(cells.words[i]) and cells.hold(i, is_name)]
    varied = [i for i in texts if len(set(cells.values[i])) >= _MOST * cells.count > 1]
    named = [i for i in texts if _NAMELY.search(cells.words[i])]
    # With no header, nothing tells which part is which, and they are printed as they come.
    parts = named if any(cells.titles) else [i for i in varied if cells.hold(i, lambda t: len(t) > 1)][:2]
    if len(parts) == 2 and not any(cells.hold(i, _has_space) for i in parts):
        first, last = sorted(parts, key=lambda i: bool(_FAMILY.search(cells.words[i])))
        return {"first": [first], "last": [last]}
    return {"name": [i for i in (*named, *varied) if i in named or cells.hold(i, _has_space)]}


def _has_space(text: str) -> bool:
    return " " in text or "," in text
