"""Builds a sample exam for a sample class, and grades made-up answers to it."""

from dataclasses import dataclass
from pathlib import Path

from stepmark.commands.build import build
from stepmark.commands.grade import Graded, grade
from stepmark.errors import InputError, Place
from stepmark.exam.load import load_exam
from stepmark.exam.record import RECORD, read_record
from stepmark.exam.revising import changed_sources
from stepmark.files import write_whole
from stepmark.grading import Verdict
from stepmark.problem.loading.library import BANK
from stepmark.progress import Progress, silent
from stepmark.simulation.made_up_answers import Habit, answer_sheet

ANSWERS = "sample-answers.csv"
_EXAM, _ROSTER = BANK / "templates/demo/exam.yaml", BANK / "templates/demo/roster.csv"
# Their number has no factor in common with the number of questions, so every question meets every habit.
_HABITS = (
    *(Habit.SLIP, Habit.RIGHT, Habit.MISTAKE, Habit.FINALS_ONLY, Habit.WRONG_UNIT, Habit.RIGHT),
    *(Habit.UNFINISHED, Habit.SLIP, Habit.UNMARKED, Habit.RIGHT, Habit.UNCLEAR),
)


@dataclass(frozen=True)
class Demo:
    """What the demo made. `stem` names the files of the student whose marks show the most follow-through."""

    graded: Graded
    stem: str
    notices: tuple[str, ...]


def demo(folder: Path, *, engine: str | None = None, progress: Progress = silent) -> Demo:
    """Run it again, and it regrades: the papers stay, and so does a sample sheet that was edited."""
    if (folder / RECORD).exists() and changed_sources(read_record(folder).exam, load_exam(_EXAM)):
        cure = "choose another folder with -o, or remove this one"
        raise InputError(f"holds papers that are not this demo's; {cure}", Place(str(folder)))
    built = build(_EXAM, folder, roster=_ROSTER, engine=engine, progress=progress)
    if not (folder / ANSWERS).exists():
        write_whole(folder / ANSWERS, answer_sheet(read_record(folder), _HABITS, absent=1))
    graded = grade(folder, [folder / ANSWERS], feedback=True, engine=engine, progress=progress)
    carried = {
        script.paper.stem: sum(mark.verdict is Verdict.FOLLOW_THROUGH for mark in script.marks)
        for script in graded.scripts
    }
    stem = max(carried, key=carried.__getitem__, default=graded.record.papers[0].stem)
    return Demo(graded, stem, (*built.notices, *graded.notices))
