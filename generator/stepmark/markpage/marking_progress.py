"""How far the marking has come, who is who, and where a marker goes next."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Literal

from anyascii import anyascii

from stepmark.errors import InputError
from stepmark.grading import Mark, QuestionMarks, Verdict
from stepmark.ledger import ClassMarks, Kind, Sitting
from stepmark.ledger.sources import is_about_working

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


@dataclass(frozen=True)
class _Count:
    """One sitting's tallies and total, with the facts that they were worked out from."""

    facts: object
    tallies: Mapping[int, Tally]  # by the problem's place in the exam file
    points: float = 0.0
    possible: float = 0.0


def _tally(sitting: Sitting, question: QuestionMarks) -> Tally:
    names = frozenset([*(mark.item.name for mark in question.marks if waits(mark)), *question.unread])
    task = question.question.task
    touched = (
        field.kind is not Kind.COMMENT and bool(entered.counting) and not is_about_working(task, field.item)
        for field, entered in sitting.work.fields.items()
        if field.task == task.key
    )
    return Tally(bool(sitting.filed or sitting.copy) or any(touched), len(names), names)


class MarkingProgress:
    """Tallies for the class, each worked out when needed and kept for as long as its facts stay the same."""

    def __init__(self, class_marks: ClassMarks) -> None:
        self._class_marks = class_marks
        self._counts: dict[tuple[str, str], _Count] = {}
        self._adjusted: object = None

    def _follow_adjustments(self) -> None:
        adjusted = [self._class_marks.for_everyone(kind) for kind in (Kind.GIVE, Kind.DROP)]
        if adjusted != self._adjusted:
            self._adjusted, self._counts = adjusted, {}

    def _known(self, sitting: Sitting) -> _Count | None:
        """A sitting's count, if it has one that still holds."""
        count = self._counts.get(sitting.key)
        if count is None or count.facts is sitting.facts:
            return count
        if count.facts != sitting.facts:
            return None
        count = self._counts[sitting.key] = replace(count, facts=sitting.facts)
        return count

    def _count(self, sitting: Sitting) -> _Count:
        self._follow_adjustments()
        if count := self._known(sitting):
            return count
        count = _Count(sitting.facts, {})
        if sitting.sat:
            try:
                script = self._class_marks.marks(sitting)
                tallies = {each.question.entry: _tally(sitting, each) for each in script.questions}
                count = _Count(sitting.facts, tallies, script.earned, script.possible)
            except InputError:
                # It waits in the queue, where opening it shows what is wrong.
                count = _Count(sitting.facts, {0: Tally(begun=True, waiting=1)})
        self._counts[sitting.key] = count
        return count

    def of(self, sitting: Sitting) -> Mapping[int, Tally]:
        """A sitting's tallies, by the problem's place in the exam file. One with no script has none."""
        return self._count(sitting).tallies

    def progress(self) -> Json:
        """The counts so far. A large class is graded a batch at a time; `uncounted` is what is left."""
        self._follow_adjustments()
        sittings = self._class_marks.to_mark().values()
        problems = [0] * len(self._class_marks.record.exam.entries)
        graded = scripts = waiting = uncounted = 0
        for sitting in sittings:
            count = self._known(sitting)
            if count is None and graded < _BATCH:
                count = self._count(sitting)
                graded += len(count.tallies)
            if count is None:
                uncounted += 1
                continue
            done = 0
            for entry, tally in count.tallies.items():
                waiting += tally.waiting
                if tally.done:
                    problems[entry] += 1
                    done += 1
            scripts += done == len(problems)
        return {
            "students": len(sittings),
            "scripts": scripts,
            "problems": problems,
            "waiting": waiting,
            "uncounted": uncounted,
        }

    def who(self, sitting: Sitting) -> Json:
        """A sitting, as the page names it."""
        count = self._count(sitting)
        return {
            "id": sitting.name,
            "name": sitting.student.name,
            "paper": _paper_name(sitting),
            "seated": sitting.paper is not None,
            "done": sum(tally.done for tally in count.tallies.values()),
            "waiting": sum(tally.waiting for tally in count.tallies.values()),
            "points": count.points if count.tallies else None,
            "possible": count.possible,
            "presence": sitting.presence.value,
        }

    def find(self, query: str, after: str) -> list[Json]:
        """Students whose id, name, username, email or version holds every word; the closest come first."""
        sittings, words = self._class_marks.to_mark(), _fold(query).replace(",", " ").split()
        names = list(sittings)
        if not words:
            start = names.index(after) + 1 if after in sittings else 0
            return [self.who(sittings[name]) for name in (names[start:] + names[:start])[:LISTED]]
        whole, ranked = " ".join(words), []
        for name, sitting in sittings.items():
            student, paper = sitting.student, _fold(_paper_name(sitting))
            keys = [_fold(key) for key in (name, student.username, student.email, student.name)]
            text = " ".join([*keys, paper])
            if whole in keys:
                ranked.append((min(keys.index(whole), 1), sitting))
            elif paper and whole in (paper, f"version {paper}", f"paper {paper}"):
                ranked.append((2, sitting))
            elif all(word in text for word in words):
                ranked.append((3 if all(f" {word}" in f" {text}" for word in words) else 4, sitting))
        ranked.sort(key=lambda each: each[0])
        if not ranked and (named := self._class_marks.find(query.strip())):
            return [self.who(named)]
        return [self.who(sitting) for _, sitting in ranked[:LISTED]]

    def queue(self) -> list[Json]:
        """The head of the queue, among the scripts counted so far."""
        self._follow_adjustments()
        found = (
            (sitting, entry, tally)
            for sitting, entry in self._by_problem()
            if (count := self._known(sitting)) and (tally := count.tallies.get(entry)) and tally.waiting
        )
        return [
            self.who(sitting) | {"entry": entry, "waiting": tally.waiting}
            for sitting, entry, tally in islice(found, LISTED)
        ]

    def _by_problem(self) -> Iterator[tuple[Sitting, int]]:
        entries, sittings = range(len(self._class_marks.record.exam.entries)), self._class_marks.to_mark()
        return ((sitting, entry) for entry in entries for sitting in sittings.values())

    def step(self, way: Way, name: str, entry: int, by: int) -> tuple[str, int] | None:
        """The sitting and problem after (by 1) or before (by -1) these. Only the queue goes round."""
        here, sittings = self._class_marks.find(name), list(self._class_marks.to_mark().values())
        # One that was not sat is not in the order of marking, so it stands where its student does.
        theirs = [each for each in sittings if here and each.student.id == here.student.id]
        listed = next(
            (each for each in theirs if here and each.key == here.key), theirs[0] if theirs else None
        )
        if way == "script" and here and listed:
            order = _order(here)
            if entry in order and 0 <= (place := order.index(entry) + by) < len(order):
                return name, order[place]
            place = sittings.index(listed) + by
            if not 0 <= place < len(sittings):
                return None
            return sittings[place].name, _order(sittings[place])[min(by, 0)]
        places = list(self._by_problem())[::by]
        start = places.index((listed, entry)) + 1 if listed and (listed, entry) in places else 0
        for sitting, number in places[start:] if way == "problem" else places[start:] + places[:start]:
            if way == "problem" or ((tally := self.of(sitting).get(number)) and tally.waiting):
                return sitting.name, number
        return None


def _paper_name(sitting: Sitting) -> str:
    """The version or the spare that was sat; nothing for a paper of the student's own."""
    paper = sitting.paper
    return "" if paper is None else paper.version or ("" if paper.name == sitting.student.id else paper.name)


def _order(sitting: Sitting) -> list[int]:
    """The problems in the order of a sitting's paper."""
    return [question.entry for question in sitting.paper.questions] if sitting.paper else [0]
