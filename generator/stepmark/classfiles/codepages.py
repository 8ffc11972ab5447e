"""Decoding text that was saved in a legacy code page, which the file does not name."""

import codecs
import re

from stepmark.errors import InputError, Place
from stepmark.files import decode_unicode

_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850", "cp1254", "cp1257", "cp852")
_OTHER = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950", "koi8_r")
_USUAL_SIGNS = "°²³¹·×÷±–—‘’“”€½¼¾\xa0"
_STRAY = re.compile("[\udc80-\udcff]")
_SAMPLE_WORDS = 2_000


def decode(data: bytes, place: Place) -> tuple[str, list[str]]:
    """The file's text, with a notice if its encoding had to be inferred."""
    text = decode_unicode(data)
    cure = 'save it from the spreadsheet as "CSV UTF-8" or XLSX'
    if text is not None:
        return text, []
    if b"\0" in data or data.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise InputError(f"is damaged, or is neither text nor a workbook; {cure}", place)
    mixed = data.decode("utf-8-sig", "surrogateescape")
    strays = _STRAY.findall(mixed)
    if data.startswith(codecs.BOM_UTF8) or len(mixed) - len(mixed.encode("ascii", "ignore")) >= 2 * len(
        strays
    ):
        # Mostly UTF-8, with something pasted in from an older file.
        line = len(_STRAY.split(mixed, maxsplit=1)[0].splitlines()) or 1
        text = _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), mixed)
        return text, [
            f"{Place(place.file, line)}: some bytes are not UTF-8 and were read as cp1252; check them"
        ]
    lines = [line for line in data.splitlines() if not line.isascii()][:_SAMPLE_WORDS]
    words = [
        word for line in lines for word in re.split(rb"[\x00-\x40]+", line[:10_000]) if not word.isascii()
    ][:_SAMPLE_WORDS]
    for encoding in _likeliest(words, lines):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        sample = ", ".join(dict.fromkeys(word.decode(encoding, "replace")[:30] for word in words[:3]))
        return text, [
            f"{place}: is not Unicode and was read as {encoding} ({sample}); if that is wrong, {cure}"
        ]
    raise InputError(f"is in an encoding that cannot be recognised; {cure}", place)


def _likeliest(words: list[bytes], lines: list[bytes]) -> list[str]:
    # A few accented names are too little for statistical detection, so Latin pages go by spelling.
    latin = sorted(_LATIN, key=lambda page: sum(_oddities(w.decode(page, "replace")) for w in words))
    letters = b"".join(words)
    if sum(byte > 127 for byte in letters) < 0.6 * len(letters) or max(map(len, words), default=0) < 4:
        return latin
    from charset_normalizer import from_bytes

    return [match.encoding for match in from_bytes(b"\n".join(lines), cp_isolation=list(_OTHER))] + latin


def _oddities(word: str) -> int:
    """How many of a word's characters would be out of place in a name or a unit."""
    count = 0
    for before, char, after in zip(f" {word}", word, f"{word[1:]} ", strict=False):
        if char.isascii():
            continue
        if char.isalpha():
            count += (char.isupper() and before.islower()) or (char.islower() and after.isupper())
            count += char in "ƒªºˆ"
        elif char in "²³¹":
            count += before not in "mtnKs" and (before.isalpha() or after.isalpha())
        elif char in "‘“":
            count += before.isalpha()
        elif char in "’–—":
            count += before.isalpha() != after.isalpha()
        else:
            count += 2 * (char not in _USUAL_SIGNS)
    return count
