"""Serves the marking page for a folder."""

import gc
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

from stepmark.commands.faults_log import logging_faults
from stepmark.exam.compose import right_answer
from stepmark.exam.model import Aspect, Record
from stepmark.folder import Folder
from stepmark.grading import grade_question
from stepmark.markpage import OpenFolder, Server
from stepmark.problem.model import Kind
from stepmark.students import Answer


def keep_pauses_short() -> None:
    """Collect garbage little and often, and leave the loaded class out of it: a marker feels a long pause."""
    gc.freeze()
    gc.set_threshold(10_000, 3, 1000)


def rehearse(record: Record) -> None:
    """Mark one script that is wrong throughout, so that no marker waits for what is done only once."""
    exam = record.exam
    for question in record.papers[0].questions:
        answers = {}
        for item in question.task.items:
            if item.aspect is Aspect.FORMULA:
                answers[question.label(item)] = Answer(right_answer(exam, question, item) + "*2")
            elif item.step.kind is Kind.NUMBER:
                answers[question.label(item)] = Answer("12.3")
        grade_question(exam, question, answers)


def mark(
    folder: Path | str,
    *,
    port: int | None = None,
    browser: bool = True,
    ready: Callable[[str], None] = print,
    author: str | None = None,
) -> None:
    """Serve the page until interrupted. `ready` is given its address once it can be opened."""
    opened = OpenFolder(Path(folder), author)
    server = Server(opened, port)
    rehearse(opened.class_marks.record)
    keep_pauses_short()
    ready(server.address)
    if browser:
        # Some browsers' launchers do not return until the page has loaded.
        threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    with logging_faults(Folder(folder)):
        server.run()
