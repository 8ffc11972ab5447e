"""Output is made in a draft, and reaches its place all together or not at all.

The moves that publish a draft are written down before the first is made, and the list is removed after the
last. Whoever finds a list that no living process owns undoes its moves.
"""

import json
import os
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from stepmark.errors import InputError, Place
from stepmark.folder.names import WORKING, Names

_Move = tuple[Path, Path]


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C for the moment that it takes to move files."""
    main = threading.current_thread() is threading.main_thread()
    handlers = {each: signal.signal(each, signal.SIG_IGN) for each in (signal.SIGINT, signal.SIGTERM) if main}
    try:
        yield
    finally:
        for each, handler in handlers.items():
            signal.signal(each, handler)


class Draft(Names):
    """Files on their way into a folder, under the names that they will have there."""

    def __init__(self, folder: Names, home: Path) -> None:
        super().__init__(home / "new")
        self._folder, self._home = folder, home
        self._displaced, self._list = home / "old", home / "moves.json"
        self._obsolete: list[Path] = []
        self._published: list[_Move] = []

    def write(self, path: Path, data: bytes) -> None:
        """Write one of the draft's files through to the disk."""
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())

    def remove(self, paths: Iterable[Path]) -> None:
        """Have these files of the folder go when the draft is published, unless it replaces them."""
        self._obsolete += paths

    def latest(self, path: Path) -> Path:
        """Given a path in the folder: the draft's file of that name if there is one, or else that path."""
        drafted = self.counterpart(path, self._folder)
        return drafted if drafted.exists() else path

    def publish(self) -> None:
        """Move the files into the folder, replacing those of the same names."""
        displaced = (self._displaced / str(n) for n in count())
        gone = (path for path in dict.fromkeys(self._obsolete) if self.latest(path) == path and path.exists())
        self._carry_out([*((path, next(displaced)) for path in gone), *self._merging(self.path, displaced)])

    def supersede(self) -> Path:
        """Publish in place of all that the folder holds, and return where that now is."""
        root = self._folder.path
        aside = next(path for n in count(1) if not (path := Path(f"{root.resolve()}.old-{n}")).exists())
        old = (path for path in sorted(root.iterdir()) if not path.name.startswith(WORKING))
        moves = [(path, self._displaced / path.name) for path in old]
        moves += [(path, root / path.name) for path in sorted(self.path.iterdir())]
        self._carry_out([*moves, (self._displaced, aside)])
        return aside

    def _merging(self, drafted: Path, displaced: Iterator[Path]) -> Iterator[_Move]:
        # The record goes last, so that whoever reads the new one finds its papers in place.
        for path in sorted(drafted.iterdir(), key=lambda path: (path == self.record, path)):
            target = self._folder.counterpart(path, self)
            if path.is_dir() and target.is_dir():
                yield from self._merging(path, displaced)
                continue
            if path.is_file() and target.is_file():
                yield target, next(displaced)
            yield path, target

    def _carry_out(self, moves: list[_Move]) -> None:
        with uninterrupted():
            self._displaced.mkdir()
            self._note(moves)
            for source, target in moves:
                source.rename(target)
            self._published = moves
            self._list.unlink()

    def _note(self, moves: list[_Move]) -> None:
        # Relative names still hold if the folder is moved or copied before the next command.
        root = self._folder.path

        def name(path: Path) -> str:
            return path.relative_to(root).as_posix() if path.is_relative_to(root) else f"../{path.name}"

        unfinished = self._list.with_suffix(".part")
        self.write(unfinished, json.dumps([[name(path) for path in move] for move in moves]).encode())
        unfinished.replace(self._list)

    def _noted(self) -> list[_Move]:
        root = self._folder.path.resolve()

        def path(name: str) -> Path:
            found = Path(os.path.normpath(root / name))
            aside = found.parent == root.parent and found.suffix.startswith(".old-")
            if not (aside or found.is_relative_to(root)):
                raise ValueError(name)
            return found

        try:
            return [(path(source), path(target)) for source, target in json.loads(self._list.read_bytes())]
        except (ValueError, TypeError, RecursionError):
            cure = f"move {self._home} out of the folder, and restore from it any file that is missing"
            raise InputError(f"is damaged; {cure}", Place(str(self._list))) from None

    @property
    def moving(self) -> bool:
        """Whether the folder may hold some of the draft's files, and not others."""
        return self._list.exists()

    def withdraw(self) -> None:
        """Have `discard` undo the publishing too, because something that went with it has failed."""
        if self._published:
            self._note(self._published)

    def discard(self) -> None:
        """Undo the moves of an unfinished publishing, and remove the draft. It may be cut off and rerun."""
        with uninterrupted():
            if self.moving:
                for source, target in reversed(self._noted()):
                    if os.path.lexists(target) and not os.path.lexists(source):
                        target.rename(source)
                self._list.unlink()
            shutil.rmtree(self._home, ignore_errors=True)
