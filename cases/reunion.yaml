# A floating 10 MW plant at Le Port, Réunion.
format: 3
site:
  profile: reunion
plant:
  rated_power: 10 MW
optimize:
  objective: lcoe
