format: 1
title: Problems from eight subjects
course: Engineering Science
duration: 2 hours
problems:
  - overhanging_beam
  - three_branch_circuit
  - acid_ionisation
  - survey_size
  - loan_repayment
  - tyre_pressure
  - steam_cycle
  - water_main_bore
