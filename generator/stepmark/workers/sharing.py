"""Pickles for two processes that hold copies of the same objects, such as an exam and its papers.

Those objects are copied once. After that they travel as numbers, so a mark that comes back from a worker
refers to this process's own item, and `mark.item is item` holds.
"""

import io
import pickle
from collections.abc import Collection, Mapping
from functools import cache, cached_property
from types import FunctionType
from typing import Any


class SharedObjects:
    """The objects that both processes have, in the same order."""

    def __init__(self, objects: list[object]) -> None:
        self._objects = objects
        self._numbers = {id(each): number for number, each in enumerate(objects)}

    @classmethod
    def packed(cls, root: object, kept: Collection[str] = ()) -> tuple["SharedObjects", bytes]:
        """All that `root` leads to, and a copy for `unpacked`. Of cached properties, it has those `kept`."""
        file = io.BytesIO()
        pickler = _FirstPickler(file, kept)
        pickler.dump(root)
        objects = list(pickler.met)
        # A pickler remembers what it has written, so this adds only a reference to each.
        pickler.dump(objects)
        return cls(objects), file.getvalue()

    @classmethod
    def unpacked(cls, data: bytes) -> "SharedObjects":
        unpickler = pickle.Unpickler(io.BytesIO(data))
        unpickler.load()
        return cls(unpickler.load())

    def dumps(self, value: object) -> bytes:
        file = io.BytesIO()
        _LaterPickler(file, self._numbers).dump(value)
        return file.getvalue()

    def loads(self, data: bytes) -> Any:
        return _Unpickler(io.BytesIO(data), self._objects).load()


class _FirstPickler(pickle.Pickler):
    """Copies everything, and lists the instances that it meets."""

    def __init__(self, file: io.BytesIO, kept: Collection[str]) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self.met: list[object] = []
        self._kept = frozenset(kept)

    def reducer_override(self, value: Any) -> Any:
        if not isinstance(value, type | FunctionType):
            self.met.append(value)
        return _without_cached(value, self._kept)


class _LaterPickler(pickle.Pickler):
    """Writes a shared object as its number. Unlike `persistent_id`, this is not asked about every float."""

    def __init__(self, file: io.BytesIO, numbers: Mapping[int, int]) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._numbers = numbers

    def reducer_override(self, value: Any) -> Any:
        if id(value) in self._numbers:
            return _shared_object, (self._numbers[id(value)],)
        return _without_cached(value)


class _Unpickler(pickle.Unpickler):
    def __init__(self, file: io.BytesIO, objects: list[object]) -> None:
        super().__init__(file)
        self._objects = objects

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == (__name__, _shared_object.__name__):
            return self._objects.__getitem__
        return super().find_class(module, name)


def _shared_object(number: int) -> object:
    """A name for pickles to call. `_Unpickler` puts a look-up in its place."""
    raise pickle.UnpicklingError(f"shared object {number} can be read only by SharedObjects.loads")


@cache
def _cached_properties(kind: type) -> frozenset[str]:
    members = (member for base in kind.__mro__ for member in vars(base).items())
    return frozenset(name for name, member in members if isinstance(member, cached_property))


def _without_cached(value: object, kept: frozenset[str] = frozenset()) -> Any:
    """How to pickle an object without its cached properties, but for those `kept`.

    A cached value may be a closure, which does not pickle, or a hash, which differs between processes.
    """
    kind: type = type(value)
    if not (cached := _cached_properties(kind)):
        return NotImplemented
    state = {name: each for name, each in vars(value).items() if name in kept or name not in cached}
    return object.__new__, (kind,), state
