"""The files that instructors already have: rosters and answer sheets in, entry sheets and gradebooks out."""

from stepmark.classfiles.cells import csv_bytes
from stepmark.classfiles.directory import Directory, Match
from stepmark.classfiles.headers import Columns
from stepmark.classfiles.roster import Roster, read_roster
from stepmark.classfiles.stems import file_stems

__all__ = ["Columns", "Directory", "Match", "Roster", "csv_bytes", "file_stems", "read_roster"]
