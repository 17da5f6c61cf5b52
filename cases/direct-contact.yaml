# R-113 boiling in direct contact with the warm water: an extrapolation far beyond the data.
format: 1
site:
  warm_temperature: 26 degC
  cold_temperature: 4.5 degC
plant:
  fluid: R113
  rated_power: 10 MW
evaporator:
  type: direct-contact
condenser:
  minimum_wall_thickness: 0.5 mm  # R-113 condenses under vacuum, so pressure sets no thickness
