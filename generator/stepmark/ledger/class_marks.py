"""The class as it stands: the record, the answer files and what people entered, joined and marked."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import chain

from stepmark.classfiles.absence import says_absent
from stepmark.classfiles.tables import listed
from stepmark.errors import Fault, InputError, Place
from stepmark.exam.model import Aspect, Item, Paper, Record
from stepmark.exam.printed import AreaKind, parse_code
from stepmark.grading import Adjustments, ItemKey, QuestionMarks, ScriptMarks, grade_script
from stepmark.grading.totals import counting
from stepmark.ledger.acceptance import Acceptance
from stepmark.ledger.members import Claim, Member, Papers, members
from stepmark.ledger.model import Contents, Entry, KeptReading, Kind, Slot, Value
from stepmark.ledger.scans import ScannedBox, Scans
from stepmark.ledger.sittings import Entered, sitting_id, sittings
from stepmark.ledger.values import award_name, awarded, overridden, settle
from stepmark.scanning.model import Ink
from stepmark.students import Answer, Script, Student

_EARNING = (Kind.ANSWER, Kind.AWARD, Kind.OVERRIDE)
_MOST_FAULTS = 20


class ClassMarks:
    """Every student's paper, script and marks. Students are named by their ids."""

    def __init__(self, record: Record, contents: Contents) -> None:
        self.record, self.papers = record, Papers(record)
        self.filed, self.roster = contents.filed, contents.roster.roster if contents.roster else None
        self.items: Mapping[ItemKey, Item] = {
            (task.key, item.name): item
            for entry in record.exam.entries
            for task in entry.tasks
            for item in task.items
        }
        self.last = 0  # the id of the last entry taken in
        self._entries: defaultdict[str, dict[Slot, Entry]] = defaultdict(dict)
        self.members: dict[str, Member] = {}  # by the id of each sitting
        self._sittings: dict[str, list[str]] = {}  # for those who have several
        self._pages, self.readings = contents.pages, contents.readings
        self._acceptance = Acceptance(record.exam)
        self._scans: Scans | None = None
        self.take(contents.entries)
        self._member()

    def take(self, entries: Iterable[Entry]) -> None:
        """Take in entries that are newer than `last`."""
        strangers = False
        for entry in entries:
            self._entries[entry.slot.student][entry.slot] = entry
            strangers |= entry.slot.kind is Kind.STUDENT and entry.slot.student not in self.members
            strangers |= entry.slot.kind is Kind.PAPER and entry.slot.student in self._sittings
            self.last = entry.id
            if entry.slot.kind in (Kind.PAGE, Kind.COPY, Kind.PAPER):
                self._scans = None
        if strangers:
            self._member()

    def _member(self) -> None:
        entered, further = [], defaultdict[str, list[str]](list)
        for id_ in self._entries:
            if (value := self.value(Slot(Kind.STUDENT, id_))) and value.get("of"):
                further[value["of"]].append(value["sat"])
                entered.append(Student(value["of"], value["name"], value["username"], value["email"]))
            elif value:
                entered.append(Student(id_, value["name"], value["username"], value["email"]))
        self.members, self._sittings = {}, {}
        for id_, member in members(self.record, entered, self.roster, self.filed.scripts).items():
            each = sittings(member, self._entered(id_, further[id_]), self.papers, self._only_points)
            self.members |= {sitting.student.id: sitting for sitting in each}
            if len(each) > 1:
                self._sittings[id_] = [sitting.student.id for sitting in each]

    def _entered(self, student: str, others: list[str]) -> Entered:
        chosen, enrolled = (self.value(Slot(kind, student)) for kind in (Kind.PAPER, Kind.STUDENT))
        typed = any(value["text"] and not value["seen"] for _, value in self.in_force(student, Kind.ANSWER))
        marked_on = enrolled["paper"] if enrolled else ""
        if not marked_on and student in self._scanned:
            marked_on = student
        own = (
            typed
            or (marked_on == student and student in self._scanned)
            or self.value(Slot(Kind.COPY, student))
        )
        return Entered(chosen["paper"] if chosen else "", marked_on, bool(own), others)

    @cached_property
    def _scanned(self) -> set[str]:
        """The students whose own paper was scanned with writing in its boxes."""
        written = (p.found for p in self._pages if any(look.ink is Ink.WRITTEN for look in p.found.looks))
        papers = (self.record.find(code) for found in written if (code := parse_code(found.code)))
        return {paper.name for paper in papers if paper and paper.student}

    def _only_points(self, script: Script) -> bool:
        names = {award_name(item) for item in self.items.values() if item.aspect is not Aspect.VALUE}
        return all(label.partition(".")[2] in names for label in script.answers)

    @property
    def students(self) -> tuple[Student, ...]:
        """Each student once, however often they sat."""
        return tuple(member.student for member in self.members.values() if not member.of)

    def sittings(self, student: str) -> list[str]:
        """The ids of a student's sittings, earliest first: their own paper, then as the files have them."""
        student = self.members[student].of or student
        if student not in self._sittings:
            return [student]
        own, filed = self.papers.default(student), [s.place for s in self.members[student].scripts]

        def order(id_: str) -> tuple[bool, int]:
            script = self.members[id_].filed
            when = filed.index(script.place) if script else -1 if id_ == student else len(filed)
            return own is None or self.paper(id_) is not own, when

        return sorted(self._sittings[student], key=order)

    def further_sitting(self, student: str, paper: Paper) -> tuple[str, dict[Slot, Value | None]]:
        """The id under which a student sits one more paper, and the entries that open that sitting."""
        for id_ in self.sittings(student):
            if self.paper(id_) is paper:
                return id_, {}
        who = self.members[self.members[student].of or student].student
        id_, sitting = sitting_id(who.id, paper.name), Member(who, sat=paper.name, of=who.id)
        return id_, {Slot(Kind.STUDENT, id_): sitting.enrolled_on(paper.name)}

    @property
    def scans(self) -> Scans:
        """The scanned pile, sorted."""
        self._scans = self._scans or Scans(self, self._pages)
        return self._scans

    def entry(self, slot: Slot) -> Entry | None:
        """The last entry for a slot, even if it is a withdrawal."""
        return self._entries.get(slot.student, {}).get(slot)

    def value(self, slot: Slot) -> Value | None:
        """What is in force for a slot."""
        entry = self.entry(slot)
        return entry.value if entry else None

    def in_force(self, student: str, *kinds: Kind) -> Iterator[tuple[Slot, Value]]:
        """A student's entries of these kinds; for no student, those made for everyone."""
        for slot, entry in self._entries.get(student, {}).items():
            if slot.kind in kinds and entry.value is not None:
                yield slot, entry.value

    def enrolment(self, student: str) -> dict[Slot, Value | None]:
        """What to enter along with anything else, so that a student outlasts the file that named them."""
        paper, slot = self.paper(student), Slot(Kind.STUDENT, student)
        value = self.members[student].enrolled_on(paper.name if paper else "")
        return {} if self.value(slot) == value else {slot: value}

    def claims(self, student: str) -> list[Claim]:
        """What is said of the paper that a student sat: by a marker, an answer file, then the roster."""
        member, chosen = self.members[student], self.value(Slot(Kind.PAPER, student))
        every = (
            Claim(chosen["paper"], Place("the marking page")) if chosen else None,
            Claim(member.filed.paper, member.filed.place) if member.filed and member.filed.paper else None,
            member.listed,
        )
        return [claim for claim in every if claim]

    def paper(self, student: str) -> Paper | None:
        """The paper that a student sat, if that is known."""
        member, enrolled = self.members[student], self.value(Slot(Kind.STUDENT, student))
        if member.sat and not self.value(Slot(Kind.PAPER, student)):
            return self.papers.named(member.sat, member.of or student)
        if claims := self.claims(student):
            return self.papers.named(claims[0].paper, member.of or student)
        if enrolled and enrolled["paper"]:
            return self.papers.named(enrolled["paper"], student)
        return self.papers.default(student)

    def paperless(self, student: str) -> Fault:
        """Why a student has no paper."""
        choices = listed(self.papers.choices, 10)
        if claims := self.claims(student):
            known = f"name one of {choices}" if choices else "give the id printed on the paper, or nothing"
            return Fault(
                f'{student} sat "{claims[0].paper}", but no paper is called that; {known}', claims[0].place
            )
        filed = self.members[student].filed
        cure = f"add a paper column, to the answers or the roster, with one of {choices}"
        return Fault(
            f"nothing says which paper {student} sat; "
            + (cure if choices else "build again with them on the roster, or add a paper column"),
            filed.place if filed else None,
        )

    def present(self, student: str) -> bool:
        """Whether a student handed anything in."""
        filed, entered = self.members[student].filed, list(self.in_force(student, *_EARNING))
        texts = chain(
            (answer.text for answer in (filed.answers.values() if filed else ())),
            (value.get("text", "0") or "-" for _, value in entered),
        )
        return not says_absent(texts) and bool(filed or entered or student in self.scans.copies)

    def filed_answer(self, student: str, label: str) -> Answer | None:
        """What the answer files say."""
        filed = self.members[student].filed
        return filed.answers.get(label) if filed else None

    def reading_of(self, box: ScannedBox) -> KeptReading | None:
        """What the reader made of a box, unless a person has since said that its page is another."""
        page, area = box.page, box.areas[0]
        reading = self.readings.get((page.id, area.label)) if page else None
        return reading if page and page.found.code == box.copy.printed.page_code(area.page).text else None

    def script(self, student: str, paper: Paper) -> Script:
        """A student's answers from scans and files, overlaid with what markers entered."""
        member = self.members[student]
        answers = dict(member.filed.answers) if member.filed else {}
        unread = dict(self.scans.boxes(student))
        numbers = {question.task.key: question.number for question in paper.questions}
        for slot, value in self.in_force(student, Kind.ANSWER, Kind.AWARD):
            item = self.items.get((slot.task, slot.item))
            if slot.task not in numbers or (slot.kind is Kind.AWARD and item is None):
                continue
            if item and slot.kind is Kind.AWARD:
                name, entered = award_name(item), awarded(item, value)
            else:
                name, entered = slot.item, Answer(value["text"])
            label = f"{numbers[slot.task]}.{name}"
            unread.pop(label, None)
            if answer := settle(entered, value["seen"], answers.pop(label, None)):
                answers[label] = answer
        for label, box in unread.items():
            if box.kind is not AreaKind.JUDGED and not _given(answers, label, self.scans.boxes(student)):
                answers[label] = box.answer
        trusted = {
            label: reading.text
            for label, box in (unread.items() if self.readings else ())
            if (reading := self.reading_of(box)) and reading.trusted and box.settled
        }
        answers |= self._acceptance.accepted(student, paper, answers, trusted)
        return Script(member.student, answers, paper.name, member.filed.place if member.filed else None)

    def item_for(self, student: str, key: ItemKey) -> Item | None:
        """An item as a student met it: in a quiz, a value holds its formula's points too."""
        paper = self.paper(student)
        tasks = (question.task for question in (paper.questions if paper else ()))
        own = (item for task in tasks for item in task.items if (task.key, item.name) == key)
        return next(own, self.items.get(key))

    def adjustments(self, student: str) -> Adjustments:
        """Those that bear on a student."""
        give, drop = (
            {(slot.task, slot.item): value["reason"] for slot, value in self.in_force("", kind)}
            for kind in (Kind.GIVE, Kind.DROP)
        )
        overrides = {
            key: overridden(item, value)
            for slot, value in self.in_force(student, Kind.OVERRIDE)
            if (item := self.item_for(student, key := (slot.task, slot.item)))
        }
        return Adjustments(give, drop, {student: overrides})

    def marks(self, student: str, *, pending_zero: bool = False) -> ScriptMarks:
        """Mark one student's script. A marker's comment ends the note of its item."""
        if (paper := self.paper(student)) is None:
            raise InputError([self.paperless(student)])
        script, adjustments = self.script(student, paper), self.adjustments(student)
        marks = grade_script(
            self.record.exam, paper, script, adjustments=adjustments, pending_zero=pending_zero
        )
        comments = {(s.task, s.item): value["text"] for s, value in self.in_force(student, Kind.COMMENT)}
        if not comments:
            return marks
        return replace(marks, questions=tuple(_commented(each, comments) for each in marks.questions))

    def sat(self, student: str) -> list[str]:
        """The ids of the sittings at which a student was present, earliest first."""
        return list(filter(self.present, self.sittings(student)))

    def each_script(self, *, pending_zero: bool = False) -> Iterator[ScriptMarks]:
        """The marks of everyone present. What stops any of them is raised at the end, all together."""
        faults: list[Fault] = []
        for student in self.students:
            try:
                if every := [self.marks(id_, pending_zero=pending_zero) for id_ in self.sat(student.id)]:
                    yield counting(self.record.exam, student, every)
            except InputError as error:
                faults += error.faults
        if len(faults) > _MOST_FAULTS:
            faults[_MOST_FAULTS:] = [Fault(f"and {len(faults) - _MOST_FAULTS:,} more")]
        if faults:
            raise InputError(faults)


def _given(answers: Mapping[str, Answer], label: str, boxed: Container[str]) -> bool:
    """Whether a file or a marker gave an answer. An empty cell in a file does not say that anyone looked."""
    # An equation may be given under its step's bare name.
    bare = label.removesuffix(".formula")
    own = answers.get(label) or (None if bare in boxed else answers.get(bare))
    return bool(own and (own.text.strip() or own.doubt))


def _commented(question: QuestionMarks, comments: Mapping[ItemKey, str]) -> QuestionMarks:
    marks = tuple(
        replace(mark, note=f"{mark.note} Marker's comment: {comment}".strip())
        if (comment := comments.get(question.key(mark)))
        else mark
        for mark in question.marks
    )
    return replace(question, marks=marks)
