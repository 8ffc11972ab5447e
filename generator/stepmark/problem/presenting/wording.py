"""An author's text: Markdown with `{{ name }}` and `{% if %}`. Jinja parses it; nothing in it is ever run."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from jinja2 import TemplateSyntaxError, nodes
from jinja2.sandbox import SandboxedEnvironment

from stepmark.algebra.parse import parse_condition
from stepmark.algebra.tree import AlgebraError, Expr, Values, holds
from stepmark.errors import suggest
from stepmark.text import MARK, Fill, Prose, check_markdown

MAX_LENGTH = 20_000
# In text, the condition that a person's items are on the paper.
JUDGED = "judged"
FORMS = ("named", "symbol", "number")
# Jinja cannot read 150 degC, so a condition passes through it in quotes, to be read like any other.
_IF = re.compile(r"(\{%[-+]?\s*(?:el)?if\b)(.{0,1000}?)([-+]?%\})", re.DOTALL)


@dataclass(frozen=True)
class Slot:
    """`{{ name }}`, or `{{ name | form }}`."""

    name: str
    form: str = ""


@dataclass(frozen=True)
class Branch:
    """`{% if condition %}`."""

    condition: Expr
    then: "Wording"
    otherwise: "Wording"

    @property
    def is_for_judged(self) -> bool:
        """Whether it is `{% if judged %}`, which asks about the exam rather than the variant."""
        return self.condition.op == "name" and self.condition.text == JUDGED

    def taken(self, values: Values) -> "Wording":
        true = values.get(JUDGED, True) if self.is_for_judged else holds(self.condition, values)
        return self.then if true else self.otherwise


@dataclass(frozen=True)
class Wording:
    """Text that may depend on the variant."""

    pieces: tuple[str | Slot | Branch, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.pieces)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(self.pieces)

    def walk(self) -> Iterator[str | Slot | Branch]:
        """Every piece, in all branches."""
        for piece in self.pieces:
            yield piece
            if isinstance(piece, Branch):
                yield from piece.then.walk()
                yield from piece.otherwise.walk()

    @property
    def printed(self) -> frozenset[str]:
        """The names whose values it prints."""
        return frozenset(p.name for p in self.walk() if isinstance(p, Slot) and p.form != "symbol")

    @cached_property
    def uses(self) -> tuple[str, ...]:
        """The names whose values it prints or depends on."""
        tested = (name for p in self.walk() if isinstance(p, Branch) for name in p.condition.names)
        return (*self.printed, *tested)

    @cached_property
    def fixed(self) -> Prose | None:
        """The text, if there is nothing to fill in or choose."""
        words = [piece for piece in self.pieces if isinstance(piece, str)]
        return Prose("".join(words).strip()) if len(words) == len(self.pieces) else None

    def chosen(self, values: Values) -> Iterator[str | Slot]:
        """The pieces that one variant prints."""
        for piece in self.pieces:
            if isinstance(piece, Branch):
                yield from piece.taken(values).chosen(values)
            else:
                yield piece

    def render(self, values: Values, fill: Callable[[Slot], Fill]) -> Prose:
        pieces = list(self.chosen(values))
        markdown = "".join(piece if isinstance(piece, str) else MARK for piece in pieces)
        return Prose(markdown.strip(), tuple(fill(piece) for piece in pieces if isinstance(piece, Slot)))


@cache
def _jinja() -> SandboxedEnvironment:
    # Jinja's usual comment sign, {#, is also LaTeX; these two are never typed.
    return SandboxedEnvironment(comment_start_string=MARK + "(", comment_end_string=MARK + ")")


def read_wording(text: str) -> Wording:
    """Parse an author's text. Raises AlgebraError."""
    if len(text) > MAX_LENGTH:
        raise AlgebraError(f"is longer than {MAX_LENGTH:,} characters; shorten it")
    text = text.replace(MARK, "").strip()
    wording = Wording((text,) if text else ())
    if "{{" in text or "{%" in text:
        try:
            wording = _wording(_jinja().parse(_IF.sub(_quote_condition, text)).body)
        except (TemplateSyntaxError, RecursionError) as error:
            cure = "write {{ name }} to print a value, and { { with a space in LaTeX"
            raise AlgebraError(f"{str(error).splitlines()[0].rstrip('.')}; {cure}") from None
    flat = "".join(p if isinstance(p, str) else MARK for p in wording.walk() if not isinstance(p, Branch))
    if trouble := check_markdown(flat):
        raise AlgebraError(trouble)
    return wording


def _wording(body: list[nodes.Node]) -> Wording:
    pieces: list[str | Slot | Branch] = []
    for part in body:
        if isinstance(part, nodes.Output):
            pieces += map(_piece, part.nodes)
        elif isinstance(part, nodes.If):
            rest = _wording(part.else_)
            for case in reversed([part, *part.elif_]):
                rest = Wording((Branch(_condition(case.test), _wording(case.body), rest),))
            pieces += rest.pieces
        else:
            raise AlgebraError("only {% if %}, {% elif %} and {% else %} may be used in text")
    return Wording(tuple(pieces))


def _piece(part: nodes.Node) -> str | Slot:
    if isinstance(part, nodes.TemplateData):
        return part.data
    if isinstance(part, nodes.Name):
        return Slot(part.name)
    if isinstance(part, nodes.Filter) and isinstance(part.node, nodes.Name) and not part.args:
        if part.name not in FORMS:
            raise AlgebraError(
                f"unknown form '{part.name}'" + (suggest(part.name, FORMS) or f"; use one of {FORMS}")
            )
        return Slot(part.node.name, part.name)
    raise AlgebraError("only a name may stand in {{ }}; for a calculated value, add a given with derive:")


def _quote_condition(tag: re.Match[str]) -> str:
    return f"{tag[1]} {json.dumps(tag[2].strip(), ensure_ascii=False)} {tag[3]}"


def _condition(test: nodes.Node) -> Expr:
    if not (isinstance(test, nodes.Const) and isinstance(test.value, str) and test.value):
        raise AlgebraError('{% if %} needs a condition, as in {% if fluid == "oil" %}')
    return parse_condition(re.sub(r"(?<![\w'])'([^'\"]*)'", r'"\1"', test.value))
