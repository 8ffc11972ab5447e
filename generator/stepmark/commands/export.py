"""Exporting a record as a quiz for a learning platform."""

from dataclasses import dataclass
from pathlib import Path

from stepmark.errors import InputError, Place, suggest
from stepmark.export import canvas_package, moodle_xml
from stepmark.folder import Folder

_PLATFORMS = {"moodle": (moodle_xml, ".xml"), "canvas": (canvas_package, ".zip")}


@dataclass(frozen=True)
class Exported:
    """The file written, the quiz's points beside the paper's, how to set it up, and what was lost."""

    path: Path
    size: int
    points: float
    paper_points: float
    setup: tuple[str, ...]
    losses: tuple[str, ...]


def export(
    folder: Path | Folder, to: str, output: Path | None = None, *, limit: int | None = None
) -> Exported:
    """Write the quiz for `moodle` or `canvas`; by default into the folder, as moodle.xml or canvas.zip."""
    if to not in _PLATFORMS:
        raise InputError(f"--to {to} is not one of {', '.join(_PLATFORMS)}{suggest(to, _PLATFORMS)}")
    if limit is not None and limit < 1:
        raise InputError(f"--limit {limit} would export nothing; give 1 or more")
    write, suffix = _PLATFORMS[to]
    folder = Folder(folder)
    path = output or folder.quiz(to, suffix)
    if path.is_dir():
        raise InputError(f"is a folder; name a file, such as {path / to}{suffix}", Place(str(path)))
    # No other command writes an .xml or a .zip, so this keeps all their files safe, written yet or not.
    if path.suffix.lower() != suffix and (path.exists() or folder.holds(path)):
        raise InputError(
            f"could be a file that you need, so it is left alone; choose a name that ends in {suffix}",
            Place(str(path)),
        )
    record = folder.open()
    quiz = write(record, limit)
    folder.write(path, quiz.data)
    losses = quiz.losses
    if record.exam.choice or any(entry.bonus for entry in record.exam.entries):
        losses += ("best: and bonus: (the platform's own total counts every question)",)
    return Exported(path, len(quiz.data), quiz.points, record.exam.points, quiz.setup, losses)
