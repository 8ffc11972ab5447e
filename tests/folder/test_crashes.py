"""A command that is killed anywhere leaves a folder that the next run mends.

A copy of the folder, taken just before a change to it, is what a kill at that moment would leave: the lock
dies with its process. One test kills a real process, to show that.
"""

import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pypdfium2
import pytest

from classroom import CLASS, RIGHT, RUBRIC, SLIPPED, wide, write_exam, write_rows
from command_line import run

pytestmark = pytest.mark.usefixtures("put")
CHANGES = ("os.rename", "os.remove", "os.mkdir", "os.rmdir", "shutil.rmtree", "sqlite3.connect", "open")
BUILD = ("build", "exam.yaml", "--example", "-o", "out", "--roster")
watchers = []
sys.addaudithook(lambda event, _: event in CHANGES and watchers and watchers[0]())


def outline(folder):
    """What tells one moment from the next. The unfinished files inside a draft all count alike."""
    paths = (path for path in sorted(Path(folder).rglob("*")) if "new" not in path.parts[:-1])
    return tuple((str(path), path.is_file() and path.stat().st_mtime_ns) for path in paths)


def moments(*command):
    """Run a command, and return a copy of the folder as it was before each change."""
    seen, process = {}, os.getpid()

    def watch():
        if os.getpid() != process or not watchers:
            return
        watcher = watchers.pop()
        try:
            if Path("out").exists() and (now := outline("out")) not in seen:
                seen[now] = shutil.copytree("out", f"moment-{len(seen)}", ignore_dangling_symlinks=True)
        except (OSError, shutil.Error):
            # TeX removed a file of its own from the draft meanwhile.
            shutil.rmtree(f"moment-{len(seen)}", ignore_errors=True)
        finally:
            watchers.append(watcher)

    watchers.append(watch)
    try:
        assert run(*command).code == 0
    finally:
        watchers.clear()
    return list(seen.values())


def meaning(path):
    if path.suffix == ".pdf":
        with pypdfium2.PdfDocument(path.read_bytes()) as pdf:
            return [page.get_textpage().get_text_range() for page in pdf]
    if path.suffix == ".sqlite":
        with closing(sqlite3.connect(path)) as ledger:
            queries = ("kind, student, task, item, value FROM entries", "* FROM scripts", "* FROM graded")
            return [ledger.execute(f"SELECT {query}").fetchall() for query in queries]
    # Archives hold the time, and changes.csv only what the very last run changed.
    return path.suffix in (".xlsx", ".zip") or path.name == "changes.csv" or path.read_bytes()


def state():
    return {str(path): path.is_dir() or meaning(path) for path in Path("out").rglob("*")}


def first_build():
    write_exam("[lever]")
    write_rows("one.csv", [["id", "name"], [CLASS[0].id, CLASS[0].name]])
    return (*BUILD, "one.csv")


def late_addition():
    run(*first_build())
    return (*BUILD, write_rows("two.csv", [["id", "name"], *([each.id, each.name] for each in CLASS[:2])]))


def first_grading():
    write_exam()
    run(*BUILD, write_rows("one.csv", [["id", "name"], [CLASS[0].id, CLASS[0].name]]))
    return ("grade", "out", wide(s1=RIGHT))


def regrading():
    run(*first_grading())
    return ("grade", "out", wide("later.csv", s1=SLIPPED), "--feedback")


def amendment():
    first_grading()
    write_exam(rubric=RUBRIC.replace("P: 2", "P: 3"))
    return ("amend", "out")


def adjustment():
    first_grading()
    return ("adjust", "out", "--give", "1.I", "--reason", "Misprint")


def upload():
    run(*first_grading())
    return ("gradebook", "out", "--to", "moodle", "-o", "out/upload.csv")


def export():
    run(*first_build())
    return ("export", "out", "--to", "moodle")


@pytest.mark.parametrize(
    "prepare", [first_build, late_addition, first_grading, regrading, amendment, adjustment, upload, export]
)
def test_a_rerun_after_a_kill_at_any_moment_leaves_what_an_undisturbed_run_does(prepare):
    command = prepare()
    copies = moments(*command)
    undisturbed = state()
    assert len(copies) > 3
    assert not [name for name in undisturbed if ".stepmark" in name]
    for copy in copies:
        shutil.rmtree("out")
        Path(copy).rename("out")
        ran = run(*command)
        assert (copy, ran.code, ran.err.count("Traceback")) == (copy, 0, 0)
        assert state() == undisturbed, copy


def started(*command):
    return subprocess.Popen([sys.executable, "-m", "stepmark", *command], stdout=subprocess.PIPE, text=True)


def test_the_lock_dies_with_its_process_and_the_next_command_clears_the_draft():
    command = late_addition()
    with started(*command) as process:
        while not list(Path("out").glob(".stepmark-draft-*")) and process.poll() is None:
            time.sleep(0.005)
        process.send_signal(signal.SIGKILL)
    assert list(Path("out").glob(".stepmark-*"))
    assert run("adjust", "out").code == 0
    assert not list(Path("out").glob(".stepmark-*"))


def test_of_two_first_builds_at_once_only_one_builds():
    command = first_build()
    Path("exam.yaml").write_text("title: Unseeded\nproblems: [lever]")
    said = [process.communicate()[0] for process in [started(*command), started(*command)]]
    assert sum("Built" in each for each in said) == 1
