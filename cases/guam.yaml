# A floating 10 MW plant at Cabras Island, Guam, costed whole, in 2021 dollars.
format: 2
site:
  profile: guam
plant:
  rated_power: 10 MW
cost:
  model: plant
optimize:
  objective: lcoe
