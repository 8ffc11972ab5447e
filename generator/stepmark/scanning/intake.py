"""Turns the files and folders that were named into a list of scans, and refuses those that cannot be used."""

import hashlib
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from stepmark.errors import Fault, InputError, Place
from stepmark.folder import Draft, Folder
from stepmark.scanning.sources import MAX_BYTES, SUFFIXES, Source, suffix_for

MAX_FILES = 50_000
_DIGITS = 20
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")


@dataclass(frozen=True)
class Scan:
    """A file of scans. `stored` is the name that the folder's copy has, which follows from its contents."""

    path: Path
    stored: str
    count: int
    repeat: int = 0  # how many earlier files of the batch hold the same single page

    @property
    def name(self) -> str:
        # A file's name need not be Unicode.
        return str(self.path).encode(errors="replace").decode()

    def page_id(self, number: int) -> str:
        return f"{self.stored[:_DIGITS]}-{number + self.repeat}"


@dataclass(frozen=True)
class Batch:
    """The files that were named together, in the order of the pile."""

    scans: tuple[Scan, ...]
    refused: tuple[Fault, ...]

    @property
    def id(self) -> str:
        return hashlib.sha256(" ".join(scan.stored for scan in self.scans).encode()).hexdigest()[:8]


def _counting(path: Path) -> list[tuple[str, int]]:
    """An order in which page-2 comes before page-10."""
    pieces = re.findall(r"([^0-9]*)([0-9]{0,30})", path.stem.casefold())
    return [(text, int(digits or -1)) for text, digits in pieces]


def _inside(path: Path, folder: Folder) -> Iterator[Path]:
    """A folder's files. Links to other folders are not followed, and an exam's own files are no scans."""
    for each in sorted(sorted(path.iterdir()), key=_counting):
        if each.name.startswith(".") or each.name.casefold() in _SYSTEM_FILES:
            continue
        if folder.owns(each) and not folder.is_dropped_scan(each):
            continue
        if not each.is_dir():
            yield each
        elif not each.is_symlink():
            yield from _inside(each, folder)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:_DIGITS]


def _scan(path: Path) -> Scan:
    place = Place(str(path))
    if not path.is_file():
        raise InputError("there is no such file; check the name and the folder", place)
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"is larger than the limit of {MAX_BYTES // 2**30} GB; split it", place)
    with closing(Source(path)) as source:
        return Scan(path, _digest(path) + suffix_for(path), source.count())


def gather(paths: Sequence[Path], folder: Folder) -> Batch:
    files, refused = dict[Path, Path](), list[Fault]()

    def unreadable(path: Path, error: OSError) -> Fault:
        return Fault(f"cannot be read ({error.strerror}); name one that you can open", Place(str(path)))

    for path in paths:
        try:
            found = 0
            for found, each in enumerate(_inside(path, folder) if path.is_dir() else [path], 1):
                files.setdefault(Path(os.path.realpath(each)), each)
                if max(len(files), found) > MAX_FILES:
                    raise InputError(f"there are more than {MAX_FILES:,} files; name fewer at a time")
            if not found:
                refused.append(Fault(f"holds no scans ({', '.join(SUFFIXES)})", Place(str(path))))
        except OSError as error:
            refused.append(unreadable(path, error))
    scans, seen = [], Counter[str]()
    for path in files.values():
        try:
            scan = _scan(path)
        except InputError as error:
            refused += error.faults
        except OSError as error:
            refused.append(unreadable(path, error))
        else:
            # Two blank backs in black and white can be the same file to the last byte.
            scans.append(replace(scan, repeat=seen[scan.stored] if scan.count == 1 else 0))
            seen[scan.stored] += 1
    return Batch(tuple(scans), tuple(refused))


def draft_copy(scan: Scan, draft: Draft) -> bool:
    """Copy a file into the draft, unless it is no longer what was examined."""
    target, digest = draft.scan_file(scan.stored), hashlib.sha256()
    try:
        original = scan.path.open("rb")
    except OSError:
        return False
    target.parent.mkdir(parents=True, exist_ok=True)
    with original, target.open("wb") as copy:
        while block := original.read(2**20):
            digest.update(block)
            copy.write(block)
        copy.flush()
        os.fsync(copy.fileno())
    if not (same := scan.stored.startswith(digest.hexdigest()[:_DIGITS])):
        target.unlink()
    return same
