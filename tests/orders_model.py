"""What the marks must be after any order of events, worked out without stepmark. See docs/ledger.md.

The exam has a heater (I is worth 1, and P, which needs I, is worth 2) on one page, and a lever (M is worth 2)
on the next. A re-sit is capped at 40 %. Answers are words: "right", "wrong", "" for blank, and "smudge".
"""

from dataclasses import dataclass, field

WORTH = {"I": 1, "P": 2, "M": 2}
SIDE = {"I": "heater", "P": "heater", "M": "lever"}  # each problem has a page to itself
CAP = 0.4
# What is really written on each paper.
WRITTEN = {
    "s1": {"I": "right", "P": "right", "M": "right"},
    "s2": {"I": "", "P": "right", "M": "wrong"},
    "s3": {"I": "wrong", "P": "", "M": "right"},
    "spare-1": {"I": "right", "P": "wrong", "M": "right"},
    "spare-2": {"I": "right", "P": "right", "M": ""},
}
UNSEEN, REVIEW = "unseen", "review"


@dataclass(frozen=True)
class Scan:
    """One page as it came from the copier. A faint one shows none of the writing."""

    paper: str
    side: str
    faint: bool = False

    def shows(self, item):
        return "" if self.faint else WRITTEN[self.paper][item]


@dataclass(eq=False)
class Typed:
    """An answer that a marker entered, or an override if `points` is given."""

    item: str
    text: str
    paper: str  # whose numbers the text has
    source: object  # a Scan; a paper's name, for its scanned script; or a sitting, for paper in the hand
    filed: str = ""  # what the files said at the time
    saw_ink: bool = False  # whether the scan had found writing in the box
    points: float | None = None
    saw: set = field(default_factory=set)


@dataclass
class Facts:
    """All that has happened. Only `scans` and `decisions` have an order that matters."""

    students: list = field(default_factory=lambda: ["s1", "s2"])
    scans: list = field(default_factory=list)
    decisions: list = field(default_factory=list)  # (a Scan, its paper or None); or (a spare, its student)
    typed: list = field(default_factory=list)
    filed: set = field(default_factory=set)  # sittings, as (student, paper)
    absent: set = field(default_factory=set)
    said_sat: set = field(default_factory=set)
    opened: set = field(default_factory=set)
    adjusted: dict = field(default_factory=dict)  # "give" or "drop", by item
    lever_amended: bool = False

    def pile(self):
        """The scan in use at each (paper, side), the scans that it replaced, and those in the queue."""
        in_use, replaced, queue = {}, {}, []
        for scan in self.scans:
            if in_use.setdefault((scan.paper, scan.side), scan) != scan:
                queue.append(scan)
        last = {scan: paper for scan, paper in self.decisions if isinstance(scan, Scan)}
        latest_first = dict.fromkeys(scan for scan, _ in reversed(self.decisions) if scan in last)
        for scan in reversed(latest_first):
            queue = [each for each in queue if each != scan]
            in_use = {place: each for place, each in in_use.items() if each != scan}
            replaced = {place: [each for each in some if each != scan] for place, some in replaced.items()}
            if paper := last[scan]:
                if earlier := in_use.get((paper, scan.side)):
                    replaced.setdefault((paper, scan.side), []).append(earlier)
                in_use[paper, scan.side] = scan
        return in_use, replaced, queue

    def owner(self, paper):
        return paper if paper in self.students else dict(self.decisions).get(paper)

    def pages(self, sitting):
        student, paper = sitting
        theirs = self.owner(paper) == student
        return {side: scan for (name, side), scan in self.pile()[0].items() if name == paper and theirs}

    def unowned(self):
        return sorted({paper for paper, _ in self.pile()[0] if not self.owner(paper)})

    def sittings(self, student):
        """Their own paper, then any spare."""
        known = {*self.filed, *self.opened, *((self.owner(paper), paper) for paper, _ in self.pile()[0])}
        known |= {each.source for each in self.typed if isinstance(each.source, tuple)}
        return [(student, student), *sorted(each for each in known if each[0] == student != each[1])]

    def entries(self, sitting, item, override=False):
        """Rule 2: those whose source is with this sitting now."""
        pages, place = self.pages(sitting), (sitting[1], SIDE[item])
        sources = [sitting, *([sitting[1]] if pages else [])]
        if SIDE[item] in pages:
            sources += [pages[SIDE[item]], *(s for s in self.pile()[1].get(place, ()) if s.paper == place[0])]
        same = (each for each in self.typed if each.item == item and (each.points is not None) == override)
        return [each for each in same if each.source in sources]

    def standing(self, sitting, item, override=False):
        entries = self.entries(sitting, item, override)
        return [each for each in entries if not any(each in other.saw for other in entries)]

    def enter(self, sitting, typed):
        for each in self.standing(sitting, typed.item, typed.points is not None):
            typed.saw |= {each, *each.saw}
        self.typed.append(typed)

    def rivals(self, sitting, item):
        return [s for s in self.pile()[2] if (s.paper, s.side) == (sitting[1], SIDE[item])]

    def has_ink(self, sitting, scan, item):
        """Another paper's page is not looked into, so any of its boxes may have writing."""
        return scan.paper != sitting[1] or bool(scan.shows(item))

    def reopened(self, sitting, typed):
        page = self.pages(sitting).get(SIDE[typed.item])
        others = [s for s in (page, *self.rivals(sitting, typed.item)) if page and s != typed.source]
        if typed.text:
            return typed.saw_ink and page in others and not self.has_ink(sitting, page, typed.item)
        return not typed.saw_ink and any(self.has_ink(sitting, s, typed.item) for s in others)

    def counting(self, sitting, item):
        return [each for each in self.standing(sitting, item) if not self.reopened(sitting, each)]

    def answer(self, sitting, item):
        """A word; or UNSEEN or REVIEW, while it waits."""
        page, filed = self.pages(sitting).get(SIDE[item]), self.filed_text(sitting, item)
        standing = self.standing(sitting, item)
        counting = self.counting(sitting, item)
        if len({(each.text, each.paper if each.text == "right" else "") for each in counting}) > 1:
            return REVIEW
        if counting:
            typed = counting[-1]
            text = typed.text if typed.paper == sitting[1] or typed.text != "right" else "another's"
            if filed and filed not in (typed.filed, text):
                return REVIEW
        elif standing or not (filed or self.passed_over(sitting, item)):
            return UNSEEN
        else:
            text = filed
        if text == "right" and item == "M" and self.lever_amended:
            text = "wrong"
        # Rule 1: on another paper's page, nothing is called wrong by this paper's key.
        if text == "smudge" or (text not in ("", "right") and page and page.paper != sitting[1]):
            return REVIEW
        return text

    def filed_text(self, sitting, item):
        return WRITTEN[sitting[1]][item] if sitting in self.filed else ""

    def passed_over(self, sitting, item):
        """Whether a box that nobody entered is blank: it was never scanned, or was marked from paper."""
        pages, same_problem = self.pages(sitting), [each for each in SIDE if SIDE[each] == SIDE[item]]
        if not pages:
            return True
        if not any(each.source == sitting for name in same_problem for each in self.entries(sitting, name)):
            return False
        page = pages.get(SIDE[item])
        if page is None or not (self.has_ink(sitting, page, item) or self.rivals(sitting, item)):
            return True
        has_power = self.standing(sitting, "P") or self.filed_text(sitting, "P")
        return item == "I" and bool(has_power) and self.answer(sitting, "P") == "right"

    def points(self, sitting):
        """What is sure, and the least that may be added to it."""
        answers, sure, more = {item: self.answer(sitting, item) for item in WORTH}, 0, 0
        if answers["I"] == "" and (answers["P"] == "right" or "P" in self.waits(sitting)):
            answers["I"] = answers["P"]
        for item, worth in WORTH.items():
            overrides = self.standing(sitting, item, override=True)
            if self.adjusted.get(item) == "drop":
                continue
            if overrides:
                sure += overrides[-1].points
            elif self.adjusted.get(item) == "give" or answers[item] == "right":
                sure += worth
            elif answers[item] in (UNSEEN, REVIEW):
                more += worth
        return sure, more

    def waits(self, sitting):
        """An override settles an answer in review."""
        answers = {item: self.answer(sitting, item) for item in WORTH}
        overridden = [item for item in WORTH if self.standing(sitting, item, override=True)]
        settled = [item for item in overridden if self.adjusted.get(item) != "drop"]
        return [i for i, word in answers.items() if word == UNSEEN or (word == REVIEW and i not in settled)]

    def unseen_ink(self, sitting, or_missing=False):
        pages = self.pages(sitting)
        for item, side in SIDE.items():
            if pages and all(self.reopened(sitting, each) for each in self.standing(sitting, item)):
                scans = [s for s in (pages.get(side), *self.rivals(sitting, item)) if s and side in pages]
                if any(s.paper == sitting[1] and s.shows(item) for s in scans):
                    return True
                if or_missing and (side not in pages or pages[side].paper != sitting[1]):
                    return True
        return False

    def has_work(self, sitting):
        answers = (each.text for item in WORTH for each in self.standing(sitting, item))
        overrides = (self.standing(sitting, item, override=True) for item in WORTH)
        return sitting in self.filed or any(answers) or any(overrides) or self.unseen_ink(sitting)

    def is_blank(self, sitting):
        """Whether nothing shows that a paper was sat."""
        by_hand = any(each.source == sitting for item in WORTH for each in self.standing(sitting, item))
        if sitting in self.said_sat or self.has_work(sitting):
            return False
        return sitting in self.absent or not (by_hand or self.unseen_ink(sitting, or_missing=True))

    def sat(self, student):
        """An absence is no sitting. Nor is a blank paper, unless the student has no other."""
        sittings = self.sittings(student)
        scanned = [each for each in sittings if self.pages(each) and each not in self.absent]
        return [each for each in sittings if not self.is_blank(each)] or scanned[:1]

    def total(self, student):
        """What is sure, and what settling must be able to reach. None, for an absent student."""
        if not (sat := self.sat(student)):
            return None
        sure, more = self.points(sat[-1])
        possible = sum(worth for item, worth in WORTH.items() if self.adjusted.get(item) != "drop")
        cap = CAP * possible if len(sat) > 1 else possible
        least = min(sure, cap)
        answered = any(each.text for item in WORTH for each in self.standing(sat[-1], item))
        overridden = any(self.standing(sat[-1], item, override=True) for item in WORTH)
        by_hand = any(each.source == sat[-1] for item in WORTH for each in self.standing(sat[-1], item))
        if not (answered or overridden or by_hand or sat[-1] in self.filed):
            # Nobody has yet found an answer on the re-sit, so it may turn out to be unused.
            least = min(least, self.points(sat[0])[0])
        return least, min(sure + more, cap)
