title: Quiz
seed: 1
problems: [heater, lever]
layout: compact
paper: a4
resit: {cap: 50%}
