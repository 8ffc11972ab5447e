"""The class as it stands: the record, the answer files and what people entered, joined and marked."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from stepmark.classfiles.tables import listed
from stepmark.errors import Fault, InputError, Place
from stepmark.exam.model import Item, Paper, Record
from stepmark.grading import Adjustments, ItemKey, QuestionMarks, ScriptMarks, grade_script
from stepmark.ledger.members import Claim, Papers, Seat, seats
from stepmark.ledger.model import Contents, Entry, Kind, Slot, Value
from stepmark.ledger.values import award_name, awarded, overridden, settle
from stepmark.students import Answer, Script, Student

_EARNING = (Kind.ANSWER, Kind.AWARD, Kind.OVERRIDE)
_MOST_FAULTS = 20


class Register:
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
        self.seats: dict[str, Seat] = {}
        self.take(contents.entries)
        self._seat()

    def take(self, entries: Iterable[Entry]) -> None:
        """Take in entries that are newer than `last`."""
        strangers = False
        for entry in entries:
            self._entries[entry.slot.student][entry.slot] = entry
            strangers |= entry.slot.kind is Kind.STUDENT and entry.slot.student not in self.seats
            self.last = entry.id
        if strangers:
            self._seat()

    def _seat(self) -> None:
        entered = [
            Student(id_, value["name"], value["username"], value["email"])
            for id_ in self._entries
            if (value := self.value(Slot(Kind.STUDENT, id_)))
        ]
        self.seats = seats(self.record, entered, self.roster, self.filed.scripts)

    @property
    def students(self) -> tuple[Student, ...]:
        return tuple(seat.student for seat in self.seats.values())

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
        who, paper, slot = self.seats[student].student, self.paper(student), Slot(Kind.STUDENT, student)
        value = {"name": who.name, "username": who.username, "email": who.email}
        value["paper"] = paper.name if paper else ""
        return {} if self.value(slot) == value else {slot: value}

    def claims(self, student: str) -> list[Claim]:
        """What is said of the paper that a student sat: by a marker, an answer file, then the roster."""
        seat, chosen = self.seats[student], self.value(Slot(Kind.PAPER, student))
        every = (
            Claim(chosen["paper"], Place("the marking page")) if chosen else None,
            Claim(seat.filed.paper, seat.filed.place) if seat.filed and seat.filed.paper else None,
            seat.listed,
        )
        return [claim for claim in every if claim]

    def paper(self, student: str) -> Paper | None:
        """The paper that a student sat, if that is known."""
        if claims := self.claims(student):
            return self.papers.named(claims[0].paper, student)
        enrolled = self.value(Slot(Kind.STUDENT, student))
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
        filed = self.seats[student].filed
        cure = f"add a paper column, to the answers or the roster, with one of {choices}"
        return Fault(
            f"nothing says which paper {student} sat; "
            + (cure if choices else "build again with them on the roster, or add a paper column"),
            filed.place if filed else None,
        )

    def present(self, student: str) -> bool:
        """Whether a student handed anything in."""
        return self.seats[student].filed is not None or any(self.in_force(student, *_EARNING))

    def filed_answer(self, student: str, label: str) -> Answer | None:
        """What the answer files say."""
        filed = self.seats[student].filed
        return filed.answers.get(label) if filed else None

    def script(self, student: str, paper: Paper) -> Script:
        """A student's answers from files, overlaid with what markers entered."""
        seat = self.seats[student]
        answers = dict(seat.filed.answers) if seat.filed else {}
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
            if answer := settle(entered, value["seen"], answers.pop(label, None)):
                answers[label] = answer
        return Script(seat.student, answers, paper.name, seat.filed.place if seat.filed else None)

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

    def each_script(self, *, pending_zero: bool = False) -> Iterator[ScriptMarks]:
        """The marks of everyone present. What stops any of them is raised at the end, all together."""
        faults: list[Fault] = []
        for student in filter(self.present, self.seats):
            try:
                yield self.marks(student, pending_zero=pending_zero)
            except InputError as error:
                faults += error.faults
        if len(faults) > _MOST_FAULTS:
            faults[_MOST_FAULTS:] = [Fault(f"and {len(faults) - _MOST_FAULTS:,} more")]
        if faults:
            raise InputError(faults)


def _commented(question: QuestionMarks, comments: Mapping[ItemKey, str]) -> QuestionMarks:
    marks = tuple(
        replace(mark, note=f"{mark.note} Marker's comment: {comment}".strip())
        if (comment := comments.get(question.key(mark)))
        else mark
        for mark in question.marks
    )
    return replace(question, marks=marks)
