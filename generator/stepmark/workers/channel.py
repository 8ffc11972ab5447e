"""Carries messages over a pair of pipes, in threads, so that neither process waits for the other."""

import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import IO

_LENGTH_BYTES = 8
_CLOSING_SECONDS = 2


class Channel:
    """One end of the pipes. `on_end` is called, in a thread, when the other end has gone.

    Both ends must have the same `greeting`. Where anything else comes first, no message is received.
    """

    def __init__(
        self, incoming: IO[bytes], outgoing: IO[bytes], greeting: bytes, on_end: Callable[[], None]
    ) -> None:
        self.received: SimpleQueue[bytes] = SimpleQueue()
        self._to_send: SimpleQueue[bytes | None] = SimpleQueue()
        self._greeting, self._on_end = greeting, on_end
        self._threads = [
            threading.Thread(target=self._read, args=(incoming,), daemon=True),
            threading.Thread(target=self._write, args=(outgoing,), daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    def send(self, message: bytes) -> None:
        self._to_send.put(message)

    def close(self) -> None:
        """Close the pipes, once the other process has ended."""
        self._to_send.put(None)
        for thread in self._threads:
            thread.join(_CLOSING_SECONDS)

    def _read(self, pipe: IO[bytes]) -> None:
        with suppress(OSError, EOFError), pipe:
            is_greeted = _exactly(pipe, len(self._greeting)) == self._greeting
            while is_greeted:
                length = int.from_bytes(_exactly(pipe, _LENGTH_BYTES))
                self.received.put(_exactly(pipe, length))
        self._on_end()

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            pipe.write(self._greeting)
            while (message := self._to_send.get()) is not None:
                pipe.write(len(message).to_bytes(_LENGTH_BYTES) + message)
                pipe.flush()


def _exactly(pipe: IO[bytes], length: int) -> bytes:
    data = pipe.read(length)
    if len(data) < length:
        raise EOFError
    return data
