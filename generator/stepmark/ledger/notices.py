"""What an instructor should hear about a class, though it does not stop the marking."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from stepmark.classfiles import Directory
from stepmark.classfiles.tables import listed
from stepmark.exam.model import Exam
from stepmark.exam.quiz import is_quiz
from stepmark.grading import ScriptMarks, question_labels
from stepmark.ledger.class_marks import ClassMarks
from stepmark.ledger.model import Kind
from stepmark.ledger.scan_notices import scan_notices


def class_notices(class_marks: ClassMarks, scripts: Sequence[ScriptMarks]) -> list[str]:
    """Notices of papers in doubt, and of answers and entries that count for nothing."""
    sittings = [sitting for script in scripts for sitting in _sittings(class_marks, script)]
    notices = [
        *_resits(class_marks.record.exam, scripts),
        *_disputed(class_marks, sittings),
        *_shared(sittings),
        *scan_notices(class_marks),
    ]
    if unlisted := _unlisted(class_marks, scripts):
        notices.append(f"marked, though not on the roster: {listed(unlisted, 100)}")
    if stray := [f"{s.student.id} ({listed(s.stray, 3)})" for s in sittings if s.stray]:
        notices.append(f"answers to items that are not on the student's paper were left out: {listed(stray)}")
    if unused := list(_unused(class_marks, sittings)):
        notices.append(
            "these entries are for items that the exam or the student's paper no longer has, "
            f"so they count for nothing: {listed(unused)}"
        )
    return notices


def _sittings(class_marks: ClassMarks, script: ScriptMarks) -> tuple[ScriptMarks, ...]:
    """Each under the id by which its marks are entered."""
    if script.resat:
        return script.sittings
    (id_,) = class_marks.sat(script.student.id)
    return (
        script if id_ == script.student.id else replace(script, student=class_marks.members[id_].student),
    )


def _resits(exam: Exam, scripts: Sequence[ScriptMarks]) -> Iterator[str]:
    def told(script: ScriptMarks) -> str:
        each = (
            f"{round(s.earned, 2):g} on {'the quiz' if is_quiz(s.paper) else s.paper.name}"
            for s in script.sittings
        )
        return f"{script.student.id} ({', then '.join(each)})"

    if not (who := listed((told(script) for script in scripts if script.resat), 100)):
        return
    if exam.resit is None:
        yield (
            f"sat more than once, so the total is pending: {who}. To say which sitting counts, add "
            "resit: best, resit: last or resit: {cap: 40%} to the exam file and run stepmark amend; "
            "if it was one sitting, name the same paper in each answer file"
        )
    else:
        cap = "" if exam.resit.cap is None else f", up to {100 * exam.resit.cap:g}%"
        yield f"sat more than once, and the {exam.resit.counts} sitting counts{cap}: {who}"
        if lower := [s.student.id for s in scripts if s.total + s.pending < s.sittings[0].earned]:
            yield f"by that rule, these students have less than they had at first: {listed(lower, 100)}"


def _unlisted(class_marks: ClassMarks, scripts: Sequence[ScriptMarks]) -> list[str]:
    """Those whose answers were taken in before the roster was."""
    if not class_marks.roster:
        return []
    roster = Directory(class_marks.roster.students)
    others = (script.student for script in scripts if script.student.id not in class_marks.record.by_name)
    return [each.id for each in others if not roster.match(each.id, each.username, each.email).student]


def _disputed(class_marks: ClassMarks, scripts: Sequence[ScriptMarks]) -> Iterator[str]:
    found = []
    for script in scripts:
        id_ = script.student.id
        settled = is_quiz(script.paper) or len(class_marks.sittings(id_)) > 1
        for claim in [] if settled else class_marks.claims(id_)[1:]:
            if class_marks.papers.named(claim.paper, id_) is not script.paper:
                found.append(
                    f"{id_} on {class_marks.claims(id_)[0].paper}, not {claim.paper} ({claim.place})"
                )
    if found:
        yield f"sources disagree about the paper sat; marked {listed(found)}"


def _shared(scripts: Sequence[ScriptMarks]) -> Iterator[str]:
    sitters = defaultdict(list)
    for script in scripts:
        # Only a version is printed more than once.
        if not (script.paper.version or is_quiz(script.paper)):
            sitters[script.paper.name].append(script.student.id)
    if shared := [f"{name} ({listed(ids, 3)})" for name, ids in sitters.items() if len(ids) > 1]:
        yield f"more than one student is said to have sat the paper {listed(shared)}"


def _unused(class_marks: ClassMarks, scripts: Sequence[ScriptMarks]) -> Iterator[str]:
    for slot, _ in class_marks.in_force("", Kind.GIVE, Kind.DROP):
        if (slot.task, slot.item) not in class_marks.items:
            yield f"{slot.kind} {slot.task}.{slot.item}"
    for script in scripts:
        questions = {question.task.key: question for question in script.paper.questions}
        for slot, _ in class_marks.in_force(
            script.student.id, Kind.ANSWER, Kind.AWARD, Kind.OVERRIDE, Kind.COMMENT
        ):
            question = questions.get(slot.task)
            if not question or f"{question.number}.{slot.item}" not in question_labels(question):
                yield f"{slot.student}'s {slot.kind} for {slot.task}.{slot.item}"
