format: 1
title: Tankless water heater
topics: [internal flow, uniform heat flux, energy balance]
tables: {water: 295 to 325}
given:
  L: {example: 5 m, draw: 4 to 8 step 0.5, label: Heated length}
  D: {example: 30 mm, draw: 16 to 30 step 2, label: Inner diameter}
  V_dot: {example: 10 L/min, draw: 8 to 14 step 0.5, label: Flow rate}
  increase: {example: 2, draw: 1.4 to 2.4 step 0.1, hidden: true}
  V_dot_new:
    example: 20 L/min
    derive: increase*V_dot
    round: 0.5
    tex: '\dot{V}_{\mathrm{new}}'
    label: Higher flow rate
  T_in: {example: 15 degC, draw: 8 to 20 step 1, label: Inlet temperature}
  T_out: {example: 65 degC, draw: 46 to 68 step 1, label: Outlet temperature}
require:
  - T_wall < 120 degC
  - T_wall - T_out > 12 K
statement: >
  Water flows at {{ V_dot | named }} through a tube of inner diameter {{ D | named }} and length {{ L | named }}. An
  electric element, insulated on the outside, supplies a uniform heat flux along the whole tube, and warms the
  water from {{ T_in | named }} to {{ T_out | named }}. The pressure is high enough to prevent boiling. In every part,
  take all the water's properties at the mean of these two temperatures.
figure: tankless_heater.tikz
parts:
  a:
    ask: Find the mass flow rate {{ m_dot | symbol }} of the water and the power {{ Q | symbol }} of the element.
    answers: [m_dot, Q]
    steps:
      T_m:
        label: Mean bulk temperature
        why: The water's properties are read here.
        solve: T_m = (T_in + T_out)/2
        unit: K
      rho: {label: Density of water, why: Interpolate in the table., lookup: water.rho, at: T_m}
      cp: {label: Specific heat of water, tex: c_p, why: Interpolate in the table., lookup: water.cp, at: T_m}
      m_dot:
        label: Mass flow rate
        why: The volume flow rate goes in as cubic metres per second.
        solve: m_dot = rho*V_dot
        unit: kg/s
      Q:
        label: Power of the element
        why: All the power goes into the water.
        solve: Q = m_dot*cp*(T_out - T_in)
        unit: kW
  b:
    ask: >
      Find the heat flux {{ flux | symbol }} at the tube's inner surface, the convection coefficient
      {{ h | symbol }} for fully developed flow, and the temperature {{ T_wall | symbol }} of that surface at the outlet.
    answers: [flux, h, T_wall]
    steps:
      flux:
        label: Heat flux
        tex: "q''"
        why: The power is spread evenly over the inner surface.
        solve: Q = flux*pi*D*L
        unit: kW/m^2
      mu: {label: Viscosity of water, why: At the mean bulk temperature., lookup: water.mu, at: T_m}
      k: {label: Conductivity of water, why: At the mean bulk temperature., lookup: water.k, at: T_m}
      Pr: {label: Prandtl number of water, why: At the mean bulk temperature., lookup: water.Pr, at: T_m}
      Re:
        label: Reynolds number
        why: For a circular tube, in terms of the mass flow rate.
        solve: Re = 4*m_dot/(pi*D*mu)
      Nu:
        label: Nusselt number
        why: The flow is turbulent, and the water is being heated.
        relation: internal_flow.dittus_boelter_heating
      h:
        label: Convection coefficient
        why: The definition of the Nusselt number.
        solve: Nu = h*D/k
        unit: W/(m^2 K)
      T_wall:
        label: Surface temperature at the outlet
        why: Newton's law of cooling holds locally, against the bulk temperature at the outlet.
        solve: flux = h*(T_wall - T_out)
        unit: degC
  c:
    ask: >
      The flow is raised to {{ V_dot_new | named }}, with the same power, inlet temperature and water properties.
      Find the new outlet temperature {{ T_out_new | symbol }}.
    space: 3
    steps:
      T_out_new:
        label: New outlet temperature
        tex: 'T_{\mathrm{out,new}}'
        why: The same power now warms more water.
        solve: Q = rho*V_dot_new*cp*(T_out_new - T_in)
        unit: degC
