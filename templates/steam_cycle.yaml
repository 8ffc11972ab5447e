format: 1
title: Ideal steam cycle
topics: [thermodynamics, Rankine cycle, steam tables]
given:
  p_1: {example: 3.0 MPa, draw: [2.0, 3.0, 4.0, 5.0, 6.0, 8.0], label: Boiler pressure}
  T_1: {example: 350 degC, draw: 350 to 550 step 10, label: Turbine inlet temperature}
  p_2: {example: 75 kPa, draw: [5, 10, 15, 20, 30, 50, 75, 100], label: Condenser pressure}
  m_dot: {example: 12 kg/s, draw: 8 to 40 step 1, label: Steam flow}
require:
  - x_2 < 0.98
statement: |
  In an ideal Rankine cycle, {{ m_dot | named }} of steam enters the turbine at {{ p_1 | named }} and
  {{ T_1 | named }}, and expands isentropically to {{ p_2 | named }}. It leaves the condenser as saturated liquid,
  and is pumped back to the boiler. The data sheet has the steam tables.
parts:
  a:
    ask: Find the quality {{ x_2 | symbol }} and the enthalpy {{ h_2 | symbol }} of the steam that leaves the turbine.
    answers: [x_2, h_2]
    steps:
      s_1:
        label: Entropy at the inlet
        why: The steam is superheated.
        lookup: steam_superheated.s
        at: [p_1, T_1]
      x_2:
        label: Quality at the outlet
        why: The entropy is unchanged, and at the condenser's pressure it lies between the liquid's and the vapour's.
        solve: s_1 = steam_saturated.s_f(p_2) + x_2*steam_saturated.s_fg(p_2)
      h_2:
        label: Enthalpy at the outlet
        why: The wet steam is liquid, with that share of it evaporated.
        solve: h_2 = steam_saturated.h_f(p_2) + x_2*steam_saturated.h_fg(p_2)
        unit: kJ/kg
  b:
    ask: Find the net power and the thermal efficiency.
    answers: [W_dot, eta]
    steps:
      h_1:
        label: Enthalpy at the inlet
        lookup: steam_superheated.h
        at: [p_1, T_1]
      w_p:
        label: Pump work
        why: The liquid is all but incompressible.
        solve: w_p = steam_saturated.v_f(p_2)*(p_1 - p_2)
        unit: kJ/kg
      W_dot:
        label: Net power
        why: The turbine's work, less the pump's.
        solve: W_dot = m_dot*(h_1 - h_2 - w_p)
        unit: MW
      eta:
        label: Thermal efficiency
        why: The boiler takes the water from the pump's outlet to the turbine's inlet.
        solve: eta = W_dot/(m_dot*(h_1 - steam_saturated.h_f(p_2) - w_p))
        unit: '%'
