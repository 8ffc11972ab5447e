"""Keeps a folder's feedback sheets in agreement with its marks."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from stepmark.classfiles import file_stems
from stepmark.classfiles.tables import listed
from stepmark.grading import ScriptMarks
from stepmark.ledger import Kind, Register
from stepmark.ledger.values import criteria_met
from stepmark.progress import Progress
from stepmark.reports.feedback import Returned, typeset_feedback

FEEDBACK = "feedback"
# The fingerprint of what each sheet says, by its file's name.
_INDEX = ".sheets.json"


@dataclass(frozen=True)
class Sheets:
    """What a run of grade does to the feedback folder."""

    written: tuple[Path, ...] = ()
    obsolete: tuple[Path, ...] = ()
    notices: tuple[str, ...] = ()


def draft_feedback(
    register: Register,
    scripts: Sequence[ScriptMarks],
    folder: Path,
    draft: Path,
    engine: str | None,
    jobs: int | None,
    progress: Progress,
) -> Sheets:
    """Typeset every script's sheet into a draft of the folder."""
    returned, done = _returned(register, scripts), 0

    def advance(more: int) -> None:
        nonlocal done
        done += more
        progress("Typesetting", done, len(returned))

    notices: tuple[str, ...] = ()
    if returned:
        advance(0)
        targets = {draft / FEEDBACK / name: each for name, each in returned.items()}
        notices = typeset_feedback(register.record.exam, targets, engine=engine, jobs=jobs, progress=advance)
        index = {name: each.digest(register.record.revision) for name, each in returned.items()}
        (draft / FEEDBACK / _INDEX).write_text(json.dumps(index, indent=0), "ascii")
    ours = _index(folder)
    others = [path for path in _present(folder) if path.name not in returned]
    return Sheets(
        tuple(folder / FEEDBACK / name for name in returned),
        tuple(path for path in others if path.name in ours),
        (*notices, *_strangers(others, ours)),
    )


def outdated_feedback(register: Register, scripts: Sequence[ScriptMarks], folder: Path) -> Sheets:
    """For a run that writes no sheets: those of an earlier run that are no longer true."""
    if not (present := _present(folder)):
        return Sheets()
    ours = _index(folder)
    now = {name: each.digest(register.record.revision) for name, each in _returned(register, scripts).items()}
    stale = [path for path in present if path.name in ours and ours[path.name] != now.get(path.name)]
    notices = _strangers(present, ours)
    if stale:
        notices.append(
            f"feedback sheets that no longer agree with the marks were removed "
            f"({listed((path.name for path in stale), 5)}); grade with --feedback to write them afresh"
        )
    return Sheets((), tuple(stale), tuple(notices))


def _returned(register: Register, scripts: Sequence[ScriptMarks]) -> dict[str, Returned]:
    """Each script by the name of its sheet, which is that of the student's paper if they have their own."""
    stems = {paper.student.id: paper.stem for paper in register.record.papers if paper.student}
    stems |= file_stems((id_ for id_ in register.seats if id_ not in stems), stems.values())
    returned = {}
    for script in scripts:
        met = {
            key: ticks
            for slot, award in register.in_force(script.student.id, Kind.AWARD)
            if (item := register.items.get(key := (slot.task, slot.item)))
            and (ticks := criteria_met(item, award))
        }
        returned[f"{stems[script.student.id]}.pdf"] = Returned(script, met)
    return returned


def _present(folder: Path) -> list[Path]:
    return sorted((folder / FEEDBACK).glob("*.pdf"))


def _index(folder: Path) -> Mapping[str, object]:
    try:
        index = json.loads((folder / FEEDBACK / _INDEX).read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return index if isinstance(index, dict) else {}


def _strangers(paths: Sequence[Path], ours: Mapping[str, object]) -> list[str]:
    if not (names := [path.name for path in paths if path.name not in ours]):
        return []
    return [f"{paths[0].parent} holds files that may not agree with these marks: {listed(names, 5)}"]
