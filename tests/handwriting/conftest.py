"""A real recogniser, for the tests that need one."""

import os
from pathlib import Path

import pytest

from stepmark.handwriting import Recogniser


@pytest.fixture(scope="session")
def model():
    if not (folder := os.environ.get("STEPMARK_TEST_MODEL")):
        pytest.skip("set STEPMARK_TEST_MODEL to a handwriting model's folder; see docs/handwriting.md")
    return Path(folder)


@pytest.fixture(scope="session")
def recogniser(model):
    return Recogniser(model)
