"""Commands that mark: grade, adjust, mark and gradebook."""

import typer

app = typer.Typer()
