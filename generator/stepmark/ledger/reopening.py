"""When a page comes late, or a better scan replaces one: which entries go back to a person."""

from collections.abc import Mapping
from dataclasses import dataclass

from stepmark.classfiles.absence import says_absent
from stepmark.exam.model import Exam, Question
from stepmark.grading.reading import read_value
from stepmark.ledger.boxes import ScannedBox
from stepmark.ledger.entries import Award, Entry, FromPage, FromScript, Written
from stepmark.ledger.sources import Readings, nearest_box, reading_of
from stepmark.problem.model import Step
from stepmark.students import Answer
from stepmark.units.typed import Number, is_blank


def _gives_nothing(entry: Entry) -> bool:
    value = entry.value
    return (
        is_blank(value.text) if isinstance(value, Written) else isinstance(value, Award) and not value.points
    )


@dataclass(frozen=True)
class Reopening:
    """One scanned script's boxes as they are now."""

    exam: Exam
    boxes: Mapping[str, ScannedBox]
    readings: Readings

    def reopens(self, entry: Entry) -> bool:
        """Whether the page in use, or a second copy that may replace it, disagrees with an entry."""
        copy, source = next(iter(self.boxes.values())).copy, entry.source
        # A second copy is only a warning so far. It reopens no answer, and nothing from before format 3.
        heeds_rivals = bool(copy.contested) and _gives_nothing(entry)
        if isinstance(source, FromPage):
            heeds_rivals = heeds_rivals and not source.assumed
            in_use = copy.pages.get(source.number)
            if in_use and in_use.id == source.page and not heeds_rivals:
                return False
        question = next((q for q in copy.paper.questions if q.task.key == entry.slot.task), None)
        box = nearest_box(self.boxes, question, entry.slot.item) if question else None
        if question is None or box is None or box.page is None:
            return False
        boxes = [box, *box.rivals()] if heeds_rivals else [box]
        return any(self._disagrees(entry, question, each) for each in boxes)

    def _disagrees(self, entry: Entry, question: Question, box: ScannedBox) -> bool:
        source, value = entry.source, entry.value
        earlier = source if isinstance(source, FromPage) else None
        if earlier and box.page and earlier.page == box.page.id:
            return False
        if isinstance(value, Award):
            # Nothing was given because there was nothing to see. A nought given on paper was a judgement.
            saw_nothing = isinstance(source, FromScript) or (earlier and not (earlier.inked or box.has_axes))
            return not value.points and bool(saw_nothing) and not box.clean
        if not isinstance(value, Written) or box.label != f"{question.number}.{entry.slot.item}":
            return False
        reading = reading_of(self.readings, box)
        now = box.tick or (reading.text if reading else "")
        if is_blank(value.text) or says_absent([value.text]):
            # Writing that a person saw, and found to be no answer, does not come back unless it reads anew.
            seen_already = earlier is not None and earlier.inked and now in ("", earlier.reading)
            return not box.clean and not seen_already
        if box.clean:
            return earlier is not None and earlier.inked
        step = question.task.problem.steps.get(entry.slot.item)
        if not now or step is None or not step.has_value or (earlier and now == earlier.reading):
            return False
        readings = [now, reading.other] if reading and reading.other else [now]
        return not any(self._same(question, step, value.text, text) for text in readings)

    def _same(self, question: Question, step: Step, one: str, other: str) -> bool:
        a, b = (read_value(self.exam, question, step, Answer(text)) for text in (one, other))
        if isinstance(a, Number) and isinstance(b, Number):
            # The reader does not read units, so "2" agrees with "2 kW".
            return a.written == b.written or (a.value is not None and a.value == b.value)
        return a == b
