"""The base classes and helpers for writing a part or a plant of your own."""

from otec_mdao.components.base import FluidPart
from otec_mdao.components.exchangers.exchanger import Exchanger
from otec_mdao.components.exchangers.plate_pack import PlatePack
from otec_mdao.components.exchangers.tube_bundle import TubeBundle
from otec_mdao.components.machines.feed_pump import FeedPump
from otec_mdao.components.machines.generator import Generator
from otec_mdao.components.machines.part_load import Machine
from otec_mdao.components.machines.turbine import Turbine
from otec_mdao.components.part import Given, Outputs, Part
from otec_mdao.components.seawater.pipe import Pipe
from otec_mdao.components.seawater.seawater_pump import SeawaterPump
from otec_mdao.core.dual import Array, find_root, maximum, minimum, real, where
from otec_mdao.core.validity import check_range, valid_for
from otec_mdao.correlations.curves import interpolate
from otec_mdao.correlations.films import FilmLaw
from otec_mdao.correlations.plates import CoefficientLaw
from otec_mdao.plants.circuits import add_circuit
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.plant import Plant
from otec_mdao.properties.fluid import Saturation
from otec_mdao.properties.sources import fitted_fluid

__all__ = [
    "Array",
    "CoefficientLaw",
    "Exchanger",
    "FeedPump",
    "FilmLaw",
    "Flowsheet",
    "FluidPart",
    "Generator",
    "Given",
    "Machine",
    "Outputs",
    "Part",
    "Pipe",
    "Plant",
    "PlatePack",
    "Saturation",
    "SeawaterPump",
    "TubeBundle",
    "Turbine",
    "add_circuit",
    "check_range",
    "find_root",
    "fitted_fluid",
    "interpolate",
    "maximum",
    "minimum",
    "real",
    "valid_for",
    "where",
]
