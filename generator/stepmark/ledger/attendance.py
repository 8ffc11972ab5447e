"""Tells a sitting that was sat from an absence and from an unused paper, and raises contradictions."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from stepmark.classfiles.absence import says_absent
from stepmark.errors import Place
from stepmark.ledger.boxes import ScannedBox
from stepmark.ledger.entries import (
    Attendance,
    Award,
    Entry,
    FromFile,
    FromHand,
    FromPage,
    Kind,
    Presence,
    SetMark,
    Written,
)
from stepmark.ledger.work import Field, Work
from stepmark.scanning.model import Copy
from stepmark.students import Script
from stepmark.units.typed import is_blank


@dataclass(frozen=True)
class Evidence:
    """The signs that a paper was sat. Each has a short name, so that a ruling can list those it saw."""

    typed: tuple[str, ...]  # the ids of the entries that hold an answer or give points
    rows: tuple[str, ...]  # a digest of the answer files' rows, if there are any
    writing: tuple[str, ...]  # the scanned pages with clear writing that nobody has found to be blank
    specks: bool  # some box that nobody has seen has a faint mark, or is on a missing page
    scanned: bool
    by_hand: bool  # a marker had the paper, even if they found it blank
    absent_on: tuple[str, ...] | None  # where a marker typed ABS and no answer: the pages that they saw

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.typed, *self.rows, *self.writing)


def evidence_of(
    work: Work, filed: Script | None, copy: Copy | None, boxes: Mapping[str, ScannedBox]
) -> Evidence:
    typed, absent = [], []
    for entry in work.entries():
        value, beside_writing = entry.value, isinstance(entry.source, FromPage) and entry.source.inked
        if isinstance(value, Written) and says_absent([value.text]):
            absent.append(entry.source.page if isinstance(entry.source, FromPage) else "")
        elif isinstance(value, Written):
            if not is_blank(value.text):
                typed.append(entry.id)
        elif isinstance(value, SetMark) or (isinstance(value, Award) and (value.points or beside_writing)):
            typed.append(entry.id)
    writing, specks = _unseen_ink(work, copy, boxes) if copy else ((), False)
    texts = sorted((label, answer.text) for label, answer in filed.answers.items()) if filed else None
    return Evidence(
        tuple(typed),
        () if texts is None else (hashlib.sha256(ascii(texts).encode()).hexdigest()[:12],),
        writing,
        specks,
        scanned=copy is not None,
        by_hand=any(map(_is_marked_by_hand, work.entries())),
        absent_on=tuple(absent) if absent and not typed and not filed else None,
    )


def _is_marked_by_hand(entry: Entry) -> bool:
    return entry.slot.kind is not Kind.COMMENT and isinstance(entry.source, FromHand | FromFile)


def _unseen_ink(work: Work, copy: Copy, boxes: Mapping[str, ScannedBox]) -> tuple[tuple[str, ...], bool]:
    tasks = {question.number: question.task.key for question in copy.paper.questions}
    pages, specks = dict.fromkeys(page.id for _, page in copy.extras), False
    for box in boxes.values():
        if box.empty or box.has_axes:
            continue
        task, item = tasks[box.areas[0].problem], box.areas[0].item
        if (
            work.at(Field(Kind.ANSWER, task, item)).counting
            or work.at(Field(Kind.AWARD, task, item)).counting
        ):
            continue
        written = [each.page.id for each in (box, *box.rivals()) if each.page and each.written]
        pages |= dict.fromkeys(written)
        specks |= not written and not box.clean
    return tuple(pages), specks


@dataclass(frozen=True)
class Conclusion:
    """What a sitting's evidence comes to."""

    presence: Presence
    dispute: str = ""  # why a person must say whether it was sat; meanwhile it is taken as sat
    blank: bool = False  # nothing is written on it, so it is unused if the student sat another paper
    may_be_unused: bool = False  # it would be blank, if a person found nothing in the boxes still unseen


def judge(evidence: Evidence, said: Attendance | None, absent_row: Place | None) -> Conclusion:
    """What became of a sitting. `absent_row` is where an answer file has ABS for it."""
    if said and said.presence is Presence.SAT:
        return Conclusion(Presence.SAT)
    if said and said.presence in (Presence.ABSENT, Presence.UNUSED):
        if set(evidence.names) <= set(said.seen):
            return Conclusion(said.presence)
        return Conclusion(Presence.SAT, f"it was entered as {said.presence}, but has work on it")
    if evidence.rows:
        return Conclusion(Presence.SAT)
    if absent_row:
        if not evidence.names:
            return Conclusion(Presence.ABSENT)
        return Conclusion(Presence.SAT, f"{absent_row} says absent, but it has work on it")
    if evidence.absent_on is not None:
        if set(evidence.writing) <= set(evidence.absent_on):
            return Conclusion(Presence.ABSENT)
        return Conclusion(Presence.SAT, "a marker typed that they were absent, but it has work on it")
    if evidence.typed or evidence.by_hand:
        return Conclusion(Presence.SAT)
    if evidence.writing or evidence.specks:
        return Conclusion(Presence.SAT, may_be_unused=True)
    if evidence.scanned:
        return Conclusion(Presence.SAT, blank=True)
    return Conclusion(Presence.EXPECTED)
