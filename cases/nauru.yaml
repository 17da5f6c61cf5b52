# A floating 10 MW plant at Nauru.
format: 3
site:
  profile: nauru
plant:
  rated_power: 10 MW
optimize:
  objective: lcoe
