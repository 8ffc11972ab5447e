"""An exam as an online quiz: Moodle XML or a Canvas QTI package, and an account of what was lost."""

from stepmark.export.account import Export
from stepmark.export.canvas_qti import canvas_package
from stepmark.export.moodle_xml import moodle_xml

__all__ = ["Export", "canvas_package", "moodle_xml"]
