format: 1
title: Blackbody radiation
note: >
  $F_{0\to\lambda}$ is the fraction of a blackbody's emission, at the absolute temperature $T$, that lies at
  wavelengths below $\lambda$. It depends only on the product $\lambda T$. Interpolate linearly in the table.
symbols:
  F: {unit: 1, tex: 'F_{0\to\lambda}'}
  lambda_T: {unit: um K, tex: '\lambda T'}
  z: 1
relations:
  band_fraction:
    title: Band fraction
    formula: F = 15/pi^4*quadrature(z^3*exp(-z)/(1 - exp(-z)), z, 14387.76877 [um K]/lambda_T, inf)
    range: [lambda_T > 0]
    source: Planck (1901), with the second radiation constant of CODATA 2018
computed:
  - title: Blackbody band fractions
    over: lambda_T
    rows:
      - 200 to 1000 step 200
      - 1100 to 4000 step 100
      - 4200 to 8000 step 200
      - 8500 to 12000 step 500
      - 13000 to 16000 step 1000
      - '18000'
      - 20000 to 30000 step 5000
      - '40000'
      - '50000'
      - '100000'
    columns: [band_fraction]
    places: 5
