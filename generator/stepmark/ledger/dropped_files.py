"""Says which answers are lost when newly named answer files replace those read before."""

from collections import Counter, defaultdict
from pathlib import Path

from stepmark.classfiles.tables import listed
from stepmark.errors import counted
from stepmark.ledger.class_marks import ClassMarks
from stepmark.students import Script


def _filed(class_marks: ClassMarks, student: str) -> dict[str, Script]:
    """What the files hold for a student, by paper."""
    sittings = class_marks.sittings(student) if student in class_marks.members else []
    return {each.paper_name: each.filed for each in sittings if each.filed}


def dropped_answers(before: ClassMarks, after: ClassMarks) -> list[str]:
    """Notices that name each student who loses a script, and each file that loses single answers."""
    # The same files with another paper or another number in them are a correction.
    left_out = {Path(name).name for name in before.filed.digests.keys() - after.filed.digests.keys()}
    gone, lost, whose = [], Counter[str](), defaultdict[str, dict[str, None]](dict)
    for student in before.members:
        then, now = _filed(before, student), _filed(after, student)
        if then and not now:
            gone.append(student)
            continue
        for paper, script in then.items():
            if paper and paper not in now and (left_out or len(now) < len(then)):
                gone.append(f"{student} on paper {paper}")
                continue
            kept = (now.get(paper) or next(iter(now.values()))).answers
            for label, answer in script.answers.items():
                file = answer.place.file if answer.place else listed(before.filed.files, 5)
                is_left_out = any(name in file for name in left_out)
                if label not in kept or (is_left_out and kept[label].text != answer.text):
                    lost[file] += 1
                    whose[file][student] = None
    notices = [
        f"{file} gave {counted(count, 'answer')} that these files lack or change, "
        f"for {listed(whose[file], 5)}; those no longer count. To count several files, name them all together"
        for file, count in lost.items()
    ]
    if gone:
        replaced = (
            f"these files replace {listed(before.filed.files, 100)}, and have no answers from {listed(gone)}"
        )
        notices.insert(0, f"{replaced}; to count both, name the earlier files too" if left_out else replaced)
    return notices
