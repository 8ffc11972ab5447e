"""Typesetting a record's papers and keys into an output folder."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from stepmark.errors import InputError
from stepmark.exam.compose import question_content, question_key
from stepmark.exam.content import DataSheet, QuestionContent
from stepmark.exam.datasheet import data_sheet
from stepmark.exam.marking_key import key_rows
from stepmark.exam.model import Exam, Paper, Question, Record, Task
from stepmark.exam.print_order import print_order
from stepmark.exam.printed import MOST_PAGES, Printed
from stepmark.exam.time_allowed import time_allowed
from stepmark.folder import Names
from stepmark.problem.model import Kind
from stepmark.tex import Block, Document, Made, Overfull, bind, choose_engine, compile_documents
from stepmark.text import MARK, Prose, printable
from stepmark.typeset.boxes import area_at
from stepmark.typeset.codes import marks_tex, paper_codes
from stepmark.typeset.printer import Printer
from stepmark.typeset.style import Look, look_of, setup_for
from stepmark.units import TEMPERATURE

_Sheets = Sequence[tuple[Question, QuestionContent]]
_NAMES_LISTED = 5
# Pools can give a data sheet to nearly every paper, and XeTeX has no room to keep so many set.
_SHARED_SHEETS = 8
_PAGE_FILLED = 22.0  # centimetres


@dataclass(frozen=True)
class Typeset:
    """What the instructor should know of a run: text that was transliterated, and lines that did not fit."""

    notices: tuple[str, ...]
    overfull: tuple[Overfull, ...]
    engine: str
    printed: Mapping[str, Printed]  # how each paper came out, by its name

    @property
    def warnings(self) -> list[str]:
        """The notices, and the first few places where something did not fit."""
        return [*self.notices, *list(dict.fromkeys(map(str, self.overfull)))[:3]]


@dataclass(frozen=True)
class _Backmatter:
    """What depends only on which tasks a paper has: its data sheet, and which instructions apply."""

    tex: str
    blocks: tuple[Block, ...]
    rules: tuple[str, ...]
    pages: int  # a generous guess


def _rules(exam: Exam, tasks: Sequence[Task], data: DataSheet, bound: bool) -> tuple[str, ...]:
    numbers = [item.step for task in tasks for item in task.items if item.step.kind is Kind.NUMBER]
    temperatures = any(step.unit.dimension == TEMPERATURE for step in numbers)
    units = (unit for task in tasks for unit in task.problem.units.values())
    bonus = any(entry.bonus for entry in exam.entries)
    applies = {
        "rule_best_bonus" if bonus else "rule_best": exam.choice,
        "rule_bonus": bonus,
        "rule_boxes": True,
        "rule_figures": temperatures,
        "rule_figures_only": numbers and not temperatures,
        "rule_celsius": any(unit.plain == "°C" and unit.is_temperature for unit in units),
        "rule_working": exam.layout == "booklet",
        "rule_rough": exam.layout == "compact",
        "rule_follow_through": numbers and exam.marking.follow_through > 0,
        "rule_data" if bound else "rule_data_separate": any(data),
        "rule_tables": data.tables,
        "rule_points": True,
    }
    return tuple(rule for rule, needed in applies.items() if needed and exam.words[rule].strip())


def _backmatter(printer: Printer, tasks: tuple[Task, ...], look: Look, *, shared: bool) -> _Backmatter:
    data = data_sheet(printer.exam, tasks)
    # The sheet that is printed apart is in ordinary type.
    bound = printer.exam.data_sheet == "bound" or look.large
    rules = _rules(printer.exam, tasks, data, bound)
    if not (any(data) and bound):
        return _Backmatter("", (), rules, 0)
    tex, blocks = printer.render("data.tex.j2", data=data, look=look)
    guess = math.ceil((len(data.tables) + len(data.families) + 1) / 2 * look.scale**2)
    if not shared:
        return _Backmatter(f"\\smnewpage\n{tex}", blocks, rules, guess)
    pages = Block(tex, "the data sheet", pages=True)
    return _Backmatter(pages.use, (*blocks, pages), rules, guess)


def _pages_guessed(sheets: Sequence[QuestionContent], look: Look) -> int:
    """Seldom fewer than the cover and the problems take. Their codes are drawn before TeX counts them."""
    shares = [_centimetres(sheet, look) * look.scale**2 / _PAGE_FILLED for sheet in sheets]
    return 1 + (math.ceil(sum(shares)) if look.compact else sum(map(math.ceil, shares)))


def _centimetres(sheet: QuestionContent, look: Look) -> float:
    boxes = [box for part in sheet.parts for box in part.boxes]
    room = 0 if look.compact else sum(part.space for part in sheet.parts)
    small = sum(len(box.items) if look.compact else 1 for box in boxes if not box.space)
    return (
        8
        + 2.5 * len(sheet.parts)
        + room
        + 3 * small / look.across
        + sum(1 + b.space for b in boxes if b.space)
    )


def _unprintable(text: str) -> str:
    """The first few characters of the text that the fonts lack."""
    lacking = (c for c in dict.fromkeys(text) if c != MARK and c.isprintable() and printable(c) != c)
    return "" if printable(text) == text else "".join(c for c in lacking if not "\u0300" <= c <= "\u036f")[:8]


def _text_notice(where: str, *texts: str) -> str:
    lacking = _unprintable(" ".join(texts))
    return f"{where}: the fonts lack {lacking}, so the text is printed in Latin letters" if lacking else ""


def _sheet_notice(task: Task, sheet: QuestionContent) -> str:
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


class _Documents:
    """Makes the documents of a record's papers, and notes how each paper comes out."""

    def __init__(self, record: Record, papers: Sequence[Paper], names: Names) -> None:
        self.exam, self.names, self.printer = record.exam, names, Printer(record.exam)
        self.codes = paper_codes(record, papers)
        self.printed: dict[str, Printed] = {}
        self.notices: dict[Task, str] = {}
        self._backmatter: dict[tuple[tuple[Task, ...], Look], _Backmatter] = {}
        self._coded: dict[Path, tuple[Paper, int]] = {}

    def _document(self, pdf: Path, body: str, blocks: tuple[Block, ...], *, bound: bool = False) -> Document:
        return Document(body, pdf, blocks, self.names.source_of(pdf), bound)

    def sheets(self, paper: Paper) -> _Sheets:
        sheets = [(question, question_content(self.exam, question)) for question in paper.questions]
        for question, sheet in sheets:
            if question.task not in self.notices:
                self.notices[question.task] = _sheet_notice(question.task, sheet)
        return sheets

    def paper(self, paper: Paper, sheets: _Sheets) -> Document:
        look = look_of(self.exam, large_print=paper.large_print)
        tasks = tuple(q.task for q in sorted(paper.questions, key=lambda q: q.entry))
        if (tasks, look) not in self._backmatter:
            shared = len(self._backmatter) < _SHARED_SHEETS
            self._backmatter[tasks, look] = _backmatter(self.printer, tasks, look, shared=shared)
        back = self._backmatter[tasks, look]
        body, blocks = self.printer.render(
            f"{self.exam.layout}.tex.j2",
            paper=paper,
            questions=sheets,
            instructions=Prose(self.exam.instructions.replace(MARK, "")),
            rules=back.rules,
            duration=time_allowed(self.exam, paper),
            data_sheet=back.tex,
            look=look,
            **self.printer.naming(paper),
        )
        pdf, pages = self.names.paper(paper.stem), MOST_PAGES
        if self.exam.codes:
            known = self.printed.get(paper.name)
            pages = (
                known.pages if known else _pages_guessed([sheet for _, sheet in sheets], look) + back.pages
            )
            body = marks_tex(self.exam.paper, *self.codes[paper.name], min(pages, MOST_PAGES)) + body
        self._coded[pdf] = (paper, pages)
        return self._document(pdf, body, blocks + back.blocks, bound=not paper.apart)

    def _key(self, paper: Paper, sheets: _Sheets, brief: bool) -> tuple[str, tuple[Block, ...]]:
        keys = [
            (question, sheet, question_key(self.exam, question, brief=brief, in_turn=True))
            for question, sheet in sheets
        ]
        return self.printer.render("key.tex.j2", questions=keys, brief=brief, **self.printer.naming(paper))

    def key(self, paper: Paper, sheets: _Sheets, *, brief: bool) -> Document:
        return self._document(self.names.key(paper.stem), *self._key(paper, sheets, brief))

    def full_key(self, papers: Sequence[Paper]) -> Iterator[Document]:
        """What brief keys leave out: the whole keys of the first papers to have each problem."""
        seen = set[Task]()
        for paper in papers:
            if not seen.issuperset(tasks := [question.task for question in paper.questions]):
                seen.update(tasks)
                body, blocks = self._key(paper, self.sheets(paper), brief=False)
                yield Document(body, self.names.full_key, blocks, joined=True)

    def marking_key(self, paper: Paper) -> Document:
        rows = [(question, key_rows(self.exam, question)) for question in paper.questions]
        body, blocks = self.printer.render("marking-key.tex.j2", questions=rows, **self.printer.naming(paper))
        return Document(body, self.names.marking_key, blocks, joined=True)

    def data_sheet(self) -> list[Document]:
        """The data sheet of every problem that a paper may have, if it is printed apart and says anything."""
        data = data_sheet(self.exam, (task for entry in self.exam.entries for task in entry.tasks))
        if self.exam.data_sheet == "bound" or not any(data):
            return []
        rendered = self.printer.render("data-sheet.tex.j2", data=data, look=look_of(self.exam))
        return [self._document(self.names.data_sheet, *rendered)]

    def note(self, document: Document, made: Made) -> None:
        if document.pdf in self._coded:
            paper, _ = self._coded[document.pdf]
            if made.pages > MOST_PAGES:
                raise InputError(f"a paper may have {MOST_PAGES} pages; set fewer problems", self.exam.place)
            areas = tuple(map(area_at, made.spots))
            self.printed[paper.name] = Printed(*self.codes[paper.name], made.pages, areas)

    def short_of_codes(self) -> list[Paper]:
        """The papers that came out longer than was guessed."""
        return [paper for paper, pages in self._coded.values() if self.printed[paper.name].pages > pages]


def _piled(papers: Sequence[Paper]) -> list[Paper]:
    """In the order of print.pdf, and then of print-apart.pdf."""
    return sorted(print_order(papers), key=lambda paper: paper.apart)


def typeset_papers(
    record: Record,
    papers: Sequence[Paper],
    folder: Path,
    *,
    engine: str | None = None,
    jobs: int | None = None,
    exams: bool = True,
    pile: Sequence[Paper] = (),
    progress: Callable[[int], None] | None = None,
) -> Typeset:
    """Write each paper and its key, their sources, and print files of these papers; or else the keys alone.

    A separate data sheet is written with a record's first papers, and a marker's key for those of the `pile`.
    A compact exam that has a marker's key gets brief worked keys, and one full one. `progress` is told how
    many more papers are done. Files are written as they are ready, so `folder` should be a draft.
    """
    exam, names = record.exam, Names(folder)
    setup = setup_for(exam)
    chosen = choose_engine(engine, setup)
    maker = _Documents(record, papers, names)
    places = {paper.name: place for place, paper in enumerate(_piled(record.papers))}
    papers, pile = sorted(papers, key=lambda paper: places.get(paper.name, len(places))), _piled(pile)
    once = maker.data_sheet() if exams and len(papers) == len(record.papers) else []
    brief = exam.layout == "compact" and bool(pile)
    per_paper = 2 if exams else 1
    done = 0

    def documents() -> Iterator[Document]:
        marked = map(maker.marking_key, pile)
        yield from maker.full_key(record.papers if brief else ())
        for paper in papers:
            # Spread among the others, so that the runs take equally long.
            yield from islice(marked, math.ceil(len(pile) / len(papers)))
            sheets = maker.sheets(paper)
            if exams:
                yield maker.paper(paper, sheets)
            yield maker.key(paper, sheets, brief=brief)
        yield from (*marked, *once)

    def count(finished: int) -> None:
        nonlocal done
        before, done = done, min(done + finished, len(papers) * per_paper)
        if progress is not None:
            progress(done // per_paper - before // per_paper)

    overfull = compile_documents(
        documents(),
        len(papers) * per_paper + len(once),
        setup,
        chosen,
        jobs=jobs,
        print_file=names.print_file,
        progress=count,
        made=maker.note,
    )
    if short := maker.short_of_codes():
        again = (maker.paper(paper, maker.sheets(paper)) for paper in short)
        compile_documents(again, len(short), setup, chosen, jobs=jobs, made=maker.note)
        if together := [names.paper(paper.stem) for paper in papers if not paper.apart]:
            bind(together, names.print_file)
    if exams and (apart := [names.paper(paper.stem) for paper in papers if paper.apart]):
        bind(apart, names.print_apart)
    heading = (exam.title, exam.course, exam.date, exam.duration, exam.instructions, *exam.words.values())
    notices = (*_name_notices(papers), _text_notice(exam.place.file, *heading), *maker.notices.values())
    return Typeset(tuple(dict.fromkeys(filter(None, notices))), overfull, chosen.name, maker.printed)
