"""A layout cut into zones. What crosses a cut is a coupling."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from otec_mdao.core.dual import Dual, plain, slopes_of
from otec_mdao.core.errors import InputError
from otec_mdao.mdao.model.layout import Layout
from otec_mdao.mdao.model.links import Link, downstream, upstream
from otec_mdao.search.historical.zone import Limit, Scale, Zone

ACCOUNTS = "accounts"
"""In place of a zone, for the parts that only add up costs."""
_TEMPERATURE_UNIT = 5.0
_OPEN = (-math.inf, math.inf)


class Decomposition:
    """The zones, of which the first is the hub that holds the balances, and the accounts.

    The accounts need not add up zone by zone, as where one price falls with the size of all the
    pumps. So each zone pays for its quantities at their marginal prices, which `unit_costs` renews.
    """

    def __init__(
        self,
        layout: Layout,
        zone_names: Sequence[str],
        zone_of: Callable[[Link], str],
        objective: tuple[str, int],
        bounds: Mapping[str, tuple[float, float]],
        limits: Sequence[Limit],
        start: Mapping[str, Any],
        held: Collection[str] = (),
    ) -> None:
        """`objective` to the given power is the cost. The accounts take the outputs `held` as fixed."""
        self._start, self._objective, self._bounds = start, objective, bounds
        hub = zone_names[0]
        limits = [*limits, *(Limit(each.residual, 0, 1, True) for each in layout.unknowns.values())]
        moved = downstream(layout.links, [*bounds, *layout.unknowns])
        needed = upstream(moved, [objective[0], *(each.name for each in limits)])
        links = {
            z: [link for link in needed if zone_of(link) == z] for z in (*zone_names, ACCOUNTS)
        }
        self._accounts = links[ACCOUNTS]
        maker = {name: z for z in links for link in links[z] for name in link.outputs.values()}
        free = dict(bounds) | dict.fromkeys(layout.unknowns, _OPEN)
        reads = {z: _reads(links[z], free.keys() | maker.keys()) for z in links}
        for name in free:
            maker[name] = next((z for z in zone_names if name in reads[z]), hub)
        if crossing := [each.name for each in limits if maker.get(each.name) == ACCOUNTS]:
            raise InputError(
                f"a limit on {crossing[0]} belongs to no one zone, so coordination cannot keep it. "
                "Set optimize.method to slsqp or sumt."
            )
        imports = {z: [name for name in reads[z] if maker[name] != z] for z in zone_names}
        self.couplings = list(dict.fromkeys(name for z in zone_names for name in imports[z]))
        self.scales = {name: self._scale(layout, name) for name in (*free, *self.couplings)}
        self.zones = [
            Zone(
                z,
                links[z],
                {n: free.get(n, _OPEN) for n in [n for n in free if maker[n] == z] + imports[z]},
                [name for name in reads[ACCOUNTS] if maker[name] == z and name not in held],
                [name for name in self.couplings if maker[name] == z or name in imports[z]],
                [each for each in limits if maker.get(each.name) == z],
                self.scales,
                start,
            )
            for z in zone_names
        ]
        self.places = [[self.couplings.index(n) for n in zone.couplings] for zone in self.zones]
        """For each zone, where its couplings stand among all."""
        self.targets = np.array([self.scales[n].scaled(start[n]) for n in self.couplings])
        """The couplings' agreed values, scaled."""
        self.cost = 1.0
        """Over its value at the start, as the accounts last found it."""
        self.set_unit_costs(self.unit_costs())

    def _scale(self, layout: Layout, name: str) -> Scale:
        low, high = self._bounds.get(name, _OPEN)
        if name in layout.unknowns:
            return Scale(1.0)
        if layout.variables[name].units == "K":
            return Scale(_TEMPERATURE_UNIT)
        if low <= 0 and high - low < math.inf:
            return Scale((high - low) / 3 or 1.0)
        return Scale(0.01 * abs(float(self._start[name])) or 1.0, logarithmic=True)

    def unit_costs(self) -> np.ndarray:
        """The marginal cost of every zone's quantities, at the amounts that the zones now have."""
        names = [name for zone in self.zones for name in zone.quantities]
        amounts = np.concatenate([zone.at(zone.x).quantities[:, 0] for zone in self.zones])
        values = dict(self._start)
        for name, amount, seed in zip(names, amounts, np.eye(len(names)), strict=True):
            values[name] = Dual(amount, {0: seed}) * (self._start[name] or 1.0)
        with np.errstate(all="ignore"):
            for link in self._accounts:
                link.run(values)
            name, power = self._objective
            cost = (values[name] / self._start[name]) ** power
        self.cost = float(plain(cost))
        return np.asarray(slopes_of(cost).get(0, 0.0) + np.zeros(len(names)))

    def set_unit_costs(self, costs: np.ndarray) -> None:
        """Hand each zone its share of `unit_costs`."""
        ends = np.cumsum([len(zone.quantities) for zone in self.zones])
        for zone, each in zip(self.zones, np.split(costs, ends[:-1]), strict=True):
            zone.unit_costs = each

    def agreed(self) -> dict[str, float]:
        """The couplings' targets, in their own units."""
        pairs = zip(self.couplings, self.targets, strict=True)
        return {name: float(self.scales[name].value(target)) for name, target in pairs}

    def design(self) -> dict[str, float]:
        """The design variables: each zone's own, and the shared ones as agreed."""
        found = {
            name: x for zone in self.zones for name, x in zone.design().items()
        } | self.agreed()
        return {
            name: min(max(found[name], low), high) for name, (low, high) in self._bounds.items()
        }


def _reads(links: Sequence[Link], varying: Collection[str]) -> list[str]:
    """The varying names that the links take from outside themselves."""
    made = {name for link in links for name in link.outputs.values()}
    names = (name for link in links for name in link.inputs.values())
    return list(dict.fromkeys(name for name in names if name in varying and name not in made))
