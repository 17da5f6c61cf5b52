# R-113 boiling in direct contact with the warm water: an extrapolation far beyond the data.
format: 3
site:
  warm_temperature: 26 degC
  cold_temperature: 4.5 degC
plant:
  fluid: R113
  rated_power: 10 MW
evaporator:
  type: direct-contact
