"""The command that exports an exam as an online quiz."""

from pathlib import Path
from typing import Annotated

import typer

from stepmark.cli.terminal import Folder, say

app = typer.Typer()


@app.command()
def export(
    folder: Folder,
    to: Annotated[str, typer.Option(metavar="moodle|canvas", help="The learning platform.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="By default, moodle.xml or canvas.zip in DIR."),
    ] = None,
    limit: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="The most variants to export. By default every version; of students' own papers, "
            "50 for Moodle and 10 for Canvas.",
        ),
    ] = None,
) -> None:
    """Write the exam as a Moodle or Canvas quiz."""
    from stepmark.commands import export as command

    done = command.export(folder, to.lower(), output, limit=limit)
    say(
        f"Wrote {done.path} ({max(done.size / 2**20, 0.1):.1f} MB). "
        f"The quiz is out of {done.points:g}, and the paper out of {done.paper_points:g}."
    )
    say("\n".join([*done.setup, "", "Not carried:", *(f"- {loss}" for loss in done.losses)]))
