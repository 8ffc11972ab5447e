"""Numerical exams with a paper for every student, worked keys and follow-through marking."""

from importlib import import_module
from typing import TYPE_CHECKING

from stepmark.errors import InputError

__all__ = [
    "Amended",
    "Built",
    "Grades",
    "InputError",
    "Mark",
    "Problem",
    "Script",
    "Variant",
    "amend",
    "build",
    "draw",
    "grade",
    "load_problem",
    "solve",
]

if TYPE_CHECKING:
    from stepmark.api import (
        Grades,
        Mark,
        Problem,
        Script,
        Variant,
        amend,
        build,
        draw,
        grade,
        load_problem,
        solve,
    )
    from stepmark.commands.amend import Amended
    from stepmark.commands.build import Built
else:

    def __getattr__(name: str) -> object:
        # The engine is imported on first use, so that the command line's --help starts at once.
        if name not in __all__:
            raise AttributeError(f"module 'stepmark' has no attribute '{name}'")
        return getattr(import_module("stepmark.api"), name)

    def __dir__() -> list[str]:
        return __all__
