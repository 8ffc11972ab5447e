"""Small classes whose answers raise each kind of query, with numbers that can be checked by hand."""

from quiz_samples import store, students, write_exam
from stepmark.commands.grade import grade
from stepmark.exam.deal import deal

# A = 3.14e-4 m^2, and the stress is 28.6 MPa. Half the area gives 57.3 MPa, and D = 25 mm gives 18.3 MPa.
ROD = """
title: Rod
given: {D: 20 mm, F: 9 kN}
statement: A rod of diameter {{ D }} carries {{ F }}.
parts:
  a:
    ask: Find the stress.
    steps:
      A: {solve: A = pi*D^2/4, unit: m^2, tex: A_c}
      stress: {solve: stress = F/A, unit: MPa, tex: \\sigma}
"""
HEATER = """
title: Heater
given:
  V: {example: 12 V, draw: 101 to 239 step 1}
  R: {example: 4 ohm, draw: 11 to 97 step 1}
  t: 70 s
statement: A heater of {{ R }} is across {{ V }} for {{ t }}.
parts:
  a:
    ask: Find the current, the power, the energy and the charge.
    answers: [I, P, E, Q]
    steps:
      I: {solve: V = I*R, unit: A}
      P: {solve: P = I^2*R, unit: W}
      E: {solve: E = P*t, unit: J}
      Q: {solve: Q = I*t, unit: C}
"""
FINAL_BOXES = "title: Test\nboxes: final"
# The right h is 23,600. The tip's temperature follows from this one, and no single slip gives it.
FIN = {"h": "10300", "T_tip": "2277.4", "can_grow": "yes"}
# The right A is 1854.02. This one comes from a discount factor rounded to 0.33.
LOAN = {"i": "0.625", "n": "180", "A": "1865.67", "I": "135820.6"}
# R_B should be 56 kN. R_D = 80 - 50 follows from it, but 30 kN is a given too.
BEAM = {"R_B": "50", "R_D": "30", "M_B": "30", "M_C": "60", "x_0": "2.5"}
# All are right. The walls are so cold that Q hardly depends on alpha or on F_wall.
FUEL_ROD = {"F_rod": "0.738", "eps": "0.357", "Q": "5150", "q_gen": "65.6"}


def rod(folder, settings=FINAL_BOXES):
    """The area is worth 3 points, and the stress 2."""
    exam = write_exam(folder, settings=settings, circuit=ROD, rubric="a: {A: 3, stress: 2}")
    return store(folder, deal(exam, students=students(2), example=True))


def from_library(folder, problem, settings="title: Test"):
    return store(
        folder, deal(write_exam(folder, f"[{problem}]", settings), students=students(2), example=True)
    )


def filed(folder, answers):
    """The folder, once these answers of s0's have been read from a file."""
    path = folder.parent / "answers.csv"
    labels = ",".join(f"1.{name}" for name in answers)
    path.write_text(f"student_id,{labels}\ns0,{','.join(answers.values())}\n")
    grade(folder, [path])
    return folder


def neighbours(folder):
    """A class in which s0 gives the answers to s1's paper, each worth 1 point; and both papers' givens.

    I and P are wrong on s0's paper. E and Q follow from them, so those two wait for a person.
    """
    exam = write_exam(folder, circuit=HEATER, rubric="a: {I: 1, P: 1, E: 1, Q: 1}")
    record = deal(exam, students=students(4))
    own, other = (record.by_name[name].questions[0].given for name in ("s0", "s1"))
    current, power = other["V"] / other["R"], other["V"] ** 2 / other["R"]
    values = {"I": current, "P": power, "E": power * 70, "Q": current * 70}
    answers = {name: f"{value:.5g}" for name, value in values.items()}
    return filed(store(folder, record), answers), own, other
