"""The copy of the roster that build keeps in its folder."""

import hashlib
from pathlib import Path

from stepmark.classfiles import limits
from stepmark.files import read_bytes
from stepmark.folder import Folder


def fingerprint(path: Path) -> str:
    """The SHA-256 of a roster or an answer file."""
    return hashlib.sha256(read_bytes(path, limits.FILE_BYTES)).hexdigest()


def built_roster(folder: Folder) -> Path | None:
    """The copy that build keeps of the roster that it was given."""
    return min(folder.roster_copies(), default=None)


def built_digest(folder: Folder) -> str:
    """A fingerprint of that copy, which changes when build is given another roster."""
    path = built_roster(folder)
    return fingerprint(path) if path else ""
