"""A folder open for marking: the class as it stands, kept in step with whatever else writes there."""

from collections.abc import Callable, Iterable
from pathlib import Path

from stepmark.errors import InputError, Place
from stepmark.folder import Folder
from stepmark.ledger import ClassMarks, Contents, Ledger, NewEntry, bring_up_to_date, changing, reading
from stepmark.ledger.class_marks import other_papers
from stepmark.ledger.recording import author_named
from stepmark.markpage.marking_progress import MarkingProgress


class OpenFolder:
    """The class of one folder, for one marker. It is for one thread at a time."""

    def __init__(self, folder: Path, author: str | None = None) -> None:
        self.folder, self._author = Folder(folder), author_named(author)
        self.folder.recover()
        self._stamp = self._record_stamp()
        self._file: int | None = None  # the ledger's inode, by which a restored backup is noticed
        self._record = self.folder.open()
        bring_up_to_date(self.folder, self._record)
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
        # A wrong number is looked up among the keys of all the papers, and no verdict must wait for those.
        other_papers(self._record).sort_all()

    def refresh(self) -> None:
        """Take in what other markers, grade, adjust and amend have done since the last look."""
        self.folder.recover()
        path = self.folder.ledger
        if self.class_marks.history.last and not path.exists():
            raise InputError("has gone; put it back, or start stepmark mark again", Place(str(path)))
        if (stamp := self._record_stamp()) != self._stamp:
            self._record, self._stamp, self._file = self.folder.open(), stamp, None
            self._load(Contents())
        if path.exists():
            file = path.stat().st_ino
            with reading(self.folder, self._record) as ledger:
                self._catch_up(ledger, replaced=file != self._file)
            self._file = file

    def _catch_up(self, ledger: Ledger, *, replaced: bool = False) -> None:
        last = self.class_marks.history.last
        # The last entry is read again: a backup copied over the file keeps the inode, and lacks that entry.
        entries = ledger.entries(last.number - 1 if last else 0)
        if replaced or (last and last not in entries[:1]) or ledger.reading() != self._reading:
            self._load(ledger.contents())
        else:
            self.class_marks.take(entries[1:] if last else entries)

    def enter(self, decide: Callable[[ClassMarks], Iterable[NewEntry]]) -> None:
        """Store what `decide` returns as one action. It sees all earlier entries; none can come between."""
        with changing(self.folder, self._record) as ledger:
            self._catch_up(ledger)
            ledger.add(dict.fromkeys(decide(self.class_marks)), author=self._author, via="mark")
        # Read back only after the commit, so that the page never shows what the disk does not hold.
        self.refresh()
