"""`otec properties`."""

from typing import Annotated, Any

import typer

from otec_mdao.cli import common


def command(
    fluid: Annotated[
        str, typer.Argument(help="A CoolProp name or alias, such as ammonia or R290.")
    ],
    settings: common.SetOption = None,
    as_json: common.JsonOption = False,
    units: common.UnitsOption = common.Units.si,
) -> None:
    """Show Benton's polynomial properties beside CoolProp's, and what they do to WPD."""
    from otec_mdao.case.load import load_case
    from otec_mdao.core.units import display_units, to_display
    from otec_mdao.properties.sources import POLYNOMIAL_FLUIDS, working_fluid
    from otec_mdao.report.render.json import print_json
    from otec_mdao.report.render.terminal import (
        format_number,
        format_units,
        label,
        print_notes,
        print_table,
    )
    from otec_mdao.studies.design.property_check import best_wpd_by_source, check_properties

    source = working_fluid(fluid)
    case = load_case(None, common.parse_settings(settings) | {"plant.fluid": source.name})
    checks, wpd = check_properties(fluid), best_wpd_by_source(case)
    notes = [
        "Values are for saturation at 20 degC (68 degF); differences are the worst from 40 to 80 degF.",
        "A rise is from liquid at 40 degF, since each source has its own zero of enthalpy and entropy.",
        f"A run uses {source.source}.",
    ]
    if wpd:
        notes.append(
            f"Best WPD of the default case (exchangers only, 1977 dollars): {wpd['coolprop']:.4g} W/USD with "
            f"CoolProp, {wpd['polynomial']:.4g} with the polynomials of fluid and seawater "
            f"({wpd['polynomial'] / wpd['coolprop'] - 1:+.2%})."
        )
    else:
        notes.append(
            f"Benton's polynomials cover only {', '.join(POLYNOMIAL_FLUIDS)}, so there is no WPD to compare."
        )
    values: dict[str, Any] = {
        f"{name}.wpd": {"value": each, "units": "W/USD"} for name, each in wpd.items()
    }
    rows = []
    for each in checks:
        shown = display_units(each.variable, units)
        pair = {"coolprop": each.coolprop, "polynomial": each.polynomial}
        numbers = {
            name: to_display(x, each.variable, units) for name, x in pair.items() if x is not None
        }
        differences = {"polynomial": each.polynomial_difference, "fit": each.fit_difference}
        values |= {
            f"{name}.{each.name}": {"value": x, "units": shown} for name, x in numbers.items()
        }
        values |= {
            f"{name}_difference.{each.name}": {"value": x, "units": None}
            for name, x in differences.items()
            if x is not None
        }
        cells = [format_number(numbers[name]) if name in numbers else "" for name in pair]
        worst = "" if each.polynomial_difference is None else f"{each.polynomial_difference:+.2%}"
        rows.append(
            [
                label(each.name),
                *cells,
                format_units(shown),
                worst,
                f"{abs(each.fit_difference):.0e}",
            ]
        )
    if as_json:
        print_json(fluid=source.name, notes=notes, values=values)
    else:
        header = ["", "CoolProp", "polynomial", "", "polynomial differs", "our fit differs"]
        print_table(source.name, header, rows, left=(0, 3))
        print_notes(notes)
