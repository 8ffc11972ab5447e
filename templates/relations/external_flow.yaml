format: 1
title: Forced convection from a body in a stream
note: >
  $\mathrm{Re}$ and the mean Nusselt number $\mathrm{Nu}$ are based on the diameter of a cylinder, or on the length of
  a plate along the flow. Take properties at the film temperature, the mean of the surface's and the free stream's.
trim: true
symbols: {Nu: 1, Re: 1, Pr: 1}
relations:
  laminar_plate:
    title: Flat plate in parallel flow, laminar
    formula: Nu = 0.664*Re^(1/2)*Pr^(1/3)
    range: [Re <= 5e5, 0.6 <= Pr <= 50]
    source: Pohlhausen (1921)
  churchill_bernstein:
    title: Cylinder in cross flow (Churchill–Bernstein)
    formula: Nu = 0.3 + 0.62*Re^(1/2)*Pr^(1/3)/(1 + (0.4/Pr)^(2/3))^(1/4)*(1 + (Re/282000)^(5/8))^(4/5)
    range: [Re*Pr >= 0.2]
    source: Churchill and Bernstein (1977)
