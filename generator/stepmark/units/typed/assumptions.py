"""Finds the words with which a student says that a value was assumed, and not worked out."""

import re

_VERB = (
    r"(?:I |I'll |we |let['’]?s |let us )?"
    r"(?:assum(?:e|ed|ing|ption)|suppos(?:e|ing)|guess(?:ed|ing)?|say|tak(?:e|ing)(?! off| moments)|let)"
)
# Only one name may stand between the verb and the number, as in "assume h = 100". More words are the
# reason for a worked value, as in "assuming laminar flow, h = 70".
_SUBJECT = r"""(?:that |the |a )?[^\W\d][\w'’"″′()∞]*(?:,\w+)?(?: ?[=≈~]| is | to be | be | as | of )"""
_NUMBER = r" ?(?:[=≈~] ?|about |around |roughly )?(?:[-+] ?)?[$€£]?[.,]?[0-9]"
_BEFORE = re.compile(
    rf"(?P<name>[^=:≈]+[=:≈] ?)?{_VERB}(?: value)?(?: ?[:,] ?| |(?==))"
    rf"(?P<value>(?:{_SUBJECT})?{_NUMBER}.*)",
    re.IGNORECASE,
)
_IN_WORDS = re.compile(r" (?:is|to be|be|as|of) (?=\S*[0-9])", re.IGNORECASE)
_TAG = r"(?:(?:an?|my|I) )?(?:assum(?:e|ed|ption)|guess(?:ed)?|say)(?: value)?"
_AFTER = re.compile(rf"(?:[ ,;-]+{_TAG}|[ ,;-]*[(\[]{_TAG}[)\]])\.?$", re.IGNORECASE)
_AFTER_NAME = re.compile(rf" ?\({_TAG}\)(?= ?[=:≈])", re.IGNORECASE)


def assumed_value(text: str) -> str | None:
    """A cleaned answer without the words that call it assumed, or None if it has none.

    "assume h = 100" gives "h = 100", and "70 W (guess)" gives "70 W". "70 assuming laminar flow" gives None.
    """
    plain = _AFTER_NAME.sub("", _AFTER.sub("", text))
    if before := _BEFORE.fullmatch(plain):
        # "take h as 100" is read as "h = 100".
        plain = (before["name"] or "") + _IN_WORDS.sub(" = ", before["value"], count=1)
    return None if plain == text else plain
