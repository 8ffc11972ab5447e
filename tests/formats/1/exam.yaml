format: 1
title: Sample quiz
course: Physics
seed: 1
paper: letter
marking: {wrong_unit: 0.25}
words: {problem: Question}
problems:
  - heater
  - use: lever
    points: 4
    set: {d: 2 m}
