format: 1
title: Convection and heat exchangers
course: Heat Transfer
duration: 2 hours
problems:
  - convection_concepts
  - shell_and_tube
  - windshield
  - tankless_heater
