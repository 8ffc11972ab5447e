"""The class as it stands: the record, answer files, scans and entries, joined and marked."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial

from stepmark.classfiles.tables import listed
from stepmark.errors import Fault, InputError, Place
from stepmark.exam.deal import fold_name
from stepmark.exam.model import Item, Record
from stepmark.grading import (
    Adjustments,
    Circumstances,
    ItemKey,
    OtherPapers,
    QuestionMarks,
    ScriptMarks,
    grade_script,
)
from stepmark.grading.messages import Message, note
from stepmark.grading.totals import Attended, counting
from stepmark.ledger.acceptance import Acceptance
from stepmark.ledger.boxes import ScannedBox
from stepmark.ledger.entries import (
    MARKING,
    Comment,
    Entry,
    FromPage,
    FromScript,
    Kind,
    NewEntry,
    PaperSat,
    Person,
    Presence,
    Reason,
    SetMark,
    Slot,
    signed,
)
from stepmark.ledger.history import History
from stepmark.ledger.members import Claim, Member, Papers, members
from stepmark.ledger.model import Contents, KeptReading
from stepmark.ledger.scans import Scans
from stepmark.ledger.scripts import Assembler, unentered
from stepmark.ledger.sittings import Gatherer, Sitting, split_name
from stepmark.ledger.sources import reading_of
from stepmark.ledger.values import overridden
from stepmark.scanning.model import Copy
from stepmark.scanning.sorting import own_copy
from stepmark.students import Script, Student

_MOST_FAULTS = 20


class ClassMarks:
    """Every student's sittings, scripts and marks."""

    def __init__(self, record: Record, contents: Contents) -> None:
        self.record, self.papers = record, Papers(record)
        self.filed, self.roster = contents.filed, contents.roster.roster if contents.roster else None
        self.items: Mapping[ItemKey, Item] = {
            (task.key, item.name): item
            for entry in record.exam.entries
            for task in entry.tasks
            for item in task.items
        }
        self.history = History(contents.entries)
        self._contents, self._pages, self.readings = contents, contents.pages, contents.readings
        self._acceptance = Acceptance(record.exam)
        self._start_afresh()

    def _start_afresh(self) -> None:
        people = ((id_, self.person(id_)) for id_ in self.history.students_with(Kind.STUDENT))
        entered = [Student(id_, each.name, each.username, each.email) for id_, each in people if each]
        self.members: dict[str, Member] = members(self.record, entered, self.roster, self.filed)
        self.scans = Scans(
            self.record, self._pages, self.history, self.papers, self.members, self._borrowed()
        )
        self._sittings: dict[str, list[Sitting]] = {}

    def _borrowed(self) -> dict[str, str]:
        """By student, the paper that they are said to have sat, where their name is not on it."""
        return {
            id_: claim.paper
            for id_ in (self.members if self._pages else ())
            for claim in self.claims(id_)[:1]
            if fold_name(claim.paper) != fold_name(id_) and self.papers.sitting_paper(claim.paper, id_) != id_
        }

    def take(self, entries: Iterable[Entry]) -> None:
        """Take in newer entries. Marking a script changes only that student, so a save stays quick."""
        entries = list(entries)
        self.history.add(entries)
        if any(map(self._may_change_others, entries)):
            self._start_afresh()
        for entry in entries:
            for student in (entry.slot.student, self._holder_of(entry)):
                self._sittings.pop(student, None)

    def _holder_of(self, entry: Entry) -> str:
        """The student who now has the scanned paper that an entry was made from, if anyone has."""
        source, own = entry.source, self.papers.own(entry.slot.student)
        copy_id = own_copy(own) if own else ""
        if isinstance(source, FromScript):
            copy_id = source.copy
        elif isinstance(source, FromPage):
            copy_id = self.scans.copy_with(source.page)
        return self.scans.owners.get(copy_id, "")

    def _may_change_others(self, entry: Entry) -> bool:
        if entry.slot.kind is Kind.STUDENT and (member := self.members.get(entry.slot.student)):
            return entry.value != person_of(member.student)
        return entry.slot.kind not in (*MARKING, Kind.GIVE, Kind.DROP, Kind.ATTENDANCE, Kind.ORDER)

    def trying(self, new: Sequence[NewEntry]) -> "ClassMarks":
        """The class as some entries would leave it, for a decision that takes several steps."""
        if not new:
            return self
        last = self.history.last
        entries = (*self.history, *signed(new, after=last.number if last else 0, author="", via=""))
        return ClassMarks(self.record, replace(self._contents, entries=entries))

    def person(self, student: str) -> Person | None:
        """What the ledger keeps of a student whom the record lacks."""
        return self.history.value(Slot(Kind.STUDENT, student), Person)

    @property
    def students(self) -> tuple[Student, ...]:
        """Each student once, however often they sat."""
        return tuple(member.student for member in self.members.values())

    def sittings(self, student: str) -> list[Sitting]:
        """A student's sittings, earliest first, with absences and unused papers among them."""
        if student not in self._sittings:
            gatherer = Gatherer(self.record.exam, self.papers, self.history, self.scans, self.readings)
            self._sittings[student] = gatherer.sittings(self.members[student])
        return self._sittings[student]

    def sat(self, student: str) -> list[Sitting]:
        """The sittings at which a student was present, earliest first."""
        return [sitting for sitting in self.sittings(student) if sitting.sat]

    def every_sitting(self) -> Iterator[Sitting]:
        for student in self.members:
            yield from self.sittings(student)

    def to_mark(self) -> dict[str, Sitting]:
        """By name: each student's main sitting, then any other that was sat or is expected."""
        found = {}
        for student in self.members:
            sittings = self.sittings(student)
            found[student] = next(each for each in sittings if each.name == student)
            for each in sittings:
                if each.sat or each.said is Presence.EXPECTED:
                    found[each.name] = each
        return found

    def find(self, name: str) -> Sitting | None:
        """The sitting that a name means, under that name: `41207`, or `41207 (on spare-1)`."""
        if name in self.members:
            return next(each for each in self.sittings(name) if each.name == name)
        student, paper = split_name(name)
        sitting = self.sitting_on(student, paper) if student in self.members else None
        return replace(sitting, name=name) if sitting and sitting.name != name else sitting

    def sitting_on(self, student: str, paper: str) -> Sitting | None:
        name = self.papers.sitting_paper(paper, student)
        return next((each for each in self.sittings(student) if each.paper_name == name), None)

    def sitting_with(self, copy: Copy) -> Sitting | None:
        """The sitting whose script a scanned copy is."""
        student = self.scans.owners.get(copy.id)
        return self.sitting_on(student, copy.paper.name) if student else None

    def claims(self, student: str) -> list[Claim]:
        """What is said of the paper that a student sat: by a marker, the answer files, then the roster."""
        member, chosen = self.members[student], self.history.value(Slot(Kind.PAPER, student), PaperSat)
        found = [Claim(chosen.paper, Place("the marking page"))] if chosen else []
        found += [Claim(script.paper, script.place) for script in member.scripts if script.paper]
        return [*found, member.listed] if member.listed else found

    def paperless(self, sitting: Sitting) -> Fault:
        """Why a sitting has no paper."""
        id_, choices = sitting.student.id, listed(self.papers.choices, 10)
        if sitting.paper_name:
            known = f"name one of {choices}" if choices else "give the id printed on the paper, or nothing"
            place = next(
                (claim.place for claim in self.claims(id_) if claim.paper == sitting.paper_name), None
            )
            return Fault(f'{id_} sat "{sitting.paper_name}", but no paper is called that; {known}', place)
        cure = f"add a paper column, to the answers or the roster, with one of {choices}"
        return Fault(
            f"nothing says which paper {id_} sat; "
            + (cure if choices else "build again with them on the roster, or add a paper column"),
            sitting.filed.place if sitting.filed else None,
        )

    def reading_of(self, box: ScannedBox) -> KeptReading | None:
        return reading_of(self.readings, box)

    def script(self, sitting: Sitting) -> Script:
        """A sitting's answers from scans and files, overlaid with what markers entered."""
        if sitting.paper is None:
            raise InputError([self.paperless(sitting)])
        assembler = Assembler(self.record.exam, self.items, self.scans, self.readings, self._acceptance)
        return assembler.script(sitting, sitting.paper)

    def item_for(self, sitting: Sitting, key: ItemKey) -> Item | None:
        """An item as a student met it: in a quiz, a value holds its formula's points too."""
        tasks = (question.task for question in (sitting.paper.questions if sitting.paper else ()))
        own = (item for task in tasks for item in task.items if (task.key, item.name) == key)
        return next(own, self.items.get(key))

    def for_everyone(self, kind: Kind) -> dict[ItemKey, str]:
        """The items that are given, or those that are dropped, with the reasons."""
        return {(e.slot.task, e.slot.item): value.reason for e, value in self.history.each(kind, Reason)}

    def adjustments(self, sitting: Sitting) -> Adjustments:
        """Those that bear on a sitting."""
        overrides = {
            key: overridden(item, value)
            for entry, value in sitting.work.each(SetMark)
            if (item := self.item_for(sitting, key := (entry.slot.task, entry.slot.item)))
        }
        give, drop = self.for_everyone(Kind.GIVE), self.for_everyone(Kind.DROP)
        return Adjustments(give, drop, {sitting.student.id: overrides})

    def circumstances(self, sitting: Sitting) -> Circumstances:
        """What a sitting's marks depend on besides its answers."""
        return Circumstances(other_papers(self.record), self._contents.implies_as_before, unentered(sitting))

    def grading(self, sitting: Sitting, *, pending_zero: bool = False) -> Callable[[], ScriptMarks]:
        """The slow part of marking a sitting. It needs no ledger, so another process can do it."""
        script, adjustments = self.script(sitting), self.adjustments(sitting)
        assert sitting.paper
        return partial(
            grade_script,
            self.record.exam,
            sitting.paper,
            script,
            adjustments=adjustments,
            pending_zero=pending_zero,
            circumstances=self.circumstances(sitting),
        )

    def marks(self, sitting: Sitting, *, pending_zero: bool = False) -> ScriptMarks:
        """Mark one sitting's script."""
        return self._completed(sitting, self.grading(sitting, pending_zero=pending_zero)())

    def _completed(self, sitting: Sitting, marks: ScriptMarks) -> ScriptMarks:
        """The grader's marks under the sitting's name. A marker's comment ends the note of its item."""
        comments = {(e.slot.task, e.slot.item): comment.text for e, comment in sitting.work.each(Comment)}
        questions = tuple(_commented(q, comments) for q in marks.questions) if comments else marks.questions
        return replace(marks, questions=questions, sitting=sitting.name)

    def _attended(self, sitting: Sitting, graded: ScriptMarks) -> Attended:
        # The student of a blank paper may have written one of the scripts that are still in the pile.
        is_in_doubt = sitting.blank and self.scans.has_unowned_writing
        marks = self._completed(sitting, graded)
        return Attended(marks, bool(sitting.dispute) or is_in_doubt, sitting.may_be_unused)

    def each_script(
        self, graded: Callable[[Sitting], ScriptMarks], *, pending_zero: bool = False
    ) -> Iterator[ScriptMarks]:
        """The marks of everyone present. What stops any of them is raised at the end, all together.

        `graded` gives the result of a sitting's `grading`, wherever that was done.
        """
        faults: list[Fault] = []
        for student in self.members:
            try:
                attended = [self._attended(each, graded(each)) for each in self.sat(student)]
            except InputError as error:
                faults += error.faults
                continue
            if attended:
                yield counting(self.record.exam, attended, pending_zero=pending_zero)
        if len(faults) > _MOST_FAULTS:
            faults[_MOST_FAULTS:] = [Fault(f"and {len(faults) - _MOST_FAULTS:,} more")]
        if faults:
            raise InputError(faults)


@lru_cache(maxsize=2)
def other_papers(record: Record) -> OtherPapers:
    """They depend on the record alone, so they outlast each change to the ledger."""
    return OtherPapers(record.papers)


def person_of(student: Student) -> Person:
    return Person(student.name, student.username, student.email)


def _commented(question: QuestionMarks, comments: Mapping[ItemKey, str]) -> QuestionMarks:
    marks = tuple(
        mark._replace(notes=(*mark.notes, note(Message.COMMENT, text=comment)))
        if (comment := comments.get(question.key(mark)))
        else mark
        for mark in question.marks
    )
    return replace(question, marks=marks)
