"""Follows docs/tutorial.md to the letter, and holds it to what it claims."""

import csv
import re
import shlex
from pathlib import Path

from command_line import run

TUTORIAL = (Path(__file__).parents[2] / "docs/tutorial.md").read_text("utf-8")
BLOCK = re.compile(r"(?ms)(?:^`([^`\n]+)`:\n\n)?^```(\w+)\n(.*?)^```")


def rows(name):
    return list(csv.DictReader(Path("out/rc_exam", name).read_text("utf-8-sig").splitlines()))


def test_the_tutorial_leads_from_an_empty_folder_to_the_marks_that_it_shows(put):
    printed = ""
    for file, language, body in BLOCK.findall(TUTORIAL):
        if file:
            put(file, body)
        elif language == "sh":
            ran = [run(*shlex.split(line.removeprefix("stepmark "))) for line in body.splitlines()]
            assert [each.err for each in ran if each.code] == []
            printed = "".join(each.out for each in ran)
        else:
            assert body in printed
    assert len(Path("templates/rc.yaml").read_text("utf-8").splitlines()) < 30
    assert [path for path in re.findall(r"`(out/[^`]+)`", TUTORIAL) if not Path(path).exists()] == []
    claimed = [line.strip("| ").split(" | ") for line in re.findall(r"(?m)^\| s\d .*", TUTORIAL)]
    marks = rows("marks.csv")
    assert claimed == [
        [
            student := grade["student_id"],
            *(f"{m['verdict']}, {float(m['points']):g}" for m in marks if m["student_id"] == student),
            f"{float(grade['total']):g}",
        ]
        for grade in rows("grades.csv")
    ]
