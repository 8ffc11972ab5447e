"""What one cell of a roster looks like: a student's number, an email, a name, or no student's at all."""

import re

from stepmark.classfiles.headers import bare_key

_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.[^@\s]+")
_LOGIN = re.compile(r"[a-z][a-z0-9._-]{1,31}|(?=.*\d)[A-Za-z][A-Za-z0-9._-]{4,31}")
_NUMBER = re.compile(r"(?=(?:\D*\d){4})[A-Za-z0-9]+(?:[-/. ][A-Za-z0-9]+){0,4}")
_DATE_OR_SCORE = re.compile(
    r"\d+[.,]\d{1,4}|\d{1,4}([-/. ])(\d\d?|[A-Za-z]{3,9})\1\d{1,4}|.*[A-Za-z]{3} \d.*"
)
_FOOTER = re.compile(
    r"((grand |sub)?totals?|count|(overall |class )?average|generated|exported|printed|summe|anzahl|gesamt"
    r"|totale|totaal|effectif|moyenne|razem|celkem|toplam|итого|всего|合计|合計|总计)\b(?![-_@.,])",
    re.IGNORECASE,
)
_MARKER = re.compile(
    r"\W*((end|start)HISsheet|eof|ende?|fin|(end|ende|fin) (of|der|des|de|du) .*|page \d.*|seite \d.*"
    r"|\d+ [^\W\d]{4,}.*|(number|no\.?) of .*|confidential\b.*|signature\b.*|unterschrift\b.*"
    r"|mean|median|instructors?|examiners?|lecturers?|[^:]+:( .*)?)\W*",
    re.IGNORECASE,
)
_PARTICLE = re.compile("van|von|der|den|de|del|della|di|da|do|dos|das|du|la|le|los|y|e|bin|binti|al|el|ter")


def is_email(text: str) -> bool:
    return bool(_EMAIL.fullmatch(text))


def is_login(text: str) -> bool:
    return bool(_LOGIN.fullmatch(text))


def is_number(text: str) -> bool:
    """Whether a cell has four digits or more, and is no date or score."""
    return len(text) <= 40 and bool(_NUMBER.fullmatch(text)) and not _DATE_OR_SCORE.fullmatch(text)


def is_key(text: str) -> bool:
    """Whether a cell looks like a student's number or email."""
    return is_number(bare_key(text)) or is_email(text)


def is_name(text: str) -> bool:
    words = text.replace(",", " ").split()
    lettered = all(re.fullmatch(r"[^\W\d_](?:[^\W\d_]|[-'’.])*", word) for word in words)
    return lettered and 0 < len(words) <= 6 and not text.islower()


def is_sentence(text: str) -> bool:
    """Whether a cell starts with a capital, and goes on in small letters as no name does."""
    small = [
        word for word in text.split() if word.islower() and word.isalpha() and not _PARTICLE.fullmatch(word)
    ]
    return text[:1].isupper() and len(small) > 1 + (len(text.split()) < 4 and not text.endswith("."))


def is_footer(text: str) -> bool:
    """Whether a cell reads like a total, a label or the mark of a list's end."""
    return bool(_FOOTER.match(text) or _MARKER.fullmatch(text[:200]))
