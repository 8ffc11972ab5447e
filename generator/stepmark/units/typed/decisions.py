"""Read a typed yes or no."""

import re
import unicodedata

from stepmark.units.typed.cleaning import clean, is_blank
from stepmark.units.typed.readings import MAX_ANSWER_LENGTH, TOO_LONG, Blank, Unreadable

# Without accents, in lower case. No word here means the opposite in another of these languages.
_YES = (
    "yes y true t yeah yep yup oui vrai ja wahr waar si sim verdadero verdadeiro vero tak prawda ano da evet "
    "igen kylla jah taip ya"
)
_NO = "no n false f nope non faux nein falsch nee onwaar nei nej nao falso nie ne nu hayır hayir nem ei tidak"
_MEANINGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_HEDGES = {"or", "maybe", "perhaps", "probably", "but", "if", "unless", "unsure", "sure", "idk", "guess"}
_ANSWER = re.compile(
    r"""(?:answer ?[:=])?[ "“„«(\[*¡=]*(\w+)(?:[ "”“»'’)\]*.!,;]*|(?: ?[,;:.(]| -| because)(.*))"""
)


def read_yes_no(text: str) -> bool | Blank | Unreadable:
    """Read yes or no, alone or followed by a reason that does not take it back."""
    if len(text) > MAX_ANSWER_LENGTH:
        return Blank() if text.isspace() else TOO_LONG
    if is_blank(text):
        return Blank()
    letters = unicodedata.normalize("NFD", clean(text).casefold())
    match = _ANSWER.fullmatch("".join(c for c in letters if not unicodedata.combining(c)))
    if match is None or match[1] not in _MEANINGS:
        return Unreadable("it is neither yes nor no")
    meaning, reason = _MEANINGS[match[1]], match[2]
    if reason:
        # In a reason, single letters are symbols: T, f, n.
        words = set(re.findall(r"\w\w+", reason))
        opposed = any(_MEANINGS.get(word) == (not meaning) for word in words) or (meaning and "not" in words)
        if opposed or words & _HEDGES or "?" in reason or len(match[1]) == 1:
            return Unreadable("it is not a plain yes or no")
    return meaning
