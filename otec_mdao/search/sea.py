"""The water that a search may choose its cold intake from."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from otec_mdao.case.case import Case
from otec_mdao.case.sea_inputs import FOLLOW_DEPTH, sea_inputs
from otec_mdao.plants.names import COLD_DEPTH


@dataclass
class Sea:
    """A column of water at each site, linear between its `levels`. Arrays are `[level, site]`."""

    levels: np.ndarray
    potential: np.ndarray
    salinity: np.ndarray
    names: tuple[str, ...]
    """The inputs that follow the intake's depth."""
    values: Mapping[str, float]
    """The plant's other inputs, such as the depths of its outfalls."""

    def water(
        self, sites: np.ndarray, depth: np.ndarray, names: Collection[str] | None = None
    ) -> dict[str, np.ndarray]:
        """The inputs with an intake at each of these sites and depths."""
        columns = self.levels, self.potential, self.salinity
        return sea_inputs(names or self.names, self.values, columns, depth, sites)

    def settled(self, sites: np.ndarray, depth: np.ndarray) -> dict[str, np.ndarray]:
        """The depth at which a plant would be built, and its water."""
        return {COLD_DEPTH: depth} | self.water(sites, depth)

    def corners(self, low: float, high: float) -> np.ndarray:
        """The depths at which the cost has a kink or a jump that would trap a search."""
        return np.empty(0)


class ProfileSea(Sea):
    """A case's profile, which all the nodes share."""

    def __init__(self, case: Case) -> None:
        assert case.site.water is not None
        self._case, self._water = case, case.site.water
        mean, names = self._water.mean, tuple(x for x in FOLLOW_DEPTH if x in case.derived)
        super().__init__(mean.depth, mean.temperature, mean.salinity, names, case.values)

    def water(
        self, sites: np.ndarray, depth: np.ndarray, names: Collection[str] | None = None
    ) -> dict[str, np.ndarray]:
        distinct, places = np.unique(depth, return_inverse=True)
        column = self.levels, self.potential, self.salinity
        found = sea_inputs(names or self.names, self.values, column, distinct)
        return {name: x[places] for name, x in found.items()}

    def settled(self, sites: np.ndarray, depth: np.ndarray) -> dict[str, np.ndarray]:
        """Which of a file's profiles are averaged depends on the depth, so each is read as a case is."""
        distinct, places = np.unique(depth.round(1), return_inverse=True)
        rows = [self._read(each) for each in distinct.tolist()]
        return {name: np.array([row[name] for row in rows])[places] for name in rows[0]}

    def _read(self, depth: float) -> dict[str, Any]:
        from otec_mdao.ocean.water import read_water

        site, water = self._case.site, self._water
        if water.mean.fault(depth):
            depth = float(self.levels[np.abs(self.levels - depth).argmin()])
        if site.depth_bounds:
            depth = float(np.clip(depth, *site.depth_bounds))
        assert site.source is not None
        mean = read_water(site.source, water.warm_depth, depth, site.selection).mean
        column = mean.depth, mean.temperature, mean.salinity
        return {COLD_DEPTH: depth} | sea_inputs(self.names, self.values, column, depth)

    def corners(self, low: float, high: float) -> np.ndarray:
        seabed = self._case.plant_options.get("seabed")
        if not (seabed and seabed.lengths):
            return np.empty(0)
        # A route that is steep and then flat has optima far apart, even with no terrace.
        return np.union1d(
            seabed.corners(np.geomspace(low, high, 48)), np.geomspace(low, high, 6)[1:-1].round()
        )
