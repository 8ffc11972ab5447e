format: 1
title: Two-stage cooling of a ceramic ball
topics: [transient conduction, lumped capacitance, one-term solution]
given:
  r: {example: 5 mm, draw: 4 to 10 step 0.5, label: Radius}
  T_i: {example: 400 degC, draw: 380 to 500 step 10, label: Initial temperature}
  T_air: {example: 20 degC, draw: 15 to 30 step 1, label: Air temperature}
  T_mid: {example: 335 degC, draw: 260 to 340 step 5, label: Temperature on entering the water}
  T_water: {example: 20 degC, draw: 12 to 25 step 1, label: Water temperature}
  T_end: {example: 50 degC, draw: 45 to 70 step 5, label: Final temperature of the centre}
  h_air: {example: 10 W/(m^2 K), draw: 8 to 20 step 1, label: Coefficient in air}
  h_water: {example: 6000 W/(m^2 K), draw: 4000 to 8000 step 500, label: Coefficient in water}
  rho: {example: 3000 kg/m^3, draw: 3000 to 3900 step 100, label: Density}
  k: {example: 20 W/(m K), draw: 16 to 30 step 1, label: Conductivity}
  cp: {example: 1000 J/(kg K), draw: 800 to 1050 step 50, tex: c_p, label: Specific heat}
require:
  - Bi_air < 0.05
  - Bi_water_lumped > 0.3
  # The two are equal near 2, where copying one box into the next would score.
  - abs(lambda1 - Bi_water) > 0.05*lambda1
statement: >
  A ceramic ball for a bearing has radius {{ r | named }}, density {{ rho | named }}, conductivity
  {{ k | named }} and specific heat {{ cp | named }}. It leaves a furnace at a uniform {{ T_i | named }}, and cools
  in air until it is at {{ T_mid | named }}. It is then dropped into a large bath of water. Neglect radiation.
figure: bearing_quench.tikz
parts:
  a:
    ask: >
      The air is at {{ T_air | named }}, with {{ h_air | named }}. Find the Biot number based on the ball's volume
      divided by its area, $V/A$, and the time {{ t_air | symbol }} that the ball spends in the air.
    answers: [Bi_air, t_air]
    steps:
      L_c:
        label: Volume divided by area, $V/A$
        why: The volume is $\frac{4}{3}\pi r^3$, and the area $4\pi r^2$.
        solve: L_c = r/3
        unit: mm
      Bi_air:
        label: Biot number in air, on $V/A$
        why: It compares the resistance inside the ball with that at its surface.
        solve: Bi_air = h_air*L_c/k
      t_air:
        label: Time in the air
        why: >
          The Biot number is far below 0.1, so the ball stays at one temperature throughout. Its excess over the
          air decays exponentially, with the time constant $\rho c_p L_c/h$.
        solve: (T_mid - T_air)/(T_i - T_air) = exp(-h_air*t_air/(rho*cp*L_c))
        result: rho*cp*L_c/h_air*ln((T_i - T_air)/(T_mid - T_air))
        unit: s
  b:
    ask: >
      The ball is at a uniform {{ T_mid | symbol }} when it enters the water. The water is at {{ T_water | named }}, with
      {{ h_water | named }}. Find the Biot number based on the ball's volume divided by its area, $V/A$. It is too
      large for a uniform temperature, so use the one-term solution to find the time {{ t_water | symbol }} in the water
      that brings the ball's centre down to {{ T_end | named }}.
    answers: [Bi_water_lumped, t_water]
    space: 7
    steps:
      Bi_water_lumped:
        label: Biot number in water, on $V/A$
        tex: '\mathrm{Bi}_{V/A}'
        why: Above 0.1, the centre lags well behind the surface and the lumped model fails.
        solve: Bi_water_lumped = h_water*L_c/k
      Bi_water:
        label: Biot number in water, on the radius
        tex: '\mathrm{Bi}_r'
        why: The series solution for a sphere is written on the radius.
        solve: Bi_water = h_water*r/k
      lambda1:
        label: First eigenvalue
        why: Solve for the first root, or interpolate in the table.
        relation: transient.sphere_eigenvalue
        with: {Bi: Bi_water}
      A1:
        label: First coefficient
        why: It follows from the eigenvalue, and is in the same table.
        relation: transient.sphere_coefficient
      alpha:
        label: Thermal diffusivity
        why: The ratio of conductivity to heat capacity per unit volume.
        solve: alpha = k/(rho*cp)
        unit: m^2/s
      theta_0:
        label: Excess temperature of the centre, as a fraction
        why: The second stage starts from the temperature at which the ball enters the water.
        solve: theta_0 = (T_end - T_water)/(T_mid - T_water)
        within: 0 to 1
      Fo:
        label: Fourier number, on the radius
        why: One term of the series is enough, since the result is above 0.2.
        relation: transient.sphere_centre
        with: {theta_0: theta_0, Fo: Fo}
        result: ln(A1/theta_0)/lambda1^2
      t_water:
        label: Time in the water
        why: The definition of the Fourier number.
        solve: Fo = alpha*t_water/r^2
        unit: s
