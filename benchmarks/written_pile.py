"""A class's scripts of the sample final, in real writers' glyphs, as a copier's feeder would scan them."""

from collections.abc import Iterator
from contextlib import suppress
from random import Random

import numpy as np
from crohme import Writer
from penmanship import Hand, draw, fitted
from PIL import Image
from written_boxes import near_miss

from stepmark.algebra.functions import NoValue
from stepmark.exam.compose import right_answer
from stepmark.exam.model import Aspect, Exam, Paper
from stepmark.exam.printed import AreaKind
from stepmark.folder import Folder
from stepmark.problem.model import Kind
from stepmark.simulation.damaged_scans import feeder_damage, scanned
from stepmark.simulation.filled_pages import answering, filled_pages
from stepmark.units import plain_number
from stepmark.units.typed import read_answer

RIGHT = 0.7
DPI = 200


def worked(exam: Exam, paper: Paper) -> dict[str, str]:
    """Each answer by label. A number that is not right is a near miss, which half the class carry forward."""
    random, answers = Random(paper.name), {}
    carries = random.random() < 0.5
    for question in paper.questions:
        own = dict(question.variant.values)
        for item in question.task.items:
            if item.aspect is not Aspect.JUDGED and not (
                item.step.kind is Kind.NUMBER and item.step.has_value
            ):
                answers[question.label(item)] = right_answer(exam, question, item)
        labels = {i.step.name: question.label(i) for i in question.task.items if i.aspect is Aspect.VALUE}
        for step in (step for step in question.task.steps if step.kind is Kind.NUMBER):
            with suppress(NoValue):
                own[step.name] = step.method.compute(own)
            if step.name not in labels:
                continue
            figures = 4 if step.unit.is_temperature else random.choice((3, 3, 4))
            text = plain_number(step.unit.from_si(float(own[step.name])), figures)
            text = text.replace("e", random.choice(("e", "×10^", "×10^")))
            if random.random() > RIGHT:
                text = near_miss(text, random)[1] if own[step.name] else f"{random.uniform(1, 99):.1f}"
                if carries:
                    own[step.name] = read_answer(text, step.unit).value
            answers[labels[step.name]] = text
    return answers


def pages(folder: Folder, exam: Exam, paper: Paper, writers: list[Writer]) -> Iterator[Image.Image]:
    """One writer, with one pen, writes a whole script."""
    random, answers, per_mm = Random(paper.name), worked(exam, paper), DPI / 25.4
    able = [writer for writer in writers if all(digit in writer.glyphs for digit in "0123456789")]
    hand, pen, shade = (
        Hand(random.choice(able), writers, random),
        random.uniform(0.3, 0.55),
        random.randint(10, 120),
    )
    numbers = {area.label: area for area in paper.printed.answers if area.kind is AreaKind.NUMBER}
    rest = answering({label: text for label, text in answers.items() if label not in numbers}, random)
    clean = filled_pages(folder.paper(paper.stem), paper.printed, rest, DPI)
    for label, area in numbers.items():
        strokes = fitted(hand.write(answers[label]), area.rect.width, area.rect.height, random)
        draw(clean[area.page - 1], [each + np.array(area.rect[:2]) for each in strokes], per_mm, pen, shade)
    for page in clean:
        yield scanned(page, exam.paper, feeder_damage(random), random).image
