# A floating 10 MW plant at Keahole Point, Hawaii, costed whole, in 2021 dollars.
format: 2
site:
  profile: kona
plant:
  rated_power: 10 MW
cost:
  model: plant
optimize:
  objective: lcoe
