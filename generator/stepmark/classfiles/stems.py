"""File names for students' ids, safe on every file system and in TeX."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable

from anyascii import anyascii

_LENGTH = 80
_ORDINARY = re.compile(r"[A-Za-z0-9_@][A-Za-z0-9_@.-]*")
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def file_stems(ids: Iterable[str], taken: Iterable[str] = ()) -> dict[str, str]:
    """Give each id a file name, without extension, that differs from the others and from `taken`.

    An ordinary id stays itself. Any other is spelt in ASCII, which no file system normalises, and ends
    in a digest of the id. Pass only the ids that have no stem yet.
    """
    wanted = sorted(set(ids))
    used = {stem.casefold() for stem in taken}
    ordinary = [id_ for id_ in wanted if _is_ordinary(id_)]
    spellings = Counter(id_.casefold() for id_ in ordinary)
    stems = {id_: id_ for id_ in ordinary if spellings[id_.casefold()] == 1 and id_.casefold() not in used}
    used.update(stem.casefold() for stem in stems)
    for id_ in wanted:
        if id_ in stems:
            continue
        readable = re.sub(r"[^A-Za-z0-9@-]+", "_", anyascii(id_))[: _LENGTH - 20].strip("_-") or "id"
        digest = id_.encode("utf-8", "surrogatepass")
        while id_ not in stems or stems[id_].casefold() in used:
            digest = hashlib.sha256(digest).digest()
            stems[id_] = f"{readable}-{digest.hex()[:6]}"
        used.add(stems[id_].casefold())
    return stems


def _is_ordinary(id_: str) -> bool:
    plain = len(id_) <= _LENGTH and _ORDINARY.fullmatch(id_) is not None
    return plain and not _RESERVED.match(id_) and not id_.endswith(".") and ".." not in id_
