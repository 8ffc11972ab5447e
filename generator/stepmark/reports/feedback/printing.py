"""Sets feedback sheets, many to a TeX run, in the look of the papers."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from stepmark.exam.compose import question_content, question_key
from stepmark.exam.content import QuestionContent, QuestionKey
from stepmark.exam.model import Exam, Paper
from stepmark.grading.messages import Note, for_student, worded
from stepmark.reports.feedback.explaining import explain
from stepmark.reports.feedback.losses import losses
from stepmark.reports.feedback.returned import Returned
from stepmark.students import Student
from stepmark.tex import Document, choose_engine, compile_documents
from stepmark.text import escape, printable, to_latex
from stepmark.typeset.printer import Printer
from stepmark.typeset.style import setup_for

# In characters. Longer text is cut on the sheet, and is whole in marks.csv.
LONGEST_NAME, LONGEST_ANSWER, LONGEST_NOTE = 90, 500, 5000
_HERE = Path(__file__).parent
_RUN = re.compile(r"(?:\S[\u0300-\u036f]*){1,16}(?=(\S)?)")
_PAPERS_KEPT = 64


def _cut(text: str, limit: int) -> str:
    """Cut twice, since text grows when it is transliterated."""
    printed = unicodedata.normalize("NFC", printable(text[:limit]))
    return printed if max(len(text), len(printed)) <= limit else f"{printed[:limit]} […]"


def _breakable(text: str, limit: int) -> str:
    """Anybody's text as TeX, which may break inside a word that is too long for the line."""
    runs = _RUN.finditer(_cut(text, limit))
    return "".join(escape(run[0]) + (r"\smsplit{}" if run[1] else " ") for run in runs).rstrip()


def _note(notes: tuple[Note, ...]) -> str:
    """A marker's own words may be of any length, and are cut and broken as an answer is."""
    texts = []
    for each in notes:
        if all(isinstance(argument, str) for _, argument in each.arguments):
            texts.append(_breakable(for_student((each,)), LONGEST_NOTE))
        else:
            texts.append(to_latex(worded(each)))
    return " ".join(texts)


def _is_transliterated(text: str) -> bool:
    return any(char.isalnum() and printable(char) != char for char in text[:LONGEST_ANSWER])


def typeset_feedback(
    exam: Exam,
    sheets: Mapping[Path, Returned],
    *,
    engine: str | None = None,
    jobs: int | None = None,
    progress: Callable[[int], None] | None = None,
) -> tuple[str, ...]:
    """Write each sheet to its path, which should be in a draft folder, and say what did not fit."""
    setup = setup_for(exam)
    setup = replace(setup, style=setup.style + (_HERE / "style.tex").read_text("utf-8"))
    printer = Printer(exam, _HERE)
    papers: dict[str, Paper] = {each.script.paper.name: each.script.paper for each in sheets.values()}

    @lru_cache(maxsize=_PAPERS_KEPT)
    def composed(name: str) -> list[tuple[QuestionContent, QuestionKey]]:
        return [(question_content(exam, q), question_key(exam, q)) for q in papers[name].questions]

    def documents() -> Iterator[Document]:
        for path, returned in sheets.items():
            script = returned.script
            student = Student(_cut(script.student.id, LONGEST_NAME), _cut(script.student.name, LONGEST_NAME))
            contents = composed(script.paper.name)
            explained, lost = [], []
            for marks, (_, key) in zip(script.questions, contents, strict=True):
                parts = explain(exam, marks, key, returned.met)
                explained.append(parts)
                lost.append(losses(script, marks, [step for part in parts for step in part]))
            body, blocks = printer.render(
                "sheet.tex.j2",
                script=script,
                grade=returned.grade,
                standing=returned.standing,
                identity=printer.naming(replace(script.paper, student=student))["identity"],
                edition=printer.naming(script.paper)["edition"],
                composed=contents,
                explained=explained,
                losses=lost,
                has_inference=any(step.has_inference for each in explained for part in each for step in part),
                typed=partial(_breakable, limit=LONGEST_ANSWER),
                is_transliterated=_is_transliterated,
                note=_note,
            )
            yield Document(body, path, blocks)

    overfull = compile_documents(
        documents(), len(sheets), setup, choose_engine(engine, setup), jobs=jobs, progress=progress
    )
    return tuple(dict.fromkeys(map(str, overfull)))[:3]
