"""Where a marker goes next when working on one item across the class."""

from typing import Literal

from stepmark.exam.model import Aspect
from stepmark.markpage.edits import Form
from stepmark.markpage.marking_progress import Json
from stepmark.markpage.open_folder import OpenFolder


class Across(Form):
    """Where the marker is. With no item, they are asking for the first that a person has to judge."""

    student: str = ""
    task: str = ""
    item: str = ""
    by: Literal[1, -1] = 1
    waiting: bool = False  # pass over what is marked, and go on to the next item of the kind


def next_across(opened: OpenFolder, across: Across) -> Json:
    class_marks, here = opened.class_marks, (across.task, across.item)
    aspect = class_marks.items[here].aspect if here in class_marks.items else Aspect.JUDGED
    keys = [here]
    if across.waiting:
        kind = [key for key, item in class_marks.items.items() if item.aspect is aspect]
        at = kind.index(here) if here in kind else 0
        keys = kind[at:] + kind[:at]
    sittings = class_marks.to_mark()
    students = [name for name, sitting in sittings.items() if sitting.sat][:: across.by]
    start = students.index(across.student) + 1 if across.student in students else 0
    for task, item in keys:
        # Before the next item is begun, any script that was passed over comes round again.
        passed = students[: max(start - 1, 0)] if across.waiting else []
        for student in students[start:] + passed if (task, item) == here else students:
            paper = sittings[student].paper
            for question in (q for q in (paper.questions if paper else ()) if q.task.key == task):
                tally = opened.progress.of(sittings[student]).get(question.entry)
                if tally and (item in tally.items or not across.waiting):
                    return {"student": student, "entry": question.entry, "item": item}
    return {}
