"""Shares a list of jobs between this process and its workers.

This process goes through the list from the front, and the workers from the back. It does every job whose
result has not come by its turn. So a worker that is slow, dies or cannot start costs only time, and every
fault is met here, in the order of the list.
"""

import subprocess
import sys
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path
from typing import Generic, Self, TypeVar

from stepmark.workers.channel import Channel
from stepmark.workers.serving import GREETING
from stepmark.workers.sharing import SharedObjects

Result = TypeVar("Result")

_JOBS_IN_A_BATCH = 10
_BATCHES_IN_HAND = 3  # so that a worker has the next while its results are on their way
# A fresh Python, because `multiprocessing` would run the user's own script again in each worker, and a fork
# is unsafe beside threads, such as the progress bar's.
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from stepmark.workers.serving import serve; serve()"


class _Worker:
    """One process. It prints nothing, not even on Ctrl-C, and ends by itself if this one is killed."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        assert self.process.stdin and self.process.stdout
        self.channel = Channel(self.process.stdout, self.process.stdin, GREETING, on_end=self.process.kill)
        self.batches = 0  # sent, and not yet answered


def _can_start_python() -> bool:
    """In a program that has Python built into it, `sys.executable` is that program."""
    is_python = Path(sys.executable or "").name.lower().startswith(("python", "pypy"))
    return is_python and not getattr(sys, "frozen", False)


class Team(Generic[Result]):
    """This process and some workers, which last as long as the `with` block.

    `job(number)` makes one of `count` jobs. It should pickle, and have no effect but its result.

        with Team(lambda number: partial(solve, exam, number), count=100, workers=3) as team:
            team.share(exam)
            results = [team.result(number) for number in range(100)]
    """

    def __init__(self, job: Callable[[int], Callable[[], Result]], *, count: int, workers: int) -> None:
        self._job, self._wanted = job, workers
        self._workers: list[_Worker] = []
        self._shared: SharedObjects | None = None
        self._first_sent = count  # every job from this one on has gone to a worker
        self._results: dict[int, Result] = {}

    def __enter__(self) -> Self:
        try:
            # The system may allow no more processes, or no more threads.
            with suppress(OSError, RuntimeError):
                for _ in range(self._wanted if _can_start_python() else 0):
                    self._workers.append(_Worker())
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            worker.process.kill()
        for worker in self._workers:
            worker.process.wait()
            worker.channel.close()

    @property
    def has_workers(self) -> bool:
        return bool(self._workers)

    @property
    def done_ahead(self) -> int:
        """How many results have come, and are still to be asked for."""
        return len(self._results)

    def share(self, root: object, kept: Collection[str] = ()) -> None:
        """Set the workers going with what the jobs have in common, and its `kept` cached properties."""
        try:
            self._shared, copy = SharedObjects.packed(root, kept)
        except Exception:
            # What does not pickle leaves every job to this process.
            return
        for worker in self._workers:
            worker.channel.send(copy)

    def result(self, number: int) -> Result:
        """What a job returns or raises. Ask in rising order."""
        if self._shared:
            for worker in self._workers:
                self._collect(worker, self._shared, turn=number)
                self._supply(worker, self._shared, turn=number)
        if number in self._results:
            return self._results.pop(number)
        return self._job(number)()

    def _collect(self, worker: _Worker, shared: SharedObjects, turn: int) -> None:
        while not worker.channel.received.empty():
            results = shared.loads(worker.channel.received.get())
            self._results.update((number, result) for number, result in results.items() if number >= turn)
            worker.batches -= 1

    def _supply(self, worker: _Worker, shared: SharedObjects, turn: int) -> None:
        while worker.batches < _BATCHES_IN_HAND and self._first_sent > turn + 1:
            batch = range(max(self._first_sent - _JOBS_IN_A_BATCH, turn + 1), self._first_sent)
            self._first_sent = batch.start
            # A job that cannot be made will raise again in its turn.
            with suppress(Exception):
                worker.channel.send(shared.dumps({number: self._job(number) for number in batch}))
                worker.batches += 1
