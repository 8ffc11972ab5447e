format: 1
constants:
  g: {value: 9.81 m/s^2, label: Acceleration of gravity}
  sigma: {value: 5.67e-8 W/(m^2 K^4), label: Stefan–Boltzmann constant}
