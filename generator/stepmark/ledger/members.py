"""Who is in the class, and the papers that they may have sat."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from stepmark.classfiles import Directory, Roster
from stepmark.classfiles.linking import link, updated
from stepmark.errors import Place
from stepmark.exam.deal import fold_name
from stepmark.exam.model import Paper, Record
from stepmark.exam.quiz import Drawn
from stepmark.ledger.model import Filed
from stepmark.students import EmptyRow, Script, Student


@dataclass(frozen=True)
class Claim:
    """A statement of the paper that a student sat, and where it is made."""

    paper: str
    place: Place | None = None


@dataclass(frozen=True)
class Member:
    """A member of the class, with what the roster and the answer files say of them."""

    student: Student
    listed: Claim | None = None
    scripts: tuple[Script, ...] = ()
    empty_rows: tuple[EmptyRow, ...] = ()


def members(
    record: Record, entered: Iterable[Student], roster: Roster | None, filed: Filed
) -> dict[str, Member]:
    """The class by id: those issued a paper, then the roster's, the answer files' and the markers'."""
    found = {student.id: Member(student) for student in record.students}
    added = {student.id: student for student in entered if student.id not in found}
    if roster:
        # A later roster may know people by other ids. Marks stay under the id that they were entered for.
        links = link(roster.students, (*record.students, *added.values()))
        for student in roster.students:
            known, paper = updated(links.get(student.id, student), student), roster.papers.get(student.id)
            found[known.id] = Member(known, listed=Claim(paper, roster.place) if paper else None)
    taken = {script.student.id for script in filed.scripts} | set(added)
    free = Directory(member.student for id_, member in found.items() if id_ not in taken)
    for script in filed.scripts:
        id_ = script.student.id
        # The files may have been read before there was a roster to say whose an email or a short id is.
        same = None if id_ in found or id_ in added else free.match(id_).student
        if same and all(other.student.id == id_ for other in found[same.id].scripts):
            id_ = same.id
        member = found.get(id_) or Member(added.get(id_, script.student))
        found[id_] = replace(member, scripts=(*member.scripts, script))
    found |= {id_: Member(student) for id_, student in added.items() if id_ not in found}
    for row in filed.empty_rows:
        if owner := found.get(row.student.id):
            found[row.student.id] = replace(owner, empty_rows=(*owner.empty_rows, row))
    return found


class Papers:
    """A record's papers, by the names that people write for them."""

    def __init__(self, record: Record) -> None:
        self._exact, self._drawn = record.by_name, Drawn(record)
        self._own = {paper.student.id: paper for paper in record.papers if paper.student}
        self.unnamed = {paper.name: paper for paper in record.papers if not paper.student}
        self._only = record.papers[0] if len(record.papers) == 1 and self.unnamed else None
        self._folded: dict[str, list[Paper]] = {}
        for name, paper in self._exact.items():
            self._folded.setdefault(fold_name(name), []).append(paper)
        self.choices = (*sorted({p.version for p in self._own.values() if p.version}), *self.unnamed)

    def named(self, name: str, student: str) -> Paper | None:
        """The paper that a name means for a student: their own copy, if it is of the version named."""
        own, alike = self._own.get(student), self._folded.get(fold_name(name), [])
        # A quiz attempt has no printed paper: its name is the codes of the questions drawn.
        if quiz := self._drawn.paper(name, own.student if own and own.student else Student(student)):
            return quiz
        if own and own.version and fold_name(name) == fold_name(own.version):
            return own
        return self._exact.get(name) or (alike[0] if len(alike) == 1 else None)

    def sitting_paper(self, name: str, student: str) -> str:
        """The paper's name under which a student's sitting is kept; for no known paper, `name` itself.

        For the student 41207, "Spare 1" gives "spare-1". Their own version "A" gives "41207", and so does
        "41207-copy-2", since an extra-time copy is the same sitting as their own paper.
        """
        if name == student and student in self._own:
            return name
        paper = self.named(name, student) if name else None
        if paper is None:
            return name
        return student if paper.copy_of == student else paper.name

    def own(self, student: str) -> Paper | None:
        """The paper that has a student's name on it."""
        return self._own.get(student)

    def default(self, student: str) -> Paper | None:
        """The paper that a student sat unless something says otherwise. In key.csv, a paper sits itself."""
        return self._own.get(student) or self.unnamed.get(student) or self._only
