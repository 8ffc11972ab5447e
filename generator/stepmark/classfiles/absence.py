"""The marks with which people say, in place of answers, that a student was not there."""

import re
from collections.abc import Iterable

from stepmark.classfiles.headers import title_key

_WORDS = """abs absent absence absentee ex exc excused exempt exempted dns dna didnotsit didnotattend noshow
    notpresent notsat sick ill deferred withdrawn absente abi abj excuse abwesend nichterschienen entschuldigt
    krank ausente nopresentado assente faltou afwezig quekao"""
_MARKS = frozenset(_WORDS.split())
_MARK = re.compile(
    r"(?:[(\[*]+|-- ?)?([^\W\d_]+(?:[ -][^\W\d_]+){0,2})(?:[.)\]*]+| ?--|\.?(?: [(-]|[:,;] ).*)?"
)
_DASHES = re.compile(r"[-\u2010-\u2015\u2212_\s]+")


def says_absent(texts: Iterable[str], *, dashes: bool = False) -> bool:
    """Whether these answers are nothing but marks of absence. With `dashes`, dashes alone are enough."""
    said = False
    for text in texts:
        if _DASHES.fullmatch(text):
            said |= dashes
        # A remark may follow, as in "absent (medical)"; but abs(x) and e^x are formulas.
        elif (mark := _MARK.fullmatch(text)) and title_key(mark[1]) in _MARKS:
            said = True
        else:
            return False
    return said
