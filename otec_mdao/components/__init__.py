"""The physical parts. Each is an `om.ExplicitComponent` built as `Part(num_nodes=N)`."""

from otec_mdao.core.registry import lazy_exports

# Each is imported on first use, so that reading a result does not load OpenMDAO.
_MODULES = {
    "Absorber": "mixture.absorber",
    "Cable": "cost.cable",
    "CapitalCost": "cost.capital_cost",
    "CostOfEnergy": "cost.cost_of_energy",
    "CrossflowHeater": "exchangers.crossflow_heater",
    "Demister": "steam.steam_passages",
    "DensityHead": "seawater.site",
    "DirectContactBoiler": "exchangers.direct_contact_boiler",
    "DirectContactCondenser": "steam.steam_condensers",
    "ExchangerCost": "cost.exchanger_cost",
    "ExtractionHeater": "mixture.absorber",
    "ExtractionTurbine": "mixture.mixture_turbine",
    "FeedPump": "machines.feed_pump",
    "FixedCondenser": "exchangers.fixed_exchanger",
    "FixedEvaporator": "exchangers.fixed_exchanger",
    "FlashEvaporator": "steam.flash_evaporator",
    "Generator": "machines.generator",
    "GlideCondenser": "mixture.glide_exchanger",
    "GlideEvaporator": "mixture.glide_exchanger",
    "HeaterCost": "cost.heater_cost",
    "HoneycombCondenser": "exchangers.honeycomb",
    "HoneycombCost": "exchangers.honeycomb",
    "HoneycombEvaporator": "exchangers.honeycomb",
    "HoneycombWall": "exchangers.honeycomb",
    "MixturePump": "mixture.mixture_pump",
    "MixtureTurbine": "mixture.mixture_turbine",
    "Pipe": "seawater.pipe",
    "PipeRoute": "seawater.pipe",
    "PlateCondenser": "exchangers.plate_pack",
    "PlateEvaporator": "exchangers.plate_pack",
    "PoolEvaporator": "exchangers.pool_evaporator",
    "Recuperator": "mixture.recuperator",
    "SeawaterPump": "seawater.seawater_pump",
    "Separator": "mixture.separator",
    "Site": "seawater.site",
    "SprayEvaporator": "exchangers.spray_evaporator",
    "SteamTurbine": "steam.steam_turbine",
    "SurfaceCondenser": "steam.steam_condensers",
    "TubeBundleCost": "exchangers.tube_wall",
    "TubeCondenser": "exchangers.tube_condenser",
    "TubeWall": "exchangers.tube_wall",
    "Turbine": "machines.turbine",
    "Valve": "mixture.valve",
    "VapourDuct": "steam.steam_passages",
    "VentCompressor": "steam.vent_compressor",
}
__all__ = list(_MODULES)
__getattr__, __dir__ = lazy_exports(
    __name__, {name: f"components.{module}:{name}" for name, module in _MODULES.items()}
)
