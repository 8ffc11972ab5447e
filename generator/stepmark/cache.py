"""Results of slow, pure work, kept on disk as JSON under a digest of what was asked."""

import hashlib
import json
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

from stepmark.errors import InputError
from stepmark.files import write_whole


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


@cache
def code_version(package: str, library: str) -> str:
    """A digest of one of our packages and of the library behind it: a change to either empties the cache."""
    from importlib.metadata import version

    sources = sorted((Path(__file__).parent / package).rglob("*.py"))
    return _digest(version(library) + "".join(path.read_text("utf-8") for path in sources))


def remember(question: object, compute: Callable[[], Any]) -> Any:
    """Return the stored answer to a question, or compute and store it. Both must be JSON data.

    A damaged entry is computed again, and a cache that cannot be written is done without.
    """
    key = _digest(json.dumps(question, sort_keys=True))
    path = Path(os.environ.get("STEPMARK_CACHE") or user_cache_path("stepmark")) / f"{key}.json"
    with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
        entry = json.loads(path.read_bytes())
        if entry["check"] == _digest(key + entry["answer"]):
            return json.loads(entry["answer"])
    answer = json.dumps(compute())
    with suppress(InputError):
        write_whole(path, json.dumps({"check": _digest(key + answer), "answer": answer}).encode())
    return json.loads(answer)
