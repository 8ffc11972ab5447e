"""Reading users' files within a size limit, and writing ours so that none is ever half written."""

import codecs
import os
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from stepmark.errors import InputError, Place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    """Read a user's file of at most `limit` bytes."""
    place = Place(str(path))
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file; check the name and the folder", place) from None
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); name a file that you can open", place) from None
    if len(data) > limit:
        raise InputError(f"is larger than the limit of {limit / 2**20:g} MB; make it smaller", place)
    return data


def decode_unicode(data: bytes) -> str | None:
    """Decode UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; None for anything else."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    head = data[:400]
    if encoding == "utf-8" and head.count(0) * 4 > len(head):
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError:
        return None


def write_whole(path: Path, data: bytes) -> None:
    """Replace a file in one step."""
    write_together({path: data})


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Replace several files, touching none of them until every one has been written in full."""
    drafts = {path: path.with_name(f".{secrets.token_hex(6)}.part") for path in contents}
    path = Path()
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(contents[path])
            if path.exists():
                # Finds a file that a spreadsheet holds open before any of the others is replaced.
                os.close(os.open(path, os.O_WRONLY))
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        cure = "free some space, close it in other programs, or choose another place"
        raise InputError(f"cannot be written ({error.strerror}); {cure}", Place(str(path))) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
