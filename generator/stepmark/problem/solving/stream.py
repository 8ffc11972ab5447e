"""Random choices that depend on their name alone: not on the platform, a library, or the choices before."""

import hashlib
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


def _draw(*names: object) -> int:
    text = "\x1f".join(map(str, names))
    return int.from_bytes(hashlib.sha256(text.encode("utf-8", "surrogatepass")).digest()[:16])


def pick(choices: Sequence[T], *names: object) -> T:
    return choices[_draw(*names) % len(choices)]


def shuffled(items: Iterable[T], *names: object) -> tuple[T, ...]:
    return tuple(sorted(items, key=lambda item: _draw(*names, item)))
