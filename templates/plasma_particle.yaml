format: 1
title: Melting a particle in a plasma jet
topics: [transient conduction, lumped capacitance, phase change]
given:
  D: {example: 50 um, draw: 30 to 90 step 5, label: Particle diameter}
  rho: {example: 3970 kg/m^3, draw: 3200 to 4200 step 10, label: Density}
  k: {example: 10.5 W/(m K), draw: 1.5 to 14 step 0.5, label: Conductivity}
  cp: {example: 1560 J/(kg K), draw: 1200 to 1600 step 20, tex: c_p, label: Specific heat}
  T_melt: {example: 2318 K, draw: 2100 to 2800 step 10, label: Melting point}
  h_fusion: {example: 3577 kJ/kg, draw: 1000 to 3600 step 50, tex: 'h_{sf}', label: Latent heat of fusion}
  T_i: {example: 300 K, draw: 290 to 350 step 10, label: Initial temperature}
  T_inf: {example: 10000 K, draw: 7000 to 12000 step 500, label: Plasma temperature}
  h: {example: 30000 W/(m^2 K), draw: 16000 to 60000 step 1000, label: Convection coefficient}
symbols:
  t_melt: ms
require:
  # Either uniform even by the stricter test, on the radius, or not uniform by either test.
  - h*D/(2*k) < 0.1 or 0.11 < Bi < 0.3
statement: |
  A coating is sprayed by feeding ceramic powder into a plasma jet. One particle, a sphere of diameter
  {{ D | named }}, enters the jet at {{ T_i | named }}. The plasma is at {{ T_inf | named }}, and the convection
  coefficient is {{ h | named }}. The ceramic has density {{ rho | named }}, conductivity {{ k | named }} and specific
  heat {{ cp | named }}. It melts at {{ T_melt | named }}, with a latent heat {{ h_fusion | named }}. Neglect
  radiation and any change of size. Write $L_c$ for the particle's volume divided by its surface area.
figure: plasma_particle.tikz
parts:
  a:
    ask: >
      Find the Biot number, based on $L_c$. May the particle be modelled as having a uniform temperature at each
      instant?
    answers: [Bi, lumped]
    space: 2.5
    steps:
      L_c:
        label: Volume over area
        why: A sphere has volume $\pi D^3/6$ and surface area $\pi D^2$.
        solve: L_c = D/6
        unit: um
      Bi:
        label: Biot number
        why: It compares the resistance to conduction inside with the resistance to convection outside.
        solve: Bi = h*L_c/k
      lumped:
        label: Uniform temperature?
        why: Only below 0.1 are differences within the particle small beside the difference from the plasma.
        decide: Bi < 0.1
  b:
    setup: As an estimate, whatever its Biot number, take the particle to have a uniform temperature from here on.
    ask: Find the time {{ t_heat | symbol }} that the particle takes to reach its melting point.
    space: 3
    steps:
      t_heat:
        label: Time to the melting point
        why: For a body of uniform temperature, the difference from the plasma decays exponentially.
        solve: (T_inf - T_melt)/(T_inf - T_i) = exp(-h*t_heat/(rho*cp*L_c))
        result: rho*cp*L_c/h*ln((T_inf - T_i)/(T_inf - T_melt))
        unit: ms
  c:
    ask: >
      From the moment that it reaches its melting point, the particle takes a further time {{ t_melt | symbol }} to
      melt completely. Write an energy balance for that period, and find {{ t_melt | symbol }}.
    answers: [balance, t_melt]
    space: 3
    steps:
      balance:
        label: Energy balance
        why: >
          The particle stays at its melting point, so convection is steady, and all of it goes into latent heat.
          Both sides are per unit of surface area.
        state: h*(T_inf - T_melt)*t_melt = rho*L_c*h_fusion
      t_melt:
        label: Time to melt
        why: The balance gives the time directly.
        solve: balance
