# The case default, as `otec sweep` left it.
format: 1

site:
  warm_temperature: 27 degC                    # Warm water as it reaches the plant
  cold_temperature: 4.5 degC                   # Cold water as it reaches the plant
  salinity: 35 g/kg                            # Salinity of the seawater; 0 for fresh water
  warm_depth: 20 m                             # Depth of the warm intake
  cold_depth: 1000 m                           # Depth of the cold intake

plant:
  cycle: closed                                # Kind of plant
  fluid: ammonia                               # A CoolProp name or alias
  properties: coolprop                         # coolprop | polynomial
  stages: 1                                    # 1 | 2 | 3 | 4
  rated_power: 10000 kW                        # Net power to which the plant is sized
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
  saturation_temperature: 21.375 degC          # Temperature at which the working fluid boils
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
  material_price: 11.0231131092439 USD/kg      # Price of the wall, 1977 (assumed for aluminium and plastic)
  shell_factor: 1.66666666666667               # Cost of walls and shell over that of the walls (inferred from Benton's tables)
  tube_price: 25 USD                           # Cost of fitting one tube, 1977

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
  saturation_temperature: 10.125 degC          # Temperature at which the working fluid condenses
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
  material_price: 11.0231131092439 USD/kg      # Price of the wall, 1977 (assumed for aluminium and plastic)
  shell_factor: 1.66666666666667               # Cost of walls and shell over that of the walls (inferred from Benton's tables)
  tube_price: 25 USD                           # Cost of fitting one tube, 1977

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
  velocity: 2 m/s                              # Velocity in the pipe
  count: 1                                     # Pipes in parallel
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit

warm_pipe:
  length_per_depth: 1                          # 1 for a pipe that hangs from a platform; more for one that follows the seabed
  velocity: 2 m/s                              # Velocity in the pipe
  count: 1                                     # Pipes in parallel
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  density_head: 0 kPa                          # Excess weight of the water in the pipe

feed_pump:
  efficiency: 0.9                              # Isentropic efficiency
  drive_efficiency: 1                          # Shaft over electric power; this loss does not warm the fluid

warm_pump:
  efficiency: 0.76                             # Hydraulic over electric power
  part_load_loss: 0.8                          # Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)

cold_pump:
  efficiency: 0.76                             # Hydraulic over electric power
  part_load_loss: 0.8                          # Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)

cost:
  model: exchangers                            # exchangers | plant
  siting: floating                             # floating | shore

optimize:
  objective: wpd                               # wpd | lcoe
  method: slsqp                                # How the best design is searched for
