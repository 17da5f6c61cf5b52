# A floating 10 MW plant at Bellefontaine, Martinique, costed whole, in 2021 dollars.
format: 2
site:
  profile: martinique
plant:
  rated_power: 10 MW
cost:
  model: plant
optimize:
  objective: lcoe
