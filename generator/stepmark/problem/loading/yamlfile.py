"""Reads YAML with every scalar kept as text and every line number kept, and validates it against a model."""

import re
from collections import ChainMap
from dataclasses import dataclass, field
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from stepmark.errors import Fault, InputError, Place, suggest
from stepmark.problem.loading.library import Source
from stepmark.units.reader import SEVERAL

MAX_DEPTH = 20
MAX_NODES = 100_000
Path = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)
_TOO_LARGE = f"goes past the limit of {MAX_DEPTH} levels of nesting or {MAX_NODES:,} entries; make it simpler"
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_EXPECTED = {
    "string_type": "should be text; put quotes around it if it holds ': ' or starts with {",
    "float_type": "should be a number",
    "float_parsing": "should be a number, with a decimal point and no unit",
    "int_parsing": "should be a whole number",
    "bool_parsing": "should be true or false",
    "list_type": "should be a list, such as [a, b]",
    "dict_type": "should be a set of 'name: value' entries",
    "model_type": "should be a set of 'key: value' entries",
}
_ONE = "should be one value, not a list; if it is text that starts with [, put quotes around it"
# Keys that nothing else rests on, so that reading can go on when one is missing or is not text.
_PROSE = ("title", "ask", "why", "label", "say", "source", "note")
# What is left of \tau, \alpha, \rho or \nu once YAML has taken its first letter for an escape.
_EATEN_COMMAND = re.compile(
    r"[\a\b\t\v\f\r\x1b\x85\u2028\u2029][A-Za-z]"
    r"|\n(u|eq?|eg|abla|ot|otin|oindent|ewline|ewcommand)(?![A-Za-z.])"
)


@dataclass(frozen=True)
class Document:
    """A YAML file. `faults` gains everything found wrong with it, so that one run reports them all."""

    file: str
    data: dict[str, Any]
    lines: dict[Path, int]
    faults: list[Fault] = field(default_factory=list)
    text: str = ""

    def place(self, *path: str | int) -> Place:
        """The line of an entry, or of the nearest one that encloses it."""
        while path and path not in self.lines:
            path = path[:-1]
        return Place(self.file, self.lines.get(path, 1))

    def place_showing(self, pattern: str, *path: str | int) -> Place:
        """The first line of a long entry that matches a pattern; failing that, the line of the entry."""
        start = self.place(*path).line or 1
        lines = self.text.split("\n")
        end = min((line for line in self.lines.values() if line > start), default=len(lines) + 1)
        found = (n for n, line in enumerate(lines[start - 1 : end - 1], start) if re.search(pattern, line))
        return Place(self.file, next(found, start))

    def validate(self, model: type[Model], path: Path = ()) -> Model:
        """Check the entry at a path. A misspelt key is noted and read as the key it resembles."""
        guessed: list[Path] = []
        while True:
            try:
                return model.model_validate(self._at(path))
            except ValidationError as error:
                found = error.errors()
            if newer := [e for e in found if e["loc"] == ("format",) and e["type"] == "value_error"]:
                # The keys of another format cannot be judged.
                self.faults.append(self._fault(path, newer[0]))
                raise InputError(self.faults)
            unknown = [(*path, *each["loc"]) for each in found if each["type"] == "extra_forbidden"]
            prose = [each for each in found if self._is_prose(path, each)]
            if not unknown and not prose:
                # A value need not suit the key that its own was only guessed to be.
                own = (e for e in found if not any((*path, *e["loc"])[: len(at)] == at for at in guessed))
                self.faults.extend(self._fault(path, each) for each in own)
                raise InputError(self.faults)
            for where in unknown:
                guessed += self._mend(where, _keys_at(model, where[len(path) : -1]))
            for each in prose if not unknown else ():
                self.faults.append(self._fault(path, each))
                self._at((*path, *each["loc"][:-1]))[each["loc"][-1]] = "?"

    def _is_prose(self, path: Path, error: Any) -> bool:
        if error["type"] not in ("missing", "string_type") or error["loc"][-1] not in _PROSE:
            return False
        return isinstance(self._at((*path, *error["loc"][:-1])), dict)

    def _at(self, path: Path) -> Any:
        entry: Any = self.data
        for key in path:
            # A lone entry may stand for a list of one.
            entry = entry if isinstance(key, int) and not isinstance(entry, list) else entry[key]
        return entry

    def _mend(self, path: Path, keys: list[str]) -> list[Path]:
        """Note an unknown key, and return the place of the one that it is now read as, if any."""
        entries, key = self._at(path[:-1]), str(path[-1])
        hint = suggest(key, keys)
        cure = hint or f"; the keys here are {', '.join(keys)}"
        if entries[key] == "" and not hint:
            cure = "; inside { } put quotes around text that holds a comma"
            cure += ", and write numbers with a decimal point" * key[:1].isdigit()
        self.faults.append(Fault(f"unknown key '{key}'{cure}", self.place(*path)))
        value = entries.pop(key)
        if not hint or (meant := hint.removesuffix("?").split()[-1]) in entries:
            return []
        entries[meant] = value
        return [(*path[:-1], meant)]

    def _fault(self, path: Path, error: Any) -> Fault:
        where = (*path, *error["loc"])
        key = next(
            (part for part in reversed(where) if isinstance(part, str) and part != "[key]"), "the file"
        )
        said = error["msg"].removeprefix("Value error, ").removeprefix("Input ").removeprefix("List ")
        if "at" in where[-4:-1] and "steps" in where:
            return Fault("at: should be one place, [two, places] or {column: place}", self.place(*where))
        text = "is missing; add it" if error["type"] == "missing" else _EXPECTED.get(error["type"], said)
        if isinstance(error["input"], list) and error["type"] in ("string_type", "model_type"):
            is_value = where[0] == "given" or key in ("solve", "state")
            text = SEVERAL if is_value else _ONE if error["type"] == "string_type" else text
        return Fault(f"{key}: {text}", self.place(*where))


def _keys_at(model: type[BaseModel], path: Path) -> list[str]:
    schema = model.model_json_schema()

    def branches(part: dict[str, Any]) -> list[dict[str, Any]]:
        if "$ref" in part:
            return branches(schema["$defs"][part["$ref"].split("/")[-1]])
        return [leaf for option in part["anyOf"] for leaf in branches(option)] if "anyOf" in part else [part]

    parts = branches(schema)
    for key in path:
        inner = [
            p.get("items")
            if isinstance(key, int)
            else p.get("properties", {}).get(key) or p.get("additionalProperties")
            for p in parts
        ]
        parts = [leaf for part in inner if isinstance(part, dict) for leaf in branches(part)]
    return sorted({key for part in parts for key in part.get("properties", {})})


def read_yaml(source: Source) -> Document:
    """Read a file that holds one set of entries. YAML's guesses at types are never made: `no` stays text."""
    # Word processors and web pages put non-breaking spaces in the indent, and after a dash or a key.
    layout = re.compile(r"^[ \xa0]*(-[ \xa0]+)?(\w+:[ \xa0]+)?", re.MULTILINE)
    text = layout.sub(lambda match: match[0].replace("\xa0", " "), source.text.rstrip("\x1a"))
    builder = _Builder(source.file, text)
    try:
        events = iter(yaml.parse(text, Loader=_LOADER))
        starts = (event for event in events if isinstance(event, yaml.NodeEvent))
        roots = [builder.build(event, events, ()) for event in starts]
    except yaml.YAMLError as error:
        raise InputError([*builder.faults, *_syntax_faults(error, source.file, text)]) from None
    roots = [root for root in roots if root != ""]
    if len(roots) != 1 or not isinstance(roots[0], dict):
        raise InputError(
            "should hold one set of 'key: value' entries, such as 'title: ...'", Place(source.file, 1)
        )
    return Document(source.file, roots[0], builder.lines, builder.faults, text)


def _syntax_faults(error: yaml.YAMLError, file: str, text: str) -> list[Fault]:
    lines = text.split("\n")
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        stray = re.search("[\x00-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        line = text.count("\n", 0, stray.start() if stray else 0) + 1
        return [Fault("holds a control character; save the file as plain text", Place(file, line))]
    at = min(mark.line, len(lines) - 1)
    if "\t" in lines[at]:
        tabbed = [n for n, line in enumerate(lines) if n == at or re.match(r" *\t", line)]
        return [
            Fault("a tab; YAML is indented with spaces, so replace it", Place(file, n + 1)) for n in tabbed
        ]
    problem = getattr(error, "problem", "")
    if "nesting" in str(problem):
        return [Fault(_TOO_LARGE, Place(file, at + 1))]
    cure = "check the indentation, and put 'single quotes' around text that holds ': ', '#', a backslash or {"
    return [Fault(f"this is not valid YAML ({problem}); {cure}", Place(file, at + 1))]


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


class _Builder:
    def __init__(self, file: str, text: str) -> None:
        self.file, self.text = file, text.split("\n")
        self.lines: dict[Path, int] = {}
        self.faults: list[Fault] = []
        self.anchors: dict[str, Any] = {}
        self.nodes = 0

    def count(self, path: Path, place: Place) -> None:
        self.nodes += 1
        if len(path) > MAX_DEPTH or self.nodes > MAX_NODES:
            raise InputError(_TOO_LARGE, place)

    def copy(self, value: Any, path: Path, place: Place) -> Any:
        self.count(path, place)
        if isinstance(value, dict):
            return {key: self.copy(inner, (*path, key), place) for key, inner in value.items()}
        if isinstance(value, list):
            return [self.copy(inner, (*path, n), place) for n, inner in enumerate(value)]
        return value

    def build(self, event: Any, events: Any, path: Path) -> Any:
        place = Place(self.file, _line(event))
        self.lines.setdefault(path, _line(event))
        self.count(path, place)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(
                    f"*{event.anchor} refers to nothing; put quotes around text that starts with *", place
                )
            return self.copy(self.anchors[event.anchor], path, place)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = self.scalar(event, place)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = []
            while not isinstance(inner := next(events), yaml.SequenceEndEvent):
                value.append(self.build(inner, events, (*path, len(value))))
        else:
            value = self.mapping(events, path)
        if event.anchor:
            self.anchors[event.anchor] = value
        return value

    def scalar(self, event: Any, place: Place) -> str:
        """A piece of text, and a fault where YAML would silently drop some of it."""
        if event.style == '"' and _EATEN_COMMAND.search(event.value):
            cure = "put 'single quotes' around LaTeX"
            self.faults.append(Fault(f'a backslash is lost inside "double quotes"; {cure}', place))
        end = event.end_mark
        rest = self.text[end.line][end.column :] if end.line < len(self.text) else ""
        if not event.style and re.search("[A-Za-z]$", event.value) and (cut := re.match(r" (#\d+)", rest)):
            cure = "put 'single quotes' around the text, or a space after the # of a comment"
            message = f"all from {cut[1]} on is read as a comment; {cure}"
            self.faults.append(Fault(message, Place(self.file, end.line + 1)))
        return str(event.value)

    def mapping(self, events: Any, path: Path) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        while not isinstance(event := next(events), yaml.MappingEndEvent):
            place = Place(self.file, _line(event))
            if not isinstance(event, yaml.ScalarEvent):
                raise InputError("put quotes around text that starts with {{ or [", place)
            key = event.value
            if key in entries:
                first = self.lines[(*path, key)]
                self.faults.append(
                    Fault(f"duplicate key '{key}', first on line {first}; keep only one", place)
                )
            self.lines.setdefault((*path, key), _line(event))
            entries.setdefault(key, self.build(next(events), events, (*path, key)))
        # `<<: *other` takes from another set the entries that this one lacks.
        merged = entries.get("<<")
        others = merged if isinstance(merged, list) else [merged]
        if all(isinstance(other, dict) for other in others):
            del entries["<<"]
            return {**dict(ChainMap(*others)), **entries}
        return entries
