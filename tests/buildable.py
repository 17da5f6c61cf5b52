"""Random engineered plants, and the pressures that their tubes and pipes are allowed."""

import numpy as np
from CoolProp.CoolProp import PropsSI

from otec_mdao import load_case
from otec_mdao.studies.design.points import optimize_points, size_points

# Young's modulus, Poisson's ratio, yield strength and the deepest pit of 50 years.
METALS = {"titanium": (102e9, 0.34, 275e6, 0), "aluminium": (68.9e9, 0.33, 41e6, 1.075e-3)}
KINDS = [
    {"plant.fluid": "ammonia", "cost.siting": "shore"},
    {"plant.fluid": "R32", "evaporator.material": "aluminium", "condenser.material": "aluminium"},
    {"plant.fluid": "isobutane", "evaporator.type": "pool"},
    {"plant.fluid": "R113", "inlet_duct.velocity": "6 m/s", "exhaust_duct.velocity": "6 m/s"},
    {"plant.fluid": "propane", "cost.model": "exchangers", "optimize.objective": "wpd"},
    {"plant.fluid": "R134a", "condenser.material": "aluminium", "evaporator.surface": "enhanced"},
    {"plant.fluid": "ammonia", "plant.stages": 2},
    {"plant.fluid": "ammonia", "plant.cycle": "hybrid", "plant.water_demand": "2 kg/s"},
    {"plant.fluid": "ammonia", "plant.cycle": "kalina"},
    {"plant.fluid": "water", "plant.cycle": "open"},
]


def random_optima(keys, count, seed=0):
    """The best plants of one kind, for random seas and sizes."""
    case = load_case({"cost.model": "plant", "optimize.objective": "lcoe"} | keys)
    random = np.random.default_rng(seed)
    values = {
        "site.warm_temperature": random.uniform(299, 303, count),
        "site.cold_temperature": random.uniform(276.5, 278.5, count),
        "plant.rated_power": 10 ** random.uniform(6, 8, count),
    }
    return case, optimize_points(case, values, count)


def worst_load(case, points):
    """The largest share of its allowed pressure that any tube or pipe of a plant has."""
    values, shares = {name: x[points.good] for name, x in points.values.items()}, []
    fluid = case.plant().options["fluid"]
    idle = PropsSI("P", "T", values["site.warm_temperature"] + 3, "Q", 0, fluid)
    for role in ("evaporator", "condenser"):
        if f"{role}.tube_diameter" in values:
            modulus, poisson, strength, pit = METALS[case.choices[f"{role}.material"]]
            wall = values[f"{role}.wall_thickness"] - pit
            assert (wall >= 5e-4).all()
            ratio = wall / (values[f"{role}.tube_diameter"] + 2 * wall)
            outside = np.minimum(
                2 * modulus / (1 - poisson**2) * ratio**3 / 3, strength * ratio / 1.5
            )
            shares += [(idle - 101325) / outside, (101325 - idle) / (strength * ratio / 1.5)]
    for pipe in ("warm_pipe", "cold_pipe"):
        suction = values[f"{pipe}.pressure_drop"] + values[f"{pipe}.density_head"]
        wall = values[f"{pipe}.wall_thickness"]
        buckles = 2 * 200e6 / (1 - 0.45**2) * (wall / (values[f"{pipe}.diameter"] + wall)) ** 3
        shares.append(2 * suction / buckles)
    return max(each.max() for each in shares)


def random_plants(keys, count, seed=0):
    """Plants of one kind, sized with every design variable anywhere in its bounds."""
    case, random = load_case({"cost.model": "plant"} | keys), np.random.default_rng(seed)
    warm, cold = random.uniform(293, 304, count), random.uniform(275.5, 283, count)
    values = {name: random.uniform(*ends, count) for name, ends in case.search.bounds.items()}
    values |= {
        "site.warm_temperature": warm,
        "site.cold_temperature": cold,
        "plant.rated_power": 10 ** random.uniform(5, 8.3, count),
        "evaporator.saturation_temperature": warm
        - random.uniform(0.05, 0.45, count) * (warm - cold),
        "condenser.saturation_temperature": cold
        + random.uniform(0.05, 0.45, count) * (warm - cold),
    }
    return case, size_points(case, values, count)
