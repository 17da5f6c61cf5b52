"""The order in which a flowsheet is changed to take what its user gives."""

from collections.abc import Callable, Mapping
from functools import cache

from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.given.curves import Curves, take_curves
from otec_mdao.plants.given.design_point import take_design_point
from otec_mdao.plants.given.exchangers import take_areas_and_flows
from otec_mdao.plants.given.nameplates import take_nameplates
from otec_mdao.plants.given.sizing import take_size


def take_given(
    sheet: Flowsheet,
    plan_design: Callable[[], Flowsheet],
    curves: Mapping[str, Curves],
    at_design_point: bool,
) -> None:
    """Make inputs of the results in `sheet.given`. `plan_design` gives the same plant's design."""
    if sheet.designing:
        take_size(sheet)
        return
    design = cache(plan_design)
    take_areas_and_flows(sheet, curves)
    billed = take_nameplates(sheet, design, curves, at_design_point)
    billed |= take_curves(sheet, design, curves)
    if at_design_point:
        take_design_point(sheet, design(), billed)
