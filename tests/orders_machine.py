"""Drives the real commands and the page's requests in any order, and checks the ledger's seven rules."""

import json
import tempfile
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import orders_exam
from classroom import rows, write_rows
from entered import stored
from orders_exam import LABELS, page_number, scan_file, text_of
from orders_model import SIDE, UNSEEN, WORTH, WRITTEN, Facts, Scan, Typed
from page_client import Tab
from stepmark.commands.adjust import adjust
from stepmark.commands.amend import amend
from stepmark.commands.build import build
from stepmark.commands.grade import grade
from stepmark.commands.gradebook import gradebook
from stepmark.commands.scan import scan
from stepmark.errors import InputError

SPARES = ("spare-1", "spare-2")
ITEMS = st.sampled_from(list(WORTH))
# Picks one of the things that are possible at the time.
PICK = st.integers(0, 59)
done = Counter()  # how often each event really happened


def one_of(choices, pick):
    choices = list(choices)
    return choices[pick % len(choices)] if choices else None


def name_of(sitting):
    return "{} (on {})".format(*sitting)


def grade_for(points, possible):
    share = points / possible + 1e-9 if possible else 0
    return "A" if share >= 0.8 else "B" if share >= 0.4 else "F"


class Events(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.place = tempfile.TemporaryDirectory(prefix="stepmark-orders-")
        self.home = Path(self.place.name)
        self.out = orders_exam.set_up(self.home)
        self.facts, self.tab = Facts(), Tab(self.out)
        self.ids = {}  # of the scanned pages, by Scan
        self.files = []
        self.totals = {}  # by student, as last graded: the least, the most and the grade
        self.fallen = ()  # as grade said, when it was run with a new file
        # Events that run TeX, and adjustments, are limited so that they do not crowd out the others.
        self.slow = self.adjustments = 0

    def teardown(self):
        self.place.cleanup()

    def every_sitting(self):
        return [each for student in self.facts.students for each in self.facts.sittings(student)]

    def scanned_sittings(self):
        return [each for each in self.every_sitting() if self.facts.pages(each)]

    def written_in_the_pile(self):
        return [each for each in self.facts.scans if each.paper in self.facts.unowned() and not each.faint]

    def could_resit(self):
        return [student for student in ("s1", "s2") if len(self.facts.sittings(student)) == 1]

    # Building

    @precondition(lambda self: self.slow < 2)
    @rule(late=st.booleans())
    def build_again(self, late):
        late = late or "s3" in self.facts.students
        build(self.out, roster=self.home / ("late.csv" if late else "roster.csv"), jobs=1)
        self.facts.students = ["s1", "s2", "s3"] if late else ["s1", "s2"]
        self.slow += 1
        done["late add" if late else "build"] += 1

    @precondition(lambda self: self.slow < 2 and self.totals)
    @rule()
    def amend_the_key(self):
        # The scans of s3's paper are of one that was added before any amendment.
        if "s3" not in self.facts.students:
            self.build_again(late=True)
        self.facts.lever_amended = not self.facts.lever_amended
        orders_exam.amend_lever(self.home, self.facts.lever_amended)
        amend(self.out, self.home / "exam.yaml", jobs=1)
        done["amend"] += 1
        self.slow += 1

    # The pile

    def take_in(self, file, scans):
        scan(self.out, [file], jobs=1)
        new = [page for page in stored(self.out).pages if page.file.endswith(file.name)]
        for each in scans:
            self.ids[each] = new[page_number(each.paper, each.side) - 1 if len(new) > 1 else 0].id
        self.facts.scans += scans

    @initialize(picks=st.lists(PICK, max_size=4))
    def begin(self, picks):
        for pick in picks:
            self.scan_a_page(pick)

    @rule(pick=PICK)
    def scan_a_page(self, pick):
        every = (
            Scan(p, side, faint)
            for faint in (False, True)
            for p in self.facts.students
            for side in ("heater", "lever")
        )
        if page := one_of((each for each in every if each not in self.facts.scans), pick):
            again = any((each.paper, each.side) == (page.paper, page.side) for each in self.facts.scans)
            self.take_in(scan_file(page.paper, page.side, page.faint), [page])
            done["rescan" if again else "scan"] += 1

    @rule(pick=PICK, unused=st.sampled_from([False, False, True]))
    def scan_a_spare(self, pick, unused):
        if paper := one_of(
            (each for each in SPARES if each not in {s.paper for s in self.facts.scans}), pick
        ):
            self.take_in(
                scan_file(paper, faint=unused), [Scan(paper, side, unused) for side in ("heater", "lever")]
            )
            done["scan"] += 1

    def decide_page(self, page, paper):
        to = "discard"
        if paper:
            to = {"copy_id": f"of {paper}", "paper": paper, "number": page_number(paper, page.side)}
        was = self.tab.ask("card", page=self.ids[page])["was"]
        self.tab.ask("place", page=self.ids[page], was=was, to=to)
        self.facts.decisions.append((page, paper))
        done["place" if paper else "discard"] += 1

    @precondition(lambda self: self.facts.pile()[2])
    @rule(pick=PICK, use=st.sampled_from([True, True, False]))
    def settle_a_second_copy(self, pick, use):
        page = one_of(self.facts.pile()[2], pick)
        self.decide_page(page, page.paper if use else None)

    @precondition(lambda self: self.facts.scans)
    @rule(pick=PICK, to=st.sampled_from(["s1", "s2", None]))
    def move_a_page(self, pick, to):
        if page := one_of((each for each in self.facts.scans if each.paper not in SPARES), pick):
            self.decide_page(page, to)

    @precondition(lambda self: self.facts.unowned())
    @rule(pick=PICK)
    def give_a_spare(self, pick):
        paper = one_of(self.facts.unowned(), pick)
        theirs = [student for student in ("s1", "s2") if (student, paper) in self.facts.sittings(student)]
        if student := one_of(theirs or self.could_resit(), pick // 2):
            line = next(e for e in self.tab.ask("pile")["waiting"] if e["title"].startswith(f"Paper {paper}"))
            self.tab.ask("whose", copy_id=line["copy_id"], was="", student=student)
            self.facts.decisions.append((paper, student))
            done["give"] += 1

    @precondition(lambda self: self.facts.decisions)
    @rule()
    def undo(self):
        line = self.tab.ask("pile")["decided"][0]
        if "page" in line:
            self.tab.ask("place", page=line["page"], was=line["was"], to="undo")
        else:
            self.tab.ask("whose", copy_id=line["copy_id"], was=line["was"])
        self.facts.decisions.pop()
        done["undo"] += 1

    # Marking

    def seen(self, sitting, item, smudge=False):
        """What an honest marker enters: from the page that is shown, or else from the paper."""
        pages = self.facts.pages(sitting)
        page, filed = pages.get(SIDE[item]), self.facts.filed_text(sitting, item)
        if page:
            saw_ink = page.paper == sitting[1] and bool(page.shows(item))
            typed = Typed(item, page.shows(item), page.paper, page, filed, saw_ink)
        else:
            typed = Typed(
                item, WRITTEN[sitting[1]][item], sitting[1], sitting[1] if pages else sitting, filed
            )
        typed.text = "smudge" if smudge and typed.text else typed.text
        return typed

    def type_in(self, sitting, typed):
        name, entry = name_of(sitting), int(typed.item == "M")
        before = self.tab.ask("state", student=name, entry=entry)
        had_no_answer = self.facts.answer(sitting, typed.item) in ("", UNSEEN)
        base = before["rows"][typed.item]["fields"]["answer"]["version"]
        text = text_of(typed.paper, typed.item, typed.text)
        self.tab.ask(
            "save",
            kind="answer",
            student=name,
            task=SIDE[typed.item],
            item=typed.item,
            base=base,
            value={"text": text},
        )
        # The same answer once more is not entered again.
        counting = self.facts.counting(sitting, typed.item)
        texts = {text_of(each.paper, each.item, each.text) for each in counting}
        if texts != {text} or counting[-1].filed != typed.filed:
            self.facts.enter(sitting, typed)
        answers = [self.facts.answer(sitting, item) for item in WORTH]
        if had_no_answer and self.facts.answer(sitting, typed.item) == "right" and "wrong" not in answers:
            assert self.tab.ask("state", student=name, entry=entry)["points"] >= before["points"], "rule 6"

    @rule(pick=PICK, item=ITEMS, smudge=st.sampled_from([False, False, False, True]))
    def type_an_answer(self, pick, item, smudge):
        sittings = (
            each for each in self.every_sitting() if self.facts.pages(each) or each not in self.facts.filed
        )
        if sitting := one_of(sittings, pick):
            self.type_in(sitting, self.seen(sitting, item, smudge))
            done["type"] += 1

    @precondition(lambda self: self.scanned_sittings())
    @rule(item=ITEMS)
    def confirm_a_screen(self, item):
        screen = self.tab.ask("screen", task=SIDE[item], item=item)
        boxes = []
        for box in screen["boxes"]:
            sitting = self.sitting_called(box["student"])
            typed = self.seen(sitting, screen["item"])
            boxes.append(
                {
                    "student": box["student"],
                    "base": box["base"],
                    "text": text_of(typed.paper, typed.item, typed.text),
                }
            )
            self.facts.enter(sitting, typed)
            done["confirm"] += 1
        if boxes:
            assert self.tab.ask("confirm", task=screen["task"], item=screen["item"], boxes=boxes) == {
                "stale": []
            }

    def sitting_called(self, name):
        student = self.tab.ask("open", student=name)["student"]
        return name.partition(" ")[0], student["paper"] or name.partition(" ")[0]

    @precondition(lambda self: self.totals)
    @rule(pick=PICK)
    def settle_a_student(self, pick):
        """Rule 3. What waits in the pile belongs to no range, and rule 4 sees to it."""
        student = one_of(self.totals, pick)
        sittings, (low, high, letter) = self.facts.sat(student), self.totals[student]
        pages = [(each[1], page) for each in sittings for page in self.facts.pages(each).values()]
        if any(page.paper != paper for paper, page in pages) or self.facts.pile()[2]:
            return
        for sitting in sittings:
            for item in self.facts.waits(sitting):
                self.type_in(sitting, self.seen(sitting, item))
                done["settle"] += 1
        self.marks_are_as_the_model_says()
        total, most, now = self.totals[student]
        assert low - 1e-6 <= total <= most <= high + 1e-6, "rule 3"
        assert letter in ("", now), "rule 3"

    # Files, absences and re-sits

    def file(self, first, row):
        path = write_rows(
            self.home / f"answers-{len(self.files)}.csv", [["id", "paper", *LABELS.values()], row]
        )
        self.files.insert(0 if first else len(self.files), path)
        self.fallen = grade(self.out, self.files).fallen

    @rule(pick=PICK, first=st.booleans(), named=st.booleans())
    def file_answers(self, pick, first, named):
        resits = [(student, f"spare-{student[1]}") for student in self.could_resit()]
        choices = [each for each in (*self.every_sitting(), *resits) if each not in self.facts.filed]
        if sitting := one_of(choices, pick):
            student, paper = sitting
            answers = [text_of(paper, item, word) for item, word in WRITTEN[paper].items()]
            self.facts.filed.add(sitting)
            self.file(first, [student, paper if named or paper != student else "", *answers])
            done["file answers"] += 1

    @precondition(lambda self: len(self.files) < 3)
    @rule(pick=PICK, first=st.booleans())
    def file_an_empty_resit_row(self, pick, first):
        self.file(first, [one_of(self.facts.students, pick), one_of(SPARES, pick // 3), "", "", ""])
        done["empty row"] += 1

    @rule(pick=PICK, in_a_file=st.booleans())
    def absence(self, pick, in_a_file):
        student = one_of(self.facts.students, pick)
        sitting = (student, student)
        if in_a_file:
            self.file(True, [student, "", "ABS", "", ""])
        elif not self.facts.has_work(sitting):
            self.tab.seat(student, sittings={student: "absent"})
            self.facts.said_sat.discard(sitting)
        else:
            return
        self.facts.absent.add(sitting)
        done["absence"] += 1

    @precondition(lambda self: self.could_resit())
    @rule(pick=PICK)
    def open_a_resit(self, pick):
        student = one_of(self.could_resit(), pick)
        self.tab.seat(student, resit=f"spare-{student[1]}")
        self.facts.opened.add((student, f"spare-{student[1]}"))
        done["re-sit"] += 1

    # Adjusting

    @precondition(lambda self: self.adjustments < 4)
    @rule(item=ITEMS, change=st.sampled_from(["give", "drop"]))
    def adjust_for_everyone(self, item, change):
        if self.facts.adjusted.pop(item, None):
            name = f"{SIDE[item]}.{item}"
            adjust(self.out, undo=[e.number for e in adjust(self.out) if e.item == name and not e.student])
        else:
            adjust(self.out, **{change: [LABELS[item]]})
            self.facts.adjusted[item] = change
        self.adjustments += 1
        done["adjust"] += 1

    @precondition(lambda self: self.totals and self.adjustments < 4)
    @rule(pick=PICK, item=ITEMS)
    def override(self, pick, item):
        sitting = one_of((each for student in self.totals for each in self.facts.sat(student)), pick)
        if self.facts.adjusted.get(item) != "drop" and not self.facts.standing(sitting, item, override=True):
            adjust(self.out, override=(name_of(sitting), LABELS[item], 0.5), reason="On appeal")
            source = sitting[1] if self.facts.pages(sitting) else sitting
            self.facts.enter(sitting, Typed(item, "", sitting[1], source, points=0.5))
            self.adjustments += 1
            done["adjust"] += 1

    # What must hold

    def settle_disputes(self):
        """Work that contradicts an absence must be raised. The marker then says that the paper was sat."""
        for student in self.facts.students:
            own = (student, student)
            known = self.tab.ask("open", student=student)["seat"]["sittings"]
            disputed = [each["paper"] for each in known if each["dispute"]]
            if own in self.facts.absent - self.facts.said_sat - self.facts.filed and self.facts.has_work(own):
                assert disputed == [student]
            for paper in disputed:
                assert paper == student and (
                    own in self.facts.absent or len(self.facts.sittings(student)) > 1
                )
                with pytest.raises(InputError, match=f"{student}'s script on paper {paper}"):
                    gradebook(self.out, "moodle", self.home / "upload.csv")
                self.tab.seat(student, sittings={paper: "sat"})
                self.facts.said_sat.add(own)
                done["dispute"] += 1

    @invariant()
    def marks_are_as_the_model_says(self):
        """Rules 1, 2 and 5: the model knows the facts, and not the order in which they came."""
        if not (self.files or self.facts.scans or stored(self.out).entries):
            return
        self.settle_disputes()
        graded, before = grade(self.out), self.totals
        self.totals = {}
        for row in rows(self.out / "grades.csv"):
            student, expected = row["student_id"], self.facts.total(row["student_id"])
            if expected is None:
                assert row["total"] == "", row
                continue
            low, high = float(row["total"]), float(row["total"]) + float(row["pending"])
            assert low == pytest.approx(expected[0]) and high >= expected[1] - 1e-6, (row, expected)
            if not any(self.facts.waits(each) for each in self.facts.sat(student)):
                assert high == low, row
            letters = {grade_for(points, float(row["possible"])) for points in (low, high)}
            sat = self.facts.sat(student)
            if self.facts.is_blank(sat[0]) and self.written_in_the_pile():
                letters = set()
            assert row["grade"] == (letters.pop() if len(letters) == 1 else ""), "rule 3"
            self.totals[student] = (low, high, row["grade"])
        fell = [
            student for student in before if self.totals.get(student, (0,))[0] < before[student][0] - 1e-6
        ]
        assert set(fell) <= {*graded.fallen, *self.fallen}
        self.fallen = ()
        self.nothing_is_left_out_in_silence(graded)
        self.each_page_is_with_its_student()
        done["grade"] += 1

    def nothing_is_left_out_in_silence(self, graded):
        """Rule 4."""
        in_pile = self.facts.pile()[2] or self.facts.unowned()
        assert ("count for nobody yet" in " ".join(graded.notices)) == bool(in_pile)
        if not self.totals:
            return
        unsettled = [student for student, (low, high, _) in self.totals.items() if high > low]
        if unsettled or self.written_in_the_pile() or self.facts.pile()[2]:
            with pytest.raises(InputError):
                gradebook(self.out, "moodle", self.home / "upload.csv")
        if any(each != "drop" for each in (self.facts.adjusted.get(item) for item in WORTH)):
            said = " ".join(gradebook(self.out, "moodle", self.home / "upload.csv", pending="zero").notices)
            assert ("count for nobody yet" in said) == bool(in_pile)
            assert all(student in said for student in unsettled)

    def each_page_is_with_its_student(self):
        """Rule 7, as the marking page shows it."""
        for sitting in self.scanned_sittings():
            shown = {
                page["id"] for page in self.tab.ask("state", student=name_of(sitting))["scanned"]["pages"]
            }
            assert shown & set(self.ids.values()) == {
                self.ids[each] for each in self.facts.pages(sitting).values()
            }

    @precondition(lambda self: self.slow < 3 and self.totals and self.scanned_sittings())
    @rule()
    def hand_back(self):
        """Rule 7, in the files that students get."""
        grade(self.out, feedback=True, jobs=1)
        index = json.loads((self.out / "feedback/.sheets.json").read_text("utf-8"))
        for student in self.facts.students:
            sent = {
                id_ for name, said in index.items() if name.startswith(student) for id_ in said.split()[1:]
            }
            if self.written_in_the_pile() and any(map(self.facts.is_blank, self.facts.sat(student))):
                assert not sent
                continue
            theirs = {
                self.ids[page] for each in self.facts.sat(student) for page in self.facts.pages(each).values()
            }
            assert sent & set(self.ids.values()) == theirs
        self.slow += 1
        done["hand back"] += 1


def run_orders(first_seed, sequences, events):
    """Raises AssertionError, with the steps that led there, if a rule is broken."""
    options = settings(
        max_examples=sequences,
        stateful_step_count=events,
        deadline=None,
        database=None,
        derandomize=False,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(first_seed)(lambda: Events()), settings=options)
