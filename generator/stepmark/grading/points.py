"""What findings are worth."""

from stepmark.exam.model import Aspect, Exam, Item, Task
from stepmark.exam.tasks import kept_share, skipped_by
from stepmark.grading.findings import SOUND, Attempt, Finding, Findings
from stepmark.grading.model import Verdict


def lost_steps(task: Task, item: Item, findings: Findings) -> dict[str, float]:
    """The steps that ride on an answer and lose points, each with the share that it keeps."""
    found = findings[item.step.name]
    riding = {name: findings[name] for name in (item.step.name, *item.carries) if name in findings}
    lost = {name: each.share for name, each in riding.items() if name in found.after}
    for name, each in riding.items():
        if each.verdict is Verdict.MISTAKE and each.explanation and (each is found or each.value is None):
            lost[name] = each.share
            if each.mistake:
                lost |= dict.fromkeys(
                    skipped_by(task.problem, item, each.explanation.cause.names[0], each.mistake), 0.0
                )
    return lost


def value_points(exam: Exam, task: Task, item: Item, findings: Findings) -> float:
    """The points for a number, a decision, a choice or an order."""
    found = findings[item.step.name]
    credit = found.credit(exam)
    if not item.carries:
        return item.points * credit
    if found.verdict is Verdict.MISTAKE and found.explanation:
        if not found.explanation.established:
            return item.points * kept_share(task.problem, item, dict.fromkeys(item.carries, 0.0)) * credit
        credit = 1.0
    return item.points * credit * kept_share(task.problem, item, lost_steps(task, item, findings))


def earns_formula(found: Finding) -> bool:
    """Whether a value shows that its formula was right."""
    return found.verdict in (*SOUND, Verdict.WRONG_UNIT, Verdict.IMPLIED) or found.method_shown


def worth(attempt: Attempt, findings: Findings) -> float:
    """The points that findings earn, with those of the formulas that their values vouch for."""
    task, total = attempt.question.task, 0.0
    for item in task.items:
        if item.aspect is Aspect.VALUE:
            total += value_points(attempt.exam, task, item, findings)
        elif item.aspect is Aspect.FORMULA:
            total += item.points * earns_formula(findings[item.step.name])
    return round(total, 9)
