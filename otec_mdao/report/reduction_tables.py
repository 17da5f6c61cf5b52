"""A reduction of boiler measurements as tables of text."""

from otec_mdao.core.units import display_units, to_display
from otec_mdao.report.render.terminal import (
    format_number,
    format_units,
    label,
    print_notes,
    print_table,
)
from otec_mdao.results.points import Points
from otec_mdao.results.result import Result
from otec_mdao.studies.calibration.measurements import FIT_FIGURES, FITS

LAW = "St = constant × H^power × (water flow / fluid flow)^power"
_MOST_ROWS = 100
_SHOWN = ("saturation_temperature", "heat_balance", "conductance", "pinch", "superheat", "stanton")


def run_table(points: Points, system: str) -> tuple[str, list[str], list[list[str]]]:
    """The title, header and rows of the first runs' main figures."""
    count = min(len(points.status), _MOST_ROWS)
    header, columns = ["row"], [[str(row + 1) for row in range(count)]]
    for name in _SHOWN:
        variable = points.variables[name]
        units = format_units(display_units(variable, system))
        header.append(label(name) + ("" if units == "unitless" else f" [{units}]"))
        numbers = to_display(points.values[name][:count], variable, system)
        columns.append([format_number(each) for each in numbers])
    flags = zip(points.status[:count], points.labels["liquid_build_up"], strict=False)
    columns.append(["liquid builds up" if flag == "yes" else status for status, flag in flags])
    title = "Runs" if count == len(points.status) else f"The first {count} runs"
    return title, [*header, "status"], [list(row) for row in zip(*columns, strict=True)]


def fit_table(result: Result) -> tuple[list[str], list[list[str]]]:
    """The header and the rows of the fits, as text."""
    forms = ("{:.3f}",) * 3 + ("{:+.1%}", "{:.1%}", "{:+.1%}")
    rows = [
        [words]
        + [
            form.format(result.values[f"{name}.{figure}"])
            for form, figure in zip(forms, FIT_FIGURES, strict=True)
        ]
        for name, words in FITS.items()
        if f"{name}.scatter" in result.values
    ]
    return ["", "constant", "power of H", "power of flow ratio", "bias", "rms", "worst"], rows


def print_reduction(result: Result, points: Points, system: str) -> None:
    """Print the runs and the fits."""
    rows, reduced, build_up, fitted = (
        result.values[f"runs.{name}"] for name in ("rows", "reduced", "build_up", "fitted")
    )
    print(
        f"{result.case_name}: {result.choices['fluid']} on water; {reduced} of {rows} rows reduced, "
        f"{build_up} with liquid building up"
    )
    title, header, cells = run_table(points, system)
    print_table(title, header, cells, left=(len(header) - 1,))
    if fitted:
        print_table(f"{LAW}, on {fitted} of the rows", *fit_table(result))
    print_notes(result.notes)
