"""Commands for writing problems: list, new, solve, preview and check."""

import typer

app = typer.Typer()
