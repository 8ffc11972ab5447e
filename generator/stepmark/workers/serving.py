"""What runs in a worker: it does the jobs that it is sent, until its parent has gone."""

import gc
import hashlib
import logging
import os
import sys
from functools import partial

from stepmark.garbage import THRESHOLDS
from stepmark.workers.channel import Channel
from stepmark.workers.sharing import SharedObjects

# A worker that has found another copy of stepmark, or is another Python, is not listened to.
GREETING = hashlib.sha256(ascii((os.path.realpath(__file__), sys.version)).encode()).digest()


class _Counter(logging.Handler):
    """Counts what is logged."""

    count = 0

    def emit(self, record: logging.LogRecord) -> None:
        self.count += 1


def serve() -> None:
    """Read the shared objects, then answer each batch of jobs with their results, by number.

    A job that raises or logs anything gets no result. The parent then does it, and so meets the fault itself.
    """
    outgoing = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    # Whatever is printed must not get among the messages.
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    channel = Channel(sys.stdin.buffer, outgoing, GREETING, on_end=partial(os._exit, 0))
    logged = _Counter()
    logging.getLogger().addHandler(logged)

    # The shared objects last to the end, so the collector need never look at them.
    gc.disable()
    shared = SharedObjects.unpacked(channel.received.get())
    gc.freeze()
    gc.set_threshold(*THRESHOLDS)
    gc.enable()

    while True:
        jobs, results = shared.loads(channel.received.get()), {}
        for number, job in jobs.items():
            logged_before = logged.count
            try:
                result = job()
            except Exception:
                continue
            if logged.count == logged_before:
                results[number] = result
        try:
            reply = shared.dumps(results)
        except Exception:
            reply = shared.dumps({})
        channel.send(reply)
