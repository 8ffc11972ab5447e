"""Reads a handwritten number. Nothing here knows the key, so no reading is chosen because it scores."""

from stepmark.handwriting.model import DEFAULT_MODEL, NoReader, Recogniser, find_model, model_digest
from stepmark.handwriting.reading import Reading, read_box
from stepmark.handwriting.shapes import Writing

__all__ = [
    "DEFAULT_MODEL",
    "NoReader",
    "Reading",
    "Recogniser",
    "Writing",
    "find_model",
    "model_digest",
    "read_box",
]
