"""Puts a sitting's script together: the answer files and the scan, overlaid with what markers entered."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, replace

from stepmark.classfiles.absence import says_absent
from stepmark.exam.model import Aspect, Exam, Item, Paper, Question
from stepmark.exam.printed import AreaKind
from stepmark.grading import ItemKey, Verdict
from stepmark.grading.attempt import read_attempt
from stepmark.grading.comparing import compare
from stepmark.ledger.acceptance import Acceptance
from stepmark.ledger.boxes import UNSEEN, ScannedBox
from stepmark.ledger.entries import Award, Entry, FromPage, Kind, Presence, Written
from stepmark.ledger.scans import Scans
from stepmark.ledger.sittings import Sitting
from stepmark.ledger.sources import Readings, is_about_working, reading_of
from stepmark.ledger.values import award_name, awarded, settle
from stepmark.ledger.work import Entered, Field
from stepmark.students import Answer, Script
from stepmark.units.typed import is_blank

Answers = dict[str, Answer]


@dataclass(frozen=True)
class Assembler:
    """All that scripts are put together from, besides the sitting."""

    exam: Exam
    items: Mapping[ItemKey, Item]
    scans: Scans
    readings: Readings
    acceptance: Acceptance

    def script(self, sitting: Sitting, paper: Paper) -> Script:
        answers = dict(sitting.filed.answers) if sitting.filed else {}
        entered = self._overlay(sitting, paper, answers)
        unread = {
            label: box
            for label, box in sitting.boxes.items()
            if box.kind is not AreaKind.JUDGED and label not in entered
            if not _given(answers, label, sitting.boxes)
        }
        for question in _marked_from_paper(sitting, paper) if unread else ():
            for label in self._passed_over(question, answers, unread):
                del unread[label]
        answers |= {label: box.answer for label, box in unread.items()}
        trusted = {
            label: reading.text
            for label, box in (unread.items() if self.readings else ())
            if (reading := reading_of(self.readings, box)) and reading.trusted and box.settled
        }
        answers |= self.acceptance.accepted(sitting.student.id, paper, answers, trusted)
        if sitting.copy:
            self._doubt_foreign(sitting, paper, answers)
        return Script(sitting.student, answers, paper.name, sitting.filed.place if sitting.filed else None)

    def _overlay(self, sitting: Sitting, paper: Paper, answers: Answers) -> set[str]:
        """Lay the entries over the answers, and return the labels that have any."""
        numbers, labels = {question.task.key: question.number for question in paper.questions}, set()
        for (kind, task, name), entered in sitting.work.fields.items():
            item = self.items.get((task, name))
            if (
                task not in numbers
                or kind not in (Kind.ANSWER, Kind.AWARD)
                or (kind is Kind.AWARD and not item)
            ):
                continue
            label = f"{numbers[task]}.{award_name(item) if item and kind is Kind.AWARD else name}"
            entry = entered.entry
            if entry and not _is_outdated_absence(entry, sitting):
                labels.add(label)
                if answer := _standing_answer(entered, item, answers.pop(label, None)):
                    answers[label] = answer
            elif entered.reopened:
                labels.add(label)
                answers.pop(label, None)
                if kind is Kind.ANSWER:
                    answers[label] = UNSEEN
        return labels

    def _passed_over(
        self, question: Question, answers: Answers, unread: Mapping[str, ScannedBox]
    ) -> list[str]:
        """The boxes that a marker with the paper rightly left alone: empty ones, and implied steps."""
        verdicts = compare(read_attempt(self.exam, question, answers)).verdicts
        found = []
        for item in question.task.items:
            box = unread.get(question.label(item))
            if box is None or box.ticked:
                continue
            verdict = verdicts[item.step.name].word if item.step.name in verdicts else None
            # The page does not stop at a formula whose value is right.
            shown = (Verdict.IMPLIED,) if item.name == item.step.name else (Verdict.IMPLIED, Verdict.CORRECT)
            awarded_on_paper = f"{box.label}.points" in answers
            if box.page is None or box.empty or verdict in shown or awarded_on_paper:
                found.append(box.label)
        return found

    def _doubt_foreign(self, sitting: Sitting, paper: Paper, answers: Answers) -> None:
        """An answer on a page of another paper is never called wrong by this paper's key."""
        assert sitting.copy
        foreign = {number: name for number, name in self.scans.foreign_pages(sitting.copy).items() if name}
        for question in paper.questions if foreign else ():
            for step, found in compare(read_attempt(self.exam, question, answers)).verdicts.items():
                label = f"{question.number}.{step}"
                box, answer = sitting.boxes.get(label), answers.get(label)
                if not (box and answer and box.page_number in foreign) or is_blank(answer.text):
                    continue
                if found.word is not Verdict.CORRECT:
                    doubt = (
                        f"this page was printed for the paper {foreign[box.page_number]}, "
                        "which has other numbers; move the page, or override the mark"
                    )
                    answers[label] = replace(answer, doubt=doubt)


def unentered(sitting: Sitting) -> frozenset[str]:
    """The labels of the boxes that nobody has entered or seen empty.

    An answer file holds all of a problem's answers or none, so its empty cells have been seen. A scanned box
    says for itself whether it has.
    """
    found = []
    for question in sitting.paper.questions if sitting.paper else ():
        if sitting.filed and _has_answers(sitting.filed, question):
            continue
        for item in question.task.items:
            box = sitting.boxes.get(label := question.label(item))
            entered = sitting.work.at(Field(Kind.ANSWER, question.task.key, item.name))
            if item.aspect is Aspect.VALUE and not (entered.counting or (box and box.page)):
                found.append(label)
    return frozenset(found)


def _has_answers(filed: Script, question: Question) -> bool:
    """Whether a file holds a student's answers to a question, and not only what a marker said of them."""
    prefix = f"{question.number}."
    names = (label.removeprefix(prefix) for label in filed.answers if label.startswith(prefix))
    return any(not (name.endswith(".points") or is_about_working(question.task, name)) for name in names)


def _as_answer(entry: Entry, item: Item | None) -> tuple[Answer, str]:
    """What an entry says, and what the answer files said when it was made."""
    if isinstance(entry.value, Award) and item:
        return awarded(item, entry.value), entry.value.seen
    assert isinstance(entry.value, Written)
    return Answer(entry.value.text), entry.value.seen


def _standing_answer(entered: Entered, item: Item | None, filed: Answer | None) -> Answer | None:
    every = [_as_answer(entry, item) for entry in entered.counting]
    if not entered.clash:
        return settle(*every[-1], filed)
    texts = sorted({answer.text for answer, _ in every})
    quoted = " and ".join(f'"{text}"' for text in texts)
    return Answer(" | ".join(texts), doubt=f"{quoted} were both entered for this; enter the right one")


def _is_outdated_absence(entry: Entry, sitting: Sitting) -> bool:
    """Whether this is an ABS that was typed before the script came, or before it was said to be sat."""
    if not (sitting.sat and isinstance(entry.value, Written) and says_absent([entry.value.text])):
        return False
    return sitting.said is Presence.SAT or (
        sitting.copy is not None and not isinstance(entry.source, FromPage)
    )


def _marked_from_paper(sitting: Sitting, paper: Paper) -> list[Question]:
    tasks, on_paper = set(), {question.task.key: question.task for question in paper.questions}
    for field, entered in sitting.work.fields.items():
        if field.task not in on_paper or is_about_working(on_paper[field.task], field.item):
            continue
        values = [entry.value for entry in (*entered.counting, *entered.reopened)]
        texts = [value.text for value in values if isinstance(value, Written)]
        if entered.from_paper and texts and not says_absent(texts):
            tasks.add(field.task)
    return [question for question in paper.questions if question.task.key in tasks]


def _given(answers: Mapping[str, Answer], label: str, boxed: Container[str]) -> bool:
    """Whether a file or a marker gave an answer. An empty cell in a file does not say that anyone looked."""
    # An equation may be given under its step's bare name.
    bare = label.removesuffix(".formula")
    own = answers.get(label) or (None if bare in boxed else answers.get(bare))
    return bool(own and (own.text.strip() or own.doubt))
