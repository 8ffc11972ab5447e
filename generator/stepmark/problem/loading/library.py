"""Finds templates, rubrics, figures, tables and relations: the instructor's own first, then the bank's."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from stepmark.errors import InputError, Place, suggest
from stepmark.files import decode_unicode, read_bytes

# Files by their path below a library folder, such as `templates/figures/wall.tikz`.
Sources = Mapping[str, bytes]

# Among a record's sources, this key says that its papers were issued under an earlier release's tolerances.
RULES = "rules"
# Every number is a size, unless its measure is stated. What is said of the second rules holds too.
FIRST_RULES: Sources = {RULES: b"1"}
# Each temperature of a system of equations has a tolerance of its own.
SECOND_RULES: Sources = {RULES: b"2"}

MAX_TEXT_BYTES = 2**20
MAX_FIGURE_BYTES = 20 * 2**20
_PACKAGE = Path(__file__).parents[2]
# A wheel carries the bank inside the package; a checkout keeps it at the top.
BANK = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parents[1]
_FILE_NAME = re.compile(r"\w[\w .,+-]{0,99}(/\w[\w .,+-]{0,99}){0,4}")
_PICTURES = (".pdf", ".png", ".jpg", ".jpeg")


@dataclass(frozen=True)
class Source:
    """A file's bytes, with the name that messages use for it."""

    file: str
    data: bytes

    @property
    def text(self) -> str:
        """The text, with Unix line ends. What is not Unicode is read as Windows-1252, as Notepad saved it."""
        text = decode_unicode(self.data)
        if text is None:
            text = self.data.decode("cp1252", errors="replace")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    @property
    def notice(self) -> str:
        """A word of warning if the text's encoding had to be guessed, with the first word that it affects."""
        if self.file.lower().endswith(_PICTURES) or decode_unicode(self.data) is not None:
            return ""
        word = next((word for word in self.text.split() if not word.isascii()), "")
        return (
            f"{self.file} is not UTF-8, so it is read as Windows-1252, as in '{word[:30]}'; "
            "if that is wrong, save it as UTF-8"
        )


def read_source(path: Path) -> Source:
    """Read a file, and name it from the working folder if it lies below that."""
    data = read_bytes(path, MAX_FIGURE_BYTES if path.suffix.lower() in _PICTURES else MAX_TEXT_BYTES)
    return Source(str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path), data)


@dataclass(frozen=True)
class Library:
    """Folders to search in order. `found` holds files that need no search, and gains each one read."""

    folders: tuple[Path, ...] = ()
    found: dict[str, Source] = field(default_factory=dict)
    # Files as a record holds them. They stand in for the bank's, which may have been upgraded since.
    recorded: Sources = field(default_factory=dict)

    def __post_init__(self) -> None:
        if RULES in self.recorded:
            self.found[RULES] = Source(RULES, self.recorded[RULES])

    @property
    def has_earlier_rules(self) -> bool:
        """Whether the papers were issued under the first rules or the second."""
        return RULES in self.found

    @property
    def has_first_rules(self) -> bool:
        return self.has_earlier_rules and self.found[RULES].data == FIRST_RULES[RULES]

    @staticmethod
    def around(*folders: Path) -> "Library":
        """These folders, then the working folder, then the bank."""
        return Library(tuple(dict.fromkeys(folder.absolute() for folder in (*folders, Path(), BANK))))

    @staticmethod
    def of(sources: Sources) -> "Library":
        """Exactly these files, as a record stores them."""
        return Library(found={key: Source(key, data) for key, data in sources.items()})

    @property
    def sources(self) -> Sources:
        """Every file read so far."""
        return {key: source.data for key, source in self.found.items()}

    def path(self, key: str) -> Path | None:
        """Where a file is. A `.yaml` file may also end in `.yml`, and any suffix may be in capitals."""
        stem, dot, suffix = key.rpartition(".")
        suffixes = ("yaml", "yml") if suffix == "yaml" else (suffix,)
        spellings = [f"{stem}{dot}{case(each)}" for each in suffixes for case in (str, str.upper, str.title)]
        paths = (folder / spelling for folder in self.folders for spelling in dict.fromkeys(spellings))
        return next((path for path in paths if path.is_file()), None)

    def read(self, key: str, path: Path) -> Source:
        source = read_source(path)
        from_bank = any(path.absolute().is_relative_to(BANK / each) for each in ("templates", "rubrics"))
        self.found[key] = Source(source.file, self.recorded.get(key, source.data)) if from_bank else source
        return self.found[key]

    def find(self, folder: str, name: str, suffix: str = "") -> Source | None:
        key = f"{folder}/{name}{suffix}"
        if key in self.found:
            return self.found[key]
        path = self.path(key) if _FILE_NAME.fullmatch(name) else None
        return self.read(key, path) if path else None

    def need(self, what: str, folder: str, name: str, suffix: str = "", place: Place | None = None) -> Source:
        source = self.find(folder, name, suffix)
        if source is None:
            cure = suggest(name, self.names(folder, suffix)) or f"; put it in {folder}/{name}{suffix}"
            raise InputError(f"there is no {what} named '{name}'{cure}", place)
        return source

    def names(self, folder: str, suffix: str) -> dict[str, Path]:
        """The files of one kind, by name without the suffix; an instructor's own hide the bank's."""
        suffixes = (".yml", suffix) if suffix == ".yaml" else (suffix,)
        named = {
            path.stem: path
            for root in reversed(self.folders)
            for ending in suffixes
            for path in (root / folder).glob("*")
            if path.suffix.lower() == ending and path.is_file() and _FILE_NAME.fullmatch(path.name)
        }
        return dict(sorted(named.items()))

    def problems(self) -> dict[str, Path]:
        return self.names("templates", ".yaml")

    def exams(self) -> dict[str, Path]:
        return self.names("templates/exams", ".yaml")


def locate_problem(problem: str | Path, library: Library | None = None) -> tuple[str, Library]:
    """A problem's name, and a library that finds it. It may be given by name or as a template's path."""
    path = Path(problem)
    if isinstance(problem, str) and path.suffix.lower() not in (".yaml", ".yml"):
        return problem, library or Library.around()
    folder = path.absolute().parent
    library = Library.around(folder.parent if folder.name == "templates" else folder)
    library.found[f"templates/{path.stem}.yaml"] = read_source(path)
    return path.stem, library
