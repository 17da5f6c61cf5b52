"""What holds a plant in its sea and takes its power ashore, as lines of the equipment list."""

from collections.abc import Iterator, Mapping

from otec_mdao.components.cost.central import cable_laid
from otec_mdao.components.listing import Equipment, figure
from otec_mdao.correlations.mooring import LINES
from otec_mdao.results.result import Result

_HULL = {
    "enclosed volume": "cost.space",
    "allowable heave": "cold_pipe.allowable_heave",
    "allowable surge": "cold_pipe.allowable_surge",
    "tension of each cold pipe": "cold_pipe.top_tension",
    "peak tension": "cold_pipe.peak_tension",
    "mean storm load": "mooring.load",
}
_LINES = {
    "breaking load": "mooring.breaking_load",
    "diameter": "mooring.line_diameter",
    "length": "mooring.line_length",
}
_SHORE = {
    "enclosed volume": "cost.space",
    "pipes buried to a depth of": "cold_pipe.burial_depth",
    "buried length": "cold_pipe.buried_length",
    "cold pipe anchored to a depth of": "cold_pipe.anchoring_depth",
}


def marine_works(result: Result) -> Iterator[tuple[str, Equipment]]:
    """Each line with its part's name. A plant whose exchangers alone are costed has none."""
    values = result.values

    def line(count: int, names: Mapping[str, str], material: str, item: str = "") -> Equipment:
        known = {x: name for x, name in names.items() if values.get(name, -1.0) >= 0}
        shown = ((x, values[name], result.variables[name]) for x, name in known.items())
        figures = [figure(x, value, each.units, each.shown) for x, value, each in shown]
        return Equipment(count, figures, item, material=material)

    if "cold_pipe.burial_depth" in values:
        yield "shore_works", line(1, _SHORE, "concrete")
    if "mooring.depth" not in values:
        return
    clumps = line(
        round(values["cold_pipe.count"]), {"mass": "cold_pipe.clump_mass"}, "steel", "clump"
    )
    clumps.has_price = False
    yield "cold_pipe", clumps
    yield "hull", line(1, _HULL, "steel")
    yield "mooring", line(LINES, _LINES, "polyester", "lines")
    anchor = {"mass": "mooring.anchor_mass", "depth": "mooring.depth"}
    yield "mooring", line(LINES, anchor, "steel", "suction anchors")
    rating = values.get("cost.export_rating", values["cost.net_rating"])
    laid = cable_laid(values["cost.cable_length"], values["mooring.depth"])
    figures = [figure("rated power", rating, "W"), figure("length", laid, "m", "km")]
    current = result.choices["cost.cable_current"].upper()
    yield "cable", Equipment(1, figures, f"({current})", material="armoured copper")
