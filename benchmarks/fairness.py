"""Marks simulated slips and guesses over the whole bank, and prints each rate beside its target."""

import argparse
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from stepmark.checks.fairness import BLANK_BOX, Tally, tally
from stepmark.exam.deal import deal
from stepmark.exam.load import load_exam
from stepmark.problem.loading.library import BANK
from stepmark.simulation.flawed_students import Error

GUESSES = 50


def measure(problem: str, boxes: str, variants: int, seed: str) -> Tally:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "exam.yaml"
        path.write_text(f"title: Fairness\nboxes: {boxes}\nproblems: [{problem}]", encoding="utf-8")
        exam = load_exam(path)
    questions = (deal(exam, seed=f"{seed}{n}").papers[0].questions[0] for n in range(variants))
    return tally(exam, questions, GUESSES, seed + problem)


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", help="by default, all of the bank's")
    parser.add_argument("--variants", type=int, default=20)
    parser.add_argument("--seed", default="fairness")
    options = parser.parse_args()
    problems = options.problems or sorted(path.stem for path in (BANK / "templates").glob("*.yaml"))
    for boxes in ("all", "final"):
        with ProcessPoolExecutor() as pool:
            jobs = [pool.submit(measure, name, boxes, options.variants, options.seed) for name in problems]
            tallies = [job.result() for job in jobs]
        heads = ("once", "review", "more", "lone 1/5", "lone rev", "all boxes")
        print(f"\n{'boxes: ' + boxes:24}{'slips':>7}" + "".join(f"{head:>10}" for head in heads))
        print("\n".join(map(line, problems, tallies)))
        whole = total(tallies)
        print(line("the bank", whole))
        print(f"{'target':31}{'≥95%':>10}{'':20}{'≤1%':>10}{'≤10%':>10}{'≤8%':>10}")
        print(f"charged once, of slips in a given or an unboxed value: {whole.share('once', *Error):.1%}")
        print(", ".join(f"{kind} {whole.share('once', kind):.1%}" for kind in (*Error, BLANK_BOX)))
        print(f"{whole.lone:,} lone wrong guesses")


if __name__ == "__main__":
    main()
