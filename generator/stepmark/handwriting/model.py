"""Finds, loads and checks the recogniser: a model that turns a line of writing into likely characters."""

import hashlib
import logging
import os
import re
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import numpy as np
import yaml
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from stepmark.handwriting.decoding import Alphabet

DEFAULT_MODEL = "PaddlePaddle/PP-OCRv6_small_rec_onnx"
HEIGHT = 48
_REVISION = "b8f84f0b80c529de40b4fbb3544b84fa7233a513"
_WEIGHTS, _SETTINGS = "inference.onnx", "inference.yml"
_MOST_MEGABYTES = {_SETTINGS: 4, _WEIGHTS: 1000}
_MOST_NESTING = 30
_REPOSITORY = re.compile(
    r"(?!.*(?:--|\.\.))\w[\w.-]{0,95}(?<![.-])/\w[\w.-]{0,95}(?<![.-])(?<!\.git)", re.ASCII
)
_TRIAL = "3907"


class NoReader(Exception):
    """Why nothing can be read, and the cure, in one line."""


def _first_line(error: BaseException) -> str:
    return (str(error).strip().splitlines() or [type(error).__name__])[0][:160].rstrip(". ")


def _need(module: str) -> None:
    try:
        import_module(module)
    except ImportError as error:
        why = "is not installed" if error.name == module else f"does not load ({_first_line(error)})"
        cure = 'to get stepmark[handwriting], run pip install ".[handwriting]" in a copy of the repository'
        raise NoReader(f"{module} {why}; {cure}") from None


def _download(name: str, say: Callable[[str], None]) -> Path:
    """The folder in Hugging Face's cache. Once the model is there, the network is not touched."""
    _need("huggingface_hub")
    import huggingface_hub as hub

    logging.getLogger("huggingface_hub").setLevel(logging.ERROR)
    # A mirror may hold only the main branch.
    revisions = (_REVISION, None) if name == DEFAULT_MODEL else (None,)
    for revision in revisions:
        kept = [hub.try_to_load_from_cache(name, file, revision=revision) for file in _MOST_MEGABYTES]
        if all(isinstance(path, str) for path in kept):
            return Path(str(kept[0])).parent
    say(f"Downloading the handwriting model {name} from Hugging Face, once. No scan is sent anywhere.")
    for revision in revisions:
        try:
            # With no network this fails at once, whereas a download goes on trying for half a minute.
            hub.get_hf_file_metadata(hub.hf_hub_url(name, _WEIGHTS, revision=revision))
            files = [hub.hf_hub_download(name, file, revision=revision) for file in _MOST_MEGABYTES]
            return Path(str(files[0])).parent
        except Exception as error:  # its own errors, the system's, and those of whichever client it uses
            why = _first_line(error)
    raise NoReader(
        f"{name} could not be downloaded ({why}); check the name and the network, or give --model a folder "
        f"that holds {_WEIGHTS} and {_SETTINGS}"
    )


def find_model(name: str, say: Callable[[str], None]) -> Path:
    """The folder of a model, given either that or the name of its repository."""
    _need("onnxruntime")
    path = Path(os.path.expanduser(name))  # noqa: PTH111 (Path's raises for an unknown user)
    with suppress(OSError):
        if path.is_dir():
            return path
    if os.path.lexists(path) or not _REPOSITORY.fullmatch(name):
        raise NoReader(
            f"{name} is neither a folder nor a repository's name; give --model a folder that holds "
            f"{_WEIGHTS} and {_SETTINGS}, or a name such as {DEFAULT_MODEL}"
        )
    return _download(name, say)


def model_digest(folder: Path) -> str:
    """Tells one model from another, wherever it is kept. A folder that cannot hold one is refused."""
    digest = hashlib.sha256()
    for file, most in _MOST_MEGABYTES.items():
        try:
            if (folder / file).stat().st_size > most * 2**20:
                raise NoReader(f"{folder / file} is larger than {most} MB; give --model a smaller model")
            digest.update((folder / file).read_bytes())
        except OSError as error:
            cure = f"a model's folder holds {_WEIGHTS} and {_SETTINGS}"
            raise NoReader(f"{folder / file} cannot be read ({error.strerror}); {cure}") from None
    return digest.hexdigest()[:12]


def _characters(path: Path) -> list[str]:
    # This loader leaves every scalar as text, so that `0`, `~` and `=` stay characters.
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    text, depth = path.read_bytes(), 0
    for event in yaml.parse(text, loader):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > _MOST_NESTING:
            raise ValueError(f"{_SETTINGS} nests more than {_MOST_NESTING} deep")
    match yaml.load(text, loader):
        case {"PostProcess": {"character_dict": list(found)}} if all(isinstance(c, str) for c in found):
            return found
    raise ValueError(f"{_SETTINGS} lists no characters under PostProcess: character_dict")


def _home(folder: Path) -> Path:
    """In Hugging Face's cache a model's folder holds only links, and deleting it would keep the files."""
    return folder.parent.parent if folder.parent.name == "snapshots" else folder


def _trial_line() -> NDArray[np.uint8]:
    line = Image.new("L", (128, HEIGHT), 255)
    ImageDraw.Draw(line).text((64, HEIGHT / 2), _TRIAL, 0, ImageFont.load_default(42), "mm")
    return np.asarray(line)


class Recogniser:
    """A model that has been seen to read. It uses one core, and threads may share it."""

    def __init__(self, folder: Path) -> None:
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.log_severity_level = 1, 4
        try:
            characters = ["", *_characters(folder / _SETTINGS), " "]
            self._session = onnxruntime.InferenceSession(
                str(folder / _WEIGHTS), options, providers=["CPUExecutionProvider"]
            )
            self._input = self._session.get_inputs()[0].name
            frames = self.frames(_trial_line())
            if frames.ndim != 2 or len(characters) - frames.shape[1] not in (0, 1):
                raise ValueError(f"{_WEIGHTS} does not give the characters that {_SETTINGS} lists")
            self.alphabet = Alphabet(characters[: frames.shape[1]])
            if self.alphabet.likeliest(frames) != _TRIAL:
                raise ValueError("it cannot read a printed number")
        except Exception as error:  # onnxruntime's errors share no narrower class
            raise NoReader(
                f"the model in {_home(folder)} is damaged, or of another kind ({_first_line(error)}); delete "
                "that folder and fetch it again, or give --model another"
            ) from None

    def frames(self, line: NDArray[np.uint8]) -> NDArray[np.float32]:
        """For each slice of a grey line HEIGHT pixels high, the probability of each character."""
        scaled = line.astype(np.float32) / 127.5 - 1
        return np.asarray(self._session.run(None, {self._input: np.stack([scaled] * 3)[None]})[0][0])
