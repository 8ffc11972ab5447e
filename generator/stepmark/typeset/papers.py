"""Typesetting a record's papers and keys into an output folder."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from stepmark.exam.compose import question_key, question_sheet
from stepmark.exam.content import DataSheet, QuestionSheet
from stepmark.exam.datasheet import data_sheet
from stepmark.exam.model import Exam, Paper, Record, Task
from stepmark.problem.model import Kind
from stepmark.tex import Block, Document, Overfull, bind, choose_engine, compile_documents
from stepmark.text import MARK, Prose, printable
from stepmark.typeset.printer import Printer
from stepmark.typeset.style import setup_for
from stepmark.units import TEMPERATURE

PRINT_FILE = "print.pdf"
_NAMES_LISTED = 5
# Pools can give a data sheet to nearly every paper, and XeTeX has no room to keep so many set.
_SHARED_SHEETS = 8


@dataclass(frozen=True)
class Typeset:
    """What the instructor should know of a run: text that was transliterated, and lines that did not fit."""

    notices: tuple[str, ...]
    overfull: tuple[Overfull, ...]
    engine: str


@dataclass(frozen=True)
class _Backmatter:
    """What depends only on which tasks a paper has: its data sheet, and which instructions apply."""

    tex: str
    blocks: tuple[Block, ...]
    rules: tuple[str, ...]


def _rules(exam: Exam, tasks: Sequence[Task], data: DataSheet) -> tuple[str, ...]:
    numbers = [item.step for task in tasks for item in task.items if item.step.kind is Kind.NUMBER]
    temperatures = any(step.unit.dimension == TEMPERATURE for step in numbers)
    units = (unit for task in tasks for unit in task.problem.units.values())
    applies = {
        "rule_boxes": True,
        "rule_figures": temperatures,
        "rule_figures_only": numbers and not temperatures,
        "rule_celsius": any(unit.plain == "°C" and unit.is_temperature for unit in units),
        "rule_working": True,
        "rule_follow_through": numbers and exam.marking.follow_through > 0,
        "rule_data": data.constants or data.tables or data.families,
        "rule_tables": data.tables,
        "rule_points": True,
    }
    return tuple(rule for rule, needed in applies.items() if needed and exam.words[rule].strip())


def _backmatter(printer: Printer, tasks: tuple[Task, ...], *, shared: bool) -> _Backmatter:
    data = data_sheet(printer.exam, tasks)
    rules = _rules(printer.exam, tasks, data)
    if not (data.constants or data.tables or data.families):
        return _Backmatter("", (), rules)
    tex, blocks = printer.render("data.tex.j2", data=data)
    if not shared:
        return _Backmatter(f"\\smnewpage\n{tex}", blocks, rules)
    pages = Block(tex, "the data sheet", pages=True)
    return _Backmatter(pages.use, (*blocks, pages), rules)


def _unprintable(text: str) -> str:
    """The first few characters of the text that the fonts lack."""
    lacking = (c for c in dict.fromkeys(text) if c != MARK and c.isprintable() and printable(c) != c)
    return "" if printable(text) == text else "".join(c for c in lacking if not "\u0300" <= c <= "\u036f")[:8]


def _text_notice(where: str, *texts: str) -> str:
    lacking = _unprintable(" ".join(texts))
    return f"{where}: the fonts lack {lacking}, so the text is printed in Latin letters" if lacking else ""


def _sheet_notice(task: Task, sheet: QuestionSheet) -> str:
    prose = [sheet.statement, *(p for part in sheet.parts for p in (*part.setup, part.ask))]
    return _text_notice(task.problem.place.file, sheet.title, *(p.markdown for p in prose))


def _name_notices(papers: Sequence[Paper]) -> list[str]:
    texts = (text for paper in papers if paper.student for text in (paper.student.name, paper.student.id))
    changed = [f"{text} is printed as {printable(text)}" for text in texts if printable(text) != text]
    if not changed:
        return []
    more = f"; and {len(changed) - _NAMES_LISTED} more" if len(changed) > _NAMES_LISTED else ""
    listed = "; ".join(changed[:_NAMES_LISTED])
    return [f"some names are transliterated on the papers, and kept intact elsewhere: {listed}{more}"]


def typeset_papers(
    record: Record,
    papers: Sequence[Paper],
    folder: Path,
    *,
    engine: str | None = None,
    jobs: int | None = None,
    exams: bool = True,
    progress: Callable[[int], None] | None = None,
) -> Typeset:
    """Write each paper and its key, their sources, and a print.pdf of these papers; or else the keys alone.

    `progress` is told how many more papers are done. Files are written as they are ready, so `folder`
    should be a draft.
    """
    exam = record.exam
    setup = setup_for(exam)
    chosen = choose_engine(engine, setup)
    printer = Printer(exam)
    backmatter: dict[tuple[Task, ...], _Backmatter] = {}
    text_notices: dict[Task, str] = {}
    per_paper = 2 if exams else 1
    done = 0

    def document(kind: str, paper: Paper, body: str, blocks: tuple[Block, ...]) -> Document:
        pdf, tex = folder / kind / f"{paper.stem}.pdf", folder / "tex" / kind / f"{paper.stem}.tex"
        return Document(body, pdf, blocks, tex, bound=kind == "exams")

    def documents() -> Iterator[Document]:
        for paper in papers:
            naming = printer.naming(paper)
            sheets = [(question, question_sheet(exam, question)) for question in paper.questions]
            for question, sheet in sheets:
                if question.task not in text_notices:
                    text_notices[question.task] = _sheet_notice(question.task, sheet)
            if exams:
                tasks = tuple(q.task for q in sorted(paper.questions, key=lambda q: q.entry))
                if tasks not in backmatter:
                    backmatter[tasks] = _backmatter(printer, tasks, shared=len(backmatter) < _SHARED_SHEETS)
                back = backmatter[tasks]
                body, blocks = printer.render(
                    "booklet.tex.j2",
                    paper=paper,
                    questions=sheets,
                    instructions=Prose(exam.instructions.replace(MARK, "")),
                    rules=back.rules,
                    data_sheet=back.tex,
                    **naming,
                )
                yield document("exams", paper, body, blocks + back.blocks)
            keys = [(question, sheet, question_key(exam, question)) for question, sheet in sheets]
            yield document("keys", paper, *printer.render("key.tex.j2", questions=keys, **naming))

    def count(finished: int) -> None:
        nonlocal done
        if progress is not None:
            progress((done + finished) // per_paper - done // per_paper)
        done += finished

    overfull = compile_documents(
        documents(),
        len(papers) * per_paper,
        setup,
        chosen,
        jobs=jobs,
        print_file=folder / PRINT_FILE,
        progress=count,
    )
    heading = (exam.title, exam.course, exam.date, exam.duration, exam.instructions, *exam.words.values())
    notices = (*_name_notices(papers), _text_notice(exam.place.file, *heading), *text_notices.values())
    return Typeset(tuple(dict.fromkeys(filter(None, notices))), overfull, chosen.name)


def write_print_file(record: Record, papers: Sequence[Paper], folder: Path, earlier: Path) -> None:
    """After `typeset_papers` has added `papers`, put the record's other papers at the front of print.pdf.

    Those are copied from the `earlier` output folder as they were issued, and never typeset again.
    """
    added = {paper.stem for paper in papers}
    issued = [earlier / "exams" / f"{paper.stem}.pdf" for paper in record.papers if paper.stem not in added]
    # The earlier print.pdf has the same pages as those files, without a copy of the fonts for each.
    if issued and (earlier / PRINT_FILE).is_file():
        issued = [earlier / PRINT_FILE]
    bind([*issued, *([folder / PRINT_FILE] if papers else [])], folder / PRINT_FILE)
