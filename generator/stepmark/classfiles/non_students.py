"""The rows of a roster that are not students, and the students who may have left."""

import re
from collections.abc import Mapping, Sequence

from stepmark.classfiles.cells import tidy
from stepmark.classfiles.headers import Identity, title_key
from stepmark.classfiles.looks import is_footer, is_key, is_sentence

NOTE = "a note or a total"
_STAFF = re.compile(
    r"\b(instructor|teacher|ta|teaching assistant|grader|reader|tutor|lecturer|professor|observer|designer"
    r"|manager|admin|administrator|staff|course builder|trainer|dozent|enseignant|profesor|docente)\b"
)
_LEFT = re.compile(
    r"\b(withdr[ae]wn?|withdrawal|drop(ped)?|inactive|cancell?ed|deleted|suspended|(un|dis|de-?)enroll?ed"
    r"|deregistered|not (enroll?ed|registered|current)|wait ?list(ed)?|abgemeldet|exmatrikuliert"
    r"|zurückgetreten|rücktritt|storniert|désinscrite?|démission\w*|abandon|baja|retirad[oa]|ritirat[oa]"
    r"|uitgeschreven|avbrott|trancad[oa]|cancelad[oa]|desistente)\b",
    re.IGNORECASE,
)
_LEFT_CODES = frozenset(("W", "WD", "WDN", "WL", "WW", "WF", "WP", "D", "DD", "DW", "DR", "DRP", "RT"))
_STATUS = re.compile("status|state|statut|estado|stato|enrol|registration|situa|tillstand")
# These say so under any title.
_PLAINLY_LEFT = re.compile(
    r"\W*(withdrawn|withdrew|dropped|abgemeldet|exmatrikuliert|zurückgetreten|désinscrite?)\b", re.IGNORECASE
)
_WHEN_LEFT = re.compile(r"(date)?(drop(ped)?|withdr[ae]w(n|al)?|inactive)(date|dt|on)?")
_STILL_HERE = re.compile(r"(is)?(active|enroll?ed|registered|available|availability)")
_NO = frozenset(("n", "no", "false", "0", "-", "n/a"))


def _shape(text: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", text))


def _is_bare(who: Identity) -> bool:
    return not (who.username or who.email or any(map(str.isalpha, who.name)))


class Sieve:
    """Tells students from other rows, by how each compares with the rest of its table."""

    def __init__(self, everyone: Sequence[Identity], roles: Mapping[str, int], canvas: bool) -> None:
        self._roles, self._canvas = roles, canvas
        whole = [who.id for who in everyone if who.id and not _is_bare(who)]
        self._count = len(whole)
        self._shapes = set(map(_shape, whole)) if 2 * len(whole) >= len(everyone) else set()
        self._shortest = min(map(len, whole), default=0)
        keyed = [who for who in everyone if who.id or "@" in who.email]
        self._keyed = 2 * len(keyed) > len(everyone)
        self._digits_in_names = any(char.isdecimal() for who in keyed for char in who.name)

    def reason(self, who: Identity, cells: Sequence[str]) -> str:
        """Why a row is not a student; nothing, if it is one."""
        if not (str(who) or who.internal) or set("".join(cells)) <= set("-=_`*+ "):
            return "names nobody"
        if self._canvas and who.name == "Test Student" and not who.id:
            return "Canvas's test student"
        if who.username.endswith("_previewuser"):
            return "Blackboard's preview user"
        role = tidy(cells[self._roles["role"]]) if "role" in self._roles else ""
        if _STAFF.search(role.lower()) and "student" not in role.lower():
            return role
        return NOTE if self._is_note(who, [tidy(c[:200]) for c in cells if c.strip()]) else ""

    def _is_note(self, who: Identity, filled: Sequence[str]) -> bool:
        if filled[0].startswith("# "):
            return True
        if is_footer(filled[0]):
            # Someone may be called Count or Fin, or have that login, but then the row has more of theirs.
            person = "@" in who.email or (is_key(who.id) and not _is_bare(who) and who.id != filled[0])
            return not person and not (who.id.isalpha() and who.id.islower() and not _is_bare(who))
        if len(filled) == 1 and not is_key(filled[0]):
            counted = (
                self._keyed and not (who.id or self._digits_in_names) and re.search(r" \W?\d", filled[0])
            )
            if counted or is_sentence(filled[0]):
                return True
        if not (who.id and _is_bare(who) and self._shapes):
            return False
        tally = who.id == str(self._count) and len(who.id) < self._shortest
        return tally or (_shape(who.id) not in self._shapes and not is_key(who.id) and self._shapes != {"a"})


def has_left(cells: Mapping[str, str]) -> str:
    """The status which says that a student is no longer in the class, from their cells by title."""
    for title, text in cells.items():
        key, no = title_key(title), text.casefold() in _NO
        if _PLAINLY_LEFT.match(text) or (key.endswith("grade") and text in ("W", "WD")):
            return text.strip("* ")
        if _STATUS.search(key) and (text.upper() in _LEFT_CODES or _LEFT.search(text)):
            return text.strip("* ")
        if (_STILL_HERE if no else _WHEN_LEFT).fullmatch(key):
            return f"{title}: {text}"
    return ""
