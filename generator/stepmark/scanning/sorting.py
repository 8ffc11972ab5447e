"""Sorts the pile: a pure function of the record, what was found on the pages, and what people decided."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import groupby
from typing import NamedTuple

from stepmark.exam.model import Paper, Record
from stepmark.exam.printed import parse_code
from stepmark.scanning.backs import fronts
from stepmark.scanning.copies import grouped, shuffled
from stepmark.scanning.model import Copy, Page, Sight, Standing, State

_UNIDENTIFIED = {
    Sight.CODED: State.OTHER_EXAM,
    Sight.UNREAD: State.UNREAD,
    Sight.SEVERAL: State.UNREAD,
    Sight.PLAIN: State.NO_CODE,
    Sight.BLANK: State.BLANK,
    Sight.DAMAGED: State.DAMAGED,
}


class Placing(NamedTuple):
    """Where a person put a page. Page 0 is an extra sheet; with no copy, the page is discarded."""

    copy: str = ""
    paper: str = ""
    page: int = 0


def own_copy(paper: Paper) -> str:
    """The id of the copy of a named paper that was printed for its student."""
    return f"of {paper.name}"


def copy_from(page: Page) -> str:
    """The id of a further copy that a person begins with this page."""
    return f"from {page.id}"


class Pile:
    """Every page's standing, and the copies. `vouched` are those whose student a person has named."""

    def __init__(
        self, record: Record, pages: Iterable[Page], placings: Mapping[str, Placing], vouched: Collection[str]
    ) -> None:
        pages = list(pages)
        batches = {batch: n for n, batch in enumerate(dict.fromkeys(page.batch for page in pages))}
        pages.sort(key=lambda page: (batches[page.batch], page.position, page.number))
        self.pages = {page.id: page for page in pages}
        self.copies: dict[str, Copy] = {}
        self.standings = {page.id: _identified(record, page) for page in pages}
        # Decisions are laid over what the codes and the order say, so that one never shifts another page.
        self._file_named()
        self._file_unnamed()
        backs = list(fronts(pages, self.standings))
        self._obey(record, placings)
        for back, front in backs:
            if back.id not in placings:
                self._keep_back(back, self.standings[front.id])
        self._settle(vouched)

    def _put(self, page: Page, copy: Copy, number: int) -> None:
        copy.pages[number] = page
        self.standings[page.id] = Standing(State.PLACED, copy.paper, number, copy)

    def _copy(self, id_: str, paper: Paper) -> Copy:
        return self.copies.setdefault(id_, Copy(id_, paper))

    def _file_named(self) -> None:
        for page in self.pages.values():
            _, paper, number, _ = self.standings[page.id]
            if paper and paper.student:
                copy = self._copy(own_copy(paper), paper)
                if number in copy.pages:
                    self.standings[page.id] = Standing(State.SECOND_COPY, paper, number, copy)
                else:
                    self._put(page, copy, number)

    def _file_unnamed(self) -> None:
        known = [(page, each) for page in self.pages.values() if (each := self.standings[page.id]).paper]
        found = defaultdict[tuple[str, str, int], list[Copy]](list)
        for _, together in groupby(known, lambda each: (each[0].batch, id(each[1].paper))):
            run = list(together)
            paper = run[0][1].paper
            if not (paper and paper.printed) or paper.student:
                continue
            needed = {area.page for area in paper.printed.areas} or {1}
            for group in grouped([standing.page for _, standing in run], needed):
                copy = self._copy(run[min(group.places)][0].id, paper)
                copy.doubtful = not group.sure
                found[run[0][0].batch, paper.name, len(needed)].append(copy)
                for n in group.places:
                    self._put(run[n][0], copy, run[n][1].page)
        for (*_, length), copies in found.items():
            if shuffled([not copy.doubtful for copy in copies], length):
                for copy in copies:
                    copy.doubtful = True

    def _obey(self, record: Record, placings: Mapping[str, Placing]) -> None:
        for id_, placing in placings.items():
            paper = record.by_name.get(placing.paper)
            if id_ not in self.pages or (placing.copy and not (paper and paper.printed)):
                continue
            page, was = self.pages[id_], self.standings[id_]
            if was.copy and was.copy.pages.get(was.page) is page:
                del was.copy.pages[was.page]
            elif was.state is State.REPLACED:
                self._forget_replaced(page)
            if paper is None:
                self.standings[id_] = Standing(State.DISCARDED, was.paper, was.page)
                continue
            copy = self._copy(placing.copy, paper)
            if not placing.page:
                copy.extras.append((copy.printed.pages, page))
                self.standings[id_] = Standing(State.EXTRA, paper, 0, copy)
                continue
            if earlier := copy.pages.get(placing.page):
                self.standings[earlier.id] = Standing(State.REPLACED, paper, placing.page)
                copy.replaced.setdefault(placing.page, []).append(earlier)
            self._put(page, copy, placing.page)

    def _forget_replaced(self, page: Page) -> None:
        for copy in self.copies.values():
            for earlier in copy.replaced.values():
                if page in earlier:
                    earlier.remove(page)

    def _keep_back(self, back: Page, front: Standing) -> None:
        """The back of a page that is in no copy waits in the queue."""
        if front.state in (State.PLACED, State.EXTRA) and front.copy:
            front.copy.extras.append((front.page or front.copy.printed.pages, back))
            self.standings[back.id] = Standing(State.BACK, front.paper, 0, front.copy)

    def _settle(self, vouched: Collection[str]) -> None:
        self.copies = {id_: copy for id_, copy in self.copies.items() if copy.pages or copy.extras}
        counts = Counter[str]()
        for copy in sorted(self.copies.values(), key=lambda copy: copy.doubtful):
            copy.doubtful &= copy.id not in vouched
            if not copy.doubtful:
                counts[copy.paper.name] += 1
                copy.number = counts[copy.paper.name]
        for id_, standing in self.standings.items():
            if standing.copy and standing.state is State.SECOND_COPY:
                standing.copy.contested.setdefault(standing.page, []).append(self.pages[id_])
            elif standing.copy and standing.copy.doubtful and standing.state is State.PLACED:
                self.standings[id_] = standing._replace(state=State.DOUBTFUL)

    def having(self, *states: State) -> list[Page]:
        """The pages in these states, in the order of the pile."""
        return [page for id_, page in self.pages.items() if self.standings[id_].state in states]


def _identified(record: Record, page: Page) -> Standing:
    code = parse_code(page.found.code)
    if code and (paper := record.find(code)):
        return Standing(State.PLACED, paper, code.page)
    return Standing(_UNIDENTIFIED[page.found.sight])
