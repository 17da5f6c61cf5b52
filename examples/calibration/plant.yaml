# A made-up 100 kW test plant, as its drawings and nameplates state it.
format: 3

site: {warm_temperature: 27 degC, cold_temperature: 6 degC, salinity: 35 g/kg}
plant: {mode: rating, basis: ideal}  # it has no ducts, screens or house load
evaporator: {type: fixed, area: 350 m2, overall_coefficient: 4.5 kW/m2K, seawater_flow: 230 kg/s}
condenser: {type: fixed, area: 400 m2, overall_coefficient: 3.5 kW/m2K, seawater_flow: 200 kg/s}
turbine:
  design_flow: 2.7 kg/s
  design_inlet_pressure: 9 bar
  design_outlet_pressure: 6.7 bar
  efficiency: 0.85
  part_load_loss: 0
generator: {efficiency: 0.95, power_limit: 150 kW}
warm_pipe: {diameter: 0.5 m}
cold_pipe: {diameter: 0.55 m}
