"""Marks simulated errors, copies and guesses over the whole bank, and prints each rate beside its target."""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from flawed_classes import KINDS, class_of, count_copies, count_errors, share
from marked_papers import PROBLEMS, bank_exam
from stepmark.checks.fairness import BLANK_BOX, Tally, tally
from stepmark.exam.deal import deal
from stepmark.grading import Circumstances, OtherPapers
from stepmark.simulation.flawed_students import Error

GUESSES = 50
COPIERS = 100
# Each column of the table of errors: its head, and what is counted as a share of what.
COLUMNS = (
    ("fair", "fair", "scripts"),
    ("strictly", "strictly fair", "scripts"),
    ("review", "reviewed", "scripts"),
    ("a cause", "with a cause", "scripts"),
    ("its own", "with its own cause", "scripts"),
    ("true", "true causes", "causes"),
    ("if named", "truly named", "named"),
)


def measure(problem: str, boxes: str, options: argparse.Namespace) -> Tally:
    exam, seed = bank_exam(problem, f"boxes: {boxes}"), options.seed
    questions = (deal(exam, seed=f"{seed}{n}").papers[0].questions[0] for n in range(options.variants))
    return tally(exam, questions, GUESSES, seed + problem)


def measure_class(problem: str, boxes: str, options: argparse.Namespace) -> tuple[Counter, Counter]:
    """Counts for students with one error, and for those who hand in another paper's answers."""
    exam, papers = class_of(problem, f"boxes: {boxes}", options.students, options.seed)
    circumstances, random, errors = (
        Circumstances(OtherPapers(papers)),
        Random(options.seed + problem),
        Counter(),
    )
    for paper in papers[: options.variants]:
        errors += count_errors(exam, paper.questions[0], circumstances, random)
    return errors, count_copies(exam, papers, COPIERS, random)


def total(tallies: list[Tally]) -> Tally:
    """Each problem's guesses count alike, whatever its points."""
    whole = Tally()
    for each in tallies:
        whole.slips += each.slips
        whole.lone += each.lone
        whole.lone_paid += each.lone_paid
        whole.lone_reviewed += each.lone_reviewed
        if each.possible:
            whole.guessed += each.guessed / each.possible
            whole.possible += 1
    return whole


def line(name: str, found: Tally) -> str:
    lone = max(found.lone, 1)
    shares = [found.share("once"), found.share("review"), found.share("more")]
    shares += [found.lone_paid / lone, found.lone_reviewed / lone, found.guessed / (found.possible or 1)]
    return f"{name:24}{found.slips.total():7}" + "".join(f"{share:10.1%}" for share in shares)


def print_slips(boxes: str, problems: list[str], tallies: list[Tally]) -> None:
    heads = ("once", "review", "more", "lone 1/5", "lone rev", "all boxes")
    print(f"\n{'boxes: ' + boxes:24}{'slips':>7}" + "".join(f"{head:>10}" for head in heads))
    print("\n".join(map(line, problems, tallies)))
    whole = total(tallies)
    print(line("the bank", whole))
    print(f"{'target':31}{'≥95%' if boxes == 'all' else '':>10}{'':20}{'≤1%':>10}{'≤10%':>10}{'≤8%':>10}")
    print(f"charged once, of slips in a given or an unboxed value: {whole.share('once', *Error):.1%}")
    print(", ".join(f"{kind} {whole.share('once', kind):.1%}" for kind in (*Error, BLANK_BOX)))
    print(f"{whole.lone:,} lone wrong guesses")


def print_errors(boxes: str, problems: list[str], counted: list[tuple[Counter, Counter]]) -> None:
    errors = sum((each for each, _ in counted), Counter())
    print(f"\n{'one error':16}{'scripts':>8}" + "".join(f"{head:>10}" for head, _, _ in COLUMNS))
    for name, kinds in (*((kind, [kind]) for kind in KINDS), ("any", KINDS)):
        shares = "".join(f"{share(errors, fact, of, kinds):10.1%}" for _, fact, of in COLUMNS)
        print(f"{name:16}{sum(errors['scripts', kind] for kind in kinds):8}{shares}")
    review = "≤10%" if boxes == "all" else "≤50%"
    print(f"{'target':24}{'≥95%':>10}{'':10}{review:>10}{'≥70% of value':>14}{'≥97%':>16}")
    earned = {
        problem: copies["earned"] / copies["possible"]
        for problem, (_, copies) in zip(problems, counted, strict=True)
        if copies["possible"]
    }
    mean, worst = sum(earned.values()) / len(earned), max(earned, key=earned.get)
    print(f"another paper's answers earn {mean:.1%} unseen (target ≤5%); in {worst}, {earned[worst]:.1%}")
    held, scripts = (sum(errors[fact, kind] for kind in KINDS) for fact in ("held", "scripts"))
    guessers = sum((copies for _, copies in counted), Counter())
    print(
        f"held as another paper's: {held} of {scripts:,} with one error, "
        f"{guessers['held']} of {guessers['guessers']:,} who guess in every box (target ≤1 in 1,000)"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", help="by default, all of the bank's")
    parser.add_argument("--variants", type=int, default=20)
    parser.add_argument("--students", type=int, default=300, help="papers in the class")
    parser.add_argument("--seed", default="fairness")
    options = parser.parse_args()
    problems = options.problems or PROBLEMS
    for boxes in ("all", "final"):
        for count, show in ((measure, print_slips), (measure_class, print_errors)):
            with ProcessPoolExecutor() as pool:
                jobs = [pool.submit(count, name, boxes, options) for name in problems]
                show(boxes, problems, [job.result() for job in jobs])


if __name__ == "__main__":
    main()
