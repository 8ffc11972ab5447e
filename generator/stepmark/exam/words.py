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
    "rule_figures": (
        "Give numbers to at least three significant figures, and temperatures to a tenth of a degree."
    ),
    "rule_figures_only": "Give numbers to at least three significant figures.",
    "rule_celsius": "Take 0 °C as 273.15 K.",
    "rule_working": "Show your working, and write each formula before you put numbers into it.",
    "rule_follow_through": (
        "If you go wrong, carry on: later steps worked rightly from your own values earn credit."
    ),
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
        "Numbers are put into the formulas in SI base units, with temperatures in kelvin, or in °C where "
        "only their differences matter. The accepted intervals are for answers worked from the right values."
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
    # Feedback sheets.
    "feedback": "Feedback",
    "feedback_note": (
        "An answer is accepted if it is within the key's interval, or if it follows rightly from your own "
        "earlier values. Working is in SI base units, with temperatures in kelvin, or in °C where only their "
        "differences matter."
    ),
    "out_of": "{n} of {m}",
    "pending": "Pending",
    "pending_note": "Up to {n} more may be added when a person has marked the items shown as pending.",
    "your_answer": "Your answer",
    "your_formula": "Formula",
    "your_values": "Your values",
    "other_method": "Your method",
    "accepted": "Accepted: {low} to {high}",
    "transliterated": "in Latin letters",
    "met": "met",
    "not_met": "not met",
    "verdict_correct": "Right.",
    "verdict_follow_through": "Followed through.",
    "verdict_implied": "Credited.",
    "verdict_blank": "No answer.",
    "verdict_mistake": "A known mistake.",
    "verdict_wrong_unit": "Wrong unit.",
    "verdict_wrong": "Wrong.",
    "verdict_judged": "Marked by a person.",
    "verdict_pending": "Pending.",
    "verdict_review": "Pending.",
    # Online quizzes.
    "quiz_boxes": "Only the answers that have a box or a menu are marked.",
    "quiz_numbers": "Type each number alone, in the unit shown, with no digit groups; 2e-5 means 2 × 10⁻⁵.",
    "quiz_unmarked": "Work this part on paper. It is not marked in this quiz.",
    "quiz_unit": "{symbol}, in {unit}",
    "quiz_multiples": "{symbol}, as a multiple of {unit}",
    "quiz_code": "Question code",
    "figure": "Figure",
    "solution": "Worked solution",
}
