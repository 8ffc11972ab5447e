"""Feedback sheets: a student's marks, each with its reason, as pages to hand back."""

from stepmark.reports.feedback.printing import typeset_feedback
from stepmark.reports.feedback.returned import Returned

__all__ = ["Returned", "typeset_feedback"]
