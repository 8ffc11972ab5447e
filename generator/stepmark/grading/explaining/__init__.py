"""Seeks the one slip that would explain a wrong number, and weighs the evidence for it.

An example. A rod has D = 20 mm, L = 0.5 m, ρ = 7800 kg/m³ and F = 9 kN. The key has A = πD²/4 with no box,
then m = ρAL = 1.225 kg and σ = F/A = 28.65 MPa. A student writes m = 4.90 and σ = 7.16.

1. `candidates` lists what could have gone wrong on the way to m: D doubled, D left in mm, ρ halved, the
   "/4" left out of A, and some sixty more.
2. `trials` works out m under each. D doubled gives 4.901, and so does the "/4" left out. Both also give
   σ = 7.162, which is the student's other wrong number.
3. `evidence` asks whether that is luck. A wrong m would fall within 0.005 of 4.901 once in 680 times, and
   eight candidates lie near enough to have been hit. A wrong σ would fit once in 990 times. So the chance
   is 8/680/990, or 1 in 84,000: there was one slip.
4. `choosing` finds two causes that fit, so it names neither. Both make A = 12.57 cm², and that is what the
   student is told. The slip is charged at m, the first marked step that it spoils, and σ follows through.

Had the student also written a surface πDL of twice the right size, only "D doubled" would fit all three
numbers, and it would be named.
"""

from stepmark.grading.explaining.search import Search

__all__ = ["Search"]
