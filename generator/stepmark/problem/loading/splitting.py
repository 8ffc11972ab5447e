"""Rewrites an entry that is named after several unknowns, as `x, y`, as an entry for each of them."""

from collections.abc import Iterator
from typing import Any

from stepmark.errors import Fault
from stepmark.problem.loading.yamlfile import Document, Path

_OWN = ("unit", "tex", "label", "within", "between", "root", "measure", "difference")
_FIRST_ONLY = ("why", "figure", "result")


def split_template(document: Document) -> dict[str, tuple[str, ...]]:
    """Write each step named `x, y` as a step for each name. Returns the system that each of them is in."""
    systems: dict[str, tuple[str, ...]] = {}
    parts = document.data.get("parts")
    for part, entry in parts.items() if isinstance(parts, dict) else ():
        if isinstance(entry, dict) and isinstance(entry.get("steps"), dict):
            systems |= _split(document, entry["steps"], ("parts", part, "steps"), shares=True)
    return systems


def split_rubric(document: Document) -> None:
    """An entry named `x, y` holds for each of the names."""
    for part, entries in document.data.items():
        if isinstance(entries, dict) and part != "notation":
            _split(document, entries, (part,), shares=False)


def _split(
    document: Document, steps: dict[str, Any], path: Path, *, shares: bool
) -> dict[str, tuple[str, ...]]:
    systems: dict[str, tuple[str, ...]] = {}
    written = dict(steps)
    steps.clear()
    for key, entry in written.items():
        names = tuple(name.strip() for name in key.strip("()").split(",")) if "," in key else (key,)
        bounds = entry.get("between") if isinstance(entry, dict) else None
        # The unknown that is searched for comes first, and the others follow from it.
        sought = next((name for name in names if isinstance(bounds, dict) and name in bounds), names[0])
        order = tuple(sorted(names, key=lambda name: name != sought))
        for name in order:
            if name in steps:
                twice = Fault(f"step {name}: the name is used twice; rename one", document.place(*path, key))
                document.faults.append(twice)
                continue
            steps[name] = entry
            if len(names) > 1:
                systems[name] = order
                below = [
                    (at, line) for at, line in document.lines.items() if at[: len(path) + 1] == (*path, key)
                ]
                document.lines.update({(*path, name, *at[len(path) + 1 :]): line for at, line in below})
                if shares and isinstance(entry, dict):
                    steps[name] = dict(_share(document, entry, names, name, name == sought, (*path, key)))
    return systems


def _share(
    document: Document, entry: dict[str, Any], names: tuple[str, ...], name: str, is_first: bool, path: Path
) -> Iterator[tuple[str, Any]]:
    """One unknown's keys. A list, or a set under their names, has something for each."""
    for key, value in entry.items():
        if key == "unit" and isinstance(value, str) and "," in value:
            value = [each.strip() for each in value.split(",")]
        is_pair = key == "between" and not (
            isinstance(value, list) and all(isinstance(v, list) for v in value)
        )
        if key not in _OWN or isinstance(value, str) or (is_pair and isinstance(value, list)):
            if is_first or key not in _FIRST_ONLY:
                yield key, value
            continue
        own = value if isinstance(value, dict) else dict(zip(names, value, strict=False))
        if is_first and (own.keys() - names or (isinstance(value, list) and len(value) != len(names))):
            cure = f"give one for all, a list of {len(names)}, or each under its name: {', '.join(names)}"
            document.faults.append(
                Fault(f"{key}: does not match the unknowns; {cure}", document.place(*path, key))
            )
        if name in own:
            yield key, own[name]
