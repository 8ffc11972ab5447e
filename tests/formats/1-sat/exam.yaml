title: Upgrade
seed: 1
problems: [double_pipe_resistance, plasma_particle]
