"""Follows docs/a-term.md to the letter, and reads what it prints."""

import re
import shlex
import shutil
from pathlib import Path
from random import Random

from classroom import rows, totals, wide, write_exam
from command_line import run
from printed_pages import page_texts
from stepmark.commands.amend import amend
from stepmark.commands.build import build
from stepmark.commands.grade import grade
from stepmark.commands.scan import scan
from stepmark.markpage import pile_edits
from stepmark.markpage.open_folder import OpenFolder
from stepmark.simulation.damaged_scans import write_pdf
from stepmark.simulation.filled_pages import answering, filled_pages

PAGE = (Path(__file__).parents[2] / "docs/a-term.md").read_text("utf-8")
BLOCK = re.compile(r"(?ms)(?:^`([^`\n]+)`:\n\n)?^```(\w+)\n(.*?)^```")


def text(name):
    return " ".join(page_texts(name))


def test_the_term_goes_as_the_manual_says(put):
    printed, issued = "", {}
    for file, language, body in BLOCK.findall(PAGE):
        if file:
            put(file, body)
        elif language == "sh":
            ran = [run(*shlex.split(line.removeprefix("stepmark "))) for line in body.splitlines()]
            assert [each.err for each in ran if each.code] == []
            printed = "".join(each.err + each.out for each in ran)
            for path in Path("out/midterm/exams").iterdir():
                assert issued.setdefault(path, path.read_bytes()) == path.read_bytes()
        elif language == "yaml":
            put("midterm.yaml", Path("midterm.yaml").read_text() + body)
        else:
            assert body in (Path("upload.csv").read_text("utf-8-sig") if language == "csv" else printed)
    claimed = [[cell.strip() for cell in line.split("|")[1:4]] for line in re.findall(r"(?m)^\| 00.*", PAGE)]
    assert claimed == [
        [row["student_id"], row["total"], row["grade"]] for row in rows("out/midterm/grades.csv")
    ]

    ordinary, apart = text("out/midterm/print.pdf"), text("out/midterm/print-apart.pdf")
    assert list(dict.fromkeys(re.findall("Zoe|Tam|Minh|Ferris|Lu |spare", ordinary))) == [
        "Tam",
        "Lu ",
        "Zoe",
        "Minh",
        "spare",
    ]
    assert "Answer 2 of the 3 problems" in ordinary
    assert ["Ferris" in apart, "75 minutes" in apart, "1 hour" in apart] == [True, True, False]
    assert not re.search("(?i)extra|large", apart + text("out/midterm/sign-in.pdf"))
    lists = [re.findall("Zoe|Tam|Minh|Ferris|Lu ", page) for page in page_texts("out/midterm/sign-in.pdf")]
    assert list(filter(None, lists)) == [["Ferris"], ["Tam", "Lu ", "Zoe"]]
    assert re.search("Grade: C.*your total is 8 points", text("out/midterm/feedback/0041315.pdf"))
    assert "another sitting counts" in text("out/midterm/feedback/0041315 sitting 1.pdf")


def test_arrangements_change_no_number_and_a_late_one_changes_no_paper(put):
    exam = write_exam("[heater]", "layout: compact\nduration: one afternoon")
    build(exam, "plain", roster=put("plain.csv", "id\ns1\n"))
    wanted = put("wanted.csv", "id,extra_time,large_print\ns1,30 min,yes\n")
    build(exam, "apart", roster=wanted)
    assert rows("plain/key.csv") == rows("apart/key.csv")
    assert "one afternoon + 30 min" in text("apart/print-apart.pdf")
    assert not Path("apart/print.pdf").exists()

    issued, key = Path("plain/exams/s1.pdf").read_bytes(), rows("plain/key.csv")
    late = build("plain", roster=wanted)
    assert (late.issued, "s1-copy-2.pdf" in " ".join(late.notices)) == (("s1-copy-2",), True)
    assert (Path("plain/exams/s1.pdf").read_bytes(), rows("plain/key.csv")) == (issued, key)
    assert text("plain/print-apart.pdf") == text("apart/print-apart.pdf")
    assert not Path("plain/print.pdf").exists()
    assert build("plain", roster=wanted).issued == build("plain", roster="plain.csv").issued == ()
    assert [student.id for student in grade("plain", ["plain/key.csv"]).students] == ["s1"]


def test_a_scanned_copy_is_its_students_sitting_and_a_scanned_spare_their_resit(put):
    exam = write_exam("[lever]", "layout: compact\nresit: best")
    build(exam, "out", roster=put("class.csv", "id\ns1\n"), spares=1)
    build("out", roster=put("class.csv", "id,large_print\ns1,yes\n"))
    opened = OpenFolder(Path("out"))
    for name in ("s1-copy-2", "spare-1"):
        paper, pen = opened.class_marks.record.by_name[name], answering({"1.M": "20"}, Random(1))
        write_pdf(Path("pile.pdf"), list(filled_pages(opened.folder.paper(name), paper.printed, pen)))
        scan("out", ["pile.pdf"], jobs=1)
    opened.refresh()
    (copy,) = opened.class_marks.scans.unowned
    pile_edits.give(opened, pile_edits.Whose(copy_id=copy.id, was="", student="s1"))
    (script,) = grade("out").scripts
    assert [sitting.paper.name for sitting in script.sittings] == ["s1-copy-2", "spare-1"]


def test_a_folder_is_put_in_order_by_the_roster_that_it_keeps(put):
    roster = put("class.csv", "id,name,seat\ns1,Zoe Alder,10\ns2,Tam Birch,9\n")
    build(write_exam("[lever]", "layout: compact"), "out", roster=roster)
    assert build("out", order_by="seat").issued == ()
    assert list(dict.fromkeys(re.findall("Zoe|Tam", text("out/print.pdf")))) == ["Tam", "Zoe"]
    assert re.findall("Zoe|Tam", text("out/marking-key.pdf")) == ["Tam", "Zoe"]
    assert re.findall("Zoe|Tam", page_texts("out/sign-in.pdf")[0]) == ["Tam", "Zoe"]


def test_scoring_is_amended_after_the_exam_and_each_total_that_moves_is_listed(put):
    build(write_exam("[lever, crank]"), "out", roster=put("one.csv", "id\ns1\n"), example=True)
    grade("out", [wide(s1={"1.M": "20", "2.M": "30"})])
    write_exam("[lever, crank]", "best: 1\ngrades: {Pass: 50%, Fail: 0%}")
    assert "now out of 1; the covers keep the old wording, and say 2" in amend("out").notices[0]
    grade("out")
    (change,) = rows("out/changes.csv")
    assert (change["before"], change["after"]) == ("2", "1")
    assert change["why"].endswith("out of 1, not 2; the grade changed from none to Pass")


def test_a_folder_of_format_1_keeps_its_ids_when_a_roster_brings_others(put):
    shutil.copytree(Path(__file__).parents[1] / "formats/1/out", "out")
    grade("out")
    before = totals()
    names = {row["student_id"]: row["name"] for row in rows("out/grades.csv")}
    body = "".join(f"4120{n},{name},{id_}\n" for n, (id_, name) in enumerate(names.items()))
    graded = grade("out", roster=put("numbers.csv", "mtknr,name,id\n" + body))
    assert "41200 is s1" in graded.notices[0]
    assert totals() == before
