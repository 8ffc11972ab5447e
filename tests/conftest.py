"""Keeps the tests away from the user's cache, and gives them a folder to work in."""

import os
import shutil
import tempfile
import textwrap

import pytest


def pytest_configure(config):
    # No test downloads the handwriting model, or finds the user's copy of it.
    os.environ.update(HF_HUB_OFFLINE="1", HF_HUB_CACHE=os.path.devnull)
    # Parallel workers inherit the variable, and so share one cache.
    if "STEPMARK_CACHE" not in os.environ:
        os.environ["STEPMARK_CACHE"] = folder = tempfile.mkdtemp(prefix="stepmark-cache-")
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))


@pytest.fixture
def put(tmp_path, monkeypatch):
    """Makes an empty folder the working one, and returns a function that writes a text file below it."""
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return path

    return write
