"""Starts a problem in the working folder: from a small sample, or as a copy of another problem."""

import os
import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from string import Template

from stepmark.errors import Fault, InputError, Place
from stepmark.folder import Folder
from stepmark.problem.loading.library import Library, Source, locate_problem, read_source
from stepmark.problem.loading.load import load_problem

SCHEMAS = Path(__file__).parents[1] / "schemas"
# Where the working folder keeps its copies of the schemas, so that editors need no network.
SCHEMA_COPIES = Path(".stepmark")
_STARTER = Path(__file__).parents[1] / "starter"
_FIGURES = "templates/figures/"
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,49}")
_WINDOWS_DEVICE = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)[0-9]")
_POINTER = "# yaml-language-server:"


@dataclass(frozen=True)
class Started:
    """The files written for the instructor to edit, of which `exam` is the one to build."""

    files: tuple[Path, ...]
    exam: Path
    notices: tuple[str, ...]


def new(name: str, original: str | Path | None = None) -> Started:
    """Write a template, its rubric and an exam file: all of them, or none if any is already there."""
    _check_name(name)
    template, rubric, exam = f"templates/{name}.yaml", f"rubrics/{name}.yaml", f"{name}_exam.yaml"
    # A rubric left from an earlier problem would mark this one, even where the original has none.
    _check_free([template, rubric, exam])
    notices = _hiding(name, original)
    if original is None:
        files = {
            template: _pointed(_starter("template"), "template"),
            rubric: _pointed(_starter("rubric"), "rubric"),
        }
    else:
        files = _copy(original, name)
    files[exam] = _pointed(Template(_starter("exam")).substitute(name=name), "exam")
    _check_free(list(files))
    contents = {Path(key): data for key, data in files.items()}
    schemas = {SCHEMA_COPIES / path.name: path.read_bytes() for path in SCHEMAS.glob("*.json")}
    with Folder(Path()).changing(create=True) as draft:
        for path, data in (contents | schemas).items():
            draft.write(draft.path / path, data)
        draft.publish()
    return Started(tuple(contents), Path(exam), notices)


def _check_name(name: str) -> None:
    if not _NAME.fullmatch(name):
        raise InputError(
            f"'{name}' cannot name a problem; start with a letter, and use up to 50 of a-z, A-Z, 0-9, "
            "_ and -, as in beam_deflection"
        )
    if _WINDOWS_DEVICE.fullmatch(name):
        raise InputError(f"'{name}' cannot name a file on Windows; choose another name")


def _check_free(keys: list[str]) -> None:
    """Refuse a file that is there, or that differs only in case or in ending with .yml."""
    faults = []
    for path in map(Path, keys):
        for parent in (parent for parent in path.parents if os.path.lexists(parent) and not parent.is_dir()):
            faults.append(Fault("is not a folder; move it, or work in another folder", Place(str(parent))))
        spellings = {path.name.casefold(), re.sub(r"\.yaml$", ".yml", path.name.casefold())}
        for other in (other for other in path.parent.glob("*") if other.name.casefold() in spellings):
            faults.append(Fault("is already there; choose another name, or move it", Place(str(other))))
    if faults:
        raise InputError(faults)


def _hiding(name: str, original: str | Path | None) -> tuple[str, ...]:
    """A problem named like one of the bank's stands in for it, which only a copy of it may do."""
    for taken in (taken for taken in Library.around().problems() if taken.casefold() == name.casefold()):
        if name != taken or original != taken:
            raise InputError(
                f"the bank has a problem named {taken}; choose another name, "
                f"or adapt that one with stepmark new {taken} --from {taken}"
            )
        return (f"in this folder your {name} now stands in for the bank's, in the sample papers too",)
    return ()


def _starter(kind: str) -> str:
    return (_STARTER / f"{kind}.yaml").read_text("utf-8")


def _pointed(text: str, kind: str) -> bytes:
    """A file's text under the comment from which editors learn its schema."""
    schema = f"{'' if kind == 'exam' else '../'}{SCHEMA_COPIES}/{kind}.schema.json"
    rest = re.sub(f"(?m)^{_POINTER}.*\n", "", text)
    return f"{_POINTER} $schema={schema}\n{rest}".encode()


def _copy(original: str | Path, name: str) -> dict[str, bytes]:
    """A problem's files under a new name, with any table or relation that this folder would not find."""
    old, library = locate_problem(original)
    load_problem(old, library)
    sources = dict(library.found)
    figures = _figure_names([key.removeprefix(_FIGURES) for key in sources if _FIGURES in key], old, name)
    text = sources.pop(f"templates/{old}.yaml").text
    if figures:
        mention = rf"(?<![\w./-])({'|'.join(map(re.escape, figures))})(?![\w./-])"
        text = re.sub(mention, lambda match: figures[match[0]], text)
    files = {f"templates/{name}.yaml": _pointed(text, "template")}
    if rubric := sources.pop(f"rubrics/{old}.yaml", None):
        files[f"rubrics/{name}.yaml"] = _pointed(rubric.text, "rubric")
    files |= {_FIGURES + renamed: sources.pop(_FIGURES + figure).data for figure, renamed in figures.items()}
    # A constant is stored as its file's name, a # and its own name.
    shared = {key.partition("#")[0]: source for key, source in sources.items()}
    return files | {key: source.data for key, source in shared.items() if not _found_here(key, source)}


def _figure_names(figures: list[str], old: str, name: str) -> dict[str, str]:
    """Figures get names of their own, so that editing them leaves the original problem as it was."""
    renamed: dict[str, str] = {}
    for figure in figures:
        file = PurePosixPath(figure).name
        wanted = name + file.removeprefix(old) if file.startswith(old) else f"{name}_{file}"
        renamed[figure] = f"{name}_{len(renamed)}_{file}" if wanted in renamed.values() else wanted
    return renamed


def _found_here(key: str, source: Source) -> bool:
    paths = [path for folder in Library.around().folders if (path := folder / key).is_file()]
    # Only constants add to the bank's; any other file hides those behind it.
    searched = paths if key.endswith("/constants.yaml") else paths[:1]
    return any(read_source(path).data == source.data for path in searched)
