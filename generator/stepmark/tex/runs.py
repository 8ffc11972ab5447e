"""One TeX process: started in a folder of its own, watched, and never left running."""

import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from stepmark.tex.documents import Document, Setup, distinct_blocks, source
from stepmark.tex.engines import Engine
from stepmark.tex.transcript import Made, Overfull, TexError, documents_made, failure, overfull

_POLL_SECONDS = 0.25
_LOW_SPACE = 2**20


def write_figure_files(documents: Sequence[Document], folder: Path) -> None:
    """Put the images that the documents include where a source in the folder will find them."""
    for block in distinct_blocks(documents):
        for name, data in block.files:
            # Names are digests of the content, so a file that is there is the right one.
            if not (folder / name).exists():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(data)


class Run:
    """Several documents in one source, and a blank page that shows that TeX reached their end."""

    def __init__(self, documents: Sequence[Document], setup: Setup, engine: Engine, folder: Path) -> None:
        self.documents = documents
        self.engine = engine
        self.folder = folder
        self.pdf = folder / "batch.pdf"
        self._process: subprocess.Popen[bytes] | None = None
        self._finished = 0
        self._last_advance = 0.0
        folder.mkdir()
        write_figure_files(documents, folder)
        (folder / "batch.tex").write_bytes(source(documents, setup, "\\smblankpage\n").encode())

    def start(self, time_limit: float) -> None:
        """Start TeX, which may take `time_limit` seconds over any one document."""
        self._time_limit = time_limit
        with (self.folder / "transcript").open("wb") as transcript:
            try:
                self._process = subprocess.Popen(
                    self.engine.command("batch.tex"),
                    cwd=self.folder,
                    env=self.engine.environment(),
                    stdin=subprocess.DEVNULL,
                    stdout=transcript,
                    stderr=subprocess.STDOUT,
                )
            except OSError as error:
                cure = "install TeX, or choose another --engine"
                raise TexError(f"{self.engine.program} cannot be run ({error.strerror}); {cure}") from None
        self._last_advance = time.monotonic()
        if sys.platform == "linux":
            import resource

            # Ends a TeX that loops for ever even if we are killed before we can.
            seconds = int(time_limit) + 2 * len(self.documents) + 5
            with suppress(OSError):
                resource.prlimit(self._process.pid, resource.RLIMIT_CPU, (seconds, seconds))

    def stop(self) -> None:
        """End the process if it is still running."""
        if self._process is not None:
            self._process.kill()
            self._process.wait()

    def _read(self, name: str) -> str:
        return (self.folder / name).read_bytes().decode(errors="replace").replace("\r\n", "\n")

    def advance(self) -> int:
        """The number of documents finished since the last call."""
        before = self._finished
        self._finished = min(
            (self.folder / "transcript").read_bytes().count(b"\nstepmark: pages "), len(self.documents)
        )
        if self._finished > before:
            self._last_advance = time.monotonic()
        return sum(not document.joined for document in self.documents[before : self._finished])

    def wait(self, tick: Callable[[], None]) -> None:
        """Wait for TeX to end, calling `tick`, which must call `advance`, as it goes."""
        assert self._process is not None
        ended = False
        while not ended:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_POLL_SECONDS)
                ended = True
            tick()
            if not ended and time.monotonic() - self._last_advance > self._time_limit:
                name = self.documents[min(self._finished, len(self.documents) - 1)].pdf.name
                raise TexError(
                    f"TeX ({self.engine.name}) spent more than {self._time_limit:g} s on {name} and was "
                    "stopped; look for an endless loop in a figure or in the preamble"
                )
        if self._process.returncode:
            raise self._failure(self._process.returncode)

    def _failure(self, code: int) -> TexError:
        transcript = self._read("transcript")
        if "No space left" in transcript or shutil.disk_usage(self.folder).free < _LOW_SPACE:
            return TexError(f"the disk that holds {self.folder.parent.parent} is full; free some space")
        if code < 0:
            cure = "if the machine is short of memory or disk space, try again with --jobs 1"
            return TexError(f"TeX ({self.engine.name}) was killed by signal {-code}; {cure}")
        return failure(transcript, self._read("batch.tex"), self.engine.name)

    def outcome(self) -> tuple[list[Made], list[Overfull]]:
        """How each document came out (and the blank page), and what did not fit."""
        transcript = self._read("transcript")
        too_wide = overfull(transcript, self._read("batch.tex")) if "Overfull" in transcript else []
        return documents_made(transcript), too_wide
