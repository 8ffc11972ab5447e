"""The marking page's server, through Flask's test client."""

import shutil
import socket
from xml.etree import ElementTree

import pytest

from entered import stored
from page_client import TOKEN, Tab
from quiz_samples import store, students
from stepmark.commands.adjust import adjust
from stepmark.commands.grade import grade
from stepmark.errors import InputError
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.exam.record import read_record
from stepmark.ledger import Kind
from stepmark.markpage import OpenFolder, Server
from stepmark.students import Student


def file_answers(folder, *rows):
    path = folder.parent / "answers.csv"
    path.write_text("\n".join(["student_id,problem,item,answer", *rows]), "utf-8")
    grade(folder, [path])


@pytest.mark.parametrize(
    "path", ["/", "/static/main.js", "/api/exam", "/wrong/", f"/{TOKEN}x/", f"/{TOKEN[:-1]}/figure", "/é/"]
)
def test_nothing_is_served_without_the_token(issue, path):
    client = Tab(issue()).client
    for response in (client.get(path), client.post(path, json={})):
        assert response.status_code == 403
        assert TOKEN not in response.text


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:8642"}, 200),
        ({"Host": "localhost:9000", "Origin": "http://localhost:9000"}, 200),
        ({"Host": "marks.example"}, 403),
        ({"Host": "localhost.example:8642"}, 403),
        ({"Host": "localhost:80@marks.example"}, 403),
        ({"Host": "localhost:8642", "Origin": "http://localhost:9000"}, 403),
        ({"Host": "localhost:8642", "Origin": "null"}, 403),
    ],
)
def test_only_this_machines_own_page_is_answered(issue, headers, status):
    assert Tab(issue()).client.post(f"/{TOKEN}/api/exam", json={}, headers=headers).status_code == status


def test_the_page_may_load_nothing_but_its_own_files(issue):
    client = Tab(issue()).client
    headers = client.get(f"/{TOKEN}/").headers
    policy = dict(rule.split(" ", 1) for rule in headers["Content-Security-Policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert set(policy.values()) == {"'none'", "'self'"}
    assert (headers["Cache-Control"], headers["Referrer-Policy"]) == ("no-store", "no-referrer")
    assert client.get(f"/{TOKEN}/static/main.js").mimetype == "text/javascript"
    assert client.get(f"/{TOKEN}/static/app.py").status_code == 404


def test_a_port_in_use_is_refused_with_a_cure(issue):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="in use; choose"):
        Server(OpenFolder(issue()), taken.getsockname()[1])


def test_a_folder_with_no_record_is_refused(tmp_path):
    with pytest.raises(InputError, match="no record here"):
        OpenFolder(tmp_path)


def test_the_final_answer_comes_first_and_vouches_for_the_working(issue):
    tab = Tab(issue())
    rows = tab.ask("open", student="s0")["content"]["parts"][1]["rows"]
    assert [(row["name"], row["final"]) for row in rows[:2]] == [("Q", True), ("I", False)]
    tab.save("P", "36 W")
    assert [tab.rows()[name]["verdict"] for name in ("P", "I", "Q")] == ["correct", "implied", "blank"]


def test_a_draft_is_followed_through_but_not_stored(issue):
    folder = issue()
    power = Tab(folder).rows(drafts={"I": "5", "P": "100"})["P"]
    assert (power["verdict"], power["own"], power["expected"]) == ("follow_through", "100 W", "36 W")
    assert not (folder / "marks.sqlite").exists()


def test_a_step_with_no_box_can_be_entered_and_is_followed_through(issue):
    tab = Tab(issue(settings="title: Homework\nboxes: final", problems="[heated_wall]"))
    # In the example the inner face is at 60 degC, and the outer 5 K above it.
    tab.save("T_0", "80", task="heated_wall")
    tab.save("C2", "80", task="heated_wall")
    row = tab.rows()["C2"]
    assert (row["verdict"], row["expected"], row["own"]) == ("follow_through", "65 °C", "80 °C")
    assert "possible" not in row


def test_grade_finds_what_was_entered_with_its_comments_and_reasons(issue, graded):
    folder = issue()
    tab = Tab(folder)
    tab.save("I", "5")
    tab.save("P", "100")
    tab.save("I.formula", {"points": 0.25}, "award")
    tab.save("drawing", {"met": [0]}, "award")
    tab.save("drawing", "Neat.", "comment")
    tab.save("Q", {"points": 0.1, "text": "Right method"}, "override")
    first, second, _ = graded(folder)
    assert (float(first["total"]), float(first["pending"]), second["total"]) == (3.35, 0, "")
    assert tab.ask("state", student="s0")["student"]["points"] == pytest.approx(3.35)
    notes = {row["item"]: row["note"] for row in graded(folder, "marks.csv")}
    assert "Neat." in notes["drawing"]
    assert "Right method" in notes["Q"]


def test_every_value_stays_in_the_history_and_clearing_all_leaves_a_student_absent(issue, graded):
    folder = issue()
    tab = Tab(folder)
    for value in ("4", "5", None):
        tab.save("I", value)
    history = [each.value for each in stored(folder).entries if each.slot.kind is Kind.ANSWER]
    assert [value and value.text for value in history] == ["4", "5", None]
    assert graded(folder)[0]["total"] == ""


def test_a_stale_write_is_refused_with_the_other_value_even_from_another_server(issue):
    folder = issue()
    one, two = Tab(folder), Tab(folder)
    seen = two.rows()["I"]["fields"]["answer"]["version"]
    one.save("I", "4")
    refused = two.save("I", "5", base=seen)
    assert (refused.status_code, refused.json["theirs"]["value"]) == (409, {"text": "4"})
    assert one.rows()["I"]["answer"] == "4"
    assert two.save("I", "5", base=refused.json["theirs"]["version"]).status_code == 200
    assert one.rows()["I"]["answer"] == "5"


def test_a_write_whose_acknowledgement_was_lost_can_be_sent_again(issue):
    folder = issue()
    tab = Tab(folder)
    seen = tab.rows()["I"]["fields"]["answer"]["version"]
    assert [tab.save("I", "4", base=seen).status_code for _ in range(2)] == [200, 200]
    assert sum(each.slot.kind is Kind.ANSWER for each in stored(folder).entries) == 1


def test_a_write_is_stale_once_an_answer_file_has_filled_its_box(issue):
    folder = issue()
    tab = Tab(folder)
    seen = tab.rows()["I"]["fields"]["answer"]["version"]
    file_answers(folder, "s0,1,I,3")
    assert tab.save("I", "5", base=seen).json["theirs"]["value"] == {"text": "3"}


@pytest.mark.parametrize(
    ("item", "kind", "value", "status", "words"),
    [
        ("drawing", "award", {"points": 2.5}, 422, "worth 2"),
        ("drawing", "award", {"points": -1}, 422, "worth 2"),
        ("drawing", "award", {"met": [1]}, 422, "1 criteria"),
        ("drawing", "award", {}, 422, "give the points"),
        ("drawing", "answer", "2", 422, "takes no answer"),
        ("I", "award", {"points": 0.5}, 422, "takes no award"),
        ("I", "override", {"points": 0.5, "text": " "}, 422, "needs a reason"),
        ("nothing", "answer", "1", 422, "takes no answer"),
        ("I", "drop", "x", 400, "kind"),
        ("I", "override", {"points": float("nan"), "text": "x"}, 400, "finite"),
        ("I", "answer", "1" * 2001, 400, "2000 characters"),
        ("I", "answer", "\ud800", 400, "Invalid JSON"),
    ],
    ids=range(12),
)
def test_a_bad_edit_is_refused_and_stores_nothing(issue, item, kind, value, status, words):
    folder = issue()
    response = Tab(folder).save(item, value, kind, base="")
    assert response.status_code == status
    assert words in response.json["message"]
    assert not (folder / "marks.sqlite").exists()


def test_a_save_that_the_disk_refuses_is_not_shown_as_made(issue):
    folder = issue()
    tab = Tab(folder)
    seen = tab.save("I", "4").json["version"]
    (folder / "marks.sqlite").rename(folder / "aside")
    failed = tab.save("I", "5", base=seen)
    assert failed.status_code == 503
    assert "marks.sqlite" in failed.json["message"]
    (folder / "aside").rename(folder / "marks.sqlite")
    assert tab.rows()["I"]["answer"] == "4"
    assert tab.save("I", "5", base=seen).status_code == 200


def test_a_backup_copied_over_the_ledger_is_noticed(issue):
    folder = issue()
    tab = Tab(folder)
    tab.save("I", "4")
    shutil.copyfile(folder / "marks.sqlite", folder / "backup")
    tab.save("I", "5")
    shutil.copyfile(folder / "backup", folder / "marks.sqlite")
    assert tab.rows()["I"]["answer"] == "4"


def test_adjustments_and_a_new_record_are_taken_in_while_the_page_is_open(issue):
    folder = issue()
    tab = Tab(folder)
    tab.save("I", "3")
    assert tab.ask("progress")["waiting"] == 1
    adjust(folder, drop=["1.drawing"])
    assert tab.ask("progress")["waiting"] == 0
    assert "dropped" in tab.save("drawing", {"points": 1, "text": "x"}, "override").json["message"]
    issue(students(4))
    assert tab.ask("progress")["students"] == 4
    assert tab.rows()["I"]["verdict"] == "correct"


def test_the_queue_holds_what_answer_files_left_and_empties_as_it_is_marked(issue):
    folder = issue()
    file_answers(
        folder, "s0,1,I,3", "s0,1,drawing,2", "s1,1,I,3", "s2,1,I,3", "s2,1,drawing,1", "s2,2,M,lots"
    )
    tab = Tab(folder)
    assert tab.ask("progress") == {
        "students": 3,
        "scripts": 1,
        "problems": [2, 2],
        "waiting": 2,
        "uncounted": 0,
    }
    assert [(each["id"], each["entry"]) for each in tab.ask("queue")["found"]] == [("s1", 0), ("s2", 1)]
    assert tab.ask("step", way="queue", student="s1", entry=0) == {"student": "s2", "entry": 1}
    assert tab.ask("step", way="queue", student="s2", entry=1) == {"student": "s1", "entry": 0}
    tab.save("drawing", {"met": []}, "award", "s1")
    tab.save("M", "20", student="s2", task="lever")
    assert tab.ask("step", way="queue") == {}
    assert tab.ask("progress")["scripts"] == 3


def test_clearing_an_answer_from_a_file_makes_it_blank(issue):
    folder = issue()
    file_answers(folder, "s0,1,I,3")
    tab = Tab(folder)
    tab.save("I", None)
    assert tab.rows()["I"]["verdict"] == "blank"


def test_a_large_class_is_counted_a_batch_at_a_time(issue):
    folder = issue(students(30))
    file_answers(folder, *(f"s{n},1,I,3" for n in range(30)))
    tab = Tab(folder)
    counts = [tab.ask("progress") for _ in range(3)]
    assert [(each["waiting"], each["uncounted"]) for each in counts] == [(12, 18), (24, 6), (30, 0)]


@pytest.mark.parametrize(
    ("way", "student", "entry", "by", "expected"),
    [
        ("script", "s0", 0, 1, ["s0", 1]),
        ("script", "s0", 1, 1, ["s1", 0]),
        ("script", "s1", 0, -1, ["s0", 1]),
        ("script", "s0", 0, -1, []),
        ("script", "s2", 1, 1, []),
        ("problem", "s0", 1, 1, ["s1", 1]),
        ("problem", "s1", 1, -1, ["s0", 1]),
        ("problem", "s2", 0, 1, ["s0", 1]),
        ("problem", "s2", 1, 1, []),
    ],
)
def test_marking_goes_through_a_script_or_across_the_class(issue, way, student, entry, by, expected):
    place = Tab(issue()).ask("step", way=way, student=student, entry=entry, by=by)
    assert place == dict(zip(("student", "entry"), expected, strict=False))


def test_a_shuffled_paper_is_marked_in_its_own_order(issue, graded):
    folder = issue(students(8), settings="title: Homework\nshuffle: true", example=False)
    paper = next(each for each in read_record(folder).papers if each.questions[0].task.key == "lever")
    tab = Tab(folder)
    assert tab.ask("open", student=paper.name)["content"]["title"] == "1. Lever"
    tab.save("M", str(2 * paper.questions[0].given["F"]), student=paper.name, task="lever")
    assert [float(row["lever"]) for row in graded(folder) if row["student_id"] == paper.name] == [1]


def test_students_are_found_by_name_id_or_version_with_the_closest_first(issue):
    people = [Student("12", "Zoë Sample"), Student("120", "Sample, Bob"), Student("1", "Ann Example")]
    folder = issue(people, versions=2, example=False)
    tab = Tab(folder)
    assert tab.found("zoe") == ["12"]
    assert tab.found("bob sample") == ["120"]
    assert tab.found("1") == ["1", "12", "120"]
    assert tab.found("nobody") == []
    assert tab.found("", after="120") == ["1", "12", "120"]
    assert tab.found("version b") == [each.name for each in read_record(folder).papers if each.version == "B"]


def test_an_unnamed_paper_is_marked_for_whoever_sat_it(issue, graded):
    folder = issue([], versions=2, example=False)
    tab = Tab(folder)
    assert "give one of A, B" in tab.post("seat", id="x1", paper="C").json["message"]
    assert "give one of A, B" in tab.post("seat", id="x1").json["message"]
    assert "student's id" in tab.post("seat", id=" ", paper="A").json["message"]
    tab.ask("seat", id="x1", name="Sample One", paper="b")
    assert "in the class already" in tab.post("seat", id="X1", paper="A").json["message"]
    force = read_record(folder).by_name["B"].questions[1].given["F"]
    tab.save("M", str(2 * force), student="x1", task="lever")
    (row,) = graded(folder)
    assert (row["student_id"], row["name"], float(row["lever"])) == ("x1", "Sample One", 1)


def test_a_mistyped_id_is_corrected_with_its_marks(issue, graded):
    folder = issue([], versions=1)
    tab = Tab(folder)
    tab.ask("seat", id="x1")
    tab.save("M", "20", student="x1", task="lever")
    tab.ask("seat", was="x1", base=tab.ask("open", student="x1")["seat"]["version"], id="x2", paper="A")
    assert tab.found("") == ["x2"]
    assert [(row["student_id"], float(row["total"])) for row in graded(folder)] == [("x2", 1)]


def test_a_student_who_sat_a_spare_is_marked_against_it_and_other_tabs_are_stale(issue):
    folder = issue(spares=1, example=False)
    tab = Tab(folder)
    member = tab.ask("open", student="s0")["seat"]["version"]
    seen = tab.rows(entry=1)["M"]["fields"]["answer"]["version"]
    assert "correct the id there" in tab.post("seat", was="s0", base=member, id="s9").json["message"]
    tab.ask("seat", was="s0", base=member, id="s0", paper="spare 1")
    assert "now on the paper spare-1" in tab.post("seat", was="s0", base=member, id="s0").json["message"]
    assert tab.save("M", "1", task="lever", base=seen).status_code == 409
    force = read_record(folder).by_name["spare-1"].questions[1].given["F"]
    tab.save("M", str(2 * force), student="s0", task="lever")
    assert tab.rows(entry=1)["M"]["verdict"] == "correct"


def test_a_student_from_a_later_roster_must_be_given_a_paper_first(issue):
    folder = issue([], versions=2, example=False)
    (folder.parent / "class.csv").write_text("id,name\nx1,Sample One\n")
    grade(folder, roster=folder.parent / "class.csv")
    tab = Tab(folder)
    opened = tab.ask("open", student="x1")
    assert "content" not in opened
    assert "say which paper" in tab.save("I", "3", student="x1", base="").json["message"]
    tab.ask("seat", was="x1", base=opened["seat"]["version"], id="x1", paper="B")
    assert tab.ask("open", student="x1")["student"]["paper"] == "B"


@pytest.mark.parametrize("name", ["final", "convection", "transport", "radiation_and_fins", "homework"])
def test_every_item_of_a_sample_paper_has_a_row_and_all_its_maths_is_rendered(tmp_path, name):
    record = deal(load_exam(name), students=students(1), example=True)
    tab = Tab(store(tmp_path, record))
    for question in record.papers[0].questions:
        response = tab.post("open", student="s0", entry=question.entry)
        rows = [row["name"] for part in response.json["content"]["parts"] for row in part["rows"]]
        assert sorted(rows) == sorted(response.json["state"]["rows"])
        assert {item.name for item in question.task.items} <= set(rows)
        assert "<code>" not in response.text


def test_plots_and_pictures_are_served_as_images(issue):
    client = Tab(issue(problems="[heated_wall]")).client
    picture, _, plot, missing = (
        client.get(f"/{TOKEN}/figure?student=s0&entry=0&n={n}") for n in (0, 1, 2, 99)
    )
    assert picture.data.startswith(b"\x89PNG")
    assert ElementTree.fromstring(plot.data).tag.endswith("svg")
    assert missing.status_code == 404


def test_a_scripts_total_counts_only_its_best_problems(issue):
    tab = Tab(
        issue(
            problems="[{use: circuit, points: 6}, {use: lever, points: 6}]",
            settings="title: Homework\nbest: 1",
        )
    )
    tab.save("M", "20", task="lever")
    tab.save("Q", "2e-11")
    who = tab.ask("state", student="s0")["student"]
    assert (who["points"], who["possible"]) == (6, 6)
