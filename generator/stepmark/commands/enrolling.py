"""Brings a roster to bear on a record: who is new, who has gone or changed, and how each is to sit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from stepmark.classfiles import Roster, file_stems
from stepmark.classfiles.arrangements import arrangements, order_columns
from stepmark.classfiles.linking import check_ids, link, other_ids, updated
from stepmark.classfiles.tables import listed
from stepmark.errors import InputError
from stepmark.exam.model import Paper, Record
from stepmark.exam.print_order import to_hand_out
from stepmark.students import Student


@dataclass(frozen=True)
class Enrolment:
    """A roster, with the ids under which a folder knows those who already have a paper."""

    roster: Roster
    known: dict[str, Student]  # by the roster's id
    earlier: Record | None

    @classmethod
    def of(cls, roster: Roster, earlier: Record | None) -> "Enrolment":
        before = earlier.students if earlier else ()
        check_ids(roster.students, before, roster.place)
        return cls(roster, link(roster.students, before), earlier)

    @cached_property
    def listed(self) -> dict[str, Student]:
        """Everyone on the roster, by the roster's id, as the record is to have them."""
        return {s.id: updated(self.known.get(s.id, s), s) for s in self.roster.students}

    @property
    def students(self) -> tuple[Student, ...]:
        """Those on the roster, or else those of the record."""
        return tuple(self.listed.values()) or (self.earlier.students if self.earlier else ())

    def notices(self) -> list[str]:
        """Who has gone, and who is now called something else."""
        if not (self.earlier and self.roster.students):
            return []
        now, notices = {student.id: student for student in self.listed.values()}, other_ids(self.known)
        before = self.earlier.students
        if gone := [
            f"{s.id} ({s.name})" if s.name not in ("", s.id) else s.id for s in before if s.id not in now
        ]:
            notices.append(f"no longer on the roster, though their papers stay: {listed(gone, 100)}")
        renamed = [
            f"{s.id} ({s.name or 'no name'}, now {now[s.id].name})"
            for s in before
            if now.get(s.id, s).name != s.name
        ]
        if renamed:
            notices.append(f"renamed, though their papers keep the name printed: {listed(renamed, 100)}")
        return notices

    def arranged(self, record: Record, order_by: Sequence[str]) -> tuple[Record, list[str]]:
        """The record with the roster's names, seats and arrangements.

        What is on an issued paper stays, so one whose arrangements have changed gains a copy.
        """
        if order_by and not self.roster.students:
            raise InputError("--order-by names a column of the roster; give that with --roster")
        columns = order_columns(self.roster, order_by) or record.order_by
        wanted = arrangements(self.roster, columns, self.known)
        listed_ids = {student.id: (id_, student) for id_, student in self.listed.items()}
        current, papers, changed = to_hand_out(record.papers), [], []
        for paper in record.papers:
            if not paper.student or paper.name not in listed_ids:
                papers.append(replace(paper, seat=()) if listed_ids else paper)
                continue
            id_, student = listed_ids[paper.name]
            own, now = wanted[id_], current[paper.name]
            seat = own.seat or paper.seat or ("",) * len(columns)
            listed_as = replace(paper, student=student, seat=seat)
            due = replace(
                listed_as,
                extra_time=now.extra_time if own.extra_time is None else own.extra_time,
                large_print=now.large_print if own.large_print is None else own.large_print,
            )
            papers.append(listed_as if id_ in self.known else due)
            if id_ in self.known and (due.extra_time, due.large_print) != (now.extra_time, now.large_print):
                changed.append(due)
        copies = _copies(changed, papers)
        notice = (
            f"extra time or large print has changed for {listed(paper.name for paper in changed)}. An issued "
            "paper stays as it is, so hand out in its place the copy with the same numbers: "
            + listed(f"{copy.stem}.pdf" for copy in copies)
        )
        return replace(record, papers=(*papers, *copies), order_by=columns), [notice] * bool(copies)


def _copies(papers: Sequence[Paper], issued: Sequence[Paper]) -> list[Paper]:
    taken = {paper.name for paper in issued}
    names = [next(name for n in count(2) if (name := f"{p.name}-copy-{n}") not in taken) for p in papers]
    stems = file_stems(names, [paper.stem for paper in issued])
    return [
        replace(paper, name=name, stem=stems[name], student=None, printed=None, seat=(), copy_of=paper.name)
        for paper, name in zip(papers, names, strict=True)
    ]
