"""A folder open for marking: the class as it stands, kept in step with whatever else writes there."""

from collections.abc import Callable, Mapping
from pathlib import Path

from stepmark.errors import InputError, Place
from stepmark.exam.record import RECORD, read_record
from stepmark.ledger import LEDGER, Contents, Kind, Ledger, Register, Slot, changing, reading
from stepmark.ledger.model import Value
from stepmark.markpage.marking_progress import Standing


class Desk:
    """The register of one folder. It is for one thread at a time."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._stamp = folder, self._record_stamp(folder)
        self._file: int | None = None  # the ledger's inode, by which a restored backup is noticed
        self._record = read_record(folder)
        self._load(Contents())
        self.refresh()

    @staticmethod
    def _record_stamp(folder: Path) -> tuple[int, int, int] | None:
        if not (folder / RECORD).is_file():
            return None
        found = (folder / RECORD).stat()
        return found.st_ino, found.st_mtime_ns, found.st_size

    def _load(self, contents: Contents) -> None:
        self.register, self._reading = Register(self._record, contents), contents.reading
        self.standing = Standing(self.register)

    def refresh(self) -> None:
        """Take in what other markers, grade, adjust and amend have done since the last look."""
        path = self.folder / LEDGER
        if self.register.last and not path.exists():
            raise InputError("has gone; put it back, or start stepmark mark again", Place(str(path)))
        if (stamp := self._record_stamp(self.folder)) != self._stamp:
            self._record, self._stamp, self._file = read_record(self.folder), stamp, None
            self._load(Contents())
        if path.exists():
            file = path.stat().st_ino
            with reading(self.folder) as ledger:
                self._catch_up(ledger, replaced=file != self._file)
            self._file = file

    def _catch_up(self, ledger: Ledger, *, replaced: bool = False) -> None:
        last = self.register.last
        # The last entry is read again: a backup copied over the file keeps the inode, and lacks that entry.
        entries = ledger.entries(max(last - 1, 0))
        known = not last or (entries and self.register.entry(entries[0].slot) == entries[0])
        entries = tuple(entry for entry in entries if entry.id > last)
        left = any(entry.slot.kind is Kind.STUDENT and entry.value is None for entry in entries)
        if replaced or left or not known or ledger.reading() != self._reading:
            self._load(ledger.contents())
        else:
            self.register.take(entries)
            self.standing.forget({entry.slot.student for entry in entries})

    def enter(self, decide: Callable[[Register], Mapping[Slot, Value | None]]) -> None:
        """Store what `decide` returns. It sees every earlier entry, and none can come between."""
        with changing(self.folder) as ledger:
            self._catch_up(ledger)
            ledger.add("mark", decide(self.register))
        # Read back only after the commit, so that the page never shows what the disk does not hold.
        self.refresh()
