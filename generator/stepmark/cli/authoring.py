"""Commands for writing problems: list, new, solve, preview and check."""

from typing import Annotated

import typer

from stepmark.cli.terminal import Engine, say

app = typer.Typer()

ProblemName = Annotated[
    str, typer.Argument(metavar="PROBLEM", help="A problem's name, or its template's path.")
]
Seed = Annotated[
    str | None, typer.Option(metavar="S", help="Draw a variant, in place of the worked example.")
]


def _warn(warnings: tuple[str, ...]) -> None:
    for warning in warnings:
        say(f"warning: {warning}", error=True)


@app.command("list")
def list_() -> None:
    """List your own problems and exams and the bank's, with topics and points."""
    from stepmark.commands.listing import as_table, list_exams, list_problems

    say(as_table(list_problems(), list_exams()))


@app.command()
def solve(
    problem: ProblemName,
    seed: Seed = None,
    count: Annotated[
        int | None, typer.Option(min=1, max=1_000_000, metavar="N", help="Draw this many variants.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=VALUE", help="Pin a given or a looked-up value; may be repeated."
        ),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="One line of JSON for each variant, in SI.")] = False,
) -> None:
    """Print a problem's givens, and each step's result and formula."""
    from stepmark.commands.solve import as_json, as_table, read_settings, solve_variants

    variants = solve_variants(problem, seed=seed, count=count, settings=read_settings(settings or ()))
    for index, variant in enumerate(variants):
        _warn(variant.warnings)
        say(as_json(variant) if json else "\n" * bool(index) + as_table(variant))


@app.command()
def check(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[PROBLEM_OR_EXAM]...", help="Names or paths; by default, all that can be found."
        ),
    ] = None,
    variants: Annotated[
        int, typer.Option(min=1, max=100_000, metavar="N", help="Variants to draw of each problem.")
    ] = 1000,
    engine: Engine = None,
    jobs: Annotated[
        int | None,
        typer.Option(min=1, max=256, metavar="N", help="Problems at once; by default, one per core."),
    ] = None,
) -> None:
    """Draw many variants, mark simulated students, and typeset the example. Faults exit with 1; advice does not."""
    from contextlib import closing

    from stepmark.checks.summary import Summary
    from stepmark.commands import check as command

    summary = Summary()
    with closing(command.check(names or (), variants=variants, engine=engine, jobs=jobs)) as reports:
        for report in reports:
            say(summary.add(report) + "\n")
    say(summary.totals())
    raise typer.Exit(1 if summary.faulty else 0)
