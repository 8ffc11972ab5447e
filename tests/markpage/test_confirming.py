"""The confirming screen's routes, through Flask's test client."""

import io
import json

import pytest
from PIL import Image

from classroom import rows
from entered import class_marks
from stepmark.commands.grade import grade
from stepmark.commands.read import trust_readings
from stepmark.ledger.readings import number_boxes, reader_tally
from stepmark.markpage import OpenFolder, make_app
from written_class import read_as, scanned_class, stages


class Marker:
    def __init__(self, folder):
        self.client = make_app(OpenFolder(folder), "token").test_client()

    def post(self, call, **body):
        return self.client.post(f"/token/api/{call}", json=body)

    def screen(self, item="", **more):
        return self.post("screen", task="lever" if item == "M" else "heater", item=item, **more).json

    def confirm(self, screen, **typed):
        boxes = [
            {"student": box["student"], "base": box["base"], "text": typed.get(box["student"], box["text"])}
            for box in screen["boxes"]
        ]
        return self.post("confirm", task=screen["task"], item=screen["item"], boxes=boxes).json

    def row(self, student, item):
        return self.post("state", student=student, entry=int(item == "M")).json["rows"][item]

    def type(self, student, item, text):
        """On the page for one script."""
        field = {"kind": "answer", "student": student, "task": "lever" if item == "M" else "heater"}
        base = self.row(student, item)["fields"]["answer"]["version"]
        saved = self.post("save", **field, item=item, base=base, value=text and {"text": text})
        assert saved.status_code == 200, saved.text


@pytest.fixture
def folder(tmp_path):
    return scanned_class(tmp_path)


def shown(screen):
    return [(box["student"], box["text"]) for box in screen["boxes"]]


def test_a_screen_shows_one_item_with_the_doubtful_first_and_the_empty_last(folder):
    marker = Marker(read_as(folder, s3={"I": ("3.6", 0.3, "unsure")}, s2={"I": ("", 0.0, "no number")}))
    screen = marker.screen()
    assert (screen["item"], shown(screen)) == ("I", [("s2", ""), ("s3", "3.6"), ("s1", "3.00")])
    assert [(box["unread"], box["doubt"]) for box in screen["boxes"]] == [
        (True, "no number"),
        (False, "unsure"),
        (False, ""),
    ]
    assert shown(marker.screen("M"))[-1] == ("s3", "")
    assert shown(marker.screen("I", size=1, passed=[["s2", "heater", "I"]])) == [("s3", "3.6")]


def test_a_screen_tells_nothing_of_the_key(folder):
    wrong = {"E": ("777", 0.9, "")}
    screen = Marker(read_as(folder, s1=wrong, s2=wrong, s3=wrong)).screen("E")
    for box in screen["boxes"]:
        assert box.keys() == {"student", "base", "text", "unread", "doubt", "other", "src", "page"}
        del box["base"], box["src"], box["page"]
    assert not any(word in json.dumps(screen | {"soon": []}) for word in ("360", "wrong", "points"))


def test_confirming_every_screen_gives_the_marks_that_typing_would(folder):
    marker = Marker(read_as(folder, s1={"P": ("86", 0.5, "unsure")}))
    while (screen := marker.screen())["boxes"]:
        assert marker.confirm(screen, **({"s1": "36"} if screen["item"] == "P" else {})) == {"stale": []}
    grade(folder)
    marks = [row for row in rows(folder / "marks.csv") if row["item"] in ("I", "P", "E", "M")]
    assert [row["verdict"] for row in marks] == [
        *["correct"] * 4,
        *("wrong", "follow_through", "follow_through", "wrong"),
        *("correct", "correct", "correct", "blank"),
    ]
    assert {row["entered_by"] for row in marks} == {"person"}
    table = {(row["paper"], row["item"]): row for row in rows(folder / "scans/readings.csv")}
    assert [table["s1", "P"][name] for name in ("text", "state", "read_as")] == ["36", "confirmed", "86"]


def test_boxes_that_were_never_read_can_be_typed_there(folder):
    screen = Marker(folder).screen("M")
    assert [(box["student"], box["unread"]) for box in screen["boxes"]] == [
        ("s1", True),
        ("s2", True),
        ("s3", False),
    ]


def test_what_another_marker_entered_meanwhile_is_kept(folder):
    one, other = Marker(read_as(folder)), Marker(folder)
    screen = one.screen("P")
    other.type("s2", "P", "106")
    assert one.confirm(screen) == {"stale": ["s2"]}
    assert [stages(folder)[f"{s} P"] for s in ("s1", "s2")] == [("confirmed", "36"), ("confirmed", "106")]


def test_a_screenful_sent_twice_is_entered_once_and_can_be_corrected_afterwards(folder):
    marker = Marker(read_as(folder))
    screen = marker.screen("P")
    marker.confirm(screen)
    last = class_marks(folder).history.last
    assert marker.confirm(screen) == {"stale": []}
    assert class_marks(folder).history.last == last
    marker.confirm(marker.screen("P", again=["s2"]), s2="108")
    assert stages(folder)["s2 P"] == ("confirmed", "108")


def audited(folder):
    [box] = [each for each in number_boxes(trust_readings(folder, trusted=True)) if each.audit]
    return box.sitting.name, box.field.item, box.text


@pytest.mark.parametrize(("misread", "rate"), [(False, "0.0 %: 0 misread"), (True, "100.0 %: 1 misread")])
def test_the_audit_is_shown_among_the_rest_and_its_error_rate_is_reported(folder, misread, rate):
    student, item, text = audited(read_as(folder))
    grade(folder)
    assert "no error rate yet" in (folder / "report.html").read_text("utf-8")
    marker = Marker(folder)
    screen = marker.screen(item)
    assert screen["audit"] == 1
    assert (student, text) in shown(screen)
    marker.confirm(screen, **{student: "71" if misread else f"{float(text):.3f}"})
    grade(folder)
    assert f"error rate is {rate} of 1 checked" in (folder / "report.html").read_text("utf-8")


def test_an_audited_reading_that_is_corrected_on_its_script_counts_as_misread(folder):
    student, item, _ = audited(read_as(folder))
    marker = Marker(folder)
    for text in ("71", "72"):
        marker.type(student, item, text)
        tally = reader_tally(class_marks(folder))
        assert (tally.to_audit, tally.audited, tally.misread) == (0, 1, 1)


def test_a_script_shows_an_accepted_reading_and_clearing_it_keeps_it_from_coming_back(folder):
    trust_readings(read_as(folder), trusted=True)
    marker = Marker(folder)
    assert marker.row("s1", "M")["fields"]["answer"]["value"] == {"text": "20"}
    assert marker.row("s1", "M")["scan"]["accepted"]
    assert marker.row("s2", "M")["fields"]["answer"]["value"] is None
    for _ in range(2):
        marker.type("s1", "M", None)
        assert stages(folder)["s1 M"] == ("blank", "")


def test_a_picture_is_of_its_own_box(folder):
    marker = Marker(folder)
    ink = {}
    for box in marker.screen("M")["boxes"]:
        picture = Image.open(io.BytesIO(marker.client.get(f"/token/{box['src']}").data))
        middle = picture.crop([round(side * share) for share in (0.3, 0.7) for side in picture.size])
        ink[box["student"]] = sum(middle.histogram()[:128])
    assert ink["s2"] > ink["s1"] > ink["s3"] == 0  # -20, 20, and nothing
    assert marker.client.get("/token/number?page=none&label=2.M").status_code == 404


def test_more_than_a_screenful_or_an_unknown_item_is_refused(folder):
    marker, box = Marker(folder), {"student": "s1", "base": "", "text": "1"}
    assert marker.post("screen", size=25).status_code == 400
    assert marker.post("confirm", task="heater", item="I", boxes=[box] * 25).status_code == 400
    assert "no item heater.Z" in marker.post("confirm", task="heater", item="Z", boxes=[box]).json["message"]
    assert class_marks(folder).history.last is None
