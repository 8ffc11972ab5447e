"""What an instructor should hear about a class, though it does not stop the marking."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from stepmark.classfiles import Directory
from stepmark.classfiles.tables import listed
from stepmark.exam.quiz import is_quiz
from stepmark.grading import ScriptMarks, question_labels
from stepmark.ledger.class_marks import Register
from stepmark.ledger.model import Kind


def oddities(register: Register, scripts: Sequence[ScriptMarks]) -> list[str]:
    """Notices of papers in doubt, and of answers and entries that count for nothing."""
    notices = [*_disputed(register, scripts), *_shared(scripts)]
    if unlisted := _unlisted(register, scripts):
        notices.append(f"marked, though not on the roster: {listed(unlisted, 100)}")
    if stray := [f"{s.student.id} ({listed(s.stray, 3)})" for s in scripts if s.stray]:
        notices.append(f"answers to items that are not on the student's paper were left out: {listed(stray)}")
    if unused := list(_unused(register, scripts)):
        notices.append(
            "these entries are for items that the exam or the student's paper no longer has, "
            f"so they count for nothing: {listed(unused)}"
        )
    return notices


def _unlisted(register: Register, scripts: Sequence[ScriptMarks]) -> list[str]:
    """Those whose answers were taken in before the roster was."""
    if not register.roster:
        return []
    roster = Directory(register.roster.students)
    others = (script.student for script in scripts if script.student.id not in register.record.by_name)
    return [each.id for each in others if not roster.match(each.id, each.username, each.email).student]


def _disputed(register: Register, scripts: Sequence[ScriptMarks]) -> Iterator[str]:
    found = []
    for script in scripts:
        id_ = script.student.id
        for claim in [] if is_quiz(script.paper) else register.claims(id_)[1:]:
            if register.papers.named(claim.paper, id_) is not script.paper:
                found.append(f"{id_} on {register.claims(id_)[0].paper}, not {claim.paper} ({claim.place})")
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


def _unused(register: Register, scripts: Sequence[ScriptMarks]) -> Iterator[str]:
    for slot, _ in register.in_force("", Kind.GIVE, Kind.DROP):
        if (slot.task, slot.item) not in register.items:
            yield f"{slot.kind} {slot.task}.{slot.item}"
    for script in scripts:
        questions = {question.task.key: question for question in script.paper.questions}
        for slot, _ in register.in_force(
            script.student.id, Kind.ANSWER, Kind.AWARD, Kind.OVERRIDE, Kind.COMMENT
        ):
            question = questions.get(slot.task)
            if not question or f"{question.number}.{slot.item}" not in question_labels(question):
                yield f"{slot.student}'s {slot.kind} for {slot.task}.{slot.item}"
