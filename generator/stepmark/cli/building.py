"""Commands that issue papers: demo, build and amend."""

import typer

app = typer.Typer()
