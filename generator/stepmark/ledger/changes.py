"""Compares the marks of one run of grade with those of the run before."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from stepmark.grading import Change, Mark, ScriptMarks, Verdict
from stepmark.ledger.model import Noted, NotedScript, Snapshot

_ADJUSTED = {Change.GIVE: "given to everyone", Change.DROP: "dropped", Change.OVERRIDE: "overridden"}


@dataclass(frozen=True)
class Changed:
    """A mark that differs. With no label, it is the total of a script that has come or gone."""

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


def snapshot(revision: int, pending_zero: bool, scripts: Iterable[ScriptMarks]) -> Snapshot:
    """What to keep of a run, to compare the next with."""
    noted = {
        script.student.id: NotedScript(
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
        for script in scripts
    }
    return Snapshot(revision, pending_zero, noted)


def changes(before: Snapshot | None, after: Snapshot) -> Iterator[Changed]:
    """Every mark whose points, worth or verdict has changed. A first run changes none."""
    if before is None:
        return
    for id_, new in after.scripts.items():
        if (old := before.scripts.get(id_)) is None:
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
    for id_, old in before.scripts.items():
        if id_ not in after.scripts:
            yield Changed(id_, old.name, "", _total(old), None, "", "", "no longer has any answers")


def _total(script: NotedScript) -> float:
    return round(sum(mark.points for marks in script.marks.values() for mark in marks.values()), 9)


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


def _knock_on(then: Mapping[str, Noted], now: Mapping[str, Noted], item: str) -> str:
    """The cause of a change in an item whose own answer is as it was."""
    verdicts = (then[item].verdict if item in then else "", now[item].verdict if item in now else "")
    others = [new.label for name, new in now.items() if name in then and then[name].answer != new.answer]
    if verdicts[0] == Verdict.JUDGED and (verdicts[1] in (Verdict.JUDGED, Verdict.PENDING) or not others):
        return "a marker's points were changed or withdrawn"
    if others:
        return f"follows from the changed answer to {', '.join(others)}"
    if Verdict.REVIEW in verdicts:
        return "a doubt about an answer was " + ("settled" if verdicts[0] == Verdict.REVIEW else "raised")
    return "the answer to a step with no box changed, or stepmark was upgraded"
