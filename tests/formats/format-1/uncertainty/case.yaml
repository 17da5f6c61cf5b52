# The case plant, as `otec uncertainty` left it.
format: 1

site:
  warm_temperature: 26.5 degC                  # Warm water as it reaches the plant
  cold_temperature: 4.5 degC                   # Cold water as it reaches the plant
  salinity: 35 g/kg                            # Salinity of the seawater; 0 for fresh water
  warm_depth: 20 m                             # Depth of the warm intake
  cold_depth: 1000 m                           # Depth of the cold intake

plant:
  cycle: closed                                # Kind of plant
  fluid: ammonia                               # A CoolProp name or alias
  properties: coolprop                         # coolprop | polynomial
  stages: 1                                    # 1 | 2 | 3 | 4
  rated_power: 5000 kW                         # Net power to which the plant is sized
  sizing_factor: 1                             # Net power at the design temperatures over the rating; design for the year finds it

evaporator:
  type: spray                                  # spray | direct-contact | fixed | honeycomb | plate | pool
  material: titanium                           # titanium | aluminium | plastic | own
  seawater_correlation: gnielinski             # gnielinski | dittus-boelter | thesis
  friction_law: petukhov                       # petukhov | thesis
  tube_bounds: wide                            # wide | thesis
  tube_diameter: 25.4 mm                       # Inside diameter of each tube
  allowable_stress: 37.921165112426 MPa        # Hoop stress allowed in the wall (assumed for aluminium and plastic)
  corrosion_rate: 0 mm/yr                      # Mean depth of wall lost to corrosion
  pitting_factor: 1                            # Deepest pit over the mean depth lost
  service_life: 200 yr                         # Age at which the exchanger is replaced
  design_life: 50 yr                           # Time for which the plant needs an exchanger (Benton 1977)
  minimum_wall_thickness: 0 mm                 # Thinnest wall that can be made; Benton (1977) has no such limit
  saturation_temperature: 21 degC              # Temperature at which the working fluid boils
  tube_length: 15 m                            # Length of each tube
  velocity: 2 m/s                              # Seawater velocity in the tubes
  wall_conductivity: 20.0072927432533 W/(m*K)  # Thermal conductivity of the wall
  fouling_resistance: 7.04440734729223e-05 m**2*K/W # Biofouling and corrosion film together (Benton 1977; the corrosion part inferred)
  minor_loss: 1.5                              # Velocity heads lost at the passages' ends
  minimum_shear: 0.275790291726734 Pa          # Wood's least wall shear against biofouling (Benton 1977)
  maximum_velocity: 3.048 m/s                  # Velocity limit (Benton 1977)
  maximum_reynolds: 1000000                    # Reynolds limit (Benton 1977)
  tube_rows: 1                                 # Tubes that one film runs over before it is sprayed afresh
  wall_density: 4499.5863617454 kg/m**3        # Density of the wall
  material_price: 11.0231131092439 USD/kg      # Price of the wall, 1977; only its ratio to titanium's counts
  wall_share: 0.4                              # Share of the price of titanium plates that is their metal (assumed)
  tube_allowance: 0.3 m**2                     # Area of plate that costs as much as fitting one tube (assumed)
  cost_factor: 1.1                             # Its price over the usual one for such an item (assumed)

condenser:
  type: tube                                   # tube | fixed | honeycomb | plate
  material: titanium                           # titanium | aluminium | plastic | own
  seawater_correlation: gnielinski             # gnielinski | dittus-boelter | thesis
  friction_law: petukhov                       # petukhov | thesis
  tube_bounds: wide                            # wide | thesis
  film: chen                                   # chen | nusselt
  tube_diameter: 25.4 mm                       # Inside diameter of each tube
  allowable_stress: 37.921165112426 MPa        # Hoop stress allowed in the wall (assumed for aluminium and plastic)
  corrosion_rate: 0 mm/yr                      # Mean depth of wall lost to corrosion
  pitting_factor: 1                            # Deepest pit over the mean depth lost
  service_life: 200 yr                         # Age at which the exchanger is replaced
  design_life: 50 yr                           # Time for which the plant needs an exchanger (Benton 1977)
  minimum_wall_thickness: 0 mm                 # Thinnest wall that can be made; Benton (1977) has no such limit
  saturation_temperature: 10 degC              # Temperature at which the working fluid condenses
  tube_length: 15 m                            # Length of each tube
  velocity: 1.8 m/s                            # Seawater velocity in the tubes
  wall_conductivity: 20.0072927432533 W/(m*K)  # Thermal conductivity of the wall
  fouling_resistance: 7.04440734729223e-05 m**2*K/W # Biofouling and corrosion film together (Benton 1977; the corrosion part inferred)
  minor_loss: 1.5                              # Velocity heads lost at the passages' ends
  minimum_shear: 0.275790291726734 Pa          # Wood's least wall shear against biofouling (Benton 1977)
  maximum_velocity: 3.048 m/s                  # Velocity limit (Benton 1977)
  maximum_reynolds: 1000000                    # Reynolds limit (Benton 1977)
  tube_rows: 20                                # Tubes in a column, down which the condensate runs
  wall_density: 4499.5863617454 kg/m**3        # Density of the wall
  material_price: 11.0231131092439 USD/kg      # Price of the wall, 1977; only its ratio to titanium's counts
  wall_share: 0.4                              # Share of the price of titanium plates that is their metal (assumed)
  tube_allowance: 0.3 m**2                     # Area of plate that costs as much as fitting one tube (assumed)
  cost_factor: 1.1                             # Its price over the usual one for such an item (assumed)

turbine:
  efficiency: 0.85                             # Isentropic efficiency
  part_load_loss: 0.1                          # Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)
  minimum_quality: 0.85                        # Wettest exhaust allowed (assumed)

generator:
  efficiency: 0.95                             # Electric over shaft power
  rating_ratio: 1                              # The generator's rating over its power at the design point

cold_pipe:
  thermocline: exponential                     # exponential | linear
  thermocline_depth: 200 m                     # Depth over which the sea's lightness falls by a factor e (assumed)
  length_per_depth: 1                          # 1 for a pipe that hangs from a platform; more for one that follows the seabed
  maximum_diameter: 8 m                        # Largest bore that can be built (Langer and Blok 2023)
  velocity: 2 m/s                              # Velocity in the pipe
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  wall_ratio: 16                               # Inside diameter over the wall's thickness (Langer and Blok 2023)

warm_pipe:
  length_per_depth: 1                          # 1 for a pipe that hangs from a platform; more for one that follows the seabed
  maximum_diameter: 8 m                        # Largest bore that can be built (Langer and Blok 2023)
  velocity: 2 m/s                              # Velocity in the pipe
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  density_head: 0 kPa                          # Excess weight of the water in the pipe
  wall_ratio: 16                               # Inside diameter over the wall's thickness (Langer and Blok 2023)

feed_pump:
  efficiency: 0.9                              # Isentropic efficiency
  drive_efficiency: 1                          # Shaft over electric power; this loss does not warm the fluid

warm_pump:
  efficiency: 0.76                             # Hydraulic over electric power
  part_load_loss: 0.8                          # Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)

cold_pump:
  efficiency: 0.76                             # Hydraulic over electric power
  part_load_loss: 0.8                          # Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)

operation:
  cleaning_interval: 30 day                    # Time between cleanings; 30 days by default

uncertainty:
  samples: 4                                   # Samples, rounded up to a power of two; each uncertain input adds as many
  seed: 0                                      # The same seed gives the same samples
  outputs: [plant.net_power, cost.wpd, cost.lcoe] # The results to study; by default net power, WPD and LCOE
  inputs.turbine.efficiency.uniform: [0.8, 0.9]

cost:
  model: plant                                 # exchangers | plant
  siting: floating                             # floating | shore
  cable_current: ac                            # ac | dc
  prices: low                                  # low | high
  lifetime: 30 yr                              # Years of operation
  discount_rate: 0.1                           # Real discount rate for a year
  cable_length: 10 km                          # Distance to the shore
  turbine_price: 328 USD/kW                    # Unit price of the turbine and generator at the reference power, in 2021 dollars
  turbine_reference: 136000 kW                 # The rated shaft power at which that price holds
  turbine_exponent: 0.16                       # That price goes as the power to minus this; 0 for a flat price
  exchangers_price: 226 USD/m**2               # Unit price of the heat exchangers at the reference power, in 2021 dollars
  exchangers_reference: 80000 kW               # The shaft power at which that price holds
  exchangers_exponent: 0.16                    # That price goes as the power to minus this; 0 for a flat price
  pumps_price: 1674 USD/kW                     # Unit price of the pumps at the reference power, in 2021 dollars
  pumps_reference: 5600 kW                     # The pump power at which that price holds
  pumps_exponent: 0.38                         # That price goes as the power to minus this; 0 for a flat price
  pipes_price: 9 USD/kg                        # Unit price of the seawater pipes, in 2021 dollars
  platform_price: 3348.75 USD/kW               # Unit price of the platform at the reference power, in 2021 dollars
  platform_reference: 28100 kW                 # The shaft power at which that price holds
  platform_exponent: 0.35                      # That price goes as the power to minus this; 0 for a flat price
  mooring_price: 1116.25 USD/kW                # Unit price of the mooring at the reference power, in 2021 dollars
  mooring_reference: 28100 kW                  # The shaft power at which that price holds
  mooring_exponent: 0.35                       # That price goes as the power to minus this; 0 for a flat price
  cable_price: 62.713448 USD/kW                # Unit price of the link to the grid, in 2021 dollars
  deployment_price: 650 USD/kW                 # Unit price of the deployment, in 2021 dollars
  controls_price: 3113 USD/kW                  # Unit price of the controls and management at the reference power, in 2021 dollars
  controls_reference: 3960 kW                  # The shaft power at which that price holds
  controls_exponent: 0.7                       # That price goes as the power to minus this; 0 for a flat price
  cable_length_price: 9.384935 USD/(kW*km)     # What each kilometre adds to the cable's price
  pipe_density: 995 kg/m**3                    # Density of the pipes' walls
  extras_share: 0.05                           # Extra costs over the sum of the items
  availability: 0.914                          # Share of the year in which the plant can run
  operating_share: 0.03                        # A year's running cost over the capital cost
  electricity_price: 0.3 USD/(kW*h)            # What delivered energy sells for; only NPV uses it (assumed)

optimize:
  objective: lcoe                              # wpd | lcoe
  method: slsqp                                # How the best design is searched for
  vary.evaporator.tube_length: [3 m, 12 m]
  vary.condenser.saturation_temperature:
  subject_to.cold_pipe.diameter.max: 4 m
