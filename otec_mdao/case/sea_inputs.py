"""Every input of a plant that a column of water settles, for any depth of its cold intake."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from otec_mdao.plants.names import COLD, HEAD, WARM, WARM_DEPTH

SHARE = "cold_pipe.ambient_share"
OUTFALLS = {
    f"{side}_discharge.ambient_density": f"{side}_discharge.depth" for side in ("warm", "cold")
}
WARM_OUTFALL, COLD_OUTFALL = OUTFALLS
FOLLOW_DEPTH = (COLD, HEAD, SHARE, COLD_OUTFALL)
SEA_INPUTS = (WARM, *FOLLOW_DEPTH, WARM_OUTFALL)


def sea_inputs(
    names: Collection[str],
    values: Mapping[str, Any],
    water: tuple[np.ndarray, np.ndarray, np.ndarray],
    cold_depth: Any,
    cells: Any = slice(None),
) -> dict[str, Any]:
    """Those of the `SEA_INPUTS` that are among `names`, for a plant whose other inputs are `values`.

    `water` is the depths, and then potential temperature and salinity with the levels first.
    `cells` has the column of each intake, so that a column's density is found once for many
    intakes. One profile serves them all.
    """
    from otec_mdao.ocean import column

    depth, potential, salinity = water
    if potential.ndim == 1 and np.ndim(cold_depth):
        potential, salinity = potential[:, None], salinity[:, None]
        cells = np.zeros(len(cold_depth), int)
    warm_depth, at_intakes = values[WARM_DEPTH], potential[..., cells]

    def outfall(name: str, intake: Any) -> Any:
        outlet = values[OUTFALLS[name]]
        return column.density_excess(depth, potential, salinity, intake, outlet, cells)

    readers = {
        WARM: lambda: column.interpolate(depth, at_intakes, warm_depth),
        COLD: lambda: column.interpolate(depth, at_intakes, cold_depth),
        HEAD: lambda: column.density_head(depth, potential, salinity, cold_depth, cells),
        SHARE: lambda: column.excess_share(depth, at_intakes, warm_depth, cold_depth),
        WARM_OUTFALL: lambda: outfall(WARM_OUTFALL, warm_depth),
        COLD_OUTFALL: lambda: outfall(COLD_OUTFALL, cold_depth),
    }
    return {name: read() for name, read in readers.items() if name in names}
