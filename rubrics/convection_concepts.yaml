format: 1
points: 25
a:
  points: 5
  ratio:
    value: 3
    mistakes:
      - solve: ratio = (Pr_water/Pr_steam)^(1/3)
        say: A higher Prandtl number makes the thermal layer thinner, not thicker.
  steam_thicker: 2
b:
  points: 5
  enclosure:
    criteria:
      - {points: 2, say: 'Light air lies above dense air, which is stable, so nothing moves.'}
      - {points: 2, say: Heat crosses by conduction alone.}
      - {points: 1, say: 'The Nusselt number compares the heat transfer with that by conduction, so it is 1.'}
c:
  points: 5
  regimes: {value: 5, partial: true}
d:
  points: 5
  hot_fluid:
    value: 5
    mistakes:
      - {answer: oil, say: 'At equal flows, the larger specific heat gives the smaller change in temperature.'}
      - {answer: water, say: 'At equal flows, the smaller specific heat gives the larger change in temperature.'}
      - {answer: unknown, say: 'The streams exchange the same heat, so their changes in temperature tell them apart.'}
e:
  points: 5
  must_be_counterflow: 2
  profiles:
    criteria:
      - {points: 1, say: Directions of flow that can give these temperatures.}
      - {points: 1, say: The four terminal temperatures at the right ends and in the right order.}
      - {points: 1, say: The hot stream above the cold one all along.}
