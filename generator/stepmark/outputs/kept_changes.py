"""Keeps what each run of grade changed, since the next replaces changes.csv."""

from itertools import count

from stepmark.folder import Draft, Folder


def draft_kept_changes(folder: Folder, draft: Draft) -> None:
    """Add the draft's changes.csv to those kept, unless it has no rows or repeats the last."""
    number = next(n for n in count(1) if not folder.run_changes(n).exists())
    last = folder.run_changes(number - 1).read_bytes() if number > 1 else b""
    # The folder's own may be from a version that kept none.
    for path in (folder.changes, draft.changes) if number == 1 else (draft.changes,):
        data = path.read_bytes() if path.is_file() else b""
        if len(data.splitlines()) > 1 and data != last:
            draft.write(draft.run_changes(number), data)
            number, last = number + 1, data
