import subprocess
import sys

import pytest

PARENT = """
import functools, time
from stepmark.processes import in_parallel

def job(seconds):
    print("started", flush=True)
    time.sleep(seconds)

if __name__ == "__main__":
    list(in_parallel([functools.partial(job, 200)] * 2, 2))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it relies on inherited pipes")
def test_workers_end_when_their_parent_is_killed(put):
    with subprocess.Popen([sys.executable, put("parent.py", PARENT)], stdout=subprocess.PIPE) as parent:
        assert [parent.stdout.readline() for _ in range(2)] == [b"started\n"] * 2
        parent.kill()
        # The workers share the pipe, so it closes only when they have all gone.
        assert parent.communicate(timeout=100)[0] == b""
