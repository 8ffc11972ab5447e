"""The files that instructors already have: rosters and answer sheets in, entry sheets and gradebooks out."""

from stepmark.classfiles.answers import Submissions, read_answers
from stepmark.classfiles.cells import csv_bytes
from stepmark.classfiles.directory import Directory, Match
from stepmark.classfiles.entry import EntryRow, entry_sheet
from stepmark.classfiles.gradebooks import Platform, gradebook
from stepmark.classfiles.headers import Columns
from stepmark.classfiles.moodle_responses import Attempt, Response, read_moodle_attempts
from stepmark.classfiles.roster import Roster, read_roster
from stepmark.classfiles.stems import file_stems

__all__ = [
    "Attempt",
    "Columns",
    "Directory",
    "EntryRow",
    "Match",
    "Platform",
    "Response",
    "Roster",
    "Submissions",
    "csv_bytes",
    "entry_sheet",
    "file_stems",
    "gradebook",
    "read_answers",
    "read_moodle_attempts",
    "read_roster",
]
