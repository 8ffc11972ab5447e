"""Says in plain words, fit for the student, why a step got its verdict."""

from stepmark.exam.model import Exam, Question
from stepmark.grading.comparing import Finding
from stepmark.grading.model import Verdict
from stepmark.problem.model import Alternative, Step
from stepmark.problem.presenting.wording import Wording
from stepmark.problem.presenting.working import say
from stepmark.text import to_plain


def plain(exam: Exam, question: Question, wording: Wording) -> str:
    """An author's text, with this paper's values in it."""
    variant = question.variant
    return " ".join(to_plain(say(variant.problem, wording, variant.values, exam.decimal)).split())


def awaits(reason: str) -> str:
    """The note on an answer that cannot be marked with confidence."""
    return f"A person will look at this, because {reason}."


def note(exam: Exam, question: Question, step: Step, found: Finding) -> str:
    """The note on a step's answer. One that is simply right, wrong or blank needs none."""
    verdict, target = found.verdict, found.target
    if verdict is Verdict.IMPLIED:
        return f"Left blank, but your answer to {found.source} shows it."
    if verdict is Verdict.REVIEW:
        return awaits(found.remark or f"it depends on {_listed(found.after)}, which is in review")
    sentences = []
    if verdict is Verdict.WRONG_UNIT:
        asked = f"in {step.unit.plain}" if step.unit.plain else "with no unit"
        sentences.append(f"The number is right {asked}, but another unit was written.")
    if found.after:
        sentences.append(f"Worked rightly from your own {_listed(found.after)}.")
    if found.mistake:
        if found.value is None:
            sentences.append(f"Left blank, but your answer to {found.source} shows a mistake here.")
        elif found.source != step.name:
            sentences.append(f"This follows from a mistake in {found.source}.")
        sentences.append(plain(exam, question, found.mistake.say))
    elif verdict is Verdict.CORRECT and target and target.inputs:
        others = [way.say for way in target.route.values() if isinstance(way, Alternative)]
        sentences.append("Right by another method." if others else "Right from your own earlier values.")
        sentences += [plain(exam, question, wording) for wording in others]
    if found.remark:
        sentences.append(found.remark)
    elif verdict is Verdict.WRONG and target and target.slips:
        sentences.append(f"It matches neither the key nor what your own {_listed(target.slips)} would give.")
    return " ".join(sentences)


def _listed(names: tuple[str, ...]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]
