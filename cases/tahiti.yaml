# A floating 10 MW plant at Papeete, Tahiti.
format: 3
site:
  profile: tahiti
plant:
  rated_power: 10 MW
optimize:
  objective: lcoe
