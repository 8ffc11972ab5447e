"""Settling what was handed in: one script for each paper that a student sat."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import timedelta

from stepmark.classfiles import limits
from stepmark.classfiles.tables import listed
from stepmark.classfiles.times import Moment, latest
from stepmark.errors import Place
from stepmark.students import Answer, Script, Student

_DISAGREE = "the answers given disagree: "
_LONGEST = 10 * limits.ANSWER_LENGTH
# A form sent again this soon with another paper corrects the first; a later one is a re-sit.
_ONE_SITTING = timedelta(hours=3)


@dataclass
class Handed:
    """What one student handed in at one time, or with no time stated."""

    place: Place
    stamp: str = ""
    paper: str = ""
    moment: Moment = (None, None)
    answers: dict[str, Answer] = field(default_factory=dict)
    # A submission replaces an earlier one only if it answers the same items: the same form.
    form: frozenset[str] = frozenset()


def scripts_of(student: Student, every: Sequence[Handed], notices: list[str]) -> list[Script]:
    """A student's scripts, in the order in which the files first have their papers."""
    forms: dict[frozenset[str], list[Handed]] = {}
    for handed in every:
        if handed.stamp:
            forms.setdefault(handed.form, []).append(handed)
    counted = [handed for handed in every if not handed.stamp]
    for submissions in forms.values():
        for sitting in _by_sitting(submissions):
            counted += _latest(student.id, sitting, notices)
    order = {id(handed): n for n, handed in enumerate(every)}
    merged: dict[str, Handed] = {}
    for handed in sorted(counted, key=lambda handed: order[id(handed)]):
        if (first := merged.setdefault(handed.paper.casefold(), handed)) is not handed:
            both = first.answers.keys() & handed.answers.keys()
            merge_answers(first.answers, handed.answers.items())
            differ = sum(first.answers[label].doubt.startswith(_DISAGREE) for label in both)
            if 2 * differ > len(both) and not (first.stamp and handed.stamp):
                notices.append(
                    f"{handed.place}: {student.id} has other answers at {first.place}, so they go to review; "
                    "if these are from a re-sit, name its paper in a column titled paper"
                )
    return [Script(student, each.answers, each.paper, each.place) for each in merged.values()]


def _by_sitting(submissions: list[Handed]) -> list[list[Handed]]:
    groups: list[list[Handed]] = []
    for handed in submissions:
        same = (g for g in groups if any(_one_sitting(handed, other) for other in g))
        if (group := next(same, None)) is None:
            groups.append(group := [])
        group.append(handed)
    return groups


def _one_sitting(one: Handed, other: Handed) -> bool:
    if one.paper.casefold() == other.paper.casefold():
        return True
    pairs = zip(one.moment, other.moment, strict=True)
    return all(a and b and timedelta() < abs(a - b) < _ONE_SITTING for a, b in pairs)


def _latest(id_: str, every: list[Handed], notices: list[str]) -> list[Handed]:
    if len(every) == 1:
        return every
    last = [every[index] for index in latest([handed.moment for handed in every])]
    stamps = list(dict.fromkeys(handed.stamp for handed in last))
    if len(stamps) > 1 or any(handed.answers.keys() != last[0].answers.keys() for handed in last):
        place, said = (
            last[-1].place,
            (
                f"cannot tell which submission of {id_} is last ({listed(stamps)}), so "
                "answers that differ go to review; delete a row, or write the times as 2026-10-14 09:30"
            ),
        )
    elif len(last) < len(every):
        count = len({handed.stamp for handed in every})
        place, said = last[0].place, f"{id_} submitted {count} times; the last ({stamps[0]}) counts"
    else:
        return last
    # In the long form, each of a student's items would repeat the notice.
    if not any(notice.endswith(said) for notice in notices):
        notices.append(f"{place}: {said}")
    return last


def merge_answers(answers: dict[str, Answer], more: Iterable[tuple[str, Answer]]) -> None:
    """Add answers to those of the same sitting. Two that disagree go to review together."""
    for label, new in more:
        old = answers.setdefault(label, new)
        if old is new:
            continue
        if old.doubt.startswith(_DISAGREE) or new.doubt.startswith(_DISAGREE) or not _same(old, new):
            texts, said = _versions(old)
            others, also = _versions(new)
            if (fresh := [text for text in others if text not in texts]) and len(old.text) < _LONGEST:
                answers[label] = Answer(
                    " | ".join([*texts, *fresh]), None, f"{_DISAGREE}{said}, {also}", old.place
                )
        elif new.number is not None:
            answers[label] = new


def _versions(answer: Answer) -> tuple[list[str], str]:
    """The texts that an answer stands for, and where they are."""
    if answer.doubt.startswith(_DISAGREE):
        return answer.text.split(" | "), answer.doubt.removeprefix(_DISAGREE)
    return [answer.text], f'"{answer.text}" at {answer.place}'


def _same(one: Answer, other: Answer) -> bool:
    if one.text.split() == other.text.split():
        return True
    try:
        return float(one.text) == float(other.text)
    except ValueError:
        return False
