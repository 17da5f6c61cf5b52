"""The tables of Appendices A to C of El-Dessouky and Ettouney (2002), cell by cell."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from types import SimpleNamespace as Cell

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.correlations import desalination_losses as losses
from otec_mdao.correlations import desalination_properties as water
from otec_mdao.correlations import desalination_transfer as transfer
from otec_mdao.correlations import lithium_bromide
from otec_mdao.correlations.flashing import boiling_point_elevation
from otec_mdao.validation.checks import Check, Miss, Validation, compare, known_miss
from otec_mdao.validation.published import published_rows

# The bounds are on our figure over the printed one.
_UNPHYSICAL = {
    "A.17": Miss(
        "the table has two sign errors, which make the heat capacity 7 to 16 times too large",
        0.07,
        0.21,
    ),
    "B.5": Miss("the table puts SI figures into a formula for US units", 5.13, 5.15),
    "C.1": Miss(
        "the table enters the flux in kW/m2, and a Reynolds number that is not the film's", 15.7, 16
    ),
    "C.2": Miss("the table leaves out the reduced pressure", 1.9, 12.5),
}


def _sea(cell: Cell) -> tuple[float, float, float, float]:
    """Density, viscosity, conductivity and Prandtl number, as the tables of Appendix C take them."""
    state = (cell.kelvin, cell.S_g_kg)
    viscosity, conductivity = water.seawater_viscosity(*state), water.seawater_conductivity(*state)
    prandtl = viscosity * water.seawater_specific_heat(*state) / conductivity
    return water.seawater_density(*state), viscosity, conductivity, prandtl


def _effect_allowance(cell: Cell) -> float:
    elevation = boiling_point_elevation(cell.kelvin, cell.S_g_kg)
    return losses.multiple_effect_allowance(cell.kelvin, cell.dT_K, elevation)


def _gravity(cell: Cell) -> float:
    densities, angle = (cell.rho_l_kg_m3, cell.rho_v_kg_m3), math.radians(cell.theta_deg)
    return losses.gravity_pressure_drop(cell.x_kg_kg, *densities, cell.L_m, angle)


def _acceleration(cell: Cell) -> float:
    return losses.acceleration_pressure_drop(
        cell.M_kg_s / cell.A_m2, cell.x1_kg_kg, cell.x2_kg_kg, cell.rho_l_kg_m3, cell.rho_v_kg_m3
    )


def _falling_film(cell: Cell) -> float:
    density, viscosity, conductivity, prandtl = _sea(cell)
    return transfer.falling_film_coefficient(
        cell.Re, prandtl, 1e3 * cell.q_kW_m2, density, viscosity, conductivity
    )


def _in_tube_condensation(cell: Cell) -> float:
    conductivity, prandtl = _sea(cell)[2:]
    reduced = water.saturation_pressure(cell.kelvin) / water.CRITICAL_PRESSURE
    return transfer.in_tube_condensation_coefficient(
        cell.Re, prandtl, cell.x_kg_kg, reduced, conductivity, cell.d_i_m
    )


def _shell_side(cell: Cell) -> float:
    return transfer.shell_side_condensation_coefficient(
        cell.dT_K,
        cell.rho_l_kg_m3,
        cell.rho_v_kg_m3,
        1e3 * cell.k_kW_m_K,
        1e3 * cell.hfg_kJ_kg,
        cell.mu_Pa_s,
        cell.d_o_m,
        cell.N_tubes,
        cell.X_nc_kg_kg,
    )


def _plate(cell: Cell) -> float:
    density, viscosity, conductivity, prandtl = _sea(cell)
    diameter = 2 * cell.w_m * cell.gap_m / (cell.w_m + cell.gap_m)
    reynolds = density * cell.V_m_s * diameter / viscosity
    return transfer.plate_coefficient(reynolds, prandtl, conductivity, diameter)


def _of_sea(function: Callable[[float, float], float]) -> Callable[[Cell], float]:
    return lambda cell: function(cell.kelvin, cell.S_g_kg)


def _of_water(function: Callable[[float], float]) -> Callable[[Cell], float]:
    return lambda cell: function(cell.kelvin)


# For each table: its quantity, the size of its unit in SI, and our figure for a cell.
_TABLES: dict[str, tuple[str, float, Callable[[Cell], float]]] = {
    "A.1": ("seawater density [kg/m3]", 1, _of_sea(water.seawater_density)),
    "A.2": ("seawater specific heat [kJ/(kg K)]", 1e3, _of_sea(water.seawater_specific_heat)),
    "A.3": ("seawater viscosity [mPa s]", 1e-3, _of_sea(water.seawater_viscosity)),
    "A.4": ("seawater conductivity [W/(m K)]", 1, _of_sea(water.seawater_conductivity)),
    "A.5": ("liquid enthalpy [kJ/kg]", 1e3, _of_water(water.liquid_enthalpy)),
    "A.6": ("vapour enthalpy [kJ/kg]", 1e3, _of_water(water.vapour_enthalpy)),
    "A.7": ("latent heat [kJ/kg]", 1e3, _of_water(water.latent_heat)),
    "A.8": ("liquid entropy [kJ/(kg K)]", 1e3, _of_water(water.liquid_entropy)),
    "A.9": ("vapour entropy [kJ/(kg K)]", 1e3, _of_water(water.vapour_entropy)),
    "A.10": ("saturation pressure [kPa]", 1e3, _of_water(water.saturation_pressure)),
    "A.11": (
        "saturation temperature [degC]",
        1,
        lambda cell: water.saturation_temperature(1e3 * cell.P_kPa) - ZERO_CELSIUS,
    ),
    "A.12": ("vapour volume [m3/kg]", 1, _of_water(water.vapour_volume)),
    "A.13": ("liquid volume [m3/kg]", 1, _of_water(water.liquid_volume)),
    "A.14": ("liquid viscosity [uPa s]", 1e-6, _of_water(water.liquid_viscosity)),
    "A.15": ("vapour viscosity [uPa s]", 1e-6, _of_water(water.vapour_viscosity)),
    "A.16": ("surface tension [N/m]", 1, _of_water(water.surface_tension)),
    "A.17": (
        "lithium bromide enthalpy [kJ/kg]",
        1e3,
        lambda cell: lithium_bromide.solution_enthalpy(cell.kelvin, cell.X_LiBr_kg_kg),
    ),
    "A.18": (
        "lithium bromide boiling point [degC]",
        1,
        lambda cell: (
            lithium_bromide.solution_boiling_temperature(cell.kelvin, cell.X_LiBr_kg_kg)
            - ZERO_CELSIUS
        ),
    ),
    "B.1": ("boiling point elevation [K]", 1, _of_sea(boiling_point_elevation)),
    "B.2": ("allowance of an effect [K]", 1, _effect_allowance),
    "B.3": (
        "allowance of a 10 ft flash stage [K]",
        1,
        lambda cell: losses.ten_foot_stage_allowance(cell.kelvin, cell.H_m, cell.Vb_kg_m_s),
    ),
    "B.4": (
        "demister loss [Pa/m]",
        1,
        lambda cell: losses.demister_gradient(cell.V_m_s, cell.rho_pad_kg_m3, cell.wire_mm / 1e3),
    ),
    "B.5": (
        "line loss [Pa]",
        1,
        lambda cell: losses.line_pressure_drop(cell.M_kg_s, cell.rho_v_kg_m3, cell.d_i_m, cell.L_m),
    ),
    "B.6": ("gravitational loss [Pa]", 1, _gravity),
    "B.7": ("acceleration loss [Pa]", 1, _acceleration),
    "C.1": ("falling film [kW/(m2 K)]", 1e3, _falling_film),
    "C.2": ("condensation in tubes [kW/(m2 K)]", 1e3, _in_tube_condensation),
    "C.3": (
        "seawater in tubes [kW/(m2 K)]",
        1e3,
        lambda cell: transfer.in_tube_seawater_coefficient(
            cell.kelvin, cell.S_g_kg, cell.V_m_s, cell.d_i_m, cell.d_o_m
        ),
    ),
    "C.4": ("condensation on tubes [kW/(m2 K)]", 1e3, _shell_side),
    "C.5": ("plate exchanger [kW/(m2 K)]", 1e3, _plate),
}


def _checks() -> Iterator[Check]:
    for row in published_rows("eldessouky.csv"):
        table, pairs = row["table"], (each.split("=") for each in row["inputs"].split())
        inputs = {name: float(value) for name, value in pairs}
        quantity, unit, compute = _TABLES[table]
        cell = Cell(kelvin=ZERO_CELSIUS + inputs.get("T_C", math.nan), **inputs)
        check = compare(
            f"{table} {quantity} at {row['inputs']}",
            float(row["published"]),
            compute(cell) / unit,
            absolute=float(row["tolerance"]),
            source=f"El-Dessouky and Ettouney (2002), Table {table}",
            group=f"{table} {quantity}",
        )
        if miss := _UNPHYSICAL.get(table):
            printed = float(row["published"])
            miss = miss._replace(low=miss.low * printed, high=miss.high * printed)
            check = known_miss(replace(check, holds=False, tolerance=""), miss)
        yield check


def validate() -> Validation:
    """Ten cells of each of the thirty tables."""
    return Validation(
        "El-Dessouky and Ettouney (2002), Appendices A to C",
        list(_checks()),
        notes=[
            f"Tables {', '.join(_UNPHYSICAL)} are physically wrong; ours are the corrected forms.",
            "The first constant of B.1 is inferred from its table. C.6 to C.11 have no table.",
        ],
    )
