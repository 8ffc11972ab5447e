"""Turns Moodle's responses reports into scripts, each on the questions that its student drew."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from stepmark.classfiles import Attempt, Columns, Response, Submissions, read_moodle_attempts
from stepmark.classfiles.tables import listed
from stepmark.errors import InputError, Place
from stepmark.exam.model import Question, Record
from stepmark.exam.quiz import Code, Drawn, codes_in, quiz_points
from stepmark.students import Answer, Script, Student


@dataclass(frozen=True)
class Reports:
    """The scripts in the files that are responses reports, and the files that are not."""

    scripts: tuple[Script, ...]
    notices: tuple[str, ...]
    others: tuple[Path, ...]

    def joined(self, submissions: Submissions) -> Submissions:
        """These scripts with those of the other files. Nobody may have an attempt and another script."""
        scripts = {script.student.id: script for script in submissions.scripts}
        for script in self.scripts:
            if (first := scripts.setdefault(script.student.id, script)) is not script:
                raise InputError(
                    f"{script.student.id} has answers at {first.place} too, and a quiz attempt cannot be "
                    "merged with others; remove the one that is not to count",
                    script.place,
                )
        return replace(
            submissions,
            scripts=(*submissions.scripts, *self.scripts),
            notices=(*submissions.notices, *self.notices),
        )


def read_reports(
    paths: Iterable[Path], record: Record, *, students: Sequence[Student], columns: Columns, open_class: bool
) -> Reports:
    """Read the reports among some answer files. A script's `paper` holds the codes of its questions."""
    drawn, scripts, notices, others = Drawn(record), list[Script](), list[str](), []
    for path in paths:
        report = read_moodle_attempts(path, students=students, columns=columns, open_class=open_class)
        if report is None:
            others.append(path)
            continue
        attempts, said = report
        scripts += [_script(attempt, drawn) for attempt in attempts]
        notices += [*said, *_foreign(path, attempts)]
    return Reports(tuple(scripts), (*notices, *_out_of(record, scripts, drawn)), tuple(others))


def _script(attempt: Attempt, drawn: Drawn) -> Script:
    codes: dict[int, Code] = {}
    answers: dict[str, Answer] = {}
    for response in attempt.responses:
        if response.question is None:
            raise InputError(
                "has no question text, which alone tells what numbers each student drew; in Moodle's "
                'Responses report, under "Display options", tick "question text", then download it again',
                Place(attempt.place.file),
            )
        if not (found := codes_in(response.question)):
            continue
        code, question = found[0], drawn.question(found[0])
        if question is None:
            raise InputError(
                f"question {response.number} has the code SM1-{code.digest}, which is not from this exam, "
                "or has been edited; name the folder from which the quiz was exported",
                attempt.place,
            )
        if question.number in codes:
            raise InputError(
                f"question {response.number} is a second variant of {question.task.key}, and only one can "
                f"be marked; delete the columns of question {response.number} from the report",
                attempt.place,
            )
        codes[question.number] = code
        answers |= _answers(response, code, question, attempt.place)
    if not codes:
        raise InputError(
            "none of the questions has a code such as SM1-0123456789AB, so none came from stepmark export; "
            "check that this is the right quiz's report",
            attempt.place,
        )
    return Script(attempt.student, answers, " ".join(str(codes[n]) for n in sorted(codes)), attempt.place)


def _answers(response: Response, code: Code, question: Question, place: Place) -> dict[str, Answer]:
    parts = response.parts
    if max(parts, default=0) > len(code.blanks):
        # A student can cause this by typing "; part 9:" into a box, so it must not stop the class's marking.
        doubt = f"the response has more parts than the {len(code.blanks)} that were exported"
        parts = {
            n: replace(parts.get(n, Answer("?", place=place)), doubt=doubt)
            for n in range(1, len(code.blanks) + 1)
        }
    answers = {}
    for step in dict.fromkeys(code.blanks):
        own = [parts.get(n) for n, name in enumerate(code.blanks, 1) if name == step]
        if first := next(filter(None, own), None):
            # An ordering comes as a letter for each position.
            text = " ".join(part.text if part else "?" for part in own)
            answers[f"{question.number}.{step}"] = replace(first, text=text)
    return answers


def _foreign(path: Path, attempts: Sequence[Attempt]) -> list[str]:
    responses = (response for attempt in attempts for response in attempt.responses)
    numbers = sorted({each.number for each in responses if not codes_in(each.question or "")})
    if not numbers:
        return []
    return [f"{path}: questions that stepmark did not export are not marked: {listed(map(str, numbers))}"]


def _out_of(record: Record, scripts: Sequence[Script], drawn: Drawn) -> list[str]:
    """What the quiz left out of the totals."""
    if not scripts:
        return []
    exam, notices = record.exam, []
    worths = sorted((quiz_points(entry) for entry in exam.entries if not entry.bonus), reverse=True)
    if (points := round(sum(worths[: exam.best]), 9)) < exam.points:
        notices.append(
            f"the quiz is out of {points:g}, not {exam.points:g}: judged items and equations were not asked, "
            "and count neither for nor against anyone"
        )
    papers = [drawn.paper(script.paper, script.student) for script in scripts]
    for number, entry in enumerate(exam.entries, 1):
        lacking = [p for p in papers if p and all(question.number != number for question in p.questions)]
        if lacking and quiz_points(entry):
            who = (
                listed([p.student.id for p in lacking if p.student])
                if len(lacking) < len(papers)
                else "anyone"
            )
            notices.append(f"{entry.name} is not in the attempt of {who}, so it is left out of their total")
    return notices
