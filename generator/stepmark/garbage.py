"""Keeps Python's garbage collector from going over a class's marks again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# New objects are looked at soon, while the processor's cache still has them. Those that last are millions,
# and are then left alone.
THRESHOLDS = (5000, 4000, 100)


@contextmanager
def collecting_only_new_objects() -> Iterator[None]:
    """Use these thresholds for a while, unless they are in use already or the collector is turned off."""
    before = gc.get_threshold()
    if before == THRESHOLDS or not before[0]:
        yield
        return
    gc.set_threshold(*THRESHOLDS)
    try:
        yield
    finally:
        gc.set_threshold(*before)
