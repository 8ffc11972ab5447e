title: Quiz
seed: 1
layout: compact
paper: a4
problems: [nodes]
