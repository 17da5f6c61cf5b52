"""Which part gives a pipe its length: the seabed, where that is known."""

from otec_mdao.components.part import Part
from otec_mdao.components.seawater.seabed import SeabedLimit, SeabedRoute
from otec_mdao.plants.flowsheet import Flowsheet


def add_route(
    sheet: Flowsheet, name: str, pipe: str, depth: str, usual: Part, **offers: str
) -> None:
    """Find the length of `pipe`, which ends at the dotted name `depth`, unless the case gives it."""
    part = usual
    if seabed := sheet.shared.get("seabed"):
        end = usual.data_sheet().inputs["depth"]
        if sheet.designing:
            sheet.add(f"{pipe}_seabed", SeabedLimit(seabed, end), pipe, depth=depth)
        part = SeabedRoute(seabed, end) if seabed.lengths else usual
    sheet.add_sizer(name, part, f"{pipe}.length", offers=offers | {"depth": depth})
