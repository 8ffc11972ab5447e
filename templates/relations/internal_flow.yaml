format: 1
title: Forced convection inside a circular tube
note: >
  For fully developed flow. Turbulent flow is fully developed beyond about ten diameters from the inlet.
  $\mathrm{Re}$ and $\mathrm{Nu}$ are based on the inner diameter. Take properties at the fluid's mean bulk
  temperature.
trim: true
symbols: {Nu: 1, Re: 1, Pr: 1}
relations:
  laminar_temperature:
    title: Laminar, uniform wall temperature
    formula: Nu = 3.66
    range: [Re <= 2300]
    source: Shah and London (1978)
  laminar_flux:
    title: Laminar, uniform heat flux
    formula: Nu = 4.36
    range: [Re <= 2300]
    source: Shah and London (1978)
  dittus_boelter_heating:
    title: Turbulent, fluid being heated (Dittus–Boelter)
    formula: Nu = 0.023*Re^0.8*Pr^0.4
    range: [Re >= 10000, 0.6 <= Pr <= 160]
    source: Dittus and Boelter (1930), in the form given by McAdams (1942)
  dittus_boelter_cooling:
    title: Turbulent, fluid being cooled (Dittus–Boelter)
    formula: Nu = 0.023*Re^0.8*Pr^0.3
    range: [Re >= 10000, 0.6 <= Pr <= 160]
    source: Dittus and Boelter (1930), in the form given by McAdams (1942)
