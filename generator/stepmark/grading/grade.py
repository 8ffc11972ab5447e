"""Takes a question or a whole script through the three stages, then applies the instructor's adjustments."""

from collections.abc import Mapping

from stepmark.errors import InputError
from stepmark.exam.model import Exam, Paper, Question
from stepmark.grading.attempt import USUAL, Circumstances, read_attempt
from stepmark.grading.awarding import Awarder
from stepmark.grading.comparing import compare
from stepmark.grading.labels import labels
from stepmark.grading.messages import Message, Note, note
from stepmark.grading.model import (
    NO_ADJUSTMENTS,
    Adjustment,
    Adjustments,
    Change,
    ItemKey,
    Mark,
    QuestionMarks,
    ScriptMarks,
)
from stepmark.grading.waiting import widen_range
from stepmark.students import Answer, Script
from stepmark.units.typed import is_blank


def grade_script(
    exam: Exam,
    paper: Paper,
    script: Script,
    *,
    adjustments: Adjustments = NO_ADJUSTMENTS,
    pending_zero: bool = False,
    circumstances: Circumstances = USUAL,
) -> ScriptMarks:
    """Mark one student's answers to a paper. Raises InputError for every award that is out of range."""
    student, answers = script.student, script.answers
    questions, faults = [], []
    for question in paper.questions:
        try:
            questions.append(
                grade_question(
                    exam,
                    question,
                    answers,
                    adjustments=adjustments,
                    student=student.id,
                    pending_zero=pending_zero,
                    circumstances=circumstances,
                )
            )
        except InputError as error:
            faults += list(error.faults)
    if faults:
        raise InputError(faults)
    known = set(labels(paper))
    stray = tuple(label for label in answers if label not in known and not is_blank(answers[label].text))
    bonus = frozenset(index for index, entry in enumerate(exam.entries) if entry.bonus)
    return ScriptMarks(student, paper, tuple(questions), stray, exam.best, bonus)


def grade_question(
    exam: Exam,
    question: Question,
    answers: Mapping[str, Answer],
    *,
    adjustments: Adjustments = NO_ADJUSTMENTS,
    student: str = "",
    pending_zero: bool = False,
    circumstances: Circumstances = USUAL,
) -> QuestionMarks:
    """Mark one question, from answers by label. `student` is the id whose overrides apply."""
    awarder = Awarder(exam, question, answers, compare(read_attempt(exam, question, answers, circumstances)))
    marks, faults = [], []
    for item in question.task.items:
        try:
            mark = _adjusted(awarder.mark(item), (question.task.key, item.name), adjustments, student)
        except InputError as error:
            faults += list(error.faults)
            continue
        if pending_zero and mark.pending:
            said = Message.ONLY_SURE_POINTS if mark.points else Message.COUNTED_AS_NOTHING
            mark = mark._replace(pending=0.0, notes=(Note(said),))
        marks.append(mark)
    if faults:
        raise InputError(faults)
    return QuestionMarks(question, tuple(marks)) if pending_zero else widen_range(awarder, marks)


def _adjusted(mark: Mark, key: ItemKey, adjustments: Adjustments, student: str) -> Mark:
    override = adjustments.overrides[student].get(key) if student in adjustments.overrides else None
    possible = mark.possible
    if key in adjustments.drop:
        change, message, reason = Change.DROP, Message.DROPPED, adjustments.drop[key]
        points = possible = 0.0
    elif override:
        if not 0 <= override.points <= possible + 1e-9:
            raise InputError(
                f"the override of {mark.label} for {student} gives {override.points:g} points; "
                f"set it again, from 0 to {possible:.4g}"
            )
        change, message, reason = Change.OVERRIDE, Message.OVERRIDDEN, override.reason
        points = override.points
    elif key in adjustments.give:
        change, message, reason = Change.GIVE, Message.GIVEN, adjustments.give[key]
        points = possible
    else:
        return mark
    # What the grader made of an answer is not left standing beside other points that a person gave it.
    is_overruled = change is not Change.DROP and abs(points - mark.points) > 1e-9
    earlier = () if mark.pending or is_overruled else mark.notes
    said = note(message, reason=f": {reason.rstrip('.')}" if reason else "")
    adjustment = Adjustment(change, reason, mark.points)
    return mark._replace(
        points=points,
        possible=possible,
        pending=0.0,
        notes=(*earlier, said),
        cause=mark.cause if earlier else "",
        adjustment=adjustment,
    )
