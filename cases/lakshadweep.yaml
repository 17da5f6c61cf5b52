# A floating 10 MW plant at Kavaratti, Lakshadweep, costed whole, in 2021 dollars.
format: 2
site:
  profile: lakshadweep
plant:
  rated_power: 10 MW
cost:
  model: plant
optimize:
  objective: lcoe
