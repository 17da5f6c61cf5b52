"""What a tile or a table of the seabed offers a plant on the shore, with no plant designed."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from otec_mdao.case.depths import read_depths
from otec_mdao.case.entries import override_entries
from otec_mdao.core.errors import InputError, suggest
from otec_mdao.ocean.position import parse_position
from otec_mdao.ocean.seabed import coast
from otec_mdao.ocean.seabed.description import landing_rows, route_row
from otec_mdao.ocean.seabed.relief import read_relief
from otec_mdao.ocean.seabed.routes import REACH
from otec_mdao.ocean.seabed.shore import ALONG_COAST, read_shore
from otec_mdao.ocean.seabed.tile import is_tile
from otec_mdao.plants.names import COLD_DEPTH, WARM_DEPTH
from otec_mdao.results.result import Result

_USUAL_DEPTHS = (100, 200, 400, 600, 800, 1000, 1200, 1500)
_LANDINGS = 10


def survey_seabed(path: Path, overrides: Mapping[str, Any], at: str | None) -> Result:
    """The routes from a position or along a table; with no position, a tile's whole coast."""
    entries, allowed = override_entries(overrides), (WARM_DEPTH, COLD_DEPTH)
    if key := next((key for key in entries if key not in allowed), None):
        raise entries[key].error(f"is not a key of `otec seabed`. {suggest(key, allowed)}")
    warm, cold = read_depths(entries)
    position = None if at is None else parse_position(at)
    if position is None and is_tile(path):
        return _whole_coast(path, cold)
    shore = read_shore(path, position)
    warnings = [*shore.warnings, *shore.route_warnings(shore.route(cold))]
    routes = (shore.fan.route(depth) for depth in sorted({warm, cold, *_USUAL_DEPTHS}))
    rows = [route_row(shore, each) for each in routes if each]
    found = _survey(path, cold, rows, [], warnings)
    found.notes += shore.notes
    if shore.relief:
        near = coast.best_landings(shore.relief, cold, _LANDINGS, shore.landing, ALONG_COAST)
        found.details["survey"]["landings"] = landing_rows(near, shore.landing)
    elif position:
        warnings.append(f"{path} is a table, so --at is not used.")
    return found


def _whole_coast(path: Path, depth: float) -> Result:
    relief = read_relief(path, None, 0)
    warnings = coast.tile_warnings(relief)
    if not (landings := coast.best_landings(relief, depth, _LANDINGS)):
        raise InputError(
            f"{path} has no shore within {REACH / 1e3:g} km of open water {depth:g} m deep. Take a "
            f"tile with both, or a smaller {COLD_DEPTH}."
        )
    return _survey(path, depth, [], landing_rows(landings, None), warnings)


def _survey(path: Path, depth: float, routes: list, landings: list, warnings: list[str]) -> Result:
    """Rows in metres and degrees: the routes from one point, and the best points for the cold pipe."""
    survey = {"cold_depth": depth, "routes": routes, "landings": landings}
    return Result("seabed", path.stem, warnings=warnings, details={"survey": survey})
