"""Folders to mark, a server and a browser to mark them with, and the grades that come of them."""

import csv
import os
import re
import shutil
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from browsing import keys, settled
from quiz_samples import CIRCUIT, store, students, write_exam
from scanned_papers import exam, printed_exam
from stepmark.commands.grade import grade
from stepmark.exam.deal import deal

__all__ = ["exam", "printed_exam"]
PATIENCE_MS = 120_000
BROWSERS = ("/usr/bin/chromium", "chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        stop = pytest.fail if os.environ.get("STEPMARK_REQUIRE_BROWSER") == "1" else pytest.skip
        stop("the marking page's tests need Chromium, which is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, timeout=PATIENCE_MS)


@pytest.fixture
def serve():
    """Starts the command, and returns its process with the address that it printed."""
    started = []

    def start(folder, port=0):
        command = [sys.executable, "-m", "stepmark", "mark", str(folder), "--port", str(port), "--no-browser"]
        started.append(process := subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        return process, re.search(r"http://127\.0\.0\.1:\S+", process.stdout.readline())[0]

    yield start
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture
def visit(browser):
    """Opens tabs in one profile. A script error, a blocked resource or a request elsewhere fails the test."""
    context, faults = browser.new_context(), []
    context.set_default_timeout(PATIENCE_MS)
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    context.on("request", lambda sent: urlsplit(sent.url).hostname != "127.0.0.1" and faults.append(sent.url))

    def open_tab(address, student=None):
        page = context.new_page()
        page.goto(address)
        settled(page)
        if student:
            keys(page, f"{student}\n")
        return page

    yield open_tab
    context.close()
    assert not faults


@pytest.fixture
def issue(tmp_path):
    """Writes a record in which I = 3 A, P = 36 W, Q = 2e-11 C and M = 20 N m on every paper."""

    def write(
        people=None, problems="[circuit, lever]", settings="title: Homework", circuit=CIRCUIT, **dealing
    ):
        exam = write_exam(tmp_path, problems, settings, circuit)
        people = students(3) if people is None else people
        return store(tmp_path, deal(exam, students=people, **{"example": True, **dealing}))

    return write


@pytest.fixture
def graded():
    """Runs grade, and returns the rows of one of its files."""

    def run(folder, name="grades.csv"):
        grade(folder)
        with (folder / name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return run
