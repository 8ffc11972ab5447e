"""How far the marking has come, who is who, and where a marker goes next."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

from anyascii import anyascii

from stepmark.errors import InputError
from stepmark.grading import Mark, Verdict
from stepmark.ledger import ClassMarks, Kind

Way = Literal["script", "problem", "queue"]
Json = dict[str, Any]
LISTED = 40
_BATCH = 24  # problems graded for each look at the progress, few enough that typing is not held up


def waits(mark: Mark) -> bool:
    """Whether a mark is in the queue."""
    return mark.verdict in (Verdict.PENDING, Verdict.REVIEW) and not mark.adjustment


@dataclass(frozen=True, slots=True)
class Tally:
    """One problem of one script."""

    begun: bool
    waiting: int
    items: frozenset[str] = frozenset()  # the names of those that wait

    @property
    def done(self) -> bool:
        return self.begun and not self.waiting


def _fold(text: str) -> str:
    return anyascii(text).casefold()


class MarkingProgress:
    """Tallies for the class, each worked out when needed and kept until its student's entries change."""

    def __init__(self, class_marks: ClassMarks) -> None:
        self._class_marks = class_marks
        self._tallies: dict[str, Mapping[int, Tally]] = {}
        self._totals: dict[str, tuple[float, float]] = {}  # earned and possible, beside each one's tallies

    def forget(self, students: Collection[str]) -> None:
        """Drop these students' tallies. An entry for no student is for everyone."""
        if "" in students:
            self._tallies.clear()
        for student in students:
            self._tallies.pop(student, None)

    def of(self, student: str) -> Mapping[int, Tally]:
        """A student's tallies, by the problem's place in the exam file. One with no script has none."""
        if student not in self._tallies:
            self._tallies[student] = self._count(student) if self._class_marks.present(student) else {}
        return self._tallies[student]

    def _count(self, student: str) -> Mapping[int, Tally]:
        class_marks = self._class_marks
        try:
            script = class_marks.marks(student)
        except InputError:
            self._totals[student] = (0.0, 0.0)
            # It waits in the queue, where opening it shows what is wrong.
            return {0: Tally(begun=True, waiting=1)}
        self._totals[student] = (script.earned, script.possible)
        touched = {
            slot.task for slot, _ in class_marks.in_force(student, Kind.ANSWER, Kind.AWARD, Kind.OVERRIDE)
        }
        filed = class_marks.members[student].filed is not None or student in class_marks.scans.copies
        return {
            each.question.entry: Tally(
                filed or each.question.task.key in touched,
                sum(map(waits, each.marks)),
                frozenset(mark.item.name for mark in each.marks if waits(mark)),
            )
            for each in script.questions
        }

    def progress(self) -> Json:
        """The counts so far. A large class is graded a batch at a time; `uncounted` is what is left."""
        class_marks, graded = self._class_marks, 0
        for student in class_marks.members:
            if student not in self._tallies and graded < _BATCH:
                graded += len(self.of(student))
        problems = [0] * len(class_marks.record.exam.entries)
        scripts = waiting = 0
        for tallies in self._tallies.values():
            done = 0
            for entry, tally in tallies.items():
                waiting += tally.waiting
                if tally.done:
                    problems[entry] += 1
                    done += 1
            scripts += done == len(problems)
        return {
            "students": len(class_marks.members),
            "scripts": scripts,
            "problems": problems,
            "waiting": waiting,
            "uncounted": len(class_marks.members) - len(self._tallies),
        }

    def who(self, student: str) -> Json:
        """A student, as the page names them."""
        class_marks, tallies = self._class_marks, self.of(student).values()
        paper = class_marks.paper(student)
        points, possible = self._totals[student] if tallies else (None, 0.0)
        return {
            "id": student,
            "name": class_marks.members[student].student.name,
            "paper": self._paper_name(student),
            "seated": paper is not None,
            "done": sum(tally.done for tally in tallies),
            "waiting": sum(tally.waiting for tally in tallies),
            "points": points,
            "possible": possible,
        }

    def _paper_name(self, student: str) -> str:
        """The version or the spare that a student sat; nothing for a paper of their own."""
        paper = self._class_marks.paper(student)
        return "" if paper is None else paper.version or ("" if paper.name == student else paper.name)

    def find(self, query: str, after: str) -> list[Json]:
        """Students whose id, name, username, email or version holds every word; the closest come first."""
        members, words = self._class_marks.members, _fold(query).replace(",", " ").split()
        ids = list(members)
        if not words:
            start = ids.index(after) + 1 if after in members else 0
            return [self.who(id_) for id_ in (ids[start:] + ids[:start])[:LISTED]]
        whole, ranked = " ".join(words), []
        for id_ in ids:
            student, paper = members[id_].student, _fold(self._paper_name(id_))
            keys = [_fold(key) for key in (id_, student.username, student.email, student.name)]
            text = " ".join([*keys, paper])
            if whole in keys:
                ranked.append((min(keys.index(whole), 1), id_))
            elif paper and whole in (paper, f"version {paper}", f"paper {paper}"):
                ranked.append((2, id_))
            elif all(word in text for word in words):
                ranked.append((3 if all(f" {word}" in f" {text}" for word in words) else 4, id_))
        ranked.sort(key=lambda each: each[0])
        return [self.who(id_) for _, id_ in ranked[:LISTED]]

    def queue(self) -> list[Json]:
        """The head of the queue, among the scripts counted so far."""
        found = (
            (student, entry, tally)
            for student, entry in self._by_problem()
            if (tally := self._tallies.get(student, {}).get(entry)) and tally.waiting
        )
        return [
            self.who(student) | {"entry": entry, "waiting": tally.waiting}
            for student, entry, tally in islice(found, LISTED)
        ]

    def _by_problem(self) -> Iterator[tuple[str, int]]:
        entries = range(len(self._class_marks.record.exam.entries))
        return ((student, entry) for entry in entries for student in self._class_marks.members)

    def order(self, student: str) -> list[int]:
        """The problems in the order of a student's paper."""
        paper = self._class_marks.paper(student)
        return [question.entry for question in paper.questions] if paper else [0]

    def step(self, way: Way, student: str, entry: int, by: int) -> tuple[str, int] | None:
        """The student and problem after (by 1) or before (by -1) these. Only the queue goes round."""
        if way == "script":
            ids, order = list(self._class_marks.members), self.order(student)
            if entry in order and 0 <= (place := order.index(entry) + by) < len(order):
                return student, order[place]
            place = ids.index(student) + by
            return (ids[place], self.order(ids[place])[min(by, 0)]) if 0 <= place < len(ids) else None
        places = list(self._by_problem())[::by]
        start = places.index((student, entry)) + 1 if (student, entry) in places else 0
        if way == "problem":
            return next(iter(places[start:]), None)
        for id_, number in places[start:] + places[:start]:
            if (tally := self.of(id_).get(number)) and tally.waiting:
                return id_, number
        return None
