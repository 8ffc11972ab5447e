"""Commands for writing problems: list, new, solve, preview and check."""

from pathlib import Path
from typing import Annotated

import typer

from stepmark.cli.terminal import Engine, say, tell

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
def new(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The new problem's name.")],
    original: Annotated[
        str | None, typer.Option("--from", metavar="PROBLEM", help="Copy this problem, to adapt it.")
    ] = None,
) -> None:
    """Start a problem: write a template, a rubric and an exam file that build as they are."""
    from stepmark.commands.new import new
    from stepmark.text.columns import aligned

    started = new(name, original)
    tell(started.notices)
    steps = [
        (f"  stepmark preview {name} --watch", "see the paper and its key as you edit"),
        (f"  stepmark check {name}", "try it on a thousand variants"),
        (f"  stepmark build {started.exam} --versions 2", "make papers; --roster FILE gives one each"),
    ]
    say(aligned(["Wrote:", *(f"  {path}" for path in started.files), "", "Next:", *steps]))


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
def preview(
    problem: Annotated[
        str, typer.Argument(metavar="PROBLEM", help="A problem's name or path, or an exam file.")
    ],
    seed: Seed = None,
    watch: Annotated[
        bool, typer.Option("--watch", help="Typeset again after every change, until Ctrl-C.")
    ] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="By default, out/preview.")
    ] = None,
    engine: Engine = None,
) -> None:
    """Typeset one paper and its key."""
    from contextlib import suppress
    from time import strftime

    from stepmark.commands import preview as command

    def show(made: command.Previewed, prefix: str = "") -> None:
        tell(made.notices)
        say(f"{prefix}Wrote {made.paper} and {made.key}")

    folder = output or command.FOLDER
    if not watch:
        show(command.preview(problem, folder, seed=seed, engine=engine))
        return
    # Ctrl-C is the ordinary way to end a watch, and so is no failure.
    with suppress(KeyboardInterrupt):
        for index, outcome in enumerate(command.watch(problem, folder, seed=seed, engine=engine)):
            if isinstance(outcome, command.Previewed):
                show(outcome, strftime("%H:%M:%S "))
            else:
                say(f"{outcome}\n{strftime('%H:%M:%S')} Not typeset; mend that and save again.", error=True)
            if not index:
                say("Watching for changes; Ctrl-C stops.")
    say("Stopped watching.")


@app.command()
def check(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="PROBLEM_OR_EXAM", help="Names or paths; by default, all that can be found."),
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
    """Draw many variants, mark simulated students, and typeset the example. Only faults exit with 1."""
    from contextlib import closing

    from stepmark.checks.summary import Summary
    from stepmark.commands import check as command

    summary = Summary()
    with closing(command.check(names or (), variants=variants, engine=engine, jobs=jobs)) as reports:
        for report in reports:
            say(summary.add(report) + "\n")
    say(summary.totals())
    raise typer.Exit(1 if summary.faulty else 0)
