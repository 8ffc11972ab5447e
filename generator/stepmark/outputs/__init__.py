"""The files of an exam folder that are derived from its record and its marks, and can be made afresh."""
