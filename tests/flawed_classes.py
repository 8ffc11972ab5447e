"""Marks simulated students whose one error is known, with a marker who answers every query truthfully."""

from collections import Counter

from marked_papers import bank_exam
from stepmark.classfiles import file_stems
from stepmark.exam.compose import key_accepts
from stepmark.exam.deal import deal
from stepmark.exam.model import Aspect
from stepmark.grading import OWN_WORK, RULING, Circumstances, OtherPapers, grade_question
from stepmark.grading.queries import Asked
from stepmark.problem.model import Kind
from stepmark.simulation.copying import copied_script
from stepmark.simulation.flawed_students import boxes, guess
from stepmark.simulation.one_error import Flaw, flawed_scripts
from stepmark.students import Answer, Student

ROUNDS = 5
KINDS = tuple(Flaw)


def class_of(problem, settings, size, seed):
    """An exam of one problem from the bank, with a paper for each of so many students."""
    exam, students = bank_exam(problem, settings), [Student(f"s{n}") for n in range(size)]
    return exam, deal(exam, students=students, stems=file_stems, seed=seed).papers


def marked(exam, question, typed, circumstances):
    answers = {f"{question.number}.{name}": Answer(text) for name, text in typed.items()}
    return grade_question(exam, question, answers, circumstances=circumstances)


def open_queries(marks):
    return [(m.item.name, query) for m in marks.marks for query in m.queries if query.ruling is None]


def reply(script, marked_steps, typed, name, query):
    """What a marker enters, who has the student's working in front of them."""
    if query.asked is Asked.OTHER_PAPER:
        return {name + OWN_WORK: "yes"}
    if query.asked is Asked.COINCIDENCE:
        return {name + RULING: "no" if name == script.source else "yes"}
    if query.asked is Asked.ROUNDING:
        return {name + RULING: "no"}
    if query.asked is Asked.WHICH_STEP and script.spoiled in query.steps:
        return {name + RULING: f"in {script.spoiled}"}
    faulty = {script.spoiled, *script.skipped}
    if script.kind is Flaw.ASSUMED and script.source in marked_steps:
        faulty = {script.source, *script.skipped}
    # Ticks cannot say that later answers follow, so for those the marker types the value that was used.
    if query.asked is not Asked.STEPS_SHOWN or faulty.isdisjoint(query.steps):
        for wrong in (script.source, script.spoiled):
            is_given = wrong not in script.typed and script.true_causes == {f"given:{wrong}"}
            if (
                (is_given or wrong in faulty & marked_steps)
                and wrong in script.working
                and not typed.get(wrong)
            ):
                return {wrong: script.working[wrong]}
    return {name + RULING: "shown " + ", ".join(step for step in query.steps if step not in faulty)}


def settled(exam, question, script, circumstances):
    """The marks at once, and those after every query has been answered."""
    typed, marked_steps = (
        dict(script.typed),
        {step.name for step in question.task.steps if step.rubric.points},
    )
    first = marks = marked(exam, question, typed, circumstances)
    for _ in range(ROUNDS):
        if not (queries := open_queries(marks)):
            break
        typed |= reply(script, marked_steps, typed, *queries[0])
        marks = marked(exam, question, typed, circumstances)
    return first, marks


def is_true(cause, script):
    """`value:X` says only that X differs. Any other cause must be the very thing that the student did."""
    kind, _, name = cause.partition(":")
    return cause in script.true_causes or (kind == "value" and name in script.differing)


def count_errors(exam, question, circumstances, random, log=None):
    """Counts by (what is counted, the kind of error). `log` is told of each script that went badly."""
    counts = Counter()
    for script in flawed_scripts(exam, question, random):
        first, last = settled(exam, question, script, circumstances)
        causes = {m.cause for m in first.marks if m.cause and not m.cause.startswith("copy:")}
        counted = [m for m in last.marks if m.item.name in script.counted]
        points = sum(m.points for m in counted)
        # A marker still looks for the formula of a wrong value, and gives its points if it is right.
        most = points + sum(m.pending for m in counted if m.item.aspect is Aspect.FORMULA)
        # A box that was left empty for no other reason is a fault of its own, beside the error.
        empty = script.typed.get(script.source) == ""
        own = sum(m.possible - m.points for m in counted if empty and m.item.name == script.source)
        facts = {
            "scripts": 1,
            "fair": most + own >= script.fair[0] - 1e-6 and points <= script.fair[1] + 1e-6,
            "strictly fair": most >= script.fair[0] - 1e-6 and points <= script.fair[1] + 1e-6,
            "too low": most < script.fair[0] - 1e-6,
            "reviewed": bool(open_queries(first)),
            "held": any(m.cause.startswith("copy:") for m in first.marks),
            "with a cause": bool(causes),
            "with its own cause": not causes.isdisjoint(script.true_causes),
            "causes": len(causes),
            "true causes": sum(is_true(each, script) for each in causes),
            "named": sum(not each.startswith("value:") for each in causes),
            "truly named": sum(is_true(each, script) for each in causes if not each.startswith("value:")),
        }
        counts.update({(fact, script.kind): int(n) for fact, n in facts.items()})
        if log:
            log(script, facts, first, last)
    return counts


def count_copies(exam, papers, students, random):
    """Each of some students hands in the right answers of another paper, and then guesses in every box."""
    counts, circumstances = Counter(), Circumstances(OtherPapers(papers))
    for paper in papers[:students]:
        own = paper.questions[0]
        other = random.choice([each for each in papers if each is not paper]).questions[0]
        for mark in marked(exam, own, copied_script(exam, own, other), circumstances).marks:
            step = mark.item.step
            if mark.item.aspect is not Aspect.JUDGED and step.has_value:
                is_right = key_accepts(exam, own, step, other.variant.values[step.name])
                counts["possible"] += mark.possible
                counts["earned"] += 0 if is_right else mark.points
        guessed = {s.name: guess(exam, own, s, random)[0] for s in boxes(own) if s.kind is Kind.NUMBER}
        counts["guessers"] += 1
        counts["held"] += any(
            m.cause.startswith("copy:") for m in marked(exam, own, guessed, circumstances).marks
        )
    return counts


def share(counts, fact, of, kinds=KINDS):
    return sum(counts[fact, kind] for kind in kinds) / max(sum(counts[of, kind] for kind in kinds), 1)
