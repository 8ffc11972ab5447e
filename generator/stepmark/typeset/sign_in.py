"""Typesetting the lists on which students sign in: one for each room or section, in the order of printing."""

import re
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from stepmark.exam.model import Record
from stepmark.exam.print_order import print_order
from stepmark.students import Student
from stepmark.tex import Document, choose_engine, compile_documents
from stepmark.typeset.printer import Printer
from stepmark.typeset.style import setup_for

_GROUP = re.compile("room|hall|venue|section|group|raum|saal|salle|aula", re.IGNORECASE)
_OWN = re.compile("seat|desk|name|platz|place", re.IGNORECASE)


def _groups(record: Record) -> tuple[str, dict[str, list[tuple[str, Student]]]]:
    """The title of the seats' column, and each group's students with their seats."""
    seated = [(p.seat, p.student) for p in print_order(record.papers) if p.student and p.seat]
    firsts = [seat[0].casefold() for seat, _ in seated if seat[0]]
    # A column such as the seat or the surname orders the class, but does not divide it.
    column = record.order_by[0]
    varied = len(firsts) > 3 and len(set(firsts)) > 0.8 * len(firsts)
    by = 1 if _GROUP.search(column) or not (varied or _OWN.search(column)) else 0
    titles: dict[str, str] = {}
    groups: dict[str, list[tuple[str, Student]]] = {}
    for seat, student in seated:
        title = titles.setdefault(seat[0].casefold(), f"{column}: {seat[0] or '?'}") if by else ""
        groups.setdefault(title, []).append((", ".join(filter(None, seat[by:])), student))
    return ", ".join(record.order_by[by:]), groups


def typeset_sign_in(record: Record, target: Path, *, engine: str | None = None) -> None:
    """Write the lists into one file. Everyone sees them, so they say nothing of extra time or large print."""
    setup, printer = setup_for(record.exam), Printer(record.exam)
    seated, groups = _groups(record)

    def documents(folder: Path) -> Iterator[Document]:
        for number, (group, students) in enumerate(groups.items()):
            body, blocks = printer.render("sign-in.tex.j2", group=group, seated=seated, students=students)
            yield Document(body, folder / f"{number}.pdf", blocks, bound=True)

    with TemporaryDirectory(dir=target.parent) as folder:
        chosen = choose_engine(engine, setup)
        compile_documents(documents(Path(folder)), len(groups), setup, chosen, jobs=1, print_file=target)
