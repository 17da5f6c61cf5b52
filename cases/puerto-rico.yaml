# A floating 10 MW plant at Punta Tuna, Puerto Rico.
format: 3
site:
  profile: puerto-rico
plant:
  rated_power: 10 MW
optimize:
  objective: lcoe
