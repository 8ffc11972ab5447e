format: 1
title: Final examination
course: Transport Phenomena
duration: 3 hours
problems:
  - electric_heater
  - laplacian_identity
  - wire_coating
  - variable_k_pipe
  - ammonia_vent
  - bearing_quench
  - double_pipe_resistance
