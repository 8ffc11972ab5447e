"""The page's routes. Each takes JSON and returns JSON, apart from the page's own files and the pictures."""

import hashlib
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Literal

from flask import Blueprint, Flask, Response, abort, request
from pydantic import ValidationError

from stepmark.errors import InputError
from stepmark.exam.model import Question
from stepmark.exam.printed import page_marks
from stepmark.ledger import Sitting
from stepmark.markpage import confirming, edits, pile_cards, pile_edits
from stepmark.markpage.across import Across, next_across
from stepmark.markpage.content import Content
from stepmark.markpage.edits import Edit, Form, Name, Stale, Text, digest, sitting_named
from stepmark.markpage.guards import guard
from stepmark.markpage.marking_progress import Json, Way
from stepmark.markpage.number_pictures import number_picture
from stepmark.markpage.open_folder import OpenFolder
from stepmark.markpage.scan_pictures import ScanPicture, Wanted, pages_json
from stepmark.markpage.sitting_edits import Seated, Seating, seat_json, seat_version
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


def _question(sitting: Sitting, entry: int | None) -> Question:
    for question in edits.questions_of(sitting):
        if entry in (None, question.entry):
            return question
    raise InputError(f"{sitting.name}'s paper has no such problem; load the page again")


def _exam(opened: OpenFolder, _: Form) -> Json:
    record = opened.class_marks.record
    return {
        "title": record.exam.title,
        "problems": [" / ".join(task.problem.title for task in each.tasks) for each in record.exam.entries],
        "size": page_marks(record.exam.paper)[:2],
        "papers": opened.class_marks.papers.choices,
        # Names the browser's store of unsent entries, which must not reach another exam served at this port.
        "store": hashlib.sha256(repr((opened.folder.path.resolve(), record.seed)).encode()).hexdigest()[:16],
    }


def _progress(opened: OpenFolder, _: Form) -> Json:
    return opened.progress.progress() | pile_cards.waiting_count(opened.class_marks)


def _state(opened: OpenFolder, look: _Look) -> Json:
    sitting = sitting_named(opened.class_marks, look.student)
    question, tallies, copy = _question(sitting, look.entry), opened.progress.of(sitting), sitting.copy
    tabs = [
        {
            "entry": each.entry,
            "number": each.number,
            "done": each.entry in tallies and tallies[each.entry].done,
            "begun": each.entry in tallies and tallies[each.entry].begun,
        }
        for each in edits.questions_of(sitting)
    ]
    return {
        "student": opened.progress.who(sitting),
        "entry": question.entry,
        "tabs": tabs,
        "scanned": copy and {"copy_id": copy.id, "pages": pages_json(copy)},
        "edition": _edition(opened, sitting, question),
        **question_state(opened.class_marks, sitting, question, look.drafts or {}),
    }


def _edition(opened: OpenFolder, sitting: Sitting, question: Question) -> str:
    """Changes when what `open` returned no longer holds."""
    revision = opened.class_marks.record.revision
    return digest(revision, seat_version(sitting), edits.pages_shown(sitting, question))


def _open(opened: OpenFolder, look: _Look) -> Json:
    class_marks = opened.class_marks
    sitting = sitting_named(class_marks, look.student)
    found = {"student": opened.progress.who(sitting), "seat": seat_json(class_marks, sitting)}
    if sitting.paper is None:
        return found
    question = _question(sitting, look.entry)
    content = Content(class_marks.record.exam, question, sitting.name)
    try:
        return found | {"content": content.json(), "state": _state(opened, look)}
    except InputError as error:
        return found | {"fault": str(error)}


def _save(opened: OpenFolder, edit: Edit) -> Json:
    opened.enter(partial(edits.edited, edit=edit))
    return edits.cell_for(opened.class_marks, edit).shown()


def _member(opened: OpenFolder, seating: Seating) -> Json:
    seated = Seated(seating)
    opened.enter(seated.entries)
    return {"student": seated.next_name(opened.class_marks)}


def _step(opened: OpenFolder, step: _Step) -> Json:
    if step.way != "queue":
        sitting_named(opened.class_marks, step.student)
    place = opened.progress.step(step.way, step.student, step.entry, step.by)
    return {"student": place[0], "entry": place[1]} if place else {}


_CALLS: dict[str, tuple[type[Form], Callable[[OpenFolder, Any], Json]]] = {
    "exam": (Form, _exam),
    "progress": (Form, _progress),
    "queue": (Form, lambda opened, _: {"found": opened.progress.queue()}),
    "find": (_Search, lambda opened, search: {"found": opened.progress.find(search.query, search.after)}),
    "step": (_Step, _step),
    "open": (_Look, _open),
    "state": (_Look, _state),
    "save": (Edit, _save),
    "seat": (Seating, _member),
    "across": (Across, next_across),
    "pile": (Form, pile_cards.lists),
    "card": (pile_cards.Asked, pile_cards.card),
    "place": (pile_edits.Placed, pile_edits.place),
    "screen": (confirming.Screen, confirming.screen),
    "confirm": (confirming.Screenful, confirming.confirm),
    "whose": (pile_edits.Whose, pile_edits.give),
}


def make_app(opened: OpenFolder, token: str) -> Flask:
    """The page for one folder, at /TOKEN/."""
    app, page = Flask(__name__, static_folder=None), Blueprint("page", __name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST
    guard(app, token)
    with_folder, at_tex = threading.Lock(), threading.Lock()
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
        with with_folder:
            opened.refresh()
            return answer(opened, body)

    @page.get("/figure")
    def figure() -> Response:
        student, number = request.args.get("student", ""), request.args.get("n", -1, type=int)
        with with_folder:
            exam, sitting = opened.class_marks.record.exam, sitting_named(opened.class_marks, student)
            question = _question(sitting, request.args.get("entry", type=int))
            figures = Content(exam, question, student).figures
        if not 0 <= number < len(figures):
            abort(404)
        if not isinstance(wanted := figures[number], Picture):
            return Response(plot_svg(wanted), mimetype="image/svg+xml")
        # The question's pictures share one run of TeX, which is cached; marking goes on meanwhile.
        pictures = [each for each in figures if isinstance(each, Picture)]
        with at_tex:
            return Response(figure_pngs(exam, pictures)[pictures.index(wanted)], mimetype="image/png")

    @page.get("/scan")
    def scan() -> Response:
        wanted = Wanted.model_validate(request.args.to_dict())
        with with_folder:
            picture = ScanPicture.of(opened.folder, opened.class_marks, wanted) or abort(404)
        return Response(picture.jpeg(), mimetype="image/jpeg")

    @page.get("/confirm")
    def confirm() -> Response:
        return static("confirm.html")

    @page.get("/number")
    def number() -> Response:
        id_, label = (request.args.get(name, "") for name in ("page", "label"))
        with with_folder:
            jpeg = number_picture(opened.folder, opened.class_marks, id_, label) or abort(404)
        return Response(jpeg(), mimetype="image/jpeg")

    @app.errorhandler(Stale)
    def stale(error: Stale) -> tuple[Json, int]:
        message = "it was changed elsewhere"
        if error.rescanned:
            message = "a scan of its page has come or gone since you opened it; look at it again"
        return {"message": message, "theirs": error.theirs, "at": error.at, "rescanned": error.rescanned}, 409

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
