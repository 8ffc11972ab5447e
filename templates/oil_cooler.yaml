format: 1
title: Length of an oil cooler, by two methods
topics: [heat exchangers, log-mean difference, effectiveness-NTU]
data: [effectiveness]
given:
  m_h: {example: 0.1 kg/s, draw: 0.05 to 0.15 step 0.005, tex: '\dot{m}_h', label: Oil flow}
  m_c: {example: 0.1 kg/s, draw: 0.05 to 0.2 step 0.005, tex: '\dot{m}_c', label: Water flow}
  cp_h: {example: 1900 J/(kg K), draw: 1900 to 2200 step 50, tex: 'c_{p,h}', label: Specific heat of the oil}
  cp_c: {example: 4200 J/(kg K), tex: 'c_{p,c}', label: Specific heat of the water}
  T_hi: {example: 100 degC, draw: 90 to 120 step 2, tex: 'T_{h,i}', label: Oil inlet temperature}
  T_ho: {example: 60 degC, draw: 50 to 75 step 1, tex: 'T_{h,o}', label: Oil outlet temperature}
  T_ci: {example: 30 degC, draw: 15 to 30 step 1, tex: 'T_{c,i}', label: Water inlet temperature}
  D: {example: 25 mm, draw: [20, 22, 25, 28, 32], label: Tube diameter}
  U: {example: 60 W/(m^2 K), draw: 50 to 150 step 5, label: Overall coefficient}
require:
  - T_ho - T_co > 5 K
  - 0.3 < Cr < 0.7
  - 0.48 < eps < 0.72
  - L < 60 m
statement: |
  A counterflow double-pipe exchanger is to cool oil from {{ T_hi | named }} to {{ T_ho | named }}. The oil flows in
  the annulus at {{ m_h | named }}, and has specific heat {{ cp_h | named }}. Water, with {{ cp_c | named }}, enters
  the thin-walled inner tube at {{ T_ci | named }} and {{ m_c | named }}. The tube's diameter is {{ D | named }}, and
  the overall coefficient is {{ U | named }}. No heat is lost to the surroundings.
figure: oil_cooler.tikz
parts:
  a:
    ask: Find the heat rate $Q$ and the water's outlet temperature {{ T_co | symbol }}.
    answers: [Q, T_co]
    space: 3
    steps:
      Q:
        label: Heat rate
        why: Both of the oil's temperatures are known, so its energy balance gives the heat rate.
        solve: Q = m_h*cp_h*(T_hi - T_ho)
        unit: W
      T_co:
        label: Water outlet temperature
        tex: 'T_{c,o}'
        why: The water takes up what the oil gives off.
        solve: Q = m_c*cp_c*(T_co - T_ci)
        unit: degC
  b:
    ask: >
      Find the length of tube that is needed, first from the log-mean temperature difference ($L$), then by the
      effectiveness–NTU method ({{ L_ntu | symbol }}).
    answers: [L, L_ntu]
    space: 8
    steps:
      lmtd:
        label: Log-mean difference
        tex: '\Delta T_{\mathrm{lm}}'
        why: In counterflow, each stream's inlet faces the other's outlet.
        relation: lmtd.log_mean
        with: {dT_1: T_hi - T_co, dT_2: T_ho - T_ci}
        unit: K
        difference: true
      L:
        label: Length, from the log mean
        why: The rate equation, with the tube's surface $\pi D L$ as the area.
        solve: Q = U*pi*D*L*lmtd
        unit: m
      C_h:
        label: Capacity rate of the oil
        why: The second method starts from the two capacity rates.
        solve: C_h = m_h*cp_h
        unit: W/K
      C_c: {label: Capacity rate of the water, solve: C_c = m_c*cp_c, unit: W/K}
      C_min:
        label: Smaller capacity rate
        tex: 'C_{\min}'
        why: The stream with the smaller capacity rate limits the heat rate.
        solve: C_min = min(C_h, C_c)
        unit: W/K
      Q_max:
        label: Greatest possible heat rate
        tex: 'Q_{\max}'
        why: At best, that stream would reach the other's inlet temperature.
        solve: Q_max = C_min*(T_hi - T_ci)
        unit: W
      eps:
        label: Effectiveness
        why: It is the share of the greatest heat rate that is asked for.
        solve: eps = Q/Q_max
        within: 0 to 1
      Cr:
        label: Capacity ratio
        tex: C_r
        why: The smaller capacity rate over the larger.
        solve: Cr = C_min/max(C_h, C_c)
        within: 0 to 1
      NTU:
        label: Number of transfer units
        why: The effectiveness is known and the size is not, so use the counterflow relation in its form for NTU.
        relation: effectiveness.counterflow_ntu
      L_ntu:
        label: Length, from NTU
        tex: 'L_{\mathrm{NTU}}'
        why: Both methods rest on the same assumptions, so the lengths agree.
        solve: NTU = U*pi*D*L_ntu/C_min
        unit: m
