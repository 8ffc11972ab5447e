"""The first stage: reads what was typed for a step, or as a marker's points. It never looks at the key."""

import re
from dataclasses import dataclass
from string import ascii_uppercase

from stepmark.algebra.tree import Value
from stepmark.errors import InputError
from stepmark.exam.model import Exam, Question
from stepmark.problem.model import Kind, Step
from stepmark.problem.presenting.working import say
from stepmark.students import Answer
from stepmark.text import to_plain
from stepmark.units import ONE, Unit
from stepmark.units.typed import Blank, Number, Unreadable, clean, is_blank, read_answer, read_yes_no

MAX_CHOICE_LENGTH = 2000
# Rescaled points, such as 0.8333, are typed to two places.
_POINTS_ROUNDING = 0.005
_IN_DOUBT = Unreadable("what was entered for it is in doubt")
_WHOLE_AND_PART = re.compile(r"\d+ +\d+")
_LEAD = r"(?:(?:answer|ans|option|choice|letter|order)\b\s*[:=]?\s*)?"
_LETTER = re.compile(rf"""{_LEAD}[("“\[*]*([a-z])(?:[)"”\]*.!\s]*|\s*[)\].:,(-]+\s*(.+))""", re.I)
_BETWEEN_LETTERS = re.compile(r"""\b(?:then|and)\b|\b\d+[.):]|[-=]+>|[\s,;.:/<>→⇒≤≥()\[\]"“”-]""", re.I)


@dataclass(frozen=True)
class Picked:
    """A yes or no, an option, or an order. `alternative` is another way in which it could be meant."""

    value: Value
    alternative: Value | None = None


Reading = Blank | Unreadable | Number | Picked
BLANK = Blank()


def read_value(exam: Exam, question: Question, step: Step, answer: Answer | None) -> Reading:
    """Read the answer to a step that has a value."""
    if answer is None:
        return BLANK
    if answer.doubt:
        return _IN_DOUBT
    if step.kind is Kind.NUMBER:
        return read_number(answer, step.unit, exam.decimal)
    if len(answer.text) > MAX_CHOICE_LENGTH:
        return Unreadable(f"it is longer than {MAX_CHOICE_LENGTH:,} characters")
    if is_blank(answer.text):
        return BLANK
    text = clean(answer.text)
    if step.kind is Kind.DECISION:
        return _decision(exam, text)
    options = _Options(exam, question, step)
    return options.choice(text) if step.kind is Kind.CHOICE else options.order(text)


def read_number(answer: Answer, unit: Unit, decimal: str) -> Blank | Unreadable | Number:
    if answer.number is None:
        return read_answer(answer.text, unit, decimal)
    if answer.text.rstrip().endswith("%"):
        return read_answer(f"{answer.number * 100:.15g} %", unit)
    return read_answer(f"{answer.number:.15g}", unit)


def _decision(exam: Exam, text: str) -> Reading:
    for word, meaning in (("yes", True), ("no", False)):
        if text.casefold().rstrip(".!") == exam.words[word].casefold():
            return Picked(meaning)
    meant = read_yes_no(text)
    return Picked(meant) if isinstance(meant, bool) else meant


def _bare(text: str) -> str:
    """Text without the case, spacing and punctuation that copying it by hand changes."""
    return re.sub(r"""[\s$*_{}\\"“”'’,;]|\.(?!\d)""", "", clean(text).casefold())


@dataclass(frozen=True)
class _Options:
    exam: Exam
    question: Question
    step: Step

    @property
    def letters(self) -> dict[str, str]:
        return dict(zip(ascii_uppercase, self.question.orders[self.step.name], strict=False))

    def named(self, text: str) -> str | None:
        """The one option whose full text this is, or whose key word this is and is printed in no other."""
        variant, wanted = self.question.variant, _bare(text)
        printed = {
            key: _bare(to_plain(say(variant.problem, wording, variant.values, self.exam.decimal)))
            for key, wording in self.step.options.items()
        }
        found = [key for key, words in printed.items() if words == wanted]
        if not found and len(wanted) > 2:
            found = [key for key, words in printed.items() if wanted in words]
            found = found if [_bare(key) for key in found] == [wanted] else []
        return found[0] if len(found) == 1 else None

    def choice(self, text: str) -> Reading:
        match = _LETTER.fullmatch(text)
        lettered = self.letters.get(match[1].upper()) if match else None
        if match and lettered and not match[2]:
            return Picked(lettered)
        if named := self.named(text):
            return Picked(named)
        if match and lettered and lettered in (self.named(match[2]), self.named(match[2].removesuffix(")"))):
            return Picked(lettered)
        return Unreadable(f"it is not one of the letters {', '.join(self.letters)}")

    def order(self, text: str) -> Reading:
        letters, text = self.letters, re.sub(f"^{_LEAD}", "", text, flags=re.I)
        keys = [letters.get(letter) for letter in _BETWEEN_LETTERS.sub("", text).upper()]
        if None in keys:
            keys = [self.named(piece) for piece in re.split(r"-+>|[,;<>→]", text)]
        if sorted(map(str, keys)) != sorted(letters.values()):
            return Unreadable(f"it does not hold each of the letters {', '.join(letters)} once")
        order = [str(key) for key in keys]
        # "C > B > A" may be the very order that "A, B, C" is.
        ranked = re.search(r"[<≤≥]|(?<![-=])>", text)
        return Picked(" ".join(order), " ".join(reversed(order)) if ranked else None)


def _points_text(written: str, most: float, decimal: str) -> tuple[str, bool]:
    """An award without "/5 points" on an item worth 5, and whether it is a fraction of something else."""
    text = re.sub(r"\s*(?:points?|pts?|marks?)\.?$", "", clean(written[:MAX_CHOICE_LENGTH]), flags=re.I)
    earned, slash, total = text.replace("out of", "/").replace("⁄", "/").partition("/")
    if not slash:
        return text, False
    # "2 1/2" is two and a half, whatever the item is worth.
    if _WHOLE_AND_PART.fullmatch(earned):
        return text, False
    out_of = read_answer(total, ONE, decimal)
    if isinstance(out_of, Number) and abs(out_of.written - most) <= _POINTS_ROUNDING:
        return earned, False
    return text, True


def plain_fraction(written: str, most: float, decimal: str) -> float | None:
    """0.8 for "8/10", unless the item is worth 10. None for an award that is no such fraction."""
    text, is_other_fraction = _points_text(written, most, decimal)
    read = read_answer(text, ONE, decimal) if is_other_fraction else None
    if isinstance(read, Number) and not read.unit_written and read.alternative is None:
        return read.written
    return None


def read_points(answer: Answer | None, label: str, most: float, decimal: str) -> float | Blank | Unreadable:
    """Read a marker's award. One outside the item's range is refused.

    On an item worth 5, "4/5" is 4 points. "8/10" may mean 4 or 0.8, so it is left to a person.
    """
    if answer is None:
        return BLANK
    if answer.doubt:
        return _IN_DOUBT
    text, is_other_fraction = _points_text(answer.text, most, decimal)
    if is_other_fraction and most > 1 and answer.number is None:
        return Unreadable(f"the item is worth {most:.4g}; write the points as one number, or out of that")
    read = read_number(Answer(text, answer.number), ONE, decimal)
    if not isinstance(read, Number):
        return read
    if read.unit_written or read.assumed or read.alternative is not None:
        return Unreadable("it is not a plain number of points")
    if not 0 <= read.written <= most + _POINTS_ROUNDING:
        raise InputError(
            f"{label}: {read.written:g} points cannot be awarded; give from 0 to {most:.4g}", answer.place
        )
    return min(read.written, most)
