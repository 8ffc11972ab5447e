format: 1
title: Homework on heat exchangers
course: Heat Transfer
duration: 1 week
judged: skip
problems:
  - oil_heater_fouling
  - oil_cooler
