"""A sitting is one student and one paper. This gathers a student's pages, rows and entries into theirs."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from stepmark.errors import Place
from stepmark.exam.model import Exam, Paper
from stepmark.ledger.attendance import Evidence, evidence_of, judge
from stepmark.ledger.boxes import ScannedBox
from stepmark.ledger.entries import (
    Attendance,
    Entry,
    FromFile,
    FromHand,
    Kind,
    PaperSat,
    Presence,
    Slot,
    Written,
)
from stepmark.ledger.filed_rows import Filing, Rows
from stepmark.ledger.history import History
from stepmark.ledger.members import Member, Papers
from stepmark.ledger.reopening import Reopening
from stepmark.ledger.scans import Scans, printed_for
from stepmark.ledger.sources import Readings, entries_from, rows_now_on
from stepmark.ledger.work import Field, Work, work_of
from stepmark.scanning.model import Copy
from stepmark.students import Answer, Script, Student

_ON = " (on "


def sitting_name(student: str, paper: str) -> str:
    """The name that always finds a sitting, such as `41207 (on spare-1)`."""
    return f"{student}{_ON}{paper})"


def split_name(name: str) -> tuple[str, str]:
    """The student and the paper in a sitting's name. A bare id names no paper."""
    student, on, paper = name.rpartition(_ON)
    return (student, paper[:-1]) if on and paper.endswith(")") else (name, "")


@dataclass(frozen=True, eq=False)
class Sitting:
    """One student and one paper, with all that belongs to them."""

    name: str  # the student's id for their main sitting, and `sitting_name` for any other
    student: Student
    paper_name: str
    paper: Paper | None  # None if nothing names one, or no paper has that name
    rows: Rows | None
    copy: Copy | None
    boxes: Mapping[str, ScannedBox]
    work: Work
    evidence: Evidence
    said: Presence | None  # by a person
    presence: Presence
    dispute: str
    blank: bool
    may_be_unused: bool

    @property
    def key(self) -> tuple[str, str]:
        return self.student.id, self.paper_name

    @property
    def sat(self) -> bool:
        return self.presence is Presence.SAT

    @property
    def filed(self) -> Script | None:
        return self.rows.script if self.rows else None

    def filed_answer(self, label: str) -> Answer | None:
        """What the answer files say."""
        return self.rows.script.answers.get(label) if self.rows else None

    def slot(self, field: Field) -> Slot:
        return Slot(field.kind, self.student.id, self.paper_name, field.task, field.item)

    @cached_property
    def facts(self) -> object:
        """All that its marks follow from, besides the record, the readings and the class's adjustments."""
        pages = self.copy and (self.copy.pages, self.copy.contested)
        return self.presence, self.said, self.dispute, self.filed, pages, self.work.fields


@dataclass(frozen=True)
class Gatherer:
    """All that sittings are gathered from."""

    exam: Exam
    papers: Papers
    history: History
    scans: Scans
    readings: Readings

    def sittings(self, member: Member) -> list[Sitting]:
        """A student's sittings, earliest first. There is always one, if only to say that nothing has come."""
        id_, history = member.student.id, self.history
        corrections = {
            self.papers.sitting_paper(entry.slot.paper, id_): self.papers.sitting_paper(sat.paper, id_)
            for entry, sat in history.each(Kind.PAPER, PaperSat, id_)
        }
        usual = corrections.get("") or self._listed_or_default(member)
        order = history.order(id_)
        said = {entry.slot.paper: each for entry, each in history.each(Kind.ATTENDANCE, Attendance, id_)}
        copies = self.scans.copies.get(id_, {})

        entries = self._from_paper(id_, usual, copies)
        rows: dict[str, Rows] = {}
        if member.scripts:
            worked = [name for name, copy in copies.items() if self.scans.has_writing(copy)]
            worked += [name for name, some in entries.items() if self._holds_answers(some)]
            rows = Filing(self.exam, self.papers, member, usual, corrections, worked, order).rows()
        self._add_from_files(id_, entries, rows, copies)
        absent = self._absences(member, corrections)
        # An ABS that names no paper, for a student who has none of their own, is about their first paper.
        if "" in absent and (first := usual or next(iter([*order, *rows, *copies, *entries]), "")):
            absent[first] = absent.pop("")

        own = self.papers.default(id_)
        names = [*rows, *copies, *entries, *said, *absent]
        if usual or not names:
            names.append(usual)
        found = [
            self._sitting(
                member, name, rows.get(name), entries.get(name, []), said.get(name), absent.get(name)
            )
            for name in _in_order(list(dict.fromkeys(names)), order, own.name if own else usual)
        ]
        found = [each for each in found if each.paper_name == usual or _is_real(each)] or found[:1]
        found = _set_aside_blanks(found)
        found = [self._with_own_paper_checked(each, found, usual, order) for each in found]
        main = _main(found, usual, order, chosen="" in corrections)
        return [replace(each, name=id_) if each is main else each for each in found]

    def _listed_or_default(self, member: Member) -> str:
        if member.listed:
            return self.papers.sitting_paper(member.listed.paper, member.student.id)
        default = self.papers.default(member.student.id)
        return default.name if default else ""

    def _holds_answers(self, entries: list[Entry]) -> bool:
        return any(
            isinstance(each.value, Written) and each.value.text for each in self.history.standing(entries)
        )

    def _from_paper(self, student: str, usual: str, copies: Mapping[str, Copy]) -> dict[str, list[Entry]]:
        """The entries that were made with the paper in hand, by paper.

        A named paper is one of a kind. So if its scan is given to someone else, these go with it.
        """
        found = defaultdict[str, list[Entry]](list)
        for entry in self.history.from_hand_or_file(student):
            if isinstance(entry.source, FromHand) and not self._goes_with_the_scan(entry):
                found[self.papers.sitting_paper(entry.slot.paper, student) or usual].append(entry)
        for paper, copy in copies.items():
            if copy.paper.student and (printed := printed_for(copy)) not in ("", student):
                found[paper] += filter(self._goes_with_the_scan, self.history.from_hand_or_file(printed))
        return found

    def _goes_with_the_scan(self, entry: Entry) -> bool:
        student = entry.slot.student
        if not (isinstance(entry.source, FromHand) and entry.source.named and entry.slot.paper == student):
            return False
        return self.scans.is_given_away(student) and not self.scans.has_own_script(student)

    def _add_from_files(
        self,
        student: str,
        entries: dict[str, list[Entry]],
        rows: Mapping[str, Rows],
        copies: Mapping[str, Copy],
    ) -> None:
        """Add the entries that were made for rows of an answer file to the paper that those rows are on now.

        If the rows have gone, the entries count only where the sitting has a scan or typed answers.
        """
        filed = {paper: each.script for paper, each in rows.items()}
        with_work = {*rows, *copies, *(paper for paper, some in entries.items() if self._holds_answers(some))}
        for entry in self.history.from_hand_or_file(student):
            if isinstance(entry.source, FromFile):
                paper = rows_now_on(entry.source, self.papers.sitting_paper(entry.slot.paper, student), filed)
                if paper in with_work:
                    entries.setdefault(paper, []).append(entry)

    def _absences(self, member: Member, corrections: Mapping[str, str]) -> dict[str, Place]:
        found: dict[str, Place] = {}
        for row in member.empty_rows:
            name = self.papers.sitting_paper(row.paper, member.student.id)
            if row.absent and row.place:
                # With no paper named, an absence is from the student's own, whatever they sat later.
                found.setdefault(
                    corrections.get(name, name) if name else self._listed_or_default(member), row.place
                )
        return found

    def _sitting(
        self,
        member: Member,
        name: str,
        rows: Rows | None,
        entries: list[Entry],
        said: Attendance | None,
        absent_row: Place | None,
    ) -> Sitting:
        id_ = member.student.id
        copy = self.scans.copies.get(id_, {}).get(name)
        boxes = self.scans.boxes(copy) if copy else {}
        if copy:
            entries = [*entries, *entries_from(self.history, copy, boxes, name)]
        reopens = Reopening(self.exam, boxes, self.readings).reopens if boxes else None
        work = work_of(self.history, entries, reopens)
        evidence = evidence_of(work, rows.script if rows else None, copy, boxes)
        conclusion = judge(evidence, said, absent_row)
        return Sitting(
            name=sitting_name(id_, name),
            student=member.student,
            paper_name=name,
            paper=copy.paper if copy else self._paper(id_, name, rows),
            rows=rows,
            copy=copy,
            boxes=boxes,
            work=work,
            evidence=evidence,
            said=said.presence if said else None,
            presence=conclusion.presence,
            dispute=conclusion.dispute,
            blank=conclusion.blank,
            may_be_unused=conclusion.may_be_unused,
        )

    def _paper(self, student: str, name: str, rows: Rows | None) -> Paper | None:
        """As the rows name it, which may be an extra-time copy of the student's own."""
        if rows and rows.script.paper and self.papers.sitting_paper(rows.script.paper, student) == name:
            name = rows.script.paper
        return self.papers.named(name, student) if name else None

    def _with_own_paper_checked(
        self, sitting: Sitting, every: list[Sitting], usual: str, order: tuple[str, ...]
    ) -> Sitting:
        """Dispute a student's own paper, if it has writing though they were said to have sat another.

        Say that 41207 was given spare-1 as their only script, and then their own paper is scanned with
        answers. Either they sat twice, or someone else used that paper, and only a person can tell which.
        """
        copy, name = sitting.copy, sitting.paper_name
        if copy is None or copy.id in self.scans.given or not sitting.sat or sitting.blank:
            return sitting
        if sitting.said or sitting.dispute or sitting.rows or name in order:
            return sitting
        instead = [each.paper_name for each in every if each.sat and each.paper_name in order]
        if usual != name:
            instead.append(usual)
        if not instead:
            return sitting
        return replace(
            sitting, dispute=f"they were said to have sat {instead[0]} instead, but it has writing"
        )


def _in_order(names: list[str], order: tuple[str, ...], own: str) -> list[str]:
    """As a person has ordered them. Of the rest, the student's own paper is first, and others last."""

    def place(name: str) -> int:
        if name in order:
            return order.index(name)
        return -1 if name == own else len(order)

    return sorted(names, key=place)


def _is_real(sitting: Sitting) -> bool:
    """Whether more is left of it than entries that were withdrawn."""
    return sitting.presence is not Presence.EXPECTED or sitting.said is not None


def _set_aside_blanks(sittings: list[Sitting]) -> list[Sitting]:
    """A blank paper is unused if the student sat another. Alone, it is a script with no answers."""
    blanks = [each for each in sittings if each.blank]
    if not any(each.sat and not each.blank for each in sittings):
        blanks = blanks[1:]
    return [replace(each, presence=Presence.UNUSED) if each in blanks else each for each in sittings]


def _main(sittings: list[Sitting], usual: str, order: tuple[str, ...], *, chosen: bool) -> Sitting:
    """The sitting that the student's bare id means: the usual one, unless they sat another and not that.

    After their own paper and a re-sit, 41207 means their own. After an absence and a make-up, the make-up.
    """
    at_usual = next((each for each in sittings if each.paper_name == usual), None)
    if at_usual and (at_usual.sat or (at_usual.presence is Presence.EXPECTED and (chosen or usual in order))):
        return at_usual
    sat = (each for each in sittings if each.sat)
    opened = (each for each in sittings if each.said is Presence.EXPECTED)
    return next(sat, None) or next(opened, None) or at_usual or sittings[0]
