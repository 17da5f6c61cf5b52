# A floating 10 MW plant at Bellefontaine, Martinique.
format: 3
site:
  profile: martinique
plant:
  rated_power: 10 MW
optimize:
  objective: lcoe
