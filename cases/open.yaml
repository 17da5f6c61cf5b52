# A 10 MW open cycle with a surface condenser, whose fresh water is credited in its LCOE.
format: 3
site:
  warm_temperature: 26 degC
  cold_temperature: 4.5 degC
plant:
  cycle: open
  rated_power: 10 MW
cost:
  water_price: 1 USD/m**3    # assumed
