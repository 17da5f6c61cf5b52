# A floating 10 MW plant at Kume Island, Okinawa.
format: 3
site:
  profile: kumejima
plant:
  rated_power: 10 MW
optimize:
  objective: lcoe
