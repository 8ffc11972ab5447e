"""Output is made in a draft folder, and reaches its place all together or not at all."""

import secrets
import shutil
import signal
import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from stepmark.errors import InputError, Place
from stepmark.exam.record import RECORD


@contextmanager
def draft_for(folder: Path, *, replacing: bool = False) -> Iterator[Path]:
    """An empty folder on the same disk as `folder`, removed afterwards with any parents made for it."""
    home = folder if folder.is_dir() and not replacing else folder.resolve().parent
    made = [parent for parent in (home, *home.parents) if not parent.exists()]
    draft = home / f".stepmark-draft-{secrets.token_hex(4)}"
    try:
        draft.mkdir(parents=True)
        yield draft
    except OSError as error:
        cure = "nothing was changed; free some space, close its files in other programs, or choose another"
        raise InputError(f"cannot be written ({error.strerror}); {cure}", Place(str(folder))) from None
    finally:
        with _uninterrupted():
            shutil.rmtree(draft, ignore_errors=True)
            for parent in made:
                with suppress(OSError):
                    parent.rmdir()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C for the moment that it takes to move files."""
    main = threading.current_thread() is threading.main_thread()
    handlers = {each: signal.signal(each, signal.SIG_IGN) for each in (signal.SIGINT, signal.SIGTERM) if main}
    try:
        yield
    finally:
        for each, handler in handlers.items():
            signal.signal(each, handler)


@contextmanager
def _moves() -> Iterator[list[tuple[Path, Path]]]:
    """Carry out the moves that are listed inside, and undo them all if one fails."""
    planned: list[tuple[Path, Path]] = []
    yield planned
    done: list[tuple[Path, Path]] = []
    with _uninterrupted():
        try:
            for source, target in planned:
                target.parent.mkdir(parents=True, exist_ok=True)
                source.rename(target)
                done.append((source, target))
        except OSError:
            for source, target in reversed(done):
                with suppress(OSError):
                    target.rename(source)
            raise


def merge(draft: Path, folder: Path, obsolete: Collection[Path] = ()) -> None:
    """Move a draft's files into a folder, replacing those of the same names."""
    with _moves() as moves:
        if not folder.exists():
            moves.append((draft, folder))
            return
        # The record goes last: until it lands, the folder describes what was there before.
        files = sorted((path for path in draft.rglob("*") if path.is_file()), key=lambda p: p.name == RECORD)
        displaced = (draft / ".displaced" / str(n) for n in count())
        moves += [(path, next(displaced)) for path in obsolete if not (draft / path.name).exists()]
        for path in files:
            target = folder / path.relative_to(draft)
            if target.is_file():
                moves.append((target, next(displaced)))
            moves.append((path, target))


def supersede(draft: Path, folder: Path) -> Path:
    """Put a draft in a folder's place, and return where the old folder now is."""
    folder = folder.resolve()
    aside = next(path for n in count(1) if not (path := Path(f"{folder}.old-{n}")).exists())
    with _moves() as moves:
        moves += [(folder, aside), (draft, folder)]
    return aside
