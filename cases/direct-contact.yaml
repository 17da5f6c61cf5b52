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
# It draws so much cold water that one pipe must run faster than usual.
cold_pipe:
  velocity: 2.5 m/s
cold_discharge:
  velocity: 2.5 m/s
