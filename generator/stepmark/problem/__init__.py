"""A problem: its template and rubric, loaded, checked, drawn and solved."""
