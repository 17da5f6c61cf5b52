# A 10 MW ammonia plant that also makes 4,000 m3 of fresh water a day from its discharges.
format: 3
site:
  warm_temperature: 26 degC
  cold_temperature: 4.5 degC
plant:
  cycle: hybrid
  fluid: ammonia
  rated_power: 10 MW
  water_demand: 4000 m3/day
cost:
  water_price: 1 USD/m**3    # assumed
