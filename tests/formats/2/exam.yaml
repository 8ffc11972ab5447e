title: Quiz
seed: 1
problems: [heater, lever]
layout: compact
resit: best
grades: {A: 80%, B: 50%, F: 0%}
