"""The command that opens the marking page."""

from typing import Annotated

import typer

from stepmark.cli.terminal import Author, Folder, say

app = typer.Typer()


@app.command()
def mark(
    folder: Folder,
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, metavar="P", help="By default 8642, or a free one if that is taken."),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Print the page's address without opening it.")
    ] = False,
    author: Author = None,
) -> None:
    """Enter answers and judge sketches on a local web page."""
    from stepmark.commands import mark as command

    def ready(address: str) -> None:
        say(f"Marking {folder} at {address}\nEntries are saved as they are made. Ctrl-C stops the page.")

    command.mark(folder, port=port, browser=not no_browser, ready=ready, author=author)
    say(f"Stopped. To write the grades: stepmark grade {folder}")
