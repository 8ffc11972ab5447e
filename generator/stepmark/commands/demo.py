"""Builds a sample exam for a sample class, scans two made-up scripts, and grades made-up answers."""

import io
from dataclasses import dataclass
from pathlib import Path

from stepmark.commands.build import build
from stepmark.commands.grade import Graded, grade
from stepmark.commands.scan import scan
from stepmark.errors import InputError, Place
from stepmark.exam.load import load_exam
from stepmark.exam.printed import AreaKind
from stepmark.exam.revising import changed_sources
from stepmark.folder import Folder
from stepmark.problem.loading.library import BANK
from stepmark.progress import Progress, silent
from stepmark.simulation.damaged_scans import write_pdf
from stepmark.simulation.made_up_answers import Habit, long_sheet, made_up
from stepmark.simulation.sample_pile import DPI, sample_pile

_EXAM, _ROSTER = BANK / "templates/demo/exam.yaml", BANK / "templates/demo/roster.csv"
# Their number has no factor in common with the number of questions, so every question meets every habit.
_HABITS = (
    *(Habit.SLIP, Habit.RIGHT, Habit.MISTAKE, Habit.FINALS_ONLY, Habit.WRONG_UNIT, Habit.RIGHT),
    *(Habit.UNFINISHED, Habit.SLIP, Habit.UNMARKED, Habit.RIGHT, Habit.UNCLEAR),
)


@dataclass(frozen=True)
class Demo:
    """What the demo made. `stem` names the files of the first student who has marks."""

    graded: Graded
    stem: str
    notices: tuple[str, ...]


def demo(path: Path, *, engine: str | None = None, progress: Progress = silent) -> Demo:
    """Run it again, and it regrades: the papers stay, and so does a sample sheet that was edited."""
    folder = Folder(path)
    if folder.is_built() and changed_sources(folder.open().exam, load_exam(_EXAM)):
        cure = "choose another folder with -o, or remove this one"
        raise InputError(f"holds papers that are not this demo's; {cure}", Place(str(folder)))
    built = build(_EXAM, path, roster=_ROSTER, engine=engine, progress=progress)
    _make_up(folder)
    scan(folder, [folder.sample_scans], jobs=1, progress=progress)
    graded = grade(folder, [folder.sample_answers], feedback=True, engine=engine, progress=progress)
    stems = [script.paper.stem for script in graded.scripts]
    return Demo(graded, (*stems, graded.record.papers[0].stem)[0], (*built.notices, *graded.notices))


def _make_up(folder: Folder) -> None:
    """The first script is scanned and typed, the second only scanned, and the last student is absent."""
    record = folder.open()
    answers = made_up(record, _HABITS)
    first, second, *_, last = record.papers
    if not folder.sample_scans.exists():
        pile = sample_pile(record, folder, {paper.name: answers[paper.name] for paper in (first, second)})
        write_pdf(scans := io.BytesIO(), pile, DPI)
        folder.write(folder.sample_scans, scans.getvalue())
    if not folder.sample_answers.exists():
        assert first.printed
        # A dash says that someone has looked at an empty box.
        seen = {area.label: "-" for area in first.printed.answers if area.kind is not AreaKind.JUDGED}
        answers[first.name] |= {
            label: dash for label, dash in seen.items() if label not in answers[first.name]
        }
        del answers[second.name], answers[last.name]
        folder.write(folder.sample_answers, long_sheet(answers))
