# A floating 10 MW plant at Punta Tuna, Puerto Rico, costed whole, in 2021 dollars.
format: 2
site:
  profile: puerto-rico
plant:
  rated_power: 10 MW
cost:
  model: plant
optimize:
  objective: lcoe
