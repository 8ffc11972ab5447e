"""Opening the folder that build wrote, and pointing to it when something near it was named instead."""

from pathlib import Path

from stepmark.classfiles.tables import listed
from stepmark.errors import InputError, Place
from stepmark.exam.model import Record
from stepmark.exam.record import RECORD, read_record


def open_record(folder: Path) -> Record:
    """The record of the folder that a command was given."""
    if (folder / RECORD).is_file():
        return read_record(folder)
    cure = "name the folder that stepmark build wrote"
    if folder.is_file():
        fault, cure = "is a file", f"{cure} first, before any file"
    else:
        fault = f"there is no record here ({RECORD})" if folder.is_dir() else "there is no such folder"
    near = [*folder.parents[:2], Path("out", folder.stem)]
    near += sorted(path.parent for path in folder.glob(f"*/{RECORD}"))
    if built := [str(path) for path in dict.fromkeys(near) if (path / RECORD).is_file()]:
        cure += f", such as {listed(built, 5)}"
    raise InputError(f"{fault}; {cure}", Place(str(folder)))
