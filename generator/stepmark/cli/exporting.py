"""The command that exports an exam as an online quiz."""

import typer

app = typer.Typer()
