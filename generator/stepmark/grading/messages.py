"""Notes as data: a message and its arguments. They become words only when somebody is to read them.

`note(Message.IMPLIED, answer="P")` reads "Left blank, but your P shows it." to a student, and
"Left blank, but their P shows it." to a marker. Another language needs only another table of wordings.
"""

import re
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
    ANSWER_TO = "answer to “{label}”"
    FORMULA_FOR = "formula for {name}"
    IN_PLACE_OF = "{name} = {theirs} in place of {right}"
    DOUBLED = "{values} (doubled)"
    HALVED = "{values} (halved)"
    WRONG_SIGN = "{values} (the wrong sign)"
    NOT_CONVERTED = "{values} (the unit not converted)"
    DIGITS_EXCHANGED = "{values} (two digits exchanged)"
    FROM_WRONG_TABLE = "{values}, from the wrong table"
    FROM_WRONG_ROW = "{values}, as the table gives at {place}"

    # Changes to a formula.
    TERM_LEFT_OUT = "a term left out"
    FACTOR_LEFT_OUT = "a factor left out"
    POWER_LEFT_OUT = "a power or a root left out"
    BRACKETS_LEFT_OUT = "an exponent without its brackets"
    SIGN_CHANGED = "a wrong sign"
    RATIO_INVERTED = "a ratio turned upside down"
    OTHER_LOGARITHM = "the wrong kind of logarithm"
    SINE_FOR_COSINE = "sine and cosine mixed up"
    SYMBOLS_EXCHANGED = "two symbols exchanged"
    OTHER_BRANCH = "a wrong choice between two values"
    SOME_CHANGE = "an error"

    # Answers that earn their points.
    IMPLIED = "Left blank, but your {answer} shows it."
    SEEN = "Left blank, but a person found it in your working."
    FORMULA_IMPLIED = "Your {answer} shows it."
    FORMULA_EARNED = "Earned by the value."
    OTHER_METHOD = "Right by another method."
    OWN_VALUES = "Right from your own earlier values."
    ROUNDED = "Right, once rounding is allowed for."
    FOLLOWS = "Worked rightly from your own {names}."
    FOLLOWS_SLIP = "It follows from the earlier slip (see {name})."
    FOLLOWS_IN_WORKING = "A person found it worked rightly from your own {names}."
    CHARGED_ONCE = "This counts only once (see {name})."

    # Answers that lose points.
    OTHER_UNIT = "The number is right in {unit}, but another unit was written."
    NEEDLESS_UNIT = "The number is right with no unit, but another unit was written."
    IN_NAMED_UNIT = "The number is right in {theirs}, but the box asks for {unit}."
    IN_SOME_UNIT = "The number is right in another unit, but the box asks for {unit}."
    AS_FRACTION = "The number is right as a fraction, but the box asks for {unit}."
    AS_PER_CENT = "The number is right in per cent, but the box asks for a fraction."
    IN_OTHER_BOX = "This is the right number for {other}: the two seem to be in each other's boxes."
    NOT_THIS_QUANTITY = "The unit is not one for this quantity."
    ASSUMED = "You assumed this value, so it earns nothing. What you work rightly from it still counts."
    MATCHES_NOTHING = "It matches neither the key nor what your own {names} would give."
    CANNOT_FOLLOW = "Nothing can be followed through here: with your earlier answers, {reason}."
    NEARLY_IN_ORDER = "The order is nearly right."
    ONLY_LOST = "Only the points for {names} are affected."
    EARLIER_KEPT = "The steps that lead to it keep their points."
    ONE_STEP_LOST = "It costs the points of one step only."
    STILL_EARNED = "The points for {names} are earned."
    FOLLOWS_IN_VAIN = "It follows from your own {names}."
    IMPOSSIBLE = "But it is not physically possible."
    BELOW_ABSOLUTE_ZERO = "But it is below absolute zero."
    NEGATIVE = "But it cannot be negative."
    ZERO = "But a zero shows no working, so it earns nothing."
    FILLER = "But the same number is in most of the boxes, so it earns nothing."
    REPEATS_INPUT = "But it only repeats a number that goes into it, so it earns nothing."
    REPEATS_GIVEN_BY_CHANCE = "But it is also a number that the paper gives."
    FROM_A_GIVEN = "But that earlier answer is a number that the paper gives."
    NO_WORKING_FOUND = "A person looked at your working, and did not find this number worked out."
    NOT_FROM_OWN_PAPER = (
        "A person looked at your script, and did not find this worked from your paper's numbers."
    )

    # Slips. A cause is named only where no other fits; otherwise a note says what the numbers show.
    SLIP_IN_BLANK = "Left blank, and your {answer} does not show the right value."
    FROM_MISTAKE = "This follows from a mistake in {name}."
    SEEMS_TO_USE = "Your working seems to use {values}."
    LIKELY_FORMULA = "The likely cause is {change} in the formula for {name}."
    MAY_BE_MISTAKE = "One possible cause: {text}"
    MAY_BE_IN_SI = "It may be right in SI, but the box asks for {unit}."
    AGREES = "Your {answers} would come from {values}."
    LATER_AGREE = "Your later answers agree with {name} = {value}."
    TWICE = "Your {answer} is twice what the right method gives."
    HALF = "Your {answer} is half of what the right method gives."
    TIMES = "Your {answer} is {ratio} times what the right method gives."
    SIGN = "Your {answer} has the right size, but the wrong sign."
    ONE_SLIP = "Your {names} agree with a single slip."
    SOME_SLIP = "A single slip in the working would give your {answer}."

    # Hints, which change no points. What they say of a cause is only a possibility.
    IS_TWICE = "It is twice what the right method gives."
    IS_HALF = "It is half of what the right method gives."
    FEW_FIGURES = "If this is a rounded result, it has too few figures; give at least three."
    FEW_PLACES = "If this is a rounded result, it has too few figures; give it to 0.1 of a degree."
    ROUNDED_COUNT = "If this is a rounded result, it has too few figures; give a count in full."
    MAYBE_SIGN = "It may have the right size with the wrong sign."
    SCALES = "Celsius and kelvin may have been mixed up."
    TOO_LARGE = "It may be a slip in a power of ten: it is about {times} times the right value."
    TOO_SMALL = "It may be a slip in a power of ten: the right value is about {times} times as large."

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
    GIVENS_EVERYWHERE = "most boxes hold numbers that the paper gives"
    EQUALS_A_GIVEN = "it follows from your earlier answer, but is also a number that the paper gives"
    RESTS_ON_A_GIVEN = "it follows from your earlier answer, but that is a number that the paper gives"
    EQUALS_AN_INPUT = "it follows from your earlier answer, but only repeats a number that goes into it"
    MAY_BE_ROUNDING = "it is near the right value, and early rounding may explain the rest"
    MAY_HAVE_WORKING = "your working may earn points for the steps that lead to it"
    WHICH_STEP = "its points depend on the step in which a slip was made"
    MAY_NOT_BE_OWN_NUMBERS = "it rests on values that differ from the key for your paper"
    FAILED = "it could not be marked automatically"
    VALUE_IN_REVIEW = "its value is in review"
    ENTRY_IN_DOUBT = "what was entered for it is in doubt"
    POINTS_IN_DOUBT = "the points awarded are in doubt"
    TWO_FORMULAS = "two different formulas were given"
    UNMARKED = "A person has yet to mark this."
    UNSEEN = "A person has yet to read this from your script."
    UNENTERED = "A person has yet to look at this step, which your later answers do not show."
    FORMULA_UNSEEN = "A person has yet to look for the formula in your working."
    DEPENDS = "This mark depends on your {names}, which a person has yet to settle."
    WORKING_UNSEEN = "A person has yet to look at your working for this problem."
    COUNTED_AS_NOTHING = "No person has marked this, and it is counted as nothing."
    ONLY_SURE_POINTS = "No person has looked at this, so it has only the points that are sure."

    # What a marker is asked. No student reads these.
    ASK_SLIP = "Does the working show this slip? The fit may be chance."
    REST_IS_RIGHT = "Answer yes only if the steps before it are right."
    ASK_WHICH_STEP = "One slip explains this answer. In which step does the working go wrong?"
    ASK_STEPS = "Which steps does the working have right, from the student's own values?"
    ASK_ROUNDING = "Is the working right, but for a given or an earlier value rounded to two figures?"
    ASK_WORKED_OUT = "This may be luck. Does the script show this number worked out?"
    ASK_OTHER_PAPER = (
        "These numbers fit the key of paper {paper}, and not this one. "
        "Does the script show them worked from this paper's numbers?"
    )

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


def _about_a_student(text: str) -> str:
    for spoken_to, spoken_of in (("Your", "Their"), ("your", "their"), ("You", "They"), ("you", "they")):
        text = re.sub(rf"\b{spoken_to}\b", spoken_of, text)
    return text


MARKERS_WORDINGS: Wordings = {message: _about_a_student(message.value) for message in Message}


def for_marker(notes: Iterable[Note]) -> str:
    """The same, about the student and not to them. An author's own text is left as it is."""
    return " ".join(to_readable(worded(each, MARKERS_WORDINGS)) for each in notes)
