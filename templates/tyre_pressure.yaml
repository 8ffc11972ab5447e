format: 1
title: Air in a warm tyre
topics: [thermodynamics, ideal gas, gauge pressure]
given:
  p_g: {example: 32 psig, draw: 26 to 80 step 1, label: Gauge pressure when cold}
  p_atm: {example: 14.7 psia, label: Atmospheric pressure}
  V: {example: 3.0 ft^3, draw: 1.2 to 4.5 step 0.1, label: Volume}
  T_1: {example: 75 degF, draw: 20 to 80 step 5, label: Temperature when cold}
  T_2: {example: 120 degF, draw: 115 to 160 step 5, label: Temperature when warm}
  R: {example: 53.34 ft lbf/(lbm degR), label: Gas constant of air}
statement: |
  Before a journey, a truck's tyre holds {{ V | named }} of air at {{ T_1 | named }}, and a gauge on it reads
  {{ p_g | named }}. The atmosphere is at {{ p_atm | named }}. Treat the air as an ideal gas with {{ R | named }},
  and the tyre as rigid.
parts:
  a:
    ask: Find the mass of air in the tyre.
    steps:
      p_1:
        label: Absolute pressure
        why: A gauge reads the excess over the atmosphere.
        solve: p_1 = p_g + p_atm
        unit: psia
      m:
        label: Mass of air
        why: The gas law takes the absolute pressure and the absolute temperature.
        solve: p_1*V = m*R*T_1
        unit: lbm
  b:
    setup: On the road, the air warms to {{ T_2 | named }}.
    ask: What does the gauge read now, and what mass of air must be let out to bring it back to its first reading?
    answers: [p_2, m_out]
    steps:
      p_2:
        label: Gauge pressure when warm
        why: With the mass and the volume fixed, absolute pressure is proportional to absolute temperature.
        solve: (p_2 + p_atm)/T_2 = p_1/T_1
        unit: psig
      m_out:
        label: Mass let out
        why: What stays fills the same volume at the first pressure, but at the higher temperature.
        solve: m_out = m*(1 - T_1/T_2)
        unit: lbm
