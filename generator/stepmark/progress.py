"""How long work reports its progress."""

from collections.abc import Callable

# Called with the name of a stage, how much of it is done, and its size.
Progress = Callable[[str, int, int], None]


def silent(stage: str, done: int, total: int) -> None:
    """Report nothing."""
