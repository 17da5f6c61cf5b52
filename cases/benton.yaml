# The plant of Benton (1977) with its errata corrected: 100 MW, ammonia, titanium, 78 and 46 degF.
format: 3
site:
  warm_temperature: 78 degF
  cold_temperature: 46 degF
  cold_depth: 1200 ft
plant:
  basis: ideal
  fluid: ammonia
  properties: polynomial
  rated_power: 100 MW
evaporator:
  type: pool
  material: titanium
  bundle_height: 0 m
  seawater_correlation: thesis
  friction_law: thesis
  tube_bounds: thesis
  tube_diameter: 1 in
  tube_length: 50 ft
  velocity: 5 ft/s
condenser:
  type: tube
  material: titanium
  film: chen
  seawater_correlation: thesis
  friction_law: thesis
  tube_bounds: thesis
  tube_diameter: 1 in
  tube_length: 50 ft
  velocity: 5 ft/s
turbine:
  minimum_quality: 0            # the thesis has no such limit
warm_pipe:                      # the thesis has no pipe losses
  length: 0 m
  minor_loss: 0
  count: 10                     # only keeps the unused friction law in its range
cold_pipe:
  length: 0 m
  minor_loss: 0
  count: 10
  thermocline: linear
cost:
  model: exchangers
