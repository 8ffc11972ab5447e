"""An exam folder: opening it, changing it one command at a time, and mending it after a crash."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from stepmark.errors import InputError, Place
from stepmark.exam.model import Record
from stepmark.exam.record import RECORD, read_record
from stepmark.files import write_whole
from stepmark.folder.drafts import Draft, uninterrupted
from stepmark.folder.locks import BusyError, locked
from stepmark.folder.names import WORKING, Names

WAIT_SECONDS = 10.0
_LOCK, _DRAFT = f"{WORKING}lock-", f"{WORKING}draft-"
_NEARBY_LISTED = 5


class Folder(Names):
    """The folder at a path. It need not exist yet, and nothing is read until it is asked for."""

    def open(self) -> Record:
        """The record, once any crash is mended. If there is none, the error points to folders nearby."""
        self.recover()
        if self.record.is_file():
            return read_record(self.path)
        folder, cure = self.path, "name the folder that stepmark build wrote"
        if folder.is_file():
            fault, cure = "is a file", f"{cure} first, before any file"
        else:
            fault = f"there is no record here ({RECORD})" if folder.is_dir() else "there is no such folder"
        near = [*folder.parents[:2], Path("out", folder.stem)]
        near += sorted(path.parent for path in folder.glob(f"*/{RECORD}"))
        if built := [str(path) for path in dict.fromkeys(near) if Names(path).record.is_file()]:
            more = f" and {len(built) - _NEARBY_LISTED} more" if built[_NEARBY_LISTED:] else ""
            cure += f", such as {', '.join(built[:_NEARBY_LISTED])}{more}"
        raise InputError(f"{fault}; {cure}", Place(str(folder)))

    def open_revision(self, number: int) -> Record | None:
        """The record as it was before an amendment, if that was kept."""
        path = self.revision(number)
        return read_record(path.parent, path.name) if path.is_file() else None

    def is_built(self) -> bool:
        """Whether there is a record, once any crash is mended."""
        self.recover()
        return self.record.is_file()

    def is_empty(self) -> bool:
        return all(path.name.startswith(WORKING) for path in self.path.iterdir())

    @contextmanager
    def changing(self, lane: str = "command", *, create: bool = False) -> Iterator[Draft]:
        """Keep other writers out, and give an empty draft. Read what the change depends on inside the block.

        Nothing reaches the folder until the draft is published, and that is undone if the block then fails.
        Commands share one `lane`. A short change to files that no command writes takes a lane of its own,
        and so need not wait for a command. Unless `create` is given, the folder must have a record.
        """
        if not (create or self.is_built()):
            self.open()
        if self.path.exists() and not self.path.is_dir():
            raise InputError("is a file; name a folder with -o", Place(str(self)))
        made = [parent for parent in (self.path, *self.path.parents) if not parent.exists()]
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            self.recover()
            with locked(self._lock(lane), WAIT_SECONDS), self._drafting(lane) as draft:
                yield draft
        except BusyError:
            cure = "run this one again when that has finished"
            raise InputError(f"another stepmark command is writing to it; {cure}", Place(str(self))) from None
        except OSError as error:
            cure = (
                "nothing was changed; free some space, close its files in other programs, or choose another"
            )
            raise InputError(f"cannot be written ({error.strerror}); {cure}", Place(str(self))) from None
        finally:
            with uninterrupted():
                for parent in made:
                    with suppress(OSError):
                        parent.rmdir()

    @contextmanager
    def _drafting(self, lane: str) -> Iterator[Draft]:
        draft = self._draft(lane)
        # The command that we waited for may have been killed meanwhile.
        draft.discard()
        try:
            draft.path.mkdir(parents=True)
            yield draft
        except BaseException:
            with uninterrupted():
                draft.withdraw()
            raise
        finally:
            draft.discard()

    def write(self, path: Path, data: bytes) -> None:
        """Replace one file, at a path that the user chose: in this folder, or anywhere else."""
        if not self.holds(path):
            write_whole(path, data)
            return
        with self.changing("file") as draft:
            draft.write(draft.counterpart(path.resolve(), Names(self.path.resolve())), data)
            draft.publish()

    def recover(self) -> None:
        """Undo and clear away what killed commands left, and wait for a living one that is moving files."""
        for lane in self._lanes():
            draft, end = self._draft(lane), time.monotonic() + WAIT_SECONDS
            while not self._cleared(lane, draft) and draft.moving and time.monotonic() < end:
                time.sleep(0.02)

    def _cleared(self, lane: str, draft: Draft) -> bool:
        try:
            with locked(self._lock(lane), 0):
                draft.discard()
        except BusyError:
            return False
        except OSError as error:
            # A folder that is whole can still be read where it cannot be written.
            if draft.moving:
                cure = "make it writable, close its files in other programs, and run this again"
                raise InputError(
                    f"a command was cut off here, and that cannot be undone ({error.strerror}); {cure}",
                    Place(str(self)),
                ) from None
        return True

    def _lanes(self) -> list[str]:
        """Those that have a lock or a draft."""
        try:
            names = [entry.name for entry in os.scandir(self.path)]
        except OSError:
            return []
        lanes = {
            name.removeprefix(kind) for name in names for kind in (_LOCK, _DRAFT) if name.startswith(kind)
        }
        # Version 0.1.0 kept no list of its moves, so a draft of its may hold the only copy of the record.
        return sorted(
            lane
            for lane in lanes
            if RECORD in names or not (self.path / f"{_DRAFT}{lane}" / ".displaced").exists()
        )

    def _lock(self, lane: str) -> Path:
        return self.path / f"{_LOCK}{lane}"

    def _draft(self, lane: str) -> Draft:
        return Draft(self, self.path / f"{_DRAFT}{lane}")
