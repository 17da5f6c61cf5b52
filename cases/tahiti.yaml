# A floating 10 MW plant at Papeete, Tahiti, costed whole, in 2021 dollars.
format: 2
site:
  profile: tahiti
plant:
  rated_power: 10 MW
cost:
  model: plant
optimize:
  objective: lcoe
