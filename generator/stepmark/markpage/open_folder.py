"""A folder open for marking: the class as it stands, kept in step with whatever else writes there."""

from collections.abc import Callable, Mapping
from pathlib import Path

from stepmark.errors import InputError, Place
from stepmark.folder import Folder
from stepmark.ledger import ClassMarks, Contents, Kind, Ledger, Slot, changing, reading
from stepmark.ledger.model import Value
from stepmark.markpage.marking_progress import MarkingProgress


class OpenFolder:
    """The class of one folder. It is for one thread at a time."""

    def __init__(self, folder: Path) -> None:
        self.folder = Folder(folder)
        self.folder.recover()
        self._stamp = self._record_stamp()
        self._file: int | None = None  # the ledger's inode, by which a restored backup is noticed
        self._record = self.folder.open()
        self._load(Contents())
        self.refresh()

    def _record_stamp(self) -> tuple[int, int, int] | None:
        if not self.folder.record.is_file():
            return None
        found = self.folder.record.stat()
        return found.st_ino, found.st_mtime_ns, found.st_size

    def _load(self, contents: Contents) -> None:
        self.class_marks, self._reading = ClassMarks(self._record, contents), contents.reading
        self.progress = MarkingProgress(self.class_marks)

    def refresh(self) -> None:
        """Take in what other markers, grade, adjust and amend have done since the last look."""
        self.folder.recover()
        path = self.folder.ledger
        if self.class_marks.last and not path.exists():
            raise InputError("has gone; put it back, or start stepmark mark again", Place(str(path)))
        if (stamp := self._record_stamp()) != self._stamp:
            self._record, self._stamp, self._file = self.folder.open(), stamp, None
            self._load(Contents())
        if path.exists():
            file = path.stat().st_ino
            with reading(self.folder) as ledger:
                self._catch_up(ledger, replaced=file != self._file)
            self._file = file

    def _catch_up(self, ledger: Ledger, *, replaced: bool = False) -> None:
        last = self.class_marks.last
        # The last entry is read again: a backup copied over the file keeps the inode, and lacks that entry.
        entries = ledger.entries(max(last - 1, 0))
        known = not last or (entries and self.class_marks.entry(entries[0].slot) == entries[0])
        entries = tuple(entry for entry in entries if entry.id > last)
        left = any(entry.slot.kind is Kind.STUDENT and entry.value is None for entry in entries)
        # Naming the paper may make one sitting of two.
        seated = (entry.slot.student for entry in entries if entry.slot.kind is Kind.PAPER)
        left |= any(id_ in self.class_marks.members and self.class_marks.sittings(id_)[1:] for id_ in seated)
        if replaced or left or not known or ledger.reading() != self._reading:
            self._load(ledger.contents())
        else:
            before = self.class_marks.scans
            self.class_marks.take(entries)
            self.progress.forget({e.slot.student for e in entries if e.slot.kind is not Kind.PAGE})
            self.progress.forget(self.class_marks.scans.differing(before))

    def enter(self, decide: Callable[[ClassMarks], Mapping[Slot, Value | None]]) -> None:
        """Store what `decide` returns. It sees every earlier entry, and none can come between."""
        with changing(self.folder) as ledger:
            self._catch_up(ledger)
            ledger.add("mark", decide(self.class_marks))
        # Read back only after the commit, so that the page never shows what the disk does not hold.
        self.refresh()
