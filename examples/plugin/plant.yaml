# After `pip install examples/plugin`, every command takes this case.
evaporator: {type: cooper, roughness: 4 um}
turbine: {type: leaky, leakage: 5 kg/s}
cold_pump: {type: inverter}
