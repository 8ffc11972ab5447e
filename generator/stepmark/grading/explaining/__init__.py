"""Seeks the one slip that would explain a wrong answer, and weighs the evidence for it."""

from stepmark.grading.explaining.search import Search

__all__ = ["Search"]
