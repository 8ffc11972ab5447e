"""Keeps the faults of stepmark's own that the grader survives, in the exam folder's log."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from stepmark.folder import Folder


class FaultsLog(logging.Handler):
    """Appends each different fault once, with its traceback. The file is made only if there is one."""

    def __init__(self, folder: Folder) -> None:
        super().__init__(logging.ERROR)
        self.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        self._path, self._seen = folder.log, set[str]()

    def emit(self, record: logging.LogRecord) -> None:
        text = self.format(record)
        if (fault := text.partition("\n")[2]) not in self._seen:
            self._seen.add(fault)
            # A full disk must not stop the marking: the answer is in review either way.
            with suppress(OSError), self._path.open("a", encoding="utf-8", errors="replace") as file:
                file.write(f"{text}\n\n")

    @property
    def notices(self) -> list[str]:
        if not self._seen:
            return []
        return [
            "a fault in stepmark stopped it from marking some answers, so they are in review; "
            f"please report it, with {self._path}"
        ]


@contextmanager
def logging_faults(folder: Folder) -> Iterator[FaultsLog]:
    log, logger = FaultsLog(folder), logging.getLogger("stepmark.grading")
    logger.addHandler(log)
    try:
        yield log
    finally:
        logger.removeHandler(log)
