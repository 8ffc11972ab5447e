format: 1
title: Sample examination
course: Heat Transfer
duration: 2 hours
seed: 2026
problems:
  - heated_wall
  - nanowire_fin
  - tube_bank
  - fouled_exchanger
