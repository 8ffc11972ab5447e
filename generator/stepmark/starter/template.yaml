# One problem. The paper, the worked key and the marking all come from the equations below.
format: 1
title: Stretch of a steel rod

# What the paper states. Each student's value comes from `draw`, in the unit of `example`.
given:
  F: {example: 18 kN, draw: 10 to 30 step 0.5, label: Load}
  d: {example: 16 mm, draw: [12, 14, 16, 18, 20, 22], label: Diameter}
  L: {example: 2.4 m, draw: 1.5 to 4 step 0.1, label: Length}
  E: {example: 200 GPa, label: Young's modulus}   # no draw: the same for everyone

# A draw that breaks one of these is thrown away.
require:
  - sigma < 200 MPa

# Markdown with $math$. {{ F }} prints a given with its unit; {{ E | named }} adds its symbol.
statement: |
  A steel rod, {{ L }} long and {{ d }} in diameter, carries a tensile load of {{ F }}.
  Take {{ E | named }}.

# figure: rod.png   # a TikZ, PDF, PNG or JPEG file in templates/figures

parts:
  a:
    ask: Find the stress in the rod.
    # Name each step after its unknown, and state the law any way round. It may use the steps above it.
    steps:
      A:
        label: Area
        why: The cross-section is a circle.
        solve: A = pi*d^2/4
        unit: mm^2
      sigma:
        label: Stress
        why: The load is spread evenly over the cross-section.
        solve: F = sigma*A
        unit: MPa
  b:
    ask: By how much does the rod stretch?
    steps:
      delta:
        label: Stretch
        why: The rod is elastic, so Hooke's law holds.
        solve: sigma = E*delta/L
        unit: mm
