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
    "minutes": "{n} minutes",
    "bonus": "bonus",
    "rule_best": "Answer {n} of the {m} problems. If you answer more, your best {n} count.",
    "rule_best_bonus": (
        "Answer {n} of the {m} problems that are not bonus problems. If you answer more, your best {n} count."
    ),
    "rule_bonus": "A bonus problem is optional. Its points are added to your total.",
    "best_of": "the best {n} of {m}",
    "sign_in": "Sign-in list",
    # The standard instructions. One that is replaced by nothing is left out.
    "rule_boxes": "Write each answer in its box, in the unit printed beside the box.",
    "rule_figures": (
        "Give numbers to at least three significant figures, and temperatures to a tenth of a degree."
    ),
    "rule_figures_only": "Give numbers to at least three significant figures.",
    "rule_celsius": "Take 0 °C as 273.15 K.",
    "rule_working": "Show your working, and write each formula before you put numbers into it.",
    "rule_rough": (
        "Do rough working in your answer booklet. Only what is in the boxes on this paper is marked, "
        "so write each formula in its box."
    ),
    "rule_follow_through": (
        "If you go wrong, carry on: later steps worked rightly from your own values earn credit."
    ),
    "rule_data": "Take properties, relations and constants from the data sheet at the end of this paper.",
    "rule_data_separate": "Take properties, relations and constants from the separate data sheet.",
    "rule_tables": "Interpolate linearly between the rows of a table.",
    "rule_points": "The points for each part are in brackets in the margin.",
    # The problems.
    "problem": "Problem",
    "point": "point",
    "points": "points",
    "supplied": "Take as given",
    "choose": "Tick one.",
    "formula_for": "Formula for {symbol}",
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
        "Numbers go into the formulas in the units in which they were stated, unless a conversion is shown. "
        "Results come from unrounded values, so after ≈ a calculator differs in the last figure. "
        "The accepted intervals are for answers worked from the right values."
    ),
    "key_note_brief": (
        "Numbers go into the formulas in the units in which they were stated, unless a conversion is shown. "
        "Results come from unrounded values, so after ≈ a calculator differs in the last figure. "
        "The full key gives the reason for each step, and the marker's key the intervals and the criteria."
    ),
    "see_full_key": "See the full key.",
    "marking_key": "Marker's key",
    "between": "{low} to {high}",
    "or": "or",
    "given": "Given",
    "answer": "Answer",
    "accept": "Accept {low} to {high}",
    "either_sign": "with either sign",
    "also": "Also accept",
    "another_way": "Another method",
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
        "As a rule, an answer is accepted if it is within the key's interval, or if it follows rightly from "
        "your own earlier values. Results come from unrounded values, so after ≈ a calculator differs in the "
        "last figure."
    ),
    "out_of": "{n} of {m}",
    "grade": "Grade",
    "not_counted": "not counted",
    "resit_pending": "You sat more than once. Your total is pending, and this sheet is for one sitting.",
    "resit_counts": "You sat more than once, and this sitting counts.",
    "resit_capped": "You sat more than once. This sitting counts, up to a cap, so your total is {n}.",
    "resit_other": "You sat more than once, and another sitting counts.",
    "pending": "Pending",
    "pending_note": "Up to {n} more may be added when a person has marked the items shown as pending.",
    "your_answer": "Your answer",
    "your_formula": "Formula",
    "your_values": "Your values",
    # No sheet prints these two, since all working is the sheet's own. Exam files may still set them.
    "your_working": "Your working",
    "other_method": "Your method",
    "worked_again": "Worked again",
    "inferred_values": "Inferred values",
    "inferred_working": "Inferred working",
    "inferred_note": (
        "Inferred values and working are not copied from your script. They are worked out from your "
        "answers, and may differ from what you did."
    ),
    "lost_heading": "Where you lost marks",
    "lost": "Lost",
    "lost_nothing": "None of your answers lost points.",
    "lost_nothing_counted": "You lost no points in the problems that count.",
    "lost_not_counted": "Problem {n} does not count, since it is not among your best {m}.",
    "lost_may_count": "Problem {n} is not among your best {m} so far. What is pending may change that.",
    "lost_whole": "The whole problem",
    "lost_share": "This earns only part of the points.",
    "lost_more": "More is said below.",
    "accepted": "Accepted: {low} to {high}",
    "transliterated": "in Latin letters",
    "met": "met",
    "not_met": "not met",
    "verdict_correct": "Right.",
    "verdict_follow_through": "Followed through.",
    "verdict_implied": "Credited.",
    "verdict_blank": "No answer.",
    "verdict_mistake": "A known mistake.",
    "verdict_slip": "A slip.",
    "verdict_wrong_unit": "Wrong unit.",
    "verdict_wrong": "Wrong.",
    "verdict_other_box": "In another box.",
    "verdict_excused": "Not charged again.",
    "verdict_partly_right": "Partly right.",
    "verdict_assumed": "Assumed.",
    "verdict_not_credited": "Not credited.",
    "verdict_no_formula": "Not earned by the value.",
    "verdict_no_loss": "No points lost.",
    "verdict_no_points": "This value has no points of its own.",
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
