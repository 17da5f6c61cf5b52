# A 10 MW Uehara plant on ammonia and water at 26 and 4.5 degC.
format: 3
site:
  warm_temperature: 26 degC
  cold_temperature: 4.5 degC
plant:
  cycle: uehara
  composition: 0.92
  rated_power: 10 MW
