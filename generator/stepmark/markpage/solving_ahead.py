"""Solves every paper of the class in idle moments, so that no verdict has to wait for that.

A wrong number is looked up among the keys of all the other papers, and those are worked out on first use.
"""

import threading
import time
from collections import deque
from contextlib import suppress

from stepmark.errors import InputError
from stepmark.exam.model import Question, Record
from stepmark.ledger.class_marks import other_papers

_AT_ONCE_S = 0.2  # enough for a class of a few hundred, which then needs no thread
_TURN_S = 0.01  # the longest that a request waits for the lock
_PAUSE_S = 0.001  # lets a waiting request take the lock


class SolvingAhead:
    """The papers that are still to be solved. It shares `lock` with the requests, and takes short turns."""

    def __init__(self, lock: threading.Lock) -> None:
        self._lock = lock
        self._record: Record | None = None
        self._left: deque[Question] = deque()

    def follow(self, record: Record) -> None:
        """Start on a record, unless it is the one in hand. The caller holds the lock."""
        if record is self._record:
            return
        papers, tasks = other_papers(record), (task for each in record.exam.entries for task in each.tasks)
        self._record = record
        self._left.clear()  # which ends the thread of an earlier record
        self._left = deque(other.question for task in tasks for other in papers.of(task.key))
        _solve_some(self._left, _AT_ONCE_S)
        if self._left:
            threading.Thread(target=self._solve_rest, args=(self._left,), daemon=True).start()

    def _solve_rest(self, left: deque[Question]) -> None:
        while left:
            time.sleep(_PAUSE_S)
            with self._lock:
                _solve_some(left, _TURN_S)


def solve_task(record: Record, task: str) -> None:
    """Solve what is left of one task now, because a marker is about to type its answers."""
    for other in other_papers(record).of(task):
        _solve(other.question)


def _solve_some(left: deque[Question], seconds: float) -> None:
    end = time.monotonic() + seconds
    while left and time.monotonic() < end:
        _solve(left.popleft())


def _solve(question: Question) -> None:
    # A paper that cannot be solved is reported when its own script is opened.
    with suppress(InputError):
        _ = question.variant
