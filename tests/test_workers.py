"""Workers take over some jobs, and nothing but the time taken shows that they did."""

import gc
import os
import signal
import subprocess
import sys
import threading
from functools import partial

import pytest

from patient_team import PatientTeam, Thing, logs, prints
from stepmark.garbage import THRESHOLDS, collecting_only_new_objects
from stepmark.workers import Team
from stepmark.workers.sharing import SharedObjects


def done_by(jobs, workers=1, shared=None, kept=()):
    with PatientTeam(jobs.__getitem__, count=len(jobs), workers=workers) as team:
        team.share(shared, kept)
        return [team.result(number) for number in range(len(jobs))]


def test_results_come_in_order_from_several_workers():
    assert done_by([partial(pow, n, 2) for n in range(70)], workers=2) == [n * n for n in range(70)]
    assert len(set(done_by([os.getpid] * 70, workers=2))) == 3


def test_a_shared_object_comes_back_as_itself_and_another_as_a_copy():
    shared, other = Thing(1), Thing(2)
    assert (shared.closure(), other.closure()) == (1, 2)
    _, (same, copy) = done_by([int, partial(list, (shared, other))], shared={"deep": [shared]})
    assert same is shared
    assert copy is not other
    assert copy.closure() == 2


def test_only_the_cached_properties_that_are_kept_are_copied():
    thing = Thing(1)
    assert thing.maker and thing.closure
    here, data = SharedObjects.packed(thing, kept=["maker"])
    assert vars(SharedObjects.unpacked(data).loads(here.dumps(thing))) == {"size": 1, "maker": os.getpid()}


def test_a_job_that_raises_or_logs_is_done_again_here(caplog):
    jobs = [int, logs, partial(int, "x"), prints]
    with PatientTeam(jobs.__getitem__, count=4, workers=1) as team:
        team.share(None)
        assert team.result(1) == os.getpid()
        with pytest.raises(ValueError, match="'x'"):
            team.result(2)
        assert team.result(3) != os.getpid()
    assert caplog.messages == ["a made-up fault"]


@pytest.mark.parametrize("job", [lambda: 1, threading.Lock], ids=["job", "result"])
def test_what_does_not_pickle_is_done_here(job):
    assert done_by([int, job])[1]


def dies_unless_in(parent):
    if os.getpid() != parent:
        os.kill(os.getpid(), signal.SIGTERM)
    return "done"


def test_the_jobs_of_a_killed_worker_are_done_here(capfd):
    assert done_by([partial(dies_unless_in, os.getpid())] * 5) == ["done"] * 5
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("name", "value"), [("executable", "/nowhere/python"), ("executable", "editor.exe"), ("frozen", True)]
)
def test_where_python_cannot_be_started_there_are_no_workers(monkeypatch, name, value):
    monkeypatch.setattr(sys, name, value, raising=False)
    with Team(lambda number: os.getpid, count=3, workers=2) as team:
        assert not team.has_workers
        assert team.result(2) == os.getpid()


def test_a_worker_with_another_copy_of_stepmark_is_not_listened_to(monkeypatch):
    monkeypatch.setattr("stepmark.workers.team.GREETING", bytes(32))
    assert done_by([os.getpid] * 3) == [os.getpid()] * 3


def test_an_interruption_leaves_no_process_or_thread():
    threads = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt), Team(lambda number: int, count=3, workers=2) as team:
        raise KeyboardInterrupt
    assert [worker.process.returncode is None for worker in team._workers] == [False, False]
    assert set(threading.enumerate()) <= threads


def test_a_worker_ends_when_the_pipe_from_its_parent_closes():
    with Team(lambda number: int, count=3, workers=1) as team:
        (worker,) = team._workers
        command = worker.process.args
    # So the system leaves it, when the parent is killed.
    ended = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=100, check=True)
    assert ended.stderr == b""


UNGUARDED = """
import multiprocessing, os, sys
sys.path[:0] = {path!r}
from patient_team import PatientTeam, Thing, logs, prints

def count_processes():
    with PatientTeam(lambda number: os.getpid, count=3, workers=1) as team:
        team.share(None)
        print(len(set(map(team.result, range(3)))), flush=True)

count_processes()
multiprocessing.current_process().daemon = True
count_processes()
"""


def test_a_script_needs_no_main_guard_and_may_be_daemonic(put):
    script = put("script.py", UNGUARDED.format(path=sys.path))
    ran = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=200, check=True)
    assert (ran.stdout, ran.stderr) == ("2\n2\n", "")


def test_the_collector_is_left_as_it_was_found():
    before = gc.get_threshold()
    with pytest.raises(KeyError), collecting_only_new_objects():
        with collecting_only_new_objects():
            pass
        assert gc.get_threshold() == THRESHOLDS
        raise KeyError
    assert gc.get_threshold() == before
