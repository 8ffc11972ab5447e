format: 1
title: Fins, heat exchangers and radiation
course: Heat Transfer
duration: 2 hours
problems:
  - nanowire_laser
  - water_air_exchanger
  - fuel_rod
  - triangular_oven
