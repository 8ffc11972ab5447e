# An exam: which problems it has, and how the paper looks.
format: 1
title: Quiz
# course: Mechanics 1
# duration: 30 minutes
# seed: 2026       # decides every draw; left out, it is chosen at random and recorded
# paper: letter    # left out, a4
# decimal: comma   # left out, point
problems:
  - $name
