format: 1
title: Final examination
course: Heat Transfer
duration: 3 hours
problems:
  - heated_wall
  - plasma_particle
  - nanowire_fin
  - nanowire_heat_sink
  - tube_bank
  - fouled_exchanger
