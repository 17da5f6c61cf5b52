# A floating 10 MW plant at Cabras Island, Guam.
format: 3
site:
  profile: guam
plant:
  rated_power: 10 MW
optimize:
  objective: lcoe
