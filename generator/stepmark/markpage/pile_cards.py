"""The pile screen's lists: what waits for a person, what was set aside, and where a page might belong."""

from collections.abc import Iterator
from itertools import chain, islice

from anyascii import anyascii

from stepmark.errors import InputError
from stepmark.exam.model import Paper
from stepmark.exam.printed import AreaKind
from stepmark.ledger import ClassMarks, Kind, Presence, Sitting, Slot
from stepmark.ledger.entries import Owner, PagePlace
from stepmark.ledger.scans import printed_for
from stepmark.ledger.sittings import split_name
from stepmark.ledger.waiting import disputed, page_numbers
from stepmark.markpage.edits import Form, Name
from stepmark.markpage.marking_progress import LISTED, Json
from stepmark.markpage.open_folder import OpenFolder
from stepmark.markpage.scan_pictures import address, pages_json
from stepmark.scanning.model import QUEUED, SET_ASIDE, Copy, Page, Sight, State
from stepmark.scanning.sorting import copy_from, own_copy

_WHY = {
    State.PLACED: "In its place",
    State.BACK: "The written back of a sheet",
    State.EXTRA: "An extra sheet",
    State.BLANK: "Blank",
    State.DISCARDED: "Discarded",
    State.REPLACED: "Replaced by another scan",
    State.UNREAD: "Its codes cannot be read",
    State.NO_CODE: "Writing, but no code",
    State.OTHER_EXAM: "From another exam",
    State.SECOND_COPY: "A second copy",
    State.DOUBTFUL: "In a doubtful group",
    State.DAMAGED: "Damaged in its file",
}


class Asked(Form):
    """A page or a copy, by its id, and what has been typed to find its place or its student."""

    page: str = ""
    copy_id: str = ""
    query: Name = ""


def waiting_count(class_marks: ClassMarks) -> Json:
    """For the page's header. It is empty if nothing was scanned."""
    pile = class_marks.scans.pile
    return {"pile": len(pile.having(*QUEUED)) + len(_waiting_copies(class_marks))} if pile.pages else {}


def _waiting_copies(class_marks: ClassMarks) -> list[Copy]:
    """Those with no student, then those that their student is said not to have sat."""
    return [*class_marks.scans.unowned, *(each.copy for each in disputed(class_marks) if each.copy)]


def _title(class_marks: ClassMarks, copy: Copy) -> str:
    if (sitting := class_marks.sitting_with(copy)) is None:
        return f"Paper {copy.paper.name}, " + (f"copy {copy.number}" if copy.number else "a doubtful group")
    name = sitting.student.name
    return f"{name} · {sitting.name}" if name and name != sitting.name else sitting.name


def _page_line(class_marks: ClassMarks, page: Page) -> Json:
    state, paper, number, copy = class_marks.scans.pile.standings[page.id]
    why = _WHY[state]
    if state is State.UNREAD and page.found.sight is Sight.SEVERAL:
        why = "It shows more than one page"
    if whose := _title(class_marks, copy) if copy else paper and paper.name:
        why += f": {whose}" + (f", page {number}" if number else "")
    decided = class_marks.history.entry(Slot(Kind.PAGE, item=page.id)) is not None
    where = f"{page.file}, page {page.number}" if page.count > 1 else page.file
    return {"page": page.id, "title": why, "where": where, "was": state.value, "decided": decided}


def _about_copy(class_marks: ClassMarks, copy: Copy, sitting: Sitting | None) -> str:
    if sitting is None:
        return ": unused" if copy in class_marks.scans.left_over else ": whose?"
    if sitting.dispute:
        return f": did they sit paper {copy.paper.name}?"
    return f" sat paper {copy.paper.name}" if sitting.sat else f": {sitting.presence}"


def _copy_line(class_marks: ClassMarks, copy: Copy) -> Json:
    sitting = class_marks.sitting_with(copy)
    where = f"lacks {page_numbers(copy.missing)}" if copy.missing else "complete"
    return {
        "copy_id": copy.id,
        "title": _title(class_marks, copy) + _about_copy(class_marks, copy, sitting),
        "where": f"{where}; {sitting.dispute}" if sitting and sitting.dispute else where,
        "was": sitting.name if sitting else "",
        "decided": copy.id in class_marks.scans.given,
    }


def lists(opened: OpenFolder, _: Form) -> Json:
    """Pages come before scripts, since a page that is placed may make a script whole."""
    class_marks = opened.class_marks
    history, pile = class_marks.history, class_marks.scans.pile
    decided = []
    for entry, _place in history.each(Kind.PAGE, PagePlace):
        if page := pile.pages.get(entry.slot.item):
            decided.append((entry.number, _page_line(class_marks, page)))
    for entry, _owner in history.each(Kind.COPY, Owner):
        if entry.slot.item in class_marks.scans.owners:
            decided.append((entry.number, _copy_line(class_marks, pile.copies[entry.slot.item])))
    decided.sort(key=lambda each: -each[0])
    not_sat = [each.copy for each in class_marks.every_sitting() if each.copy and not each.sat]
    aside = [
        *(_copy_line(class_marks, copy) for copy in (*not_sat, *class_marks.scans.left_over)),
        *(_page_line(class_marks, page) for page in pile.having(*SET_ASIDE)),
    ]
    return {
        "waiting": [
            *(_page_line(class_marks, page) for page in pile.having(*QUEUED)),
            *(_copy_line(class_marks, copy) for copy in _waiting_copies(class_marks)),
        ],
        "decided": [line for _, line in decided],
        "aside": [line for line in aside if not line["decided"]],
    }


def page_named(class_marks: ClassMarks, id_: str) -> Page:
    if (page := class_marks.scans.pile.pages.get(id_)) is None:
        raise InputError("there is no such scanned page; load the page again")
    return page


def copy_named(class_marks: ClassMarks, id_: str) -> Copy:
    if (copy := class_marks.scans.pile.copies.get(id_)) is None:
        raise InputError("that script's pages have gone elsewhere; load the page again")
    return copy


def alike(class_marks: ClassMarks, page: Page) -> list[Page]:
    """The pages that can be dealt with along with this one, as when a whole pile was scanned twice."""
    pile = class_marks.scans.pile
    state = pile.standings[page.id].state
    same = pile.having(state) if state in (State.SECOND_COPY, State.OTHER_EXAM) else [page]
    return [each for each in same if each.batch == page.batch]


def printed_twice(class_marks: ClassMarks, page: Page) -> dict[int, Page]:
    """By number, the second copies that would make another student's script along with this one."""
    pile, twins = class_marks.scans.pile, dict[int, Page]()
    if (own := pile.standings[page.id]).state is State.SECOND_COPY:
        for each in (page, *alike(class_marks, page)):
            if pile.standings[each.id].paper is own.paper:
                twins.setdefault(pile.standings[each.id].page, each)
    return twins


def sat_another(class_marks: ClassMarks, student: str, copy: Copy) -> Sitting | None:
    """A sitting at which a student answered another paper, unless they have one on this copy's already."""
    same = class_marks.sitting_on(student, copy.paper.name)
    if same and (same.sat or same.said is Presence.EXPECTED):
        return None
    # A paper that was collected unused is no sitting.
    return next((each for each in class_marks.sat(student) if not each.blank), None)


def is_said_absent(class_marks: ClassMarks, student: str, copy: Copy) -> bool:
    """Whether a student is down as not having sat this copy's paper, or as absent with no paper named."""
    papers = ("", class_marks.papers.sitting_paper(copy.paper.name, student))
    away = (Presence.ABSENT, Presence.UNUSED)
    return any(each.paper_name in papers and each.presence in away for each in class_marks.sittings(student))


def card(opened: OpenFolder, asked: Asked) -> Json:
    """A page or a copy, with its pictures, and the choices that answer to the query."""
    class_marks = opened.class_marks
    if asked.copy_id:
        return _copy_card(opened, copy_named(class_marks, asked.copy_id), asked.query.strip())
    page = page_named(class_marks, asked.page)
    state, _, number, copy = class_marks.scans.pile.standings[page.id]
    first = copy.pages.get(number) if copy and state is State.SECOND_COPY else None
    pictures = [{"id": page.id, "src": address(page), "caption": "This page"}]
    pictures += [{"id": first.id, "src": address(first), "caption": "The copy in use"}] if first else []
    places = _searched(class_marks, page, asked.query) if asked.query.strip() else _likely(class_marks, page)
    choices = list({each["label"]: each for each in islice(places, LISTED)}.values())
    if not asked.query.strip() and (count := len(printed_twice(class_marks, page))) > 1:
        label = f"Another student's script: all {count} second copies of this paper"
        choices.append({"label": label, "aside": "if it was printed twice", "place": "apart"})
    if not asked.query.strip() and (count := len(alike(class_marks, page))) > 1:
        those = f"all {count:,} such pages of this batch"
        choices.append({"label": f"Discard {those}", "aside": "", "place": "discard all"})
        if first:
            choices.append({"label": f"Use {those}", "aside": "in place of the earlier", "place": "use all"})
    return _page_line(class_marks, page) | {"pictures": pictures, "choices": choices}


def _copy_card(opened: OpenFolder, copy: Copy, query: str) -> Json:
    class_marks = opened.class_marks
    fields = [area for area in copy.printed.areas if not area.problem and area.page in copy.pages]
    fields = [area for area in fields if area.kind is not AreaKind.SIGNATURE] or fields
    front = copy.pages[fields[0].page] if fields else None
    found = [each["id"] for each in opened.progress.find(query, "")] if query else []
    sitting = class_marks.sitting_with(copy)
    if not query and sitting and (sitting.dispute or not sitting.sat):
        found = [sitting.name]
    elif not query and not sitting and printed_for(copy) in class_marks.members:
        found = [printed_for(copy)]
    people = dict.fromkeys(name if name in class_marks.members else split_name(name)[0] for name in found)
    choices = [choice for student in people for choice in _takers(class_marks, copy, student)]
    if query and (words := query.split(None, 1))[0] not in class_marks.members:
        id_, name = words[0], "".join(words[1:])
        label = f"Add a student with the id {id_}" + (f", named {name}" if name else "")
        choices.append({"label": label, "student": id_, "name": name, "new": True})
    return _copy_line(class_marks, copy) | {
        "name": front and front.found.transform and address(front, copy.surroundings(fields)),
        "doubtful": copy.doubtful,
        "pictures": [
            each | {"caption": f"Page {each['number']}" if each["number"] else "Back, or extra sheet"}
            for each in pages_json(copy)
        ],
        "choices": choices,
    }


def _takers(class_marks: ClassMarks, copy: Copy, student: str) -> list[Json]:
    """The ways in which a copy may be a student's, the likelier first."""
    name, had = class_marks.members[student].student.name, class_marks.sitting_with(copy)
    choice: Json = {"label": " · ".join(dict.fromkeys(filter(None, (name, student)))), "student": student}
    same = class_marks.sitting_on(student, copy.paper.name)
    if had and had.student.id == student:
        return [choice | {"aside": "sat this paper"}]
    if (sat := sat_another(class_marks, student, copy)) is None:
        aside = "was said to be absent" if is_said_absent(class_marks, student, copy) else ""
        return [choice | {"aside": "has a script" if same and same.copy and not same.blank else aside}]
    exchange = sat.copy is not None and had is not None
    instead = "in exchange for their script" if exchange else f"in place of paper {sat.paper_name}"
    further = f"as a re-sit, after paper {sat.paper_name}"
    if class_marks.papers.sitting_paper(copy.paper.name, student) == student:
        further = f"as their first sitting, before paper {sat.paper_name}"
    if class_marks.scans.is_blank(copy):
        further = "as an unused paper, since nothing is written on it"
    both = [choice | {"aside": further}, choice | {"aside": instead, "instead": True}]
    alike_in_kind = sat.copy is not None and bool(sat.copy.paper.student) == bool(copy.paper.student)
    return both[::-1] if exchange and alike_in_kind else both


def _choice(title: str, copy: Copy, number: int) -> Json:
    what = f"page {number}" if number else "an extra sheet"
    aside = "in place of the one there" if number in copy.pages else "missing" if number else ""
    place = {"copy_id": copy.id, "paper": copy.paper.name, "number": number}
    return {"label": f"{title}: {what}", "aside": aside if copy.pages else "", "place": place}


def _fresh(page: Page, paper: Paper) -> tuple[str, Copy]:
    """A copy that would begin with this page."""
    return f"Another student's copy of paper {paper.name}", Copy(copy_from(page), paper)


def _likely(class_marks: ClassMarks, page: Page) -> Iterator[Json]:
    """The places that a page's own code, and its neighbours in the pile, suggest."""
    pile = class_marks.scans.pile
    _, paper, number, home = pile.standings[page.id]
    if paper and number:
        for copy in sorted(pile.copies.values(), key=lambda copy: number in copy.pages):
            fits = copy.paper is paper and (copy is home or number not in copy.pages or paper.student)
            if fits and copy.pages.get(number) is not page:
                yield _choice(_title(class_marks, copy), copy, number)
        yield _choice(*_fresh(page, paper), number)
        return
    order = list(pile.pages)
    at = order.index(page.id)
    sides = (order[:at][::-1], order[at + 1 :])
    near = [next(filter(None, (pile.standings[id_].copy for id_ in side)), None) for side in sides]
    neighbours = [copy for copy in dict.fromkeys(near) if copy]
    extras = [_choice(_title(class_marks, copy), copy, 0) for copy in neighbours]
    gaps = (
        _choice(_title(class_marks, copy), copy, lacking)
        for copy in dict.fromkeys([*neighbours, *pile.copies.values()])
        for lacking in copy.missing
    )
    yield from chain(gaps, extras) if page.found.sight is Sight.UNREAD else chain(extras, gaps)


def _searched(class_marks: ClassMarks, page: Page, query: str) -> Iterator[Json]:
    """The scripts that hold every word. A last word such as `p3` asks for that page of them."""
    pile, words = class_marks.scans.pile, anyascii(query).casefold().replace(",", " ").split()
    asked = words[-1][1:] if len(words) > 1 and words[-1].startswith("p") else ""
    number = int(asked) if asked.isdecimal() else 0
    words = words[:-1] if number else words
    scripts = [(_title(class_marks, copy), copy) for copy in pile.copies.values()]
    for paper in class_marks.record.papers:
        if paper.printed and not paper.student:
            scripts.append(_fresh(page, paper))
        elif paper.printed and paper.student and own_copy(paper) not in pile.copies:
            scripts.append((f"{paper.student.name} · {paper.name}".strip(" ·"), Copy(own_copy(paper), paper)))
    texts = [(anyascii(title).casefold(), title, copy) for title, copy in scripts]
    texts.sort(key=lambda each: not set(words) <= set(each[0].replace(",", " ").split()))
    for text, title, copy in texts:
        if all(word in text for word in words) and number <= copy.printed.pages:
            gaps = copy.missing if copy.pages else []
            numbers = [*gaps, 0] if page.found.sight is Sight.UNREAD else [0, *gaps]
            yield from (_choice(title, copy, each) for each in ([number] if number else numbers))
