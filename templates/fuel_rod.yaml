format: 1
title: Fuel rod cooled by radiation
topics: [radiation, spectral properties, heat generation]
given:
  d: {example: 100 mm, draw: 10 to 30 step 2, label: Rod diameter}
  length: {example: 10 m, draw: 1.5 to 4 step 0.5, tex: L, label: Rod length}
  T_rod: {example: 3000 K, draw: 1200 to 1700 step 25, tex: T_s, label: Rod surface temperature}
  T_wall: {example: 350 K, draw: 650 to 1000 step 25, tex: T_w, label: Wall temperature}
  cutoff: {example: 2 um, draw: 2 to 4 step 0.2, tex: '\lambda_c', label: Wavelength of the step}
  eps_short: {example: 0.2, draw: 0.1 to 0.4 step 0.05, tex: '\varepsilon_1', label: Emissivity below the step}
  eps_long: {example: 0.8, draw: 0.65 to 0.95 step 0.05, tex: '\varepsilon_2', label: Emissivity above the step}
constants: [sigma]
require:
  # Near one half, swapping the bands would pass.
  - abs(F_rod - 0.5) > 0.04 and abs(F_wall - 0.5) > 0.04
  # The wall matters enough to show a wrong absorptivity, but the net rate is no small difference.
  - (alpha - eps)*T_wall^4 > 0.04*eps*T_rod^4
  - alpha*T_wall^4 < 0.4*eps*T_rod^4
statement: |
  A fuel rod of diameter {{ d | named }} and length {{ length | named }} is tested in a large evacuated chamber, whose
  walls are at {{ T_wall | named }}. Heat generated uniformly in the rod keeps its surface steady at
  {{ T_rod | named }}. The surface is opaque and diffuse. Its spectral emissivity is {{ eps_short | named }} at
  wavelengths below {{ cutoff | named }}, and {{ eps_long | named }} above. Neglect the rod's ends and supports.
figure:
  plot:
    x: {label: Wavelength $\lambda$, unit: um, marks: [cutoff]}
    y: {label: $\varepsilon_\lambda$, from: 0, to: 1, marks: [eps_short, eps_long]}
    curves:
      - {points: [[0, eps_short], [cutoff, eps_short], [cutoff, eps_long], [2.5*cutoff, eps_long]]}
parts:
  a:
    ask: >
      Find the blackbody band fraction {{ F_rod | symbol }}, for wavelengths below {{ cutoff | symbol }}, that applies
      to the rod's emission. Hence find the rod's total emissivity {{ eps | symbol }}.
    answers: [F_rod, eps]
    steps:
      lambda_T_rod:
        label: Product for emission
        tex: '(\lambda T)_{\mathrm{em}}'
        why: Emission is weighted by the spectrum of a blackbody at the rod's own temperature.
        solve: lambda_T_rod = cutoff*T_rod
        unit: um K
      F_rod:
        label: Band fraction for emission
        tex: 'F_{\mathrm{em}}'
        why: Interpolate in the table of band fractions, which lists this integral; there is no need to evaluate it.
        relation: blackbody.band_fraction
        with: {lambda_T: lambda_T_rod}
        within: 0 to 1
      eps:
        label: Total emissivity
        why: Weight each band's emissivity by its share of the blackbody emission.
        solve: eps = eps_short*F_rod + eps_long*(1 - F_rod)
        within: 0 to 1
  b:
    ask: >
      Find the band fraction {{ F_wall | symbol }}, for wavelengths below {{ cutoff | symbol }}, that applies to the
      radiation falling on the rod. Hence find the rod's total absorptivity {{ alpha | symbol }}.
    answers: [F_wall, alpha]
    steps:
      lambda_T_wall:
        label: Product for irradiation
        tex: '(\lambda T)_{\mathrm{irr}}'
        why: A large enclosure irradiates the rod as a blackbody at the temperature of its walls.
        solve: lambda_T_wall = cutoff*T_wall
        unit: um K
      F_wall:
        label: Band fraction for irradiation
        tex: 'F_{\mathrm{irr}}'
        why: Interpolate in the table again.
        relation: blackbody.band_fraction
        with: {lambda_T: lambda_T_wall}
        within: 0 to 1
      alpha:
        label: Total absorptivity
        why: >
          By Kirchhoff's law, a diffuse surface has $\alpha_\lambda = \varepsilon_\lambda$ at each wavelength. The
          totals differ, because the irradiation has another spectrum than the emission.
        solve: alpha = eps_short*F_wall + eps_long*(1 - F_wall)
        within: 0 to 1
  c:
    ask: >
      Find the net rate {{ Q | symbol }} at which the rod loses heat, and the rate {{ q_gen | symbol }} at which heat is
      generated in it per unit volume.
    answers: [Q, q_gen]
    steps:
      A:
        label: Surface area
        why: The ends are neglected.
        solve: A = pi*d*length
        unit: m^2
      Q:
        label: Net heat loss
        why: The net loss is what the rod emits, less what it absorbs of the radiation from the walls.
        solve: Q = A*sigma*(eps*T_rod^4 - alpha*T_wall^4)
        unit: kW
      q_gen:
        label: Generation per unit volume
        tex: '\dot{q}'
        why: In the steady state, the rod loses all the heat generated in its volume.
        solve: Q = q_gen*(pi*d^2/4)*length
        unit: MW/m^3
