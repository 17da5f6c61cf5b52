# A floating 10 MW plant at South Tarawa, Kiribati.
format: 3
site:
  profile: tarawa
plant:
  rated_power: 10 MW
optimize:
  objective: lcoe
