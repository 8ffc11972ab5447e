"""The fixed words on papers and keys, by the keys under which an exam file's `words` replaces them."""

WORDS = {
    "yes": "yes",
    "no": "no",
    # The cover, and the head and foot of each page.
    "name": "Name",
    "id": "Student ID",
    "signature": "Signature",
    "version": "Version",
    "paper": "Paper",
    "duration": "Time allowed",
    "page": "Page {n} of {m}",
    "instructions": "Instructions",
    "score": "Score",
    "total": "Total",
    # The standard instructions. One that is replaced by nothing is left out.
    "rule_boxes": "Write each answer in its box, in the unit printed beside the box.",
    "rule_figures": "Give numbers to at least three significant figures, and temperatures to 0.1 K or 0.1 °C.",
    "rule_figures_only": "Give numbers to at least three significant figures.",
    "rule_working": "Show your working, and write each formula before you put numbers into it.",
    "rule_follow_through": "If you go wrong, carry on: later steps worked rightly from your own values earn credit.",
    "rule_data": "Take properties, relations and constants from the data sheet at the end of this paper.",
    "rule_tables": "Interpolate linearly between the rows of a table.",
    "rule_points": "The points for each part are in brackets in the margin.",
    # The problems.
    "problem": "Problem",
    "point": "point",
    "points": "points",
    "supplied": "Take as given",
    "choose": "Letter of your choice",
    "order": "Letters, in order",
    "end": "End of the problems",
    # The data sheet.
    "data_sheet": "Data sheet",
    "constants": "Constants",
    "valid": "Valid for",
    "where": "Where",
    "source": "Source",
    # The key.
    "key": "Key",
    "key_note": (
        "Numbers are put into the formulas in SI base units, with temperatures in kelvin, or in °C where only "
        "their differences matter. The accepted intervals are for answers worked from the right values."
    ),
    "given": "Given",
    "answer": "Answer",
    "accept": "Accept {low} to {high}",
    "either_sign": "with either sign",
    "also": "Also accept",
    "mistake": "Known mistake",
    "value": "value",
    "formula": "formula",
    "carries": "including the points of",
    "law": "law",
    "condition": "condition",
    "substituted": "substituted",
    "integrated": "integrated",
    "general": "general solution",
    "constant": "constant",
}
