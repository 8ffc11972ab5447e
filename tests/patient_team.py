"""A team never waits for its workers, so in a small test they would do nothing. This one waits."""

import logging
import os
import time
from dataclasses import dataclass
from functools import cached_property

from stepmark.workers import Team


class PatientTeam(Team):
    """It leaves every job but the first to its workers. `helped` counts the results that they sent."""

    helped = 0

    def share(self, root, kept=()):
        super().share(root, kept)
        deadline = time.monotonic() + 100
        while self._first_sent > 1 or any(
            each.batches and each.process.poll() is None for each in self._workers
        ):
            assert time.monotonic() < deadline
            for worker in self._workers:
                self._collect(worker, self._shared, turn=0)
                self._supply(worker, self._shared, turn=0)
            time.sleep(0.01)
        self.helped = self.done_ahead


# Workers import these by name, which they cannot do from a test's own module.
@dataclass(eq=False)
class Thing:
    size: int

    @cached_property
    def closure(self):
        return lambda: self.size

    @cached_property
    def maker(self):
        return os.getpid()


def logs():
    logging.getLogger("stepmark.grading").error("a made-up fault")
    return os.getpid()


def prints():
    print("noise", flush=True)
    return os.getpid()
