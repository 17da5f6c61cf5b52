# A floating 10 MW plant at Kume Island, Okinawa, costed whole, in 2021 dollars.
format: 2
site:
  profile: kumejima
plant:
  rated_power: 10 MW
cost:
  model: plant
optimize:
  objective: lcoe
