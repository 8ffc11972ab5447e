"""The pile screen's lists: what waits for a person, what was set aside, and where a page might belong."""

from collections.abc import Iterator
from itertools import chain, islice

from anyascii import anyascii

from stepmark.errors import InputError
from stepmark.exam.model import Paper
from stepmark.exam.printed import AreaKind
from stepmark.ledger import ClassMarks, Kind, Slot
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
    scans = class_marks.scans
    return {"pile": len(scans.pile.having(*QUEUED)) + len(scans.unowned)} if scans.pile.pages else {}


def _title(class_marks: ClassMarks, copy: Copy) -> str:
    if (student := class_marks.scans.students.get(copy.id)) is None:
        return f"Paper {copy.paper.name}, " + (f"copy {copy.number}" if copy.number else "a doubtful group")
    name = class_marks.members[student].student.name
    return f"{name} · {student}" if name and name != student else student


def _page_line(class_marks: ClassMarks, page: Page) -> Json:
    state, paper, number, copy = class_marks.scans.pile.standings[page.id]
    why = _WHY[state]
    if state is State.UNREAD and page.found.sight is Sight.SEVERAL:
        why = "It shows more than one page"
    if whose := _title(class_marks, copy) if copy else paper and paper.name:
        why += f": {whose}" + (f", page {number}" if number else "")
    decided = class_marks.value(Slot(Kind.PAGE, item=page.id)) is not None
    where = f"{page.file}, page {page.number}" if page.count > 1 else page.file
    return {"page": page.id, "title": why, "where": where, "was": state.value, "decided": decided}


def _copy_line(class_marks: ClassMarks, copy: Copy) -> Json:
    student = class_marks.scans.students.get(copy.id, "")
    numbers = ", ".join(map(str, copy.missing))
    return {
        "copy_id": copy.id,
        "title": _title(class_marks, copy) + (f" sat paper {copy.paper.name}" if student else ": whose?"),
        "where": f"lacks page{'s' * (len(copy.missing) > 1)} {numbers}" if numbers else "complete",
        "was": student,
        "decided": bool(student and class_marks.value(Slot(Kind.COPY, student))),
    }


def lists(opened: OpenFolder, _: Form) -> Json:
    """Pages come before scripts, since a page that is placed may make a script whole."""
    class_marks = opened.class_marks
    scans, pile = class_marks.scans, class_marks.scans.pile
    decided = []
    for slot, _value in class_marks.in_force("", Kind.PAGE):
        if page := pile.pages.get(slot.item):
            decided.append((class_marks.entry(slot), _page_line(class_marks, page)))
    for student, copy in scans.copies.items():
        if class_marks.value(slot := Slot(Kind.COPY, student)):
            decided.append((class_marks.entry(slot), _copy_line(class_marks, copy)))
    decided.sort(key=lambda each: -each[0].id if each[0] else 0)
    aside = (_page_line(class_marks, page) for page in pile.having(*SET_ASIDE))
    return {
        "waiting": [
            *(_page_line(class_marks, page) for page in pile.having(*QUEUED)),
            *(_copy_line(class_marks, copy) for copy in scans.unowned),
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


def sat_another(class_marks: ClassMarks, student: str, copy: Copy) -> str:
    """The name of a paper that a student has answered, if none of their sittings is on this copy's."""
    papers = {id_: paper for id_ in class_marks.sittings(student) if (paper := class_marks.paper(id_))}
    if any(paper is copy.paper for paper in papers.values()):
        return ""
    for id_ in filter(class_marks.present, papers):
        entered = any(class_marks.in_force(id_, Kind.ANSWER, Kind.AWARD))
        # A paper that was collected unused is no sitting.
        if entered or class_marks.members[id_].filed or not class_marks.scans.unused(id_):
            return papers[id_].name
    return ""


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
    if not query and copy.id == own_copy(copy.paper) and copy.id not in class_marks.scans.students:
        found = [id_ for id_ in class_marks.members if id_ == copy.paper.name]
    people = dict.fromkeys(class_marks.members[id_].of or id_ for id_ in found)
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
    scans, name = class_marks.scans, class_marks.members[student].student.name
    choice: Json = {"label": " · ".join(dict.fromkeys(filter(None, (name, student)))), "student": student}
    theirs = scans.copies.get(student)
    exchange = theirs is not None and copy.id in scans.students
    if not (sat := sat_another(class_marks, student, copy)):
        return [choice | {"aside": "has a script" if theirs and not scans.unused(student) else ""}]
    instead = "in exchange for their script" if exchange else f"in place of paper {sat}"
    both = [
        choice | {"aside": f"as a re-sit, after paper {sat}"},
        choice | {"aside": instead, "instead": True},
    ]
    alike_in_kind = theirs is not None and bool(theirs.paper.student) == bool(copy.paper.student)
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
