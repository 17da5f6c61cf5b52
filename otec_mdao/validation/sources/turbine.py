"""The turbine's two off-design laws against the tests of Kofskey and Nusbaum (1968)."""

from collections.abc import Iterator

from otec_mdao.components.machines.turbine import stodola_flow
from otec_mdao.correlations.blade_speed import relative_efficiency
from otec_mdao.validation.checks import Check, Miss, Validation, compare, known_miss
from otec_mdao.validation.published import published_rows

_SOURCE = "Kofskey and Nusbaum (1968)"
# The design point, from the report's text.
_PRESSURE_RATIO, _FLOW = 0.811, 0.678
_SPEED_RATIO, _EFFICIENCY = 0.465, 0.785
_NOTES = [
    "Both laws are anchored at the turbine's design point, as a rating is, and nothing is fitted.",
    "The turbine is small, axial and two-stage, and ran on argon. It is not wet, radial or for "
    "ammonia, so this checks the shape of the laws and no design efficiency.",
    "The measured points are model-read from the report's figures 5 and 7.",
]


def validate() -> Validation:
    """Every point at the design speed, and every point of efficiency."""
    title = f"{_SOURCE}: a two-stage axial turbine at OTEC's pressure ratios"
    return Validation(title, [*_flows(), *_efficiencies()], notes=_NOTES)


def _flows() -> Iterator[Check]:
    size = _FLOW / stodola_flow(1.0, 1.0, 1.0, _PRESSURE_RATIO)
    # A generator on the grid holds the speed, so the runs at 120% are no case of ours.
    for row in (each for each in published_rows("nasa_turbine_flow.csv") if each["speed"] == "100"):
        ratio, flow = float(row["pressure_ratio"]), float(row["flow"])
        check = compare(
            f"flow at a pressure ratio of {ratio:g} [kg/s]",
            flow,
            stodola_flow(size, 1.0, 1.0, ratio),
            relative=0.025,
            source=f"{_SOURCE}, figure 5",
            group="Stodola's law: flow",
        )
        miss = Miss("the law is low where the pressure hardly falls", 0.93 * flow, flow)
        yield known_miss(check, miss if ratio > 0.89 else None)


def _efficiencies() -> Iterator[Check]:
    for row in published_rows("nasa_turbine_efficiency.csv"):
        x, measured = float(row["blade_jet_speed_ratio"]) / _SPEED_RATIO, float(row["efficiency"])
        near = 0.835 <= x <= 1.215
        check = compare(
            f"efficiency at a relative speed ratio of {x:.2f}",
            measured,
            _EFFICIENCY * relative_efficiency(x),
            absolute=0.02,
            source=f"{_SOURCE}, figure 7",
            group="efficiency, " + ("0.84 to 1.21 of the design ratio" if near else "further out"),
        )
        reason, most = "the measured peak is flatter than a parabola", 0.035
        if x > 1.315:
            reason, most = f"{reason}; here the law warns", 0.12
        yield known_miss(check, None if near else Miss(reason, measured - most, measured))
