# The case design, as `otec calibrate` left it.
format: 2

site:
  warm_temperature: 26 degC                    # Warm water as it reaches the plant
  cold_temperature: 4.5 degC                   # Cold water as it reaches the plant
  salinity: 35 g/kg                            # Salinity of the seawater; 0 for fresh water
  warm_depth: 20 m                             # Depth of the warm intake
  cold_depth: 1000 m                           # Depth of the cold intake

plant:
  cycle: closed                                # Kind of plant
  fluid: ammonia                               # A CoolProp name or alias
  properties: coolprop                         # coolprop | polynomial
  basis: engineered                            # engineered | ideal
  stages: 1                                    # 1 | 2 | 3 | 4
  mode: rating                                 # design | rating: size the plant, or run the hardware that the case gives

evaporator:
  type: spray                                  # spray | direct-contact | fixed | honeycomb | plate | pool
  material: titanium                           # titanium | aluminium | plastic | own
  seawater_correlation: gnielinski             # gnielinski | dittus-boelter | thesis
  friction_law: petukhov                       # petukhov | thesis
  tube_bounds: wide                            # wide | thesis
  surface: smooth                              # smooth | enhanced
  film: lin                                    # lin | nusselt
  tube_diameter: 25.4 mm                       # Inside diameter of each tube
  tube_length: 15 m                            # Length of each tube
  velocity: 2 m/s                              # Seawater velocity in the tubes
  tube_count: 749.107260451237                 # Number of tubes
  wall_thickness: 0.63431864359784 mm          # Thickness of the wall
  film_multiplier: 1                           # Factor on the working fluid's film coefficient
  wall_conductivity: 20.0072927432533 W/(m*K)  # Thermal conductivity of the wall
  fouling_resistance: 7.04440734729223e-05 m**2*K/W # Biofouling and corrosion film together (Benton 1977; the corrosion part inferred)
  minor_loss: 2.5                              # Velocity heads lost at the ends of each pass
  minimum_shear: 0.275790291726734 Pa          # Wood's least wall shear against biofouling (Benton 1977)
  maximum_velocity: 3.048 m/s                  # Velocity limit (Benton 1977)
  maximum_reynolds: 1000000                    # Reynolds limit (Benton 1977)
  passes: 1                                    # Times that the seawater runs the length, each through its share of the passages
  film_reynolds: 1500                          # Reynolds number of the film (assumed: where its coefficient is least)
  elastic_modulus: 102 GPa                     # Young's modulus of the wall
  poisson_ratio: 0.34                          # Poisson's ratio of the wall
  yield_strength: 275 MPa                      # Yield strength of the wall
  corrosion_rate: 0 mm/yr                      # Mean depth of wall lost to corrosion
  pitting_factor: 1                            # Deepest pit over the mean depth lost
  service_life: 200 yr                         # Age at which the exchanger is replaced
  design_life: 50 yr                           # Time for which the plant needs an exchanger (Benton 1977)
  largest_bundle: 6 m                          # Diameter of the largest bundle that can be built (assumed)
  maximum_tube_length: 18.3 m                  # Longest tube that can be bought (60 ft, the longest on HTRI's list)
  minimum_velocity: 1 m/s                      # Least velocity that keeps tubes clean (assumed); fouling does not follow velocity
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
  surface: smooth                              # smooth | enhanced
  film: kern                                   # kern | chen | nusselt
  tube_diameter: 25.4 mm                       # Inside diameter of each tube
  tube_length: 15 m                            # Length of each tube
  velocity: 1.8 m/s                            # Seawater velocity in the tubes
  tube_count: 737.472636960176                 # Number of tubes
  wall_thickness: 0.63431864359784 mm          # Thickness of the wall
  film_multiplier: 1                           # Factor on the working fluid's film coefficient
  wall_conductivity: 20.0072927432533 W/(m*K)  # Thermal conductivity of the wall
  fouling_resistance: 7.04440734729223e-05 m**2*K/W # Biofouling and corrosion film together (Benton 1977; the corrosion part inferred)
  minor_loss: 2.5                              # Velocity heads lost at the ends of each pass
  minimum_shear: 0.275790291726734 Pa          # Wood's least wall shear against biofouling (Benton 1977)
  maximum_velocity: 3.048 m/s                  # Velocity limit (Benton 1977)
  maximum_reynolds: 1000000                    # Reynolds limit (Benton 1977)
  passes: 1                                    # Times that the seawater runs the length, each through its share of the passages
  largest_bundle: 6 m                          # Diameter of the largest bundle that can be built (assumed)
  elastic_modulus: 102 GPa                     # Young's modulus of the wall
  poisson_ratio: 0.34                          # Poisson's ratio of the wall
  yield_strength: 275 MPa                      # Yield strength of the wall
  corrosion_rate: 0 mm/yr                      # Mean depth of wall lost to corrosion
  pitting_factor: 1                            # Deepest pit over the mean depth lost
  service_life: 200 yr                         # Age at which the exchanger is replaced
  design_life: 50 yr                           # Time for which the plant needs an exchanger (Benton 1977)
  maximum_tube_length: 18.3 m                  # Longest tube that can be bought (60 ft, the longest on HTRI's list)
  minimum_velocity: 1 m/s                      # Least velocity that keeps tubes clean (assumed); fouling does not follow velocity
  wall_density: 4499.5863617454 kg/m**3        # Density of the wall
  material_price: 11.0231131092439 USD/kg      # Price of the wall, 1977 (assumed for aluminium and plastic)
  shell_factor: 1.66666666666667               # Cost of walls and shell over that of the walls (inferred from Benton's tables)
  tube_price: 25 USD                           # Cost of fitting one tube, 1977

turbine:
  flow_coefficient: 0.00394208376213618 m**2   # The turbine's size in Stodola's law
  efficiency: 0.643668356895548                # Isentropic efficiency
  design_flow: 6.77086307472083 kg/s           # Mass flow at the design point
  speed_ratio_loss: 1                          # Share of the blade-jet speed ratio's loss; 1 at a fixed speed, 0 for no loss
  design_isentropic_drop: 43.3958111696164 kJ/kg # Isentropic enthalpy drop at the design point
  minimum_quality: 0.85                        # Wettest exhaust allowed (assumed)

generator:
  efficiency: 0.95                             # Electric over shaft power
  power_limit: 237.265379572575 kW             # The most electric power allowed; none unless set
  limit_smoothing: 0                           # Half width, over the limit, of the rounding that an optimiser needs at the limit

cold_pipe:
  thermocline: exponential                     # exponential | linear
  thermocline_depth: 200 m                     # Depth over which the sea's lightness falls by a factor e (assumed)
  diameter: 0.654374640956972 m                # Inside diameter of each pipe
  count: 1                                     # Pipes in parallel
  length: 1000 m                               # Length of each pipe
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  wall_ratio: 16                               # Inside diameter over the wall's thickness (Langer and Blok 2023); suction may lower it
  elastic_modulus: 200 MPa                     # Long-term modulus of the wall, as makers give it for polyethylene
  poisson_ratio: 0.45                          # Poisson's ratio of the wall
  safety_factor: 2                             # The suction at which the pipe buckles over that which it has; 0 to ignore suction
  built_wall_ratio: 15.3150388259091           # Inside diameter over the wall's thickness, as built
  wall_conductivity: 0.5 W/(m*K)               # Thermal conductivity of the wall (polyethylene, EN 12524); 0 for no heat gain
  ambient_share: 0.3                           # The sea's mean excess over the cold water along the pipe, as a share of the warm water's (assumed, unless there is a profile)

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
  area_ratio: 10.2250688459721                 # Flow area over the turbine's flow coefficient

exhaust_duct:
  loss_coefficient: 2                          # Velocity heads lost in the duct, its bends and its valves (assumed)
  area_ratio: 14.4981197210408                 # Flow area over the turbine's flow coefficient

feed_pump:
  efficiency: 0.9                              # Isentropic efficiency
  drive_efficiency: 1                          # Shaft over electric power; this loss does not warm the fluid

warm_screen:
  flow_area: 4.99445067785367 m**2             # Area of the openings
  open_share: 0.5                              # Openings over face area
  loss_coefficient: 3.8                        # Heads of the approach velocity lost when clean; 3.8 for square edges and half open
  clogging_loss: 1.5 kPa                       # Pressure lost to clogging, which is cleared as it builds up (assumed)

warm_discharge:
  depth: 60 m                                  # Depth of the outfall (assumed); 0 for no pipe. Nothing but its cost limits it
  diameter: 0.694917781302138 m                # Inside diameter of each pipe
  count: 1                                     # Pipes in parallel
  length: 60 m                                 # Length of each pipe
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  wall_ratio: 16                               # Inside diameter over the wall's thickness (Langer and Blok 2023); suction may lower it

warm_headers:
  flow_area: 0.379578251516879 m**2            # Flow area of the headers
  loss_coefficient: 2.7                        # Velocity heads of an entrance, four bends, two butterfly valves and an exit (assumed)

warm_pipe:
  diameter: 0.695193527122283 m                # Inside diameter of each pipe
  count: 1                                     # Pipes in parallel
  length: 20 m                                 # Length of each pipe
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  density_head: 0 kPa                          # Excess weight of the water in the pipe
  wall_ratio: 16                               # Inside diameter over the wall's thickness (Langer and Blok 2023); suction may lower it
  elastic_modulus: 200 MPa                     # Long-term modulus of the wall, as makers give it for polyethylene
  poisson_ratio: 0.45                          # Poisson's ratio of the wall
  safety_factor: 2                             # The suction at which the pipe buckles over that which it has; 0 to ignore suction
  built_wall_ratio: 15.9999998826729           # Inside diameter over the wall's thickness, as built

warm_pump:
  efficiency: 0.76                             # Hydraulic over electric power
  part_load_loss: 0.8                          # Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)
  design_flow: 776.646120442369 kg/s           # Mass flow at the design point
  design_pressure_rise: 45.9020807879809 kPa   # Pressure rise at the design point

cold_discharge:
  depth: 60 m                                  # Depth of the outfall (assumed); 0 for no pipe. Nothing but its cost limits it
  diameter: 0.654496670590397 m                # Inside diameter of each pipe
  count: 1                                     # Pipes in parallel
  length: 60 m                                 # Length of each pipe
  roughness: 0.05 mm                           # Roughness of the wall (assumed)
  minor_loss: 1.5                              # Velocity heads lost at the entrance and the exit
  wall_ratio: 16                               # Inside diameter over the wall's thickness (Langer and Blok 2023); suction may lower it

cold_headers:
  flow_area: 0.336312340044885 m**2            # Flow area of the headers
  loss_coefficient: 2.7                        # Velocity heads of an entrance, four bends, two butterfly valves and an exit (assumed)

cold_pump:
  efficiency: 0.76                             # Hydraulic over electric power
  part_load_loss: 0.8                          # Fall of efficiency off design; 0 for none (inferred from TESPy's generic curve)
  design_flow: 691.280315505055 kg/s           # Mass flow at the design point
  design_pressure_rise: 90.1436148353187 kPa   # Pressure rise at the design point

house_load:
  share: 0.02                                  # House load over gross power (assumed)

chlorination:
  dose: 5e-07                                  # Chlorine in each kilogram of water while it is dosed (assumed)
  duty: 0.0416666666666667                     # Share of the time in which it is dosed (assumed: an hour a day)
  energy: 4.2 kW*h/kg                          # Electric energy for a kilogram of chlorine

cost:
  model: exchangers                            # exchangers | plant
  siting: floating                             # floating | shore

optimize:
  objective: wpd                               # wpd | lcoe | break_even_price | net_power | area
  method: slsqp                                # How the best design is searched for
