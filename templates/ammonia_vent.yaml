format: 1
title: Diffusion through an ammonia vent
topics: [mass transfer, diffusion, derivation]
given:
  D: {example: 3 mm, draw: 2 to 8 step 0.5, label: Bore of the vent}
  L: {example: 20 m, draw: 8 to 30 step 1, label: Length of the vent}
  C_total: {example: 40.9 mol/m^3, draw: 40 to 43 step 0.1, tex: C, label: Total molar concentration}
  D_AB: {example: 2e-5 m^2/s, draw: 2e-5 to 2.8e-5 step 1e-6, tex: 'D_{AB}', label: Diffusivity of ammonia in air}
  M_A: {example: 17 g/mol, label: Molar mass of ammonia}
  M_B: {example: 29 g/mol, label: Molar mass of air}
  x_A0: {example: 0.9, draw: 0.7 to 0.95 step 0.01, tex: 'x_{A,0}', label: Mole fraction of ammonia at the inlet}
symbols:
  z: {unit: m, between: [0, L]}
  x_A: {of: z}
statement: |
  A pipeline carries ammonia gas (A, molar mass {{ M_A | named }}). To keep it at atmospheric pressure, it is
  vented to the open air (B, {{ M_B | named }}) through a tube of bore {{ D | named }} and length {{ L | named }}.
  At the open end, $z = L$, the wind sweeps all ammonia away. The state is steady, and the total concentration
  {{ C_total | named }} and the diffusivity {{ D_AB | named }} are uniform. The molar fluxes $N_A$ and $N_B$, per
  unit area, are related to the mole fraction $x_A$ of ammonia by
  $$N_A = -C\,D_{AB}\,\frac{\mathrm{d}x_A}{\mathrm{d}z} + x_A\,(N_A + N_B).$$
  Count all fluxes and flow rates as positive towards the open end.
figure: ammonia_vent.tikz
parts:
  a:
    ask: >
      The gas at the inlet, $z = 0$, is pure ammonia, and the two gases are in equimolar counter-diffusion. Derive
      a formula for the molar flux {{ N_A | symbol }} of ammonia, and evaluate it. Find the mass flow rates
      {{ m_A | symbol }} of ammonia and {{ m_B | symbol }} of air through the vent.
    answers: [N_A, m_A, m_B]
    space: 5
    steps:
      N_A:
        label: Molar flux of ammonia
        why: >
          With $N_B = -N_A$ there is no bulk flow, and only Fick's law is left. The flux is the same at every $z$,
          so separate the variables and integrate from pure ammonia to none.
        solve: N_A*integral(1, z, 0, L) = -C_total*D_AB*integral(1, x_A, 1, 0)
        result: C_total*D_AB/L
        unit: mol/(m^2 s)
      A_c: {label: Cross-section of the vent, why: The fluxes are per unit of this area., solve: A_c = pi*D^2/4, unit: mm^2}
      m_A:
        label: Mass flow of ammonia
        tex: '\dot{m}_A'
        why: The area turns the flux into a molar flow, and the molar mass turns that into a mass flow.
        solve: m_A = N_A*A_c*M_A
        unit: kg/h
      m_B:
        label: Mass flow of air
        tex: '\dot{m}_B'
        why: A mole of air goes in for each mole of ammonia that comes out. Air is the heavier gas, so more mass goes in.
        solve: m_B = -N_A*A_c*M_B
        unit: kg/h
  b:
    ask: >
      In another pipeline, with the same vent, the air in the vent is stagnant and the mole fraction of ammonia at
      the inlet is {{ x_A0 | named }}. By integration, derive a formula for the molar flux {{ N_A_stefan | symbol }} of
      ammonia, and evaluate it. Find the mass flow rate {{ m_A_stefan | symbol }} of ammonia.
    answers: [N_A_stefan, m_A_stefan]
    space: 5
    steps:
      N_A_stefan:
        label: Molar flux, stagnant air
        tex: 'N_{A,\mathrm{stag}}'
        why: >
          With $N_B = 0$ the flux law becomes Stefan's, $N_A\,(1 - x_A) = -C\,D_{AB}\,\mathrm{d}x_A/\mathrm{d}z$.
          The flux is the same at every $z$, so separate the variables and integrate from the inlet to the open end.
        solve: N_A_stefan*integral(1, z, 0, L) = -C_total*D_AB*integral(1/(1 - x_A), x_A, x_A0, 0)
        result: C_total*D_AB/L*ln(1/(1 - x_A0))
        unit: mol/(m^2 s)
      m_A_stefan:
        label: Mass flow, stagnant air
        tex: '\dot{m}_{A,\mathrm{stag}}'
        why: Multiply the flux by the vent's cross-section and the molar mass.
        solve: m_A_stefan = N_A_stefan*A_c*M_A
        unit: kg/h
