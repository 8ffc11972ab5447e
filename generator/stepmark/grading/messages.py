"""Notes as data: a message and its arguments. They become words only when somebody is to read them.

`note(Message.IMPLIED, answer="P")` reads "Left blank, but your P shows it." to a student, and
"Left blank, but their P shows it." to a marker. Another language needs only another table of wordings.
"""

from collections.abc import Iterable, Mapping
from enum import Enum, unique
from functools import lru_cache
from string import Formatter
from typing import NamedTuple

from stepmark.text import MARK, Fill, Prose, to_readable


@unique
class Message(Enum):
    """All that the grader can say. Each value is the English that a student reads."""

    # Pieces of sentences.
    QUOTED = "{text}"
    AND = "{first} and {last}"
    COMMA = "{first}, {last}"
    OR_FROM = "{first}; or from {last}"
    ANSWER_TO = "answer to “{label}”"
    IN_PLACE_OF = "{name} = {theirs} in place of {right}"
    DOUBLED = "{values} (doubled)"
    HALVED = "{values} (halved)"
    WRONG_SIGN = "{values} (the wrong sign)"
    NOT_CONVERTED = "{values} (the unit not converted)"
    FROM_WRONG_TABLE = "{values}, from the wrong table"
    FROM_WRONG_ROW = "{values}, as the table gives at {place}"
    THIS_MISTAKE = "this mistake: “{text}”"
    SLIP_IN_THIS_STEP = "a slip in this step"

    # Answers that earn their points.
    IMPLIED = "Left blank, but your {answer} shows it."
    FORMULA_IMPLIED = "Your {answer} shows it."
    FORMULA_EARNED = "Earned by the value."
    OTHER_METHOD = "Right by another method."
    OWN_VALUES = "Right from your own earlier values."
    FOLLOWS = "Worked rightly from your own {names}."
    CHARGED_ONCE = "That slip is charged once, at {name}."

    # Answers that lose points.
    OTHER_UNIT = "The number is right in {unit}, but another unit was written."
    NEEDLESS_UNIT = "The number is right with no unit, but another unit was written."
    NOT_THIS_QUANTITY = "The unit is not one for this quantity."
    MATCHES_NOTHING = "It matches neither the key nor what your own {names} would give."
    CANNOT_FOLLOW = "Nothing can be followed through here: with your earlier answers, {reason}."
    NEARLY_IN_ORDER = "The order is nearly right."
    ONLY_LOST = "Only the points for {names} are lost."
    FOLLOWS_IN_VAIN = "It follows from your own {names}."
    IMPOSSIBLE = "But it is not physically possible."
    BELOW_ABSOLUTE_ZERO = "But it is below absolute zero."
    NEGATIVE = "But it cannot be negative."
    ZERO = "But a zero shows no working, so it earns nothing."
    FILLER = "But the same number is in most of the boxes, so it earns nothing."
    REPEATS_INPUT = "But it only repeats a number that goes into it, so it earns nothing."

    # Slips.
    SLIP_IN_BLANK = "Left blank, but your {answer} shows a slip here."
    FROM_MISTAKE = "This follows from a mistake in {name}."
    SEEMS_TO_USE = "Your working seems to use {values}."
    SAME_FROM = "The same would come from {causes}."
    TWICE = "It is twice the right value."
    HALF = "It is half the right value."
    SIGN = "The size is right, but the sign is wrong."
    IN_SI = "The number is right in SI, but not in the unit that was asked for."
    ONE_SLIP = "One slip explains your {names}, and is charged once."
    SOME_SLIP = "One slip in the working would give this."
    TIMES = "It is {ratio} times the right value, as one slip in the working would make it."

    # Hints, which change no points.
    FEW_FIGURES = "It is rounded to too few figures; give at least three."
    FEW_PLACES = "It is rounded to too few figures; give to 0.1 of a degree."
    ROUNDED_COUNT = "It is rounded to too few figures; give a count in full."
    SCALES = "It looks as if Celsius and kelvin were mixed up."
    TOO_LARGE = "It is {times} times too large: check the powers of ten."
    TOO_SMALL = "It is {times} times too small: check the powers of ten."

    # Typed formulas.
    NOT_A_FORMULA = "A number by itself is not a formula."
    EMPTY_FORMULA = "It says nothing about what was asked."
    OTHER_FORMULA = "It is not equivalent to the key's formula."

    # What waits for a person.
    IN_REVIEW = "A person will look at this, because {reason}."
    MAY_BE_A_SLIP = "it may come from a single slip"
    RESTS_ON_REVIEW = "it depends on your {names}, which is in review"
    TWO_READINGS = "it can be read in two ways"
    OTHER_READING = "it follows from another reading of an earlier answer"
    SAME_EVERYWHERE = "the same number is in every box"
    FAILED = "it could not be marked automatically"
    VALUE_IN_REVIEW = "its value is in review"
    ENTRY_IN_DOUBT = "what was entered for it is in doubt"
    POINTS_IN_DOUBT = "the points awarded are in doubt"
    TWO_FORMULAS = "two different formulas were given"
    UNMARKED = "A person has yet to mark this."
    UNSEEN = "A person has yet to read this from your script."
    FORMULA_UNSEEN = "A person has yet to look for the formula in your working."
    DEPENDS = "This mark depends on your {names}, which a person has yet to settle."
    COUNTED_AS_NOTHING = "No person has marked this, and it is counted as nothing."

    # What a person did.
    DROPPED = "This item was dropped for everyone{reason}."
    GIVEN = "Everyone was given this item{reason}."
    OVERRIDDEN = "A person set this mark{reason}."
    COMMENT = "Marker's comment: {text}"


class Note(NamedTuple):
    """One sentence, or a piece of one."""

    message: Message
    arguments: tuple[tuple[str, "Argument"], ...] = ()


# A string is anybody's text, and is never read as markup. Prose is an author's, or a symbol or a quantity.
Argument = str | Prose | Note
Wordings = Mapping[Message, str]


def note(message: Message, **arguments: Argument) -> Note:
    return Note(message, tuple(arguments.items()))


def listed(parts: Iterable[Argument], last: Message = Message.AND) -> Argument:
    """A list as one argument: "a, b and c"."""
    joined, *rest = parts
    for number, part in enumerate(rest, 1):
        joined = note(last if number == len(rest) else Message.COMMA, first=joined, last=part)
    return joined


def worded(said: Argument, wordings: Wordings | None = None) -> Prose:
    """A note as text with its mathematics. A message that `wordings` lacks is put in English."""
    if isinstance(said, str):
        return Prose(MARK, (Fill(said, said, math=False),))
    if isinstance(said, Prose):
        return said
    template = wordings.get(said.message, said.message.value) if wordings else said.message.value
    arguments, markdown, fills = dict(said.arguments), "", list[Fill]()
    for text, name, _, _ in Formatter().parse(template):
        markdown += text
        if name:
            argument = worded(arguments[name], wordings)
            markdown += argument.markdown
            fills += argument.fills
    return Prose(markdown, tuple(fills))


@lru_cache(maxsize=8192)
def for_student(notes: tuple[Note, ...]) -> str:
    """Notes as one line of plain text."""
    return " ".join(to_readable(worded(each)) for each in notes)
