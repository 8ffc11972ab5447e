"""The exam that these tests scan."""

from scanned_papers import exam, printed_exam

__all__ = ["exam", "printed_exam"]
