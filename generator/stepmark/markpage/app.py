"""The page's routes. Each takes JSON and returns JSON, apart from the page's own files and the figures."""

import hashlib
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Literal

from flask import Blueprint, Flask, Response, abort, request
from pydantic import ValidationError

from stepmark.classfiles.cells import tidy
from stepmark.errors import InputError
from stepmark.exam.model import Question
from stepmark.markpage import edits
from stepmark.markpage.content import Content
from stepmark.markpage.edits import Edit, Form, Name, Seating, Stale, Text
from stepmark.markpage.guards import guard
from stepmark.markpage.marking_progress import Json, Way
from stepmark.markpage.open_folder import Desk
from stepmark.markpage.state import question_state
from stepmark.problem.presenting.drawing import Picture
from stepmark.typeset import figure_pngs, plot_svg

MAX_REQUEST = 256 * 2**10
_STATIC = Path(__file__).with_name("static")
# Named here because the system's own table is wrong for scripts on some Windows machines.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


class _Look(Form):
    student: str
    entry: int | None = None
    drafts: dict[str, Text] | None = None


class _Search(Form):
    query: Name = ""
    after: str = ""


class _Step(Form):
    way: Way
    student: str = ""
    entry: int = 0
    by: Literal[1, -1] = 1


def _question(desk: Desk, student: str, entry: int | None) -> Question:
    for question in edits.questions_of(desk.register, student):
        if entry in (None, question.entry):
            return question
    raise InputError(f"{student}'s paper has no such problem; load the page again")


def _exam(desk: Desk, _: Form) -> Json:
    record = desk.register.record
    return {
        "title": record.exam.title,
        "problems": [" / ".join(task.problem.title for task in each.tasks) for each in record.exam.entries],
        "papers": desk.register.papers.choices,
        # Names the browser's store of unsent entries, which must not reach another exam served at this port.
        "store": hashlib.sha256(repr((desk.folder.resolve(), record.seed)).encode()).hexdigest()[:16],
    }


def _state(desk: Desk, look: _Look) -> Json:
    student, question = look.student, _question(desk, look.student, look.entry)
    tallies = desk.standing.of(student)
    tabs = [
        {
            "entry": each.entry,
            "number": each.number,
            "done": each.entry in tallies and tallies[each.entry].done,
            "begun": each.entry in tallies and tallies[each.entry].begun,
        }
        for each in edits.questions_of(desk.register, student)
    ]
    return {
        "student": desk.standing.who(student),
        "entry": question.entry,
        "tabs": tabs,
        "edition": _edition(desk, student),
        **question_state(desk.register, student, question, look.drafts or {}),
    }


def _edition(desk: Desk, student: str) -> str:
    """Changes when what `open` returned no longer holds."""
    return f"{desk.register.record.revision}-{edits.seat_version(desk.register, student)}"


def _open(desk: Desk, look: _Look) -> Json:
    register, student = desk.register, look.student
    edits.check_student(register, student)
    found = {
        "student": desk.standing.who(student),
        "seat": {
            "version": edits.seat_version(register, student),
            "own": edits.added_here(register, student),
        },
    }
    if register.paper(student) is None:
        return found
    content = Content(register.record.exam, _question(desk, student, look.entry), student)
    try:
        return found | {"content": content.json(), "state": _state(desk, look)}
    except InputError as error:
        return found | {"fault": str(error)}


def _save(desk: Desk, edit: Edit) -> Json:
    desk.enter(partial(edits.edited, edit=edit))
    return edits.cell_for(desk.register, edit).shown()


def _seat(desk: Desk, seating: Seating) -> Json:
    desk.enter(partial(edits.seated, seating=seating))
    return {"student": seating.id if seating.id == seating.was else tidy(seating.id)}


def _step(desk: Desk, step: _Step) -> Json:
    if step.way != "queue":
        edits.check_student(desk.register, step.student)
    place = desk.standing.step(step.way, step.student, step.entry, step.by)
    return {"student": place[0], "entry": place[1]} if place else {}


_CALLS: dict[str, tuple[type[Form], Callable[[Desk, Any], Json]]] = {
    "exam": (Form, _exam),
    "progress": (Form, lambda desk, _: desk.standing.progress()),
    "queue": (Form, lambda desk, _: {"found": desk.standing.queue()}),
    "find": (_Search, lambda desk, search: {"found": desk.standing.find(search.query, search.after)}),
    "step": (_Step, _step),
    "open": (_Look, _open),
    "state": (_Look, _state),
    "save": (Edit, _save),
    "seat": (Seating, _seat),
}


def make_app(desk: Desk, token: str) -> Flask:
    """The page for one folder, at /TOKEN/."""
    app, page = Flask(__name__, static_folder=None), Blueprint("page", __name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST
    guard(app, token)
    at_desk, at_tex = threading.Lock(), threading.Lock()
    files = {path.name: path for path in _STATIC.iterdir() if path.suffix in _TYPES}

    @page.get("/")
    @page.get("/static/<name>")
    def static(name: str = "index.html") -> Response:
        path = files.get(name) or abort(404)
        return Response(path.read_bytes(), mimetype=_TYPES[path.suffix])

    @page.post("/api/<name>")
    def call(name: str) -> Json:
        form, answer = _CALLS.get(name) or abort(404)
        body = form.model_validate_json(request.get_data())
        with at_desk:
            desk.refresh()
            return answer(desk, body)

    @page.get("/figure")
    def figure() -> Response:
        student, number = request.args.get("student", ""), request.args.get("n", -1, type=int)
        with at_desk:
            exam, question = (
                desk.register.record.exam,
                _question(desk, student, request.args.get("entry", type=int)),
            )
            figures = Content(exam, question, student).figures
        if not 0 <= number < len(figures):
            abort(404)
        if not isinstance(wanted := figures[number], Picture):
            return Response(plot_svg(wanted), mimetype="image/svg+xml")
        # The question's pictures share one run of TeX, which is cached; marking goes on meanwhile.
        pictures = [each for each in figures if isinstance(each, Picture)]
        with at_tex:
            return Response(figure_pngs(exam, pictures)[pictures.index(wanted)], mimetype="image/png")

    @app.errorhandler(Stale)
    def stale(error: Stale) -> tuple[Json, int]:
        return {"message": "it was changed elsewhere", "theirs": error.theirs, "at": error.at}, 409

    @app.errorhandler(InputError)
    def refused(error: InputError) -> tuple[Json, int]:
        # A fault with a place is the folder's, and the same request may succeed once that is mended.
        return {"message": str(error)}, 503 if any(fault.place for fault in error.faults) else 422

    @app.errorhandler(OSError)
    def unusable(error: OSError) -> tuple[Json, int]:
        return {"message": f"{error}; check the folder, its permissions and the free space"}, 503

    @app.errorhandler(ValidationError)
    def malformed(error: ValidationError) -> tuple[Json, int]:
        first = error.errors()[0]
        return {"message": f"{'.'.join(map(str, first['loc'])) or 'the request'}: {first['msg']}"}, 400

    app.register_blueprint(page, url_prefix=f"/{token}")
    return app
