# The case default, as `otec map` left it.
format: 2

site:
  warm_temperature: 28.4340616178302 degC      # Warm water as it reaches the plant
  cold_temperature: 3.08120870064801 degC      # Cold water as it reaches the plant
  salinity: 35 g/kg                            # Salinity of the seawater; 0 for fresh water
  warm_depth: 20 m                             # Depth of the warm intake
  cold_depth: 1350 m                           # Depth of the cold intake

plant:
  cycle: closed                                # Kind of plant
  fluid: ammonia                               # A CoolProp name or alias
  properties: coolprop                         # coolprop | polynomial
  basis: engineered                            # engineered | ideal
  stages: 1                                    # 1 | 2 | 3 | 4
  rated_power: 10000 kW                        # Net power to which the plant is sized
  sizing_factor: 1                             # Net power at the design temperatures over the rating; design for the year finds it

evaporator:
  type: spray                                  # spray | direct-contact | fixed | honeycomb | plate | pool
  material: titanium                           # titanium | aluminium | plastic | own
  seawater_correlation: gnielinski             # gnielinski | dittus-boelter | thesis
  friction_law: petukhov                       # petukhov | thesis
  tube_bounds: wide                            # wide | thesis
  surface: smooth                              # smooth | enhanced
  film: lin                                    # lin | nusselt
  tube_diameter: 26.2437340020887 mm           # Inside diameter of each tube
  allowable_stress: 37.921165112426 MPa        # Hoop stress allowed in the wall (assumed for aluminium and plastic)
  corrosion_rate: 0 mm/yr                      # Mean depth of wall lost to corrosion
  pitting_factor: 1                            # Deepest pit over the mean depth lost
  service_life: 200 yr                         # Age at which the exchanger is replaced
  design_life: 50 yr                           # Time for which the plant needs an exchanger (Benton 1977)
  minimum_wall_thickness: 0.5 mm               # Thinnest wall that can be made; Benton (1977) has no such limit
  idle_rise: 3 K                               # How much warmer than the warm water an idle plant may get (assumed; a series may raise it)
  elastic_modulus: 102 GPa                     # Young's modulus of the wall
  poisson_ratio: 0.34                          # Poisson's ratio of the wall
  yield_strength: 275 MPa                      # Yield strength of the wall
  saturation_temperature: 23.1579302284085 degC # Temperature at which the working fluid boils
  tube_length: 13.1547566047866 m              # Length of each tube
  velocity: 1.10070526415732 m/s               # Seawater velocity in the tubes
  film_multiplier: 1                           # Factor on the working fluid's film coefficient
  wall_conductivity: 20.0072927432533 W/(m*K)  # Thermal conductivity of the wall
  fouling_resistance: 7.04440734729223e-05 m**2*K/W # Biofouling and corrosion film together (Benton 1977; the corrosion part inferred)
  minor_loss: 2.5                              # Velocity heads lost at the ends of each pass
  minimum_shear: 0.275790291726734 Pa          # Wood's least wall shear against biofouling (Benton 1977)
  maximum_velocity: 3.048 m/s                  # Velocity limit (Benton 1977)
  maximum_reynolds: 1000000                    # Reynolds limit (Benton 1977)
  passes: 1                                    # Times that the seawater runs the length, each through its share of the passages
  film_reynolds: 1500                          # Reynolds number of the film (assumed: where its coefficient is least)
  largest_bundle: 6 m                          # Diameter of the largest bundle that can be built (assumed)
  maximum_tube_length: 18.3 m                  # Longest tube that can be bought (60 ft, the longest on HTRI's list)
  minimum_velocity: 1 m/s                      # Least velocity that keeps tubes clean (assumed); fouling does not follow velocity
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
  surface: smooth                              # smooth | enhanced
  film: kern                                   # kern | chen | nusselt
  tube_diameter: 20.3486875657656 mm           # Inside diameter of each tube
  allowable_stress: 37.921165112426 MPa        # Hoop stress allowed in the wall (assumed for aluminium and plastic)
  corrosion_rate: 0 mm/yr                      # Mean depth of wall lost to corrosion
  pitting_factor: 1                            # Deepest pit over the mean depth lost
  service_life: 200 yr                         # Age at which the exchanger is replaced
  design_life: 50 yr                           # Time for which the plant needs an exchanger (Benton 1977)
  minimum_wall_thickness: 0.5 mm               # Thinnest wall that can be made; Benton (1977) has no such limit
  idle_rise: 3 K                               # How much warmer than the warm water an idle plant may get (assumed; a series may raise it)
  elastic_modulus: 102 GPa                     # Young's modulus of the wall
  poisson_ratio: 0.34                          # Poisson's ratio of the wall
  yield_strength: 275 MPa                      # Yield strength of the wall
  saturation_temperature: 10.1830433548884 degC # Temperature at which the working fluid condenses
  tube_length: 18.2999999803191 m              # Length of each tube
  velocity: 1.0404438829445 m/s                # Seawater velocity in the tubes
  film_multiplier: 1                           # Factor on the working fluid's film coefficient
  wall_conductivity: 20.0072927432533 W/(m*K)  # Thermal conductivity of the wall
  fouling_resistance: 7.04440734729223e-05 m**2*K/W # Biofouling and corrosion film together (Benton 1977; the corrosion part inferred)
  minor_loss: 2.5                              # Velocity heads lost at the ends of each pass
  minimum_shear: 0.275790291726734 Pa          # Wood's least wall shear against biofouling (Benton 1977)
  maximum_velocity: 3.048 m/s                  # Velocity limit (Benton 1977)
  maximum_reynolds: 1000000                    # Reynolds limit (Benton 1977)
  passes: 1                                    # Times that the seawater runs the length, each through its share of the passages
  largest_bundle: 6 m                          # Diameter of the largest bundle that can be built (assumed)
  maximum_tube_length: 18.3 m                  # Longest tube that can be bought (60 ft, the longest on HTRI's list)
  minimum_velocity: 1 m/s                      # Least velocity that keeps tubes clean (assumed); fouling does not follow velocity
  wall_density: 4499.5863617454 kg/m**3        # Density of the wall
  material_price: 11.0231131092439 USD/kg      # Price of the wall, 1977; only its ratio to titanium's counts
  wall_share: 0.4                              # Share of the price of titanium plates that is their metal (assumed)
  tube_allowance: 0.3 m**2                     # Area of plate that costs as much as fitting one tube (assumed)
  cost_factor: 1.1                             # Its price over the usual one for such an item (assumed)

turbine:
  efficiency: 0.85                             # Isentropic efficiency
  speed_ratio_loss: 1                          # Share of the blade-jet speed ratio's loss; 1 at a fixed speed, 0 for no loss
  minimum_quality: 0.85                        # Wettest exhaust allowed (assumed)
  largest_power: 11000 kW                      # Shaft power of the largest turbine, as GETEM costs them

generator:
  efficiency: 0.95                             # Electric over shaft power
  rating_ratio: 1                              # The generator's rating over its power at the design point

warm_pipe:
  length_per_depth: 1                          # 1 for a pipe that hangs from a platform; more for one that follows the seabed
  maximum_diameter: 8 m                        # Largest bore that can be built (Langer and Blok 2023)
  count_adjustment: 0                          # Pipes added to the usual count, or taken from it; a search finds the best
  velocity: 1.16249329126476 m/s               # Velocity in the pipe
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  density_head: 0 kPa                          # Excess weight of the water in the pipe
  wall_ratio: 16                               # Inside diameter over the wall's thickness (Langer and Blok 2023); suction may lower it
  elastic_modulus: 200 MPa                     # Long-term modulus of the wall, as makers give it for polyethylene
  poisson_ratio: 0.45                          # Poisson's ratio of the wall
  safety_factor: 2                             # The suction at which the pipe buckles over that which it has; 0 to ignore suction

cold_pipe:
  length_per_depth: 1                          # 1 for a pipe that hangs from a platform; more for one that follows the seabed
  maximum_diameter: 8 m                        # Largest bore that can be built (Langer and Blok 2023)
  count_adjustment: 0                          # Pipes added to the usual count, or taken from it; a search finds the best
  velocity: 2.69021924208024 m/s               # Velocity in the pipe
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  density_head: 14.9824437792655 kPa           # Excess weight of the water in the pipe
  wall_ratio: 16                               # Inside diameter over the wall's thickness (Langer and Blok 2023); suction may lower it
  elastic_modulus: 200 MPa                     # Long-term modulus of the wall, as makers give it for polyethylene
  poisson_ratio: 0.45                          # Poisson's ratio of the wall
  safety_factor: 2                             # The suction at which the pipe buckles over that which it has; 0 to ignore suction
  wall_conductivity: 0.5 W/(m*K)               # Thermal conductivity of the wall (polyethylene, EN 12524); 0 for no heat gain
  ambient_share: 0.244133509175068             # The sea's mean excess over the cold water along the pipe, as a share of the warm water's (assumed, unless there is a profile)
  maximum_velocity: 3 m/s                      # Fastest flow allowed, as in published designs

spray_pump:
  least_reynolds: 300                          # Reynolds number of the film that leaves the lowest tube (assumed)
  flow_factor: 1                               # Flow over that which just keeps the tubes wet; 0 for no pump
  lift: 2 m                                    # Lift beyond the bundle's own height (assumed)
  nozzle_loss: 50 kPa                          # Pressure lost in the nozzles (assumed)
  efficiency: 0.75                             # Hydraulic over electric power (assumed)

vapour_demister:
  pressure_drop: 0.5 kPa                       # Pressure lost in the demister (assumed)

inlet_duct:
  loss_coefficient: 2                          # Velocity heads lost in the duct, its bends and its valves (assumed)
  velocity: 25 m/s                             # Vapour velocity (assumed)

exhaust_duct:
  loss_coefficient: 2                          # Velocity heads lost in the duct, its bends and its valves (assumed)
  velocity: 25 m/s                             # Vapour velocity (assumed)

feed_pump:
  efficiency: 0.9                              # Isentropic efficiency
  drive_efficiency: 1                          # Shaft over electric power; this loss does not warm the fluid

warm_screen:
  velocity: 0.152 m/s                          # Velocity through the openings (40 CFR 125.84)
  open_share: 0.5                              # Openings over face area
  loss_coefficient: 3.8                        # Heads of the approach velocity lost when clean; 3.8 for square edges and half open
  clogging_loss: 1.5 kPa                       # Pressure lost to clogging, which is cleared as it builds up (assumed)

warm_discharge:
  depth: 60 m                                  # Depth of the outfall (assumed); 0 for no pipe. Nothing but its cost limits it
  ambient_density: 0.0372594554565258 kg/m**3  # Mean density of the sea above the outfall, less that of the intake's water there
  maximum_diameter: 8 m                        # Largest bore that can be built (Langer and Blok 2023)
  count_adjustment: 0                          # Pipes added to the usual count, or taken from it; a search finds the best
  velocity: 1.63926656492783 m/s               # Velocity in the pipe
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  wall_ratio: 16                               # Inside diameter over the wall's thickness (Langer and Blok 2023); suction may lower it

warm_headers:
  velocity: 2 m/s                              # Velocity in the headers (assumed)
  loss_coefficient: 2.7                        # Velocity heads of an entrance, four bends, two butterfly valves and an exit (assumed)

warm_pump:
  efficiency: 0.76                             # Hydraulic over electric power
  part_load_loss: 0.8                          # Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)
  largest_flow: 20500 kg/s                     # Flow of the largest pump (assumed: 20 m3/s)

cold_discharge:
  depth: 60 m                                  # Depth of the outfall (assumed); 0 for no pipe. Nothing but its cost limits it
  ambient_density: -5.5723511254786 kg/m**3    # Mean density of the sea above the outfall, less that of the intake's water there
  maximum_diameter: 8 m                        # Largest bore that can be built (Langer and Blok 2023)
  count_adjustment: 0                          # Pipes added to the usual count, or taken from it; a search finds the best
  velocity: 1.61610899544926 m/s               # Velocity in the pipe
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  wall_ratio: 16                               # Inside diameter over the wall's thickness (Langer and Blok 2023); suction may lower it

cold_headers:
  velocity: 2 m/s                              # Velocity in the headers (assumed)
  loss_coefficient: 2.7                        # Velocity heads of an entrance, four bends, two butterfly valves and an exit (assumed)

cold_pump:
  efficiency: 0.76                             # Hydraulic over electric power
  part_load_loss: 0.8                          # Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)
  largest_flow: 20500 kg/s                     # Flow of the largest pump (assumed: 20 m3/s)

house_load:
  share: 0.02                                  # House load over gross power (assumed)

chlorination:
  dose: 5e-07                                  # Chlorine in each kilogram of water while it is dosed (assumed)
  duty: 0.0416666666666667                     # Share of the time in which it is dosed (assumed: an hour a day)
  energy: 4.2 kW*h/kg                          # Electric energy for a kilogram of chlorine

cost:
  model: plant                                 # exchangers | plant
  siting: floating                             # floating | shore
  cable_current: ac                            # ac | dc
  prices: low                                  # low | high
  lifetime: 30 yr                              # Years of operation
  discount_rate: 0.1                           # Real discount rate for a year
  cable_length: 6.52348243081638 km            # Distance to the shore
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
  electricity_price: 0.3 USD/(kW*h)            # What delivered energy sells for in the first year; LCOE does not use it (assumed)

optimize:
  objective: wpd                               # wpd | lcoe | break_even_price | net_power | area
  method: slsqp                                # How the best design is searched for
