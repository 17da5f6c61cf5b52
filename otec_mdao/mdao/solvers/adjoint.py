"""Every node's total derivatives from one reverse solve through a network."""

from collections.abc import Collection, Hashable, Mapping

import numpy as np

from otec_mdao.core.dual import Array, Dual, Slopes, plain, slopes_of
from otec_mdao.mdao.model.links import Values, upstream
from otec_mdao.mdao.model.network import Network, solve_blocks


class Linearisation:
    """A network's values and its parts' partials, at inputs and unknowns that balance."""

    def __init__(
        self,
        network: Network,
        state: Mapping[str, Array],
        of: Collection[str],
        wrt: Collection[str],
    ) -> None:
        """`state` is from `Network.balance`. Only the parts that the names in `of` need are run."""
        self._network, self._wrt = network, wrt
        self.residuals = [each.residual for each in network.unknowns.values()]
        self.values: Values = dict(state)
        self._partials: dict[str, Slopes] = {}
        moving = {*wrt, *network.unknowns}
        with np.errstate(all="ignore"):
            for link in upstream(network.links, [*of, *self.residuals]):
                local = {
                    name: Dual(self.values[name], {name: 1.0})
                    if name in moving
                    else self.values[name]
                    for name in link.inputs.values()
                }
                link.run(local)
                for name in link.outputs.values():
                    self.values[name] = plain(local[name])
                    if slopes := slopes_of(local[name]):
                        self._partials[name] = slopes
                        moving.add(name)

    def gradients(
        self, seeds: Mapping[Hashable, Mapping[str, Array]]
    ) -> dict[Hashable, dict[str, Array]]:
        """For each row of `seeds`, a weighted sum of variables, its derivative by each of `wrt`.

        A derivative that is zero everywhere may be left out.
        """
        unknowns = list(self._network.unknowns)
        with np.errstate(all="ignore"):
            rows = {row: self._pull_back(weights) for row, weights in seeds.items()}
            coupled = [row for row in rows if not rows[row].keys().isdisjoint(unknowns)]
            if coupled:
                # An input that moves no balance gives many nodes the same unknowns.
                weights = (rows[row].get(name, 0.0) for row in coupled for name in unknowns)
                nodes = max(map(np.size, (*weights, *(self.values[name] for name in unknowns))))
                transposed = self._transposed_jacobian(unknowns, nodes)
            for row in coupled:
                right = np.array(
                    [np.broadcast_to(rows[row].get(name, 0.0), nodes) for name in unknowns]
                )
                adjoints = dict(zip(self.residuals, -solve_blocks(transposed, right), strict=True))
                for name, slope in self._pull_back(adjoints).items():
                    rows[row][name] = rows[row].get(name, 0.0) + slope
        return {
            row: {name: found[name] for name in self._wrt if name in found}
            for row, found in rows.items()
        }

    def _pull_back(self, weights: Mapping[str, Array]) -> dict[str, Array]:
        """The weighted sum's derivative by each input and unknown, with the unknowns held."""
        found = dict(weights)
        for output in reversed(self._partials):
            if output in found:
                weight = found.pop(output)
                for source, slope in self._partials[output].items():
                    name, term = str(source), weight * slope
                    found[name] = found[name] + term if name in found else term
        return found

    def _transposed_jacobian(self, unknowns: list[str], nodes: int) -> np.ndarray:
        tangents: dict[Hashable, Slopes] = {
            name: {index: 1.0} for index, name in enumerate(unknowns)
        }
        for link in self._network.loop:
            for output in link.outputs.values():
                total: Slopes = {}
                for source, slope in self._partials.get(output, {}).items():
                    for index, tangent in tangents.get(source, {}).items():
                        total[index] = (
                            total[index] + slope * tangent if index in total else slope * tangent
                        )
                tangents[output] = total
        transposed = np.zeros((len(unknowns), len(unknowns), nodes))
        for row, residual in enumerate(self.residuals):
            for column in range(len(unknowns)):
                transposed[column, row] = tangents[residual].get(column, 0.0)
        return transposed
