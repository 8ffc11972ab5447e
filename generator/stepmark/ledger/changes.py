"""Compares the marks of one run of grade with those of the run before."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from stepmark.classfiles.tables import listed
from stepmark.exam.model import Exam, Record
from stepmark.grading import Change, Mark, ScriptMarks, Verdict
from stepmark.grading.totals import grade_of
from stepmark.ledger.model import Noted, NotedScript, Outcome, Snapshot
from stepmark.ledger.sittings import sitting_name, split_name

NEW_RULES = "the marking rules have changed"
_ONE_SLIP_RULES = 2  # the first rules under which a slip costs once
_ROUNDING = 1e-6
_ADJUSTED = {Change.GIVE: "given to everyone", Change.DROP: "dropped", Change.OVERRIDE: "overridden"}


@dataclass(frozen=True)
class Changed:
    """A mark that differs. With no label, it is a script's total."""

    student: str
    name: str
    label: str
    before: float | None
    after: float | None
    verdict_before: str
    verdict_after: str
    why: str


def adjusted(mark: Mark) -> str:
    """What an instructor did to a mark, and why, in words."""
    if not mark.adjustment:
        return ""
    return ": ".join(filter(None, (_ADJUSTED[mark.adjustment.change], mark.adjustment.reason)))


def snapshot(record: Record, pending_zero: bool, scripts: Sequence[ScriptMarks]) -> Snapshot:
    """What to keep of a run, to compare the next with."""
    noted = {
        (script.sitting if each.resat else each.student.id): NotedScript(
            script.student.name,
            script.paper.name,
            {
                question.question.task.key: {
                    m.item.name: Noted(
                        m.label,
                        m.answer,
                        m.expected,
                        m.verdict,
                        round(m.points, 9),
                        round(m.possible, 9),
                        adjusted(m),
                    )
                    for m in question.marks
                }
                for question in script.questions
            },
        )
        for each in scripts
        for script in each.sittings
    }
    outcomes = {each.student.id: found for each in scripts if (found := _outcome(record.exam, each))}
    return Snapshot(record.revision, pending_zero, noted, outcomes=outcomes)


def _outcome(exam: Exam, script: ScriptMarks) -> Outcome | None:
    how = [
        "the best problem counts" if script.best == 1 else f"the best {script.best} problems count"
    ] * bool(script.best) + ["bonus points add"] * bool(script.bonus)
    if script.resat:
        counted = script.resat.counted
        how.append(
            f"the sitting on {counted.paper.name} counts" if counted else "which sitting counts is pending"
        )
        if script.capped:
            how.append("the re-sit is capped")
    if not (how or exam.grades):
        return None
    return Outcome(
        None if script.undecided else script.total, script.possible, grade_of(exam, script), ", ".join(how)
    )


def _result(run: Snapshot, student: str) -> Outcome | None:
    """A student's result in a run; None, if they had no script."""
    if student in run.outcomes or student not in run.scripts:
        return run.outcomes.get(student)
    script = run.scripts[student]
    return Outcome(_total(script), round(sum(mark.possible for mark in _each(script)), 9), "", "")


def fallen(before: Snapshot | None, after: Snapshot) -> tuple[str, ...]:
    """The students whose totals are lower than in the run before, or whose points have all gone."""
    if before is None:
        return ()
    found = []
    for student in dict.fromkeys(split_name(name)[0] for name in before.scripts):
        old, new = _result(before, student), _result(after, student)
        now = new.total if new else 0.0
        if old and old.total is not None and now is not None and now < old.total - _ROUNDING:
            found.append(student)
    return tuple(found)


def _under_todays_names(before: Snapshot, after: Snapshot) -> dict[str, NotedScript]:
    """The earlier run's scripts, under the names that their sittings have now.

    A make-up on spare-1 is called `41207` while it is the only sitting. If the student's own paper turns up,
    it becomes `41207 (on spare-1)`, and must still be compared with itself.
    """
    names = {(split_name(name)[0], script.paper): name for name, script in after.scripts.items()}
    found = {}
    for name, script in before.scripts.items():
        if today := names.get((split_name(name)[0], script.paper)):
            found[today] = script
    for name, script in before.scripts.items():
        if (split_name(name)[0], script.paper) not in names:
            found[sitting_name(name, script.paper) if name in found else name] = script
    return found


def _outcome_changes(before: Snapshot, after: Snapshot) -> Iterator[Changed]:
    """Totals and grades that the changes in single marks would not explain."""

    for id_ in {**after.outcomes, **before.outcomes}:
        old, new = _result(before, id_), _result(after, id_)
        if old is None or new is None or id_ not in after.scripts:
            continue
        why = [new.how or "every problem counts"] * (bool(old.how or new.how) and old[:2] != new[:2])
        why += [f"out of {new.possible:g}, not {old.possible:g}"] * (
            bool(why) and old.possible != new.possible
        )
        if old.grade != new.grade:
            why.append(f"the grade changed from {old.grade or 'none'} to {new.grade or 'none'}")
        if why:
            yield Changed(id_, after.scripts[id_].name, "", old.total, new.total, "", "", "; ".join(why))


def changes(before: Snapshot | None, after: Snapshot) -> Iterator[Changed]:
    """Every mark whose points, worth or verdict has changed. A first run changes none."""
    if before is None:
        return
    earlier = _under_todays_names(before, after)
    for id_, new in after.scripts.items():
        if (old := earlier.get(id_)) is None:
            yield Changed(id_, new.name, "", None, _total(new), "", "", "marked for the first time")
            continue
        for task in {**new.marks, **old.marks}:
            then, now = old.marks.get(task, {}), new.marks.get(task, {})
            for item in {**now, **then} if then != now else ():
                a, b = then.get(item), now.get(item)
                if a and b and (a.verdict, a.points, a.possible) == (b.verdict, b.points, b.possible):
                    continue
                causes = list(_own_causes(a, b)) if a and b else []
                if old.paper != new.paper:
                    causes.append(f"the paper sat changed from {old.paper} to {new.paper}")
                if before.revision != after.revision:
                    causes.append(_amended(after.revision, a, b))
                if before.pending_zero != after.pending_zero and not causes:
                    causes.append(f"--pending zero was {'given' if after.pending_zero else 'left off'}")
                if before.rules != after.rules and not causes:
                    causes += [*_other_answers(then, now), NEW_RULES]
                yield Changed(
                    id_,
                    new.name,
                    (b or then[item]).label,
                    a.points if a else None,
                    b.points if b else None,
                    a.verdict if a else "",
                    b.verdict if b else "",
                    "; ".join(causes) or _knock_on(then, now, item),
                )
    for id_, old in earlier.items():
        if id_ not in after.scripts:
            yield Changed(id_, old.name, "", _total(old), None, "", "", "no longer has any answers")
    yield from _outcome_changes(before, after)


def new_rules(before: Snapshot | None, after: Snapshot, changed: Iterable[Changed]) -> list[str]:
    """A notice, if the last run was under other rules."""
    if before is None or before.rules == after.rules:
        return []
    students = {each.student for each in changed if NEW_RULES in each.why and each.before != each.after}
    what = ": one slip now costs once, and a guess earns nothing" if before.rules < _ONE_SLIP_RULES else ""
    outcome = (
        f"points differ for {len(students):,} of its scripts" if students else "no points differ for that"
    )
    return [
        f"{NEW_RULES} since this folder was last graded{what}; "
        f"{outcome}, and changes.csv lists every mark that does"
    ]


def other_papers(before: Snapshot | None, after: Snapshot) -> list[str]:
    """A notice of answers that were right, and have since been put on another paper."""
    moved, earlier = [], _under_todays_names(before, after) if before else {}
    for id_, new in after.scripts.items():
        if (old := earlier.get(id_)) and old.paper != new.paper:
            then = {(m.label, m.answer) for m in _each(old) if m.verdict == Verdict.CORRECT}
            if any((m.label, m.answer) in then and m.verdict != Verdict.CORRECT for m in _each(new)):
                moved.append(f"{id_} ({old.paper}, now {new.paper})")
    notice = (
        f"answers that were right on one paper are now marked on another: {listed(moved, 100)}. "
        "If that is wrong, correct the file, or use Alt+P in stepmark mark. "
        "For a re-sit, name its paper in its own answer file, and not in the roster"
    )
    return [notice] * bool(moved)


def _each(script: NotedScript) -> Iterator[Noted]:
    return (mark for marks in script.marks.values() for mark in marks.values())


def _total(script: NotedScript) -> float:
    return round(sum(mark.points for mark in _each(script)), 9)


def _own_causes(old: Noted, new: Noted) -> Iterator[str]:
    if old.adjustment != new.adjustment:
        yield new.adjustment or f"no longer {old.adjustment}"
    elif new.adjustment.startswith(_ADJUSTED[Change.OVERRIDE]) and old.points != new.points:
        yield new.adjustment
    if new.verdict == Verdict.JUDGED and (old.verdict, old.answer) != (new.verdict, new.answer):
        yield "marked by a person"
    elif old.answer != new.answer:
        yield f"the answer changed from {_quoted(old.answer)} to {_quoted(new.answer)}"


def _quoted(answer: str) -> str:
    return f'"{answer}"' if answer else "blank"


def _amended(revision: int, old: Noted | None, new: Noted | None) -> str:
    said = f"the exam was amended (revision {revision})"
    if not (old and new):
        return f"{said}: the item was {'added' if new else 'removed'}"
    if old.expected != new.expected:
        return f"{said}: the key changed from {old.expected} to {new.expected}"
    if old.possible != new.possible:
        return f"{said}: the item is worth {new.possible:g}, not {old.possible:g}"
    return said


def _other_answers(then: Mapping[str, Noted], now: Mapping[str, Noted]) -> list[str]:
    others = [new.label for name, new in now.items() if name in then and then[name].answer != new.answer]
    return [f"follows from the changed answer to {', '.join(others)}"] if others else []


def _knock_on(then: Mapping[str, Noted], now: Mapping[str, Noted], item: str) -> str:
    """The cause of a change in an item whose own answer is as it was."""
    verdicts = (then[item].verdict if item in then else "", now[item].verdict if item in now else "")
    others = _other_answers(then, now)
    if verdicts[0] == Verdict.JUDGED and (verdicts[1] in (Verdict.JUDGED, Verdict.PENDING) or not others):
        return "a marker's points were changed or withdrawn"
    if others:
        return others[0]
    if Verdict.REVIEW in verdicts:
        return "a doubt about an answer was " + ("settled" if verdicts[0] == Verdict.REVIEW else "raised")
    return "the answer to a step with no box changed, or a marker ruled on a slip"
