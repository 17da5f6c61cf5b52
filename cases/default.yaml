# A 10 MW ammonia plant at 26 and 4.5 degC, afloat.
format: 3
site:
  warm_temperature: 26 degC
  cold_temperature: 4.5 degC
plant:
  fluid: ammonia
  rated_power: 10 MW
