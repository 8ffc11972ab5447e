"""One class, as format 2 and format 3 stored it. The totals were worked out from the rubric."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import stepmark
from classroom import RUBRIC, contents, rows, totals
from entered import stored
from page_client import Tab
from pile_screen import undo
from stepmark.commands.adjust import adjust
from stepmark.commands.grade import grade
from stepmark.commands.gradebook import gradebook

HERE = Path(__file__).parent
# s1: an override of 0.5, then 2 + 2 + 1.5 + 1. s2: 7 on the re-sit, capped at half of 8.
# s3: 1 + 2 + 2 + 0.25, and the gift of 1.
TOTALS = {"s1": "7", "s2": "4", "s3": "6.25"}


@pytest.fixture
def sample(tmp_path, monkeypatch):
    def use(name, into="sample"):
        monkeypatch.chdir(shutil.copytree(HERE / name, tmp_path / into))

    return use


@pytest.mark.parametrize(("name", "numbers"), [("2-adjusted", [26, 27, 28]), ("3", [23, 24, 25])])
def test_scans_a_resit_and_adjustments_are_in_force_as_they_were(sample, name, numbers):
    sample(name)
    stepmark.grade("out")
    assert (totals(), rows("out/changes.csv")) == (TOTALS, [])
    assert "Label the source." in rows("out/marks.csv")[4]["note"]
    assert [(each.number, each.item, each.student) for each in adjust("out")] == [
        (numbers[0], "lever.M", ""),
        (numbers[1], "heater.drawing", "s2 (on spare-1)"),
        (numbers[2], "heater.I", "s1"),
    ]


def test_the_old_file_is_kept_byte_for_byte_and_reading_alone_changes_nothing(sample):
    sample("2-adjusted")
    before = contents()
    gradebook("out", "moodle", "upload.csv")
    adjust("out")
    assert contents() == before
    stepmark.grade("out")
    assert Path("out/marks.sqlite.format-2").read_bytes() == before["out/marks.sqlite"]
    with closing(sqlite3.connect("out/marks.sqlite")) as ledger:
        assert ledger.execute("PRAGMA user_version").fetchone() == (3,)


def test_a_refused_command_does_not_migrate(sample):
    sample("2-adjusted")
    before = contents()
    with pytest.raises(stepmark.InputError, match="no adjustment in force has the number 99"):
        adjust("out", undo=[99])
    assert contents() == before


def test_copies_that_are_migrated_apart_agree_on_every_entry(sample):
    found = []
    for into in ("one", "other"):
        sample("2-adjusted", into)
        stepmark.grade("out")
        found.append(stored().entries)
    assert found[0] == found[1]
    assert len({entry.id for entry in found[0]}) == len(found[0]) >= 28


def test_what_format_2_stored_can_be_undone_and_goes_with_its_script(sample):
    sample("2-adjusted")
    adjust("out", undo=[28])
    tab = Tab(Path("out"))
    undo(tab)
    stepmark.grade("out")
    assert totals() == TOTALS | {"s1": "7.5", "s2": "1"}
    tab.ask("whose", copy_id=tab.ask("pile")["waiting"][0]["copy_id"], was="", student="s3")
    assert [each.earned for each in grade("out").scripts[2].sittings] == [6.25, 7]


def test_an_old_fraction_keeps_its_points_until_its_file_is_read_again(sample):
    sample("2-adjusted")
    stepmark.grade("out", ["answers.csv"])
    drawing = [row for row in rows("out/marks.csv") if row["item"] == "drawing"][-1]
    assert (drawing["answer"], drawing["verdict"], totals()["s3"]) == ("1/4", "review", "6")


def test_criteria_that_are_replaced_after_the_upgrade_do_not_take_the_old_ticks(sample):
    sample("2-adjusted")
    Path("rubrics/heater.yaml").write_text(RUBRIC.replace("A closed loop.", "A fuse."), "utf-8")
    stepmark.amend("out", "exam.yaml")
    stepmark.grade("out")
    assert (rows("out/marks.csv")[4]["verdict"], totals()["s1"]) == ("review", "5.5")
