format: 1
title: Sizing a shell-and-tube water heater
topics: [heat exchangers, internal flow, correction factor]
tables: {water: 295 to 335}
given:
  n_tubes: {example: 10, draw: 8 to 20 step 1, tex: 'N', label: Number of tubes}
  n_passes: {example: 8, draw: [8, 10, 12], tex: 'n_p', label: Passes of each tube}
  D: {example: 25 mm, draw: [20, 22, 25, 28, 30, 32], label: Tube diameter}
  speed: {example: 0.51 m/s, draw: 0.4 to 0.7 step 0.05, hidden: true}
  m_c:
    example: 2.5 kg/s
    derive: n_tubes*990 [kg/m^3]*speed*pi*D^2/4
    round: 0.1
    tex: '\dot{m}_c'
    label: Total flow of water
  T_ci: {example: 12 degC, draw: 10 to 25 step 1, tex: 'T_{c,i}', label: Water inlet}
  T_co: {example: 82 degC, draw: 54 to 86 step 2, tex: 'T_{c,o}', label: Water outlet}
  T_hi: {example: 160 degC, draw: 120 to 165 step 5, tex: 'T_{h,i}', label: Oil inlet}
  T_ho: {example: 100 degC, draw: 65 to 105 step 5, tex: 'T_{h,o}', label: Oil outlet}
  h_o: {example: 400 W/(m^2 K), draw: 400 to 1000 step 50, label: Coefficient outside the tubes}
  cp_h: {example: 2350 J/(kg K), draw: 2200 to 2400 step 10, tex: 'c_{p,h}', label: Specific heat of the oil}
  n_entry: {example: 60, draw: 60 to 160 step 20, tex: 'n_e', label: 'Entry length, in diameters'}
require:
  # Above this range, leaving F out would pass; below it, nobody would build the exchanger with one shell.
  - 0.75 < F < 0.92
  # Beyond 2 the chart's curves are too far apart to read between. Near 1, swapping the fluids would pass.
  - R < 2
  - abs(R - 1) > 0.06
  - L/n_passes < 6 m
statement: >
  A shell-and-tube exchanger has {{ n_tubes | named }} thin-walled tubes of diameter {{ D | named }}. Each tube makes
  {{ n_passes | named }} passes through the shell. A total flow {{ m_c | named }} of water divides equally among the
  tubes, and is heated from {{ T_ci | named }} to {{ T_co | named }}. Oil with {{ cp_h | named }} makes one pass through
  the shell, and cools from {{ T_hi | named }} to {{ T_ho | named }}. The shell is insulated and the tubes are clean.
  Take the water's properties at its mean bulk temperature.
figure: shell_and_tube.tikz
parts:
  a:
    ask: Find the heat rate {{ Q | symbol }} to the water, and the mass flow rate {{ m_h | symbol }} of the oil.
    answers: [Q, m_h]
    steps:
      T_m:
        label: Mean bulk temperature of the water
        why: The water's properties are read here.
        solve: T_m = (T_ci + T_co)/2
        unit: K
      cp_c: {label: Specific heat of water, tex: 'c_{p,c}', why: Interpolate in the table., lookup: water.cp, at: T_m}
      Q:
        label: Heat rate
        why: An energy balance on all the water.
        solve: Q = m_c*cp_c*(T_co - T_ci)
        unit: kW
      m_h:
        label: Flow of oil
        tex: '\dot{m}_h'
        why: The oil gives up what the water gains.
        solve: Q = m_h*cp_h*(T_hi - T_ho)
        unit: kg/s
  b:
    ask: >
      The coefficient on the outside of the tubes is {{ h_o | named }}. Assuming fully developed flow inside them,
      find the inside coefficient {{ h_i | symbol }} and the overall coefficient {{ U | symbol }}.
    answers: [h_i, U]
    steps:
      mu: {label: Viscosity of water, why: At the mean bulk temperature., lookup: water.mu, at: T_m}
      k: {label: Conductivity of water, why: At the mean bulk temperature., lookup: water.k, at: T_m}
      Pr: {label: Prandtl number of water, why: At the mean bulk temperature., lookup: water.Pr, at: T_m}
      Re:
        label: Reynolds number in a tube
        why: Each tube carries its share of the water, through all its passes.
        solve: Re = 4*(m_c/n_tubes)/(pi*D*mu)
      Nu:
        label: Nusselt number in a tube
        why: The flow is turbulent, and the water is being heated.
        relation: internal_flow.dittus_boelter_heating
      h_i:
        label: Inside coefficient
        why: The definition of the Nusselt number.
        solve: Nu = h_i*D/k
        unit: W/(m^2 K)
      U:
        label: Overall coefficient
        why: A thin, clean wall leaves two convection resistances in series, over the same area.
        solve: 1/U = 1/h_i + 1/h_o
        unit: W/(m^2 K)
  c:
    ask: >
      Find the temperature ratios $P$ and $R$, as the data sheet defines them, and the correction factor $F$ for the
      log-mean temperature difference.
    answers: [P, R, F]
    space: 3
    steps:
      P:
        label: First temperature ratio
        why: The water, in the tubes, rises by this share of the difference between the inlets.
        solve: P = (T_co - T_ci)/(T_hi - T_ci)
        within: 0 to 1
      R:
        label: Second temperature ratio
        why: The fall in the shell, over the rise in the tubes.
        solve: R = (T_hi - T_ho)/(T_co - T_ci)
      F:
        label: Correction factor
        why: Read the chart between its curves of $R$, or use its formula.
        relation: correction_factor.one_shell
        within: 0 to 1
  d:
    ask: >
      Find the whole length {{ L | symbol }} of one tube, over all its passes. Then test the assumption of fully
      developed flow by a cautious rule, stricter than the data sheet's: each single pass must be longer than
      {{ n_entry | named }} diameters.
    answers: [L, fully_developed]
    steps:
      lmtd:
        label: 'Log-mean difference, without $F$'
        why: The correction factor applies to the log-mean difference of a counterflow exchanger.
        relation: lmtd.log_mean
        with: {dT_1: T_hi - T_co, dT_2: T_ho - T_ci}
        tex: '\Delta T_{\mathrm{lm}}'
        unit: K
        difference: true
      L:
        label: Whole length of one tube
        why: The surface of all the tubes together carries the heat rate.
        solve: Q = U*n_tubes*pi*D*L*F*lmtd
        result: Q/(U*n_tubes*pi*D*F*lmtd)
        unit: m
      fully_developed:
        label: Is the flow fully developed, by this rule?
        why: Compare the length of one pass, in diameters, with the entry length.
        decide: L/(n_passes*D) > n_entry
