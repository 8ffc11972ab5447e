"""What an instructor should hear about a class, though it does not stop the marking."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from stepmark.classfiles import Directory
from stepmark.classfiles.tables import listed
from stepmark.exam.model import Exam
from stepmark.exam.quiz import is_quiz
from stepmark.grading import ScriptMarks, question_labels
from stepmark.ledger.class_marks import ClassMarks
from stepmark.ledger.entries import Kind, Presence
from stepmark.ledger.resting import resting
from stepmark.ledger.sittings import Sitting


def class_notices(class_marks: ClassMarks, scripts: Sequence[ScriptMarks]) -> list[str]:
    """Notices of papers in doubt, and of answers and entries that count for nothing."""
    sittings = [sitting for sitting in class_marks.every_sitting() if sitting.sat]
    notices = [
        *_resits(class_marks.record.exam, scripts),
        *_make_ups(class_marks),
        *_papers_in_doubt(class_marks, sittings),
        *_shared(sittings),
        *_entries_in_doubt(class_marks),
        *_added_twice(class_marks),
    ]
    if unlisted := _unlisted(class_marks, scripts):
        notices.append(f"marked, though not on the roster: {listed(unlisted, 100)}")
    every = (sitting for script in scripts for sitting in script.sittings)
    if stray := [f"{s.sitting} ({listed(s.stray, 3)})" for s in every if s.stray]:
        notices.append(f"answers to items that are not on the student's paper were left out: {listed(stray)}")
    if unused := list(_unused(class_marks, sittings)):
        notices.append(
            "these entries are for items that the exam or the student's paper no longer has, "
            f"so they count for nothing: {listed(unused)}"
        )
    return notices


def _range(script: ScriptMarks) -> str:
    least, most = round(script.earned, 2), round(script.reachable, 2)
    return f"{least:g} to {most:g}" if most > least else f"{least:g}"


def _resits(exam: Exam, scripts: Sequence[ScriptMarks]) -> Iterator[str]:
    def told(script: ScriptMarks) -> str:
        each = (f"{_range(s)} on {'the quiz' if is_quiz(s.paper) else s.paper.name}" for s in script.sittings)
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


def _make_ups(class_marks: ClassMarks) -> Iterator[str]:
    """The notice of an ABS in a file would otherwise say only that these students were absent."""
    absences = (each for each in class_marks.every_sitting() if each.presence is Presence.ABSENT)
    if names := [each.student.id for each in absences if class_marks.sat(each.student.id)]:
        yield f"absent from one paper, and marked on another that they sat: {listed(names, 100)}"


def _unlisted(class_marks: ClassMarks, scripts: Sequence[ScriptMarks]) -> list[str]:
    """Those whose answers were taken in before the roster was."""
    if not class_marks.roster:
        return []
    roster = Directory(class_marks.roster.students)
    others = (script.student for script in scripts if script.student.id not in class_marks.record.by_name)
    return [each.id for each in others if not roster.match(each.id, each.username, each.email).student]


def _papers_in_doubt(class_marks: ClassMarks, sittings: Sequence[Sitting]) -> Iterator[str]:
    disagreeing, guessed = [], []
    for sitting in sittings:
        id_, paper = sitting.student.id, sitting.paper_name
        if sitting.rows and sitting.rows.guessed:
            guessed.append(f"{id_} on {paper}")
        if (sitting.paper and is_quiz(sitting.paper)) or len(class_marks.sat(id_)) > 1:
            continue
        claims = class_marks.claims(id_)
        agreeing = [each for each in claims if class_marks.papers.sitting_paper(each.paper, id_) == paper]
        for claim in claims:
            other = class_marks.sitting_on(id_, claim.paper)
            if claim not in agreeing and (other is None or other.presence is Presence.EXPECTED):
                marked_on = agreeing[0].paper if agreeing else paper
                disagreeing.append(f"{id_} on {marked_on}, not {claim.paper} ({claim.place})")
    if disagreeing:
        yield f"sources disagree about the paper sat; marked {listed(disagreeing)}"
    if guessed:
        yield (
            f"answers that name no paper were marked for {listed(guessed, 100)}, which the student "
            "is said to have sat; to be sure, name the paper in the answers' own rows"
        )


def _shared(sittings: Sequence[Sitting]) -> Iterator[str]:
    sitters = defaultdict(list)
    for sitting in sittings:
        # Only a version is printed more than once.
        if sitting.paper and not (sitting.paper.version or is_quiz(sitting.paper)):
            sitters[sitting.paper.name].append(sitting.name)
    if shared := [f"{name} ({listed(ids, 3)})" for name, ids in sitters.items() if len(ids) > 1]:
        yield f"more than one student is said to have sat the paper {listed(shared)}"


def _entries_in_doubt(class_marks: ClassMarks) -> Iterator[str]:
    if names := [
        f"{e.slot.student} {e.slot.task}.{e.slot.item} ({e.slot.kind})" for e in resting(class_marks)
    ]:
        yield (
            "these entries count for nothing, until the answers that they were made for are in the files "
            f"again, or their scanned script has a student: {listed(names)}"
        )
    clashing = [
        f"{sitting.name} {field.task}.{field.item}"
        for sitting in class_marks.every_sitting()
        for field, entered in sitting.work.fields.items()
        if field.kind is Kind.OVERRIDE and entered.clash
    ]
    if clashing:
        yield f"two overrides disagree, and only one counts; set the mark again: {listed(clashing)}"


def _added_twice(class_marks: ClassMarks) -> Iterator[str]:
    """Someone who was added on the marking page may since have been issued a paper, under a fuller id."""
    issued = Directory(class_marks.record.students)
    for id_ in class_marks.members:
        if (
            not class_marks.papers.own(id_)
            and class_marks.person(id_)
            and (same := issued.match(id_).student)
        ):
            yield f"{id_} may be {same.id}; if so, correct the id with Alt+P in stepmark mark"


def _unused(class_marks: ClassMarks, sittings: Sequence[Sitting]) -> Iterator[str]:
    for kind in (Kind.GIVE, Kind.DROP):
        for task, item in class_marks.for_everyone(kind):
            if (task, item) not in class_marks.items:
                yield f"{kind} {task}.{item}"
    for sitting in sittings:
        questions = {
            question.task.key: question for question in (sitting.paper.questions if sitting.paper else ())
        }
        for field, entered in sitting.work.fields.items():
            question = questions.get(field.task)
            if entered.counting and not (
                question and f"{question.number}.{field.item}" in question_labels(question)
            ):
                yield f"{sitting.name}'s {field.kind} for {field.task}.{field.item}"
