format: 1
title: Bore of a water main
topics: [fluid mechanics, pipe friction, iteration]
given:
  Q: {example: 37.5 ft^3/s, draw: 4.0 to 60.0 step 0.5, label: Flow}
  L: {example: 8000 ft, draw: 3000 to 12000 step 250, label: Length}
  h_f: {example: 215 ft, draw: 60 to 260 step 5, label: Head available}
  k_s: {example: 0.0008 ft, draw: [0.0004, 0.0005, 0.0008, 0.0010], label: Roughness}
  nu: {example: 1.105e-5 ft^2/s, label: Kinematic viscosity}
  g: {example: 32.2 ft/s^2, label: Acceleration of gravity}
symbols: {Re: 1}
statement: |
  A main of length {{ L | named }} and roughness {{ k_s | named }} is to carry {{ Q | named }} of water between two
  reservoirs, whose levels differ by {{ h_f | named }}. Take {{ nu | named }} and {{ g | named }}, and neglect the
  losses at fittings. The flow is turbulent, and its Darcy friction factor obeys Colebrook's equation,
  $$\frac{1}{\sqrt{f}} = -2\log_{10}\left(\frac{k_s}{3.7D} + \frac{2.51}{\mathrm{Re}\sqrt{f}}\right).$$
parts:
  a:
    ask: Find by iteration the bore $D$ that just passes this flow, with the mean velocity and the friction factor.
    space: 10
    steps:
      D, V, f:
        label: [Bore, Mean velocity, Friction factor]
        why: >
          A trial bore gives the velocity and the Reynolds number, and the head gives the friction factor that it
          would need. The right bore is the one for which Colebrook's equation agrees.
        solve:
          - Q = V*pi*D^2/4
          - Re = V*D/nu
          - h_f = f*(L/D)*V^2/(2*g)
          - 1/sqrt(f) = -2*log10(k_s/(3.7*D) + 2.51/(Re*sqrt(f)))
        eliminate: [Re]
        between: {D: [0.2 ft, 8 ft]}
        unit: [ft, ft/s, 1]
