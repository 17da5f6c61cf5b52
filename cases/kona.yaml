# A floating 10 MW plant at Keahole Point, Hawaii.
format: 3
site:
  profile: kona
plant:
  rated_power: 10 MW
optimize:
  objective: lcoe
