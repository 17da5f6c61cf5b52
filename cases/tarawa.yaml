# A floating 10 MW plant at South Tarawa, Kiribati, costed whole, in 2021 dollars.
format: 2
site:
  profile: tarawa
plant:
  rated_power: 10 MW
cost:
  model: plant
optimize:
  objective: lcoe
