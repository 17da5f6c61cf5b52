"""Overrides that leave an engineered plant with only the losses of the independent models.

Those models, of the plant and of its cost, have new pipes, no lift, large machines at any size
and Benton's fouling on both sides. So had otec_mdao 0.1.
"""

ROLES = ("evaporator", "condenser")
PIPES = ("warm_pipe", "cold_pipe", "warm_discharge", "cold_discharge")

REFERENCE_PLANT = {
    "site.lift": "0 m",
    **{f"{pipe}.roughness": "0.05 mm" for pipe in PIPES},
    "condenser.fouling_resistance": "7.04440734729223e-05 m**2*K/W",
    "turbine.efficiency": 0.85,
    "generator.efficiency": 0.95,
    "warm_pump.efficiency": 0.76,
    "cold_pump.efficiency": 0.76,
    "feed_pump.efficiency": 0.9,
}
"""For the closed cycle."""

FAST_DUCTS = {f"{duct}.velocity": "25 m/s" for duct in ("inlet_duct", "exhaust_duct")}
"""The independent model of the plant, and otec_mdao 0.1, have these too."""

REFERENCE_PLATES = {
    f"{role}.{key}": value
    for role in ROLES
    for key, value in {
        "type": "plate",
        "port_loss": 0,
        "minor_loss": 25,
        "minimum_velocity": "0 m/s",
        "plate_length": "1 m",
        "wall_thickness": "0.6 mm",
    }.items()
}
"""With those, for plates. Their searches ended on the shortest plate, so that length is held."""
