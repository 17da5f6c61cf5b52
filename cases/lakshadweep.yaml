# A floating 10 MW plant at Kavaratti, Lakshadweep.
format: 3
site:
  profile: lakshadweep
plant:
  rated_power: 10 MW
optimize:
  objective: lcoe
