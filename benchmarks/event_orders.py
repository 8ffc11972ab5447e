"""The long form of the tests of the ledger's rules: random orders of events, and half-read scripts."""

import argparse
import sys
import time
import traceback
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import orders_machine
from half_read_scripts import SETTINGS, answer_queries, falls, settle
from marked_papers import PROBLEMS


def orders(seeds: range, sequences: int, events: int) -> int:
    broken = 0
    for seed in seeds:
        try:
            orders_machine.run_orders(seed, sequences, events)
        except Exception:
            broken += 1
            print(f"Seed {seed} broke a rule:\n{traceback.format_exc()}", flush=True)
    counts = ", ".join(f"{name} {count:,}" for name, count in sorted(orders_machine.done.items()))
    print(
        f"{len(seeds) * sequences:,} sequences; {broken} of {len(seeds)} seeds broke a rule. Events: {counts}"
    )
    return broken


def ranges(seeds: range, scripts: int) -> int:
    """Rules 3 and 6 on every problem of the bank."""
    cases = [(problem, settings, seed) for problem in PROBLEMS for settings in SETTINGS for seed in seeds]
    settled = [each for case in cases for each in settle(*case, scripts)]
    settled += [each for case in cases for each in answer_queries(*case, scripts)]
    outside = [each for each in settled if not each.inside]
    lowered = [(*case, found) for case in cases for found in falls(*case)]
    for each in (*outside, *lowered):
        print(each)
    print(f"{len(settled):,} half-read or queried scripts; {len(outside)} were settled outside their range")
    print(
        f"{len(cases):,} scripts written one right answer at a time; {len(lowered)} answers lowered a total"
    )
    return len(outside) + len(lowered)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["orders", "ranges"])
    parser.add_argument("--first-seed", type=int, default=100)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--sequences", type=int, default=20, help="for each seed")
    parser.add_argument("--events", type=int, default=50, help="at most, in a sequence")
    parser.add_argument("--scripts", type=int, default=20, help="for each seed, problem and setting")
    given, start = parser.parse_args(), time.monotonic()
    seeds = range(given.first_seed, given.first_seed + given.seeds)
    faults = (
        orders(seeds, given.sequences, given.events)
        if given.part == "orders"
        else ranges(seeds, given.scripts)
    )
    print(f"It took {time.monotonic() - start:.0f} s.")
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
