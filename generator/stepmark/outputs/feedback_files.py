"""Keeps a folder's feedback sheets in agreement with its marks."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from stepmark.classfiles import file_stems
from stepmark.classfiles.tables import listed
from stepmark.folder import Draft, Folder
from stepmark.grading import ScriptMarks
from stepmark.grading.totals import grade_of
from stepmark.ledger import ClassMarks, Sitting
from stepmark.ledger.entries import Award
from stepmark.ledger.values import criteria_met
from stepmark.progress import Progress
from stepmark.reports.feedback import Returned, typeset_feedback


@dataclass(frozen=True)
class FeedbackFiles:
    """What a run of grade does to the feedback folder."""

    written: tuple[Path, ...] = ()
    obsolete: tuple[Path, ...] = ()
    notices: tuple[str, ...] = ()


class _Sheet(NamedTuple):
    """What a sheet says, and the sitting that it is about."""

    returned: Returned
    sitting: Sitting
    marks: ScriptMarks


def draft_feedback(
    class_marks: ClassMarks,
    scripts: Sequence[ScriptMarks],
    folder: Folder,
    draft: Draft,
    engine: str | None,
    jobs: int | None,
    progress: Progress,
) -> FeedbackFiles:
    """Typeset every script's sheet into a draft of the folder."""
    sheets, done = _sheets(class_marks, scripts), 0

    def advance(more: int) -> None:
        nonlocal done
        done += more
        progress("Typesetting", done, len(sheets))

    notices: tuple[str, ...] = ()
    if sheets:
        advance(0)
        targets = {draft.feedback_file(name): each.returned for name, each in sheets.items()}
        notices = typeset_feedback(
            class_marks.record.exam, targets, engine=engine, jobs=jobs, progress=advance
        )
        scanned = {
            draft.feedback_file(name): (each.sitting, each.marks)
            for name, each in sheets.items()
            if each.sitting.copy
        }
        if scanned:
            # An exam that was not scanned is spared the import.
            from stepmark.outputs.returned_scripts import bind_scripts

            notices += tuple(bind_scripts(class_marks, scanned, folder, jobs, progress))
        index = {name: _fingerprint(class_marks, each) for name, each in sheets.items()}
        draft.write(draft.feedback_index, json.dumps(index, indent=0).encode())
    ours = _index(folder)
    others = [path for path in folder.feedback_files() if path.name not in sheets]
    return FeedbackFiles(
        tuple(folder.feedback_file(name) for name in sheets),
        tuple(path for path in others if path.name in ours),
        (*notices, *_held_back(scripts), *_strangers(others, ours)),
    )


def outdated_feedback(
    class_marks: ClassMarks, scripts: Sequence[ScriptMarks], folder: Folder
) -> FeedbackFiles:
    """For a run that writes no sheets: those of an earlier run that are no longer true."""
    if not (present := folder.feedback_files()):
        return FeedbackFiles()
    ours = _index(folder)
    now = {name: _fingerprint(class_marks, each) for name, each in _sheets(class_marks, scripts).items()}
    stale = [path for path in present if path.name in ours and ours[path.name] != now.get(path.name)]
    notices = _strangers(present, ours)
    if stale:
        notices.append(
            f"feedback sheets that no longer agree with the marks were removed "
            f"({listed((path.name for path in stale), 5)}); grade with --feedback to write them afresh"
        )
    return FeedbackFiles((), tuple(stale), tuple(notices))


def _sheets(class_marks: ClassMarks, scripts: Sequence[ScriptMarks]) -> dict[str, _Sheet]:
    """Each script by the name of its sheet, which is that of the student's paper if they have their own."""
    stems = {paper.student.id: paper.stem for paper in class_marks.record.papers if paper.student}
    stems |= file_stems((id_ for id_ in class_marks.members if id_ not in stems), stems.values())
    sheets = {}
    for script in scripts:
        # A disputed script may be someone else's work, and the total may yet change.
        if script.disputed:
            continue
        sittings = class_marks.sat(script.student.id)
        main = (script.resat.counted if script.resat else None) or script.sittings[0]
        for number, (sitting, marks) in enumerate(zip(sittings, script.sittings, strict=True), 1):
            met = {
                key: ticks
                for entry, award in sitting.work.each(Award)
                if (item := class_marks.items.get(key := (entry.slot.task, entry.slot.item)))
                and (ticks := criteria_met(item, award))
            }
            stem, standing = stems[script.student.id], _standing(script, marks)
            if marks is main:
                grade = grade_of(class_marks.record.exam, script)
                sheets[f"{stem}.pdf"] = _Sheet(Returned(script, met, grade, standing), sitting, marks)
            else:
                # No student's own stem has a space.
                returned = Returned(marks, met, "", standing)
                sheets[f"{stem} sitting {number}.pdf"] = _Sheet(returned, sitting, marks)
    return sheets


def _held_back(scripts: Sequence[ScriptMarks]) -> list[str]:
    if not (disputed := [script.student.id for script in scripts if script.disputed]):
        return []
    return [f"no feedback is written until a person says which papers they sat: {listed(disputed, 100)}"]


def _fingerprint(class_marks: ClassMarks, sheet: _Sheet) -> str:
    """Of what a sheet says, and of the scanned pages that follow it."""
    copy = sheet.sitting.copy
    pages = [page.id for _, page in copy.in_order()] if copy else []
    return " ".join([sheet.returned.digest(class_marks.record.revision), *pages])


def _standing(script: ScriptMarks, sitting: ScriptMarks) -> str:
    if script.resat is None:
        return ""
    if script.resat.counted is not sitting:
        return "resit_pending" if script.undecided else "resit_other"
    return "resit_capped" if script.capped else "resit_counts"


def _index(folder: Folder) -> Mapping[str, object]:
    """The fingerprint of what each sheet says, by its file's name."""
    try:
        index = json.loads(folder.feedback_index.read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return index if isinstance(index, dict) else {}


def _strangers(paths: Sequence[Path], ours: Mapping[str, object]) -> list[str]:
    if not (names := [path.name for path in paths if path.name not in ours]):
        return []
    return [f"{paths[0].parent} holds files that may not agree with these marks: {listed(names, 5)}"]
