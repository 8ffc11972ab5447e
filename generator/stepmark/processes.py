"""Runs independent jobs in several processes, and leaves none behind when it is interrupted."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import TypeVar

from stepmark.errors import InputError
from stepmark.tex import processors

Result = TypeVar("Result")


def _start_worker() -> None:
    # Ctrl-C reaches every process of the terminal; the parent alone answers it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_stop_with_parent, daemon=True).start()


def _stop_with_parent() -> None:
    """A parent that is killed cannot stop its workers, so each watches for that itself."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)


def _work(job: Callable[[], Result]) -> Result:
    # When told to stop, unwind first, so that TeX is stopped and its folder removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return job()
    except KeyboardInterrupt:
        os._exit(130)
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def in_parallel(jobs: Sequence[Callable[[], Result]], processes: int | None) -> Iterator[Result]:
    """Each job's result, in order. Jobs and results must pickle. By default, one process per core."""
    # Windows can wait on no more than 61 processes.
    processes = min(processes or processors(), len(jobs), 61)
    if processes <= 1:
        yield from (job() for job in jobs)
        return
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _start_worker) as pool:
        try:
            for future in [pool.submit(_work, job) for job in jobs]:
                yield future.result()
        except BaseException as error:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            if isinstance(error, BrokenExecutor):
                raise InputError("a worker process died, perhaps for lack of memory; try --jobs 1") from None
            raise
