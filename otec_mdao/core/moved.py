"""The modules that a release's manual or entry points named, and that have moved since."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "components.absorber": "components.mixture.absorber",
    "components.cable": "components.cost.cable",
    "components.capital_cost": "components.cost.capital_cost",
    "components.cost_of_energy": "components.cost.cost_of_energy",
    "components.crossflow_heater": "components.exchangers.crossflow_heater",
    "components.direct_contact_boiler": "components.exchangers.direct_contact_boiler",
    "components.exchanger_cost": "components.cost.exchanger_cost",
    "components.feed_pump": "components.machines.feed_pump",
    "components.fixed_exchanger": "components.exchangers.fixed_exchanger",
    "components.flash_evaporator": "components.steam.flash_evaporator",
    "components.generator": "components.machines.generator",
    "components.glide_exchanger": "components.mixture.glide_exchanger",
    "components.heater_cost": "components.cost.heater_cost",
    "components.honeycomb": "components.exchangers.honeycomb",
    "components.mixture_pump": "components.mixture.mixture_pump",
    "components.mixture_turbine": "components.mixture.mixture_turbine",
    "components.pipe": "components.seawater.pipe",
    "components.plate_pack": "components.exchangers.plate_pack",
    "components.pool_evaporator": "components.exchangers.pool_evaporator",
    "components.recuperator": "components.mixture.recuperator",
    "components.seawater_pump": "components.seawater.seawater_pump",
    "components.separator": "components.mixture.separator",
    "components.site": "components.seawater.site",
    "components.spray_evaporator": "components.exchangers.spray_evaporator",
    "components.steam_condensers": "components.steam.steam_condensers",
    "components.steam_passages": "components.steam.steam_passages",
    "components.steam_turbine": "components.steam.steam_turbine",
    "components.tube_bundle": "components.exchangers.tube_bundle",
    "components.tube_condenser": "components.exchangers.tube_condenser",
    "components.tube_wall": "components.exchangers.tube_wall",
    "components.turbine": "components.machines.turbine",
    "components.valve": "components.mixture.valve",
    "components.vent_compressor": "components.steam.vent_compressor",
    "mdao.adjoint": "mdao.solvers.adjoint",
    "plants.closed_cycle": "plants.cycles.closed_cycle",
    "plants.hybrid_cycle": "plants.cycles.hybrid_cycle",
    "plants.mixture_cycles": "plants.cycles.mixture_cycles",
    "plants.open_cycle": "plants.cycles.open_cycle",
    "mdao.part": "components.part",
}


class MovedModules:
    """An import hook that gives, for a module's old name, the module itself."""

    @classmethod
    def find_spec(cls, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        if package == "otec_mdao" and module in MOVED:
            return ModuleSpec(name, cls)  # type: ignore[arg-type]
        return None

    @staticmethod
    def create_module(spec: ModuleSpec) -> None:
        return None

    @staticmethod
    def exec_module(module: ModuleType) -> None:
        new = MOVED[module.__name__.partition(".")[2]]
        sys.modules[module.__name__] = import_module(f"otec_mdao.{new}")
