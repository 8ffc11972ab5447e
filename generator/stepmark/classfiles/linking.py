"""Telling who on a fresh roster is someone already known, though perhaps by another id."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from stepmark.classfiles.directory import Directory, name_key
from stepmark.classfiles.tables import listed as listing
from stepmark.errors import InputError, Place
from stepmark.students import Student

# A shorter key may be a row's number, which passes to someone else when a student leaves.
_SURE_LENGTH = 4


def link(listed: Sequence[Student], known: Iterable[Student]) -> dict[str, Student]:
    """The known student whom each listed id stands for. Nobody is linked twice, nor where it is in doubt."""
    by_id = {student.id: student for student in known}
    links = {student.id: by_id.pop(student.id) for student in listed if student.id in by_id}
    rest = [student for student in listed if student.id not in links]
    if not (rest and by_id):
        return links
    theirs, ours = Directory(by_id.values()), Directory(rest)
    pairs = {(new.id, old.id) for new in rest for old in _found(new, theirs)}
    pairs |= {(new.id, old.id) for old in by_id.values() for new in _found(old, ours)}
    pairs |= _by_name(rest, [old for old in by_id.values() if old.name in (old.id, "")], pairs)
    news, olds = Counter(new for new, _ in pairs), Counter(old for _, old in pairs)
    return links | {new: by_id[old] for new, old in sorted(pairs) if news[new] == olds[old] == 1}


def _found(student: Student, directory: Directory) -> Iterable[Student]:
    for key in (student.id, student.username, student.email, *student.aliases):
        if other := directory.match(key).student:
            names = name_key(student.name), name_key(other.name)
            own = key not in student.aliases and (len(key) >= _SURE_LENGTH or not key.isdecimal())
            if (all(names) and names[0] == names[1]) or own or (key == student.id and not all(names)):
                yield other


def _by_name(
    listed: Sequence[Student], named: Sequence[Student], pairs: set[tuple[str, str]]
) -> set[tuple[str, str]]:
    """Those who were known by name alone, or by the first or last part of it."""
    whole, firsts, lasts = (defaultdict[str, list[str]](list) for _ in range(3))
    for student in listed if named else ():
        words = name_key(student.name).split()
        whole[" ".join(words)].append(student.id)
        for n in range(1, len(words) if student.id != student.name else 0):
            firsts[" ".join(words[:n])].append(student.id)
            lasts[" ".join(words[n:])].append(student.id)
    taken = {old for _, old in pairs}
    keys = {old.id: name_key(old.id) for old in named if old.id not in taken}
    # One student's first name may be another's last, but a whole class was known by the same part.
    part = max(firsts, lasts, key=lambda index: sum(len(index[key]) == 1 for key in keys.values()))
    return {(new, old) for old, key in keys.items() for new in whole[key] or part[key]}


def alike(one: Student, other: Student) -> bool:
    """Whether nothing says that two rows are two people. One may have a middle name that the other lacks."""
    words = [set(re.findall(r"\w+", name)) for name in map(name_key, (one.name, other.name))]
    pairs = [(one.email, other.email), (one.username, other.username)]
    if all(each.id not in (each.email, each.username) for each in (one, other)):
        pairs.append((one.id.lstrip("0"), other.id.lstrip("0")))
    named = words[0] == words[1] or not all(words) or len(min(words, key=len)) == len(words[0] & words[1]) > 1
    return named and not any(a and b and a.casefold() != b.casefold() for a, b in pairs)


def check_ids(listed: Sequence[Student], known: Sequence[Student], place: Place | None) -> None:
    """Refuse a roster on which one student has another's id, as when rows are numbered afresh."""
    by_id, by_name = {each.id: each for each in known}, {name_key(each.name): each for each in known}
    for student in listed:
        was, is_ = by_id.get(student.id), by_name.get(name_key(student.name))
        renamed = student.name and was and was.name and name_key(was.name) != name_key(student.name)
        own = {student.email, student.username} - {""}
        # Someone may come to share a name with a classmate.
        if renamed and was and is_ and own.isdisjoint((was.email, was.username)):
            raise InputError(
                f"{student.id} is {student.name} here, but the papers have {was.name} as {was.id} and "
                f"{is_.name} as {is_.id}; correct the ids, or name another column with --id-column",
                place,
            )


def other_ids(links: Mapping[str, Student]) -> list[str]:
    """A notice of those whom a roster knows by another id."""
    if not (others := [f"{id_} is {known.id}" for id_, known in links.items() if id_ != known.id]):
        return []
    return [f"the roster has other ids than the papers, which keep theirs: {listing(others, 10)}"]


def updated(known: Student, listed: Student) -> Student:
    """A known student, with their id kept, and all else as a fresh roster has it."""
    now = replace(
        known,
        name=listed.name or known.name,
        username=listed.username or known.username,
        email=listed.email or known.email,
    )
    keys = dict.fromkeys((*known.aliases, known.username, known.email, listed.id, *listed.aliases))
    return replace(now, aliases=tuple(k for k in keys if k not in ("", now.id, now.username, now.email)))
