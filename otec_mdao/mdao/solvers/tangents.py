"""Every node's total derivatives by a few inputs, from one forward sweep through a network."""

from collections.abc import Collection, Mapping

import numpy as np

from otec_mdao.core.dual import Array, Dual, plain, slopes_of
from otec_mdao.mdao.model.links import Values, downstream, upstream
from otec_mdao.mdao.model.network import Network, solve_blocks


def total_slopes(
    network: Network, solved: Values, seeded: Mapping[str, Array], of: Collection[str]
) -> Values:
    """The variables `of`, as duals with the seeds of the `seeded` inputs and the balances kept.

    `solved` is what `Network.solve` gave at those inputs' values.
    """
    unknowns = list(network.unknowns)
    residuals = [each.residual for each in network.unknowns.values()]
    held = [("unknown", name) for name in unknowns]
    values = solved | dict(seeded)
    values |= {name: Dual(solved[name], {x: 1.0}) for name, x in zip(unknowns, held, strict=True)}
    moving = [name for name, x in seeded.items() if slopes_of(x)]
    seeds = list(dict.fromkeys(seed for name in moving for seed in slopes_of(seeded[name])))
    with np.errstate(all="ignore"):
        for link in upstream(downstream(network.links, [*moving, *unknowns]), [*of, *residuals]):
            link.run(values)
        nodes = max(np.size(solved[name]) for name in (*residuals, *of))

        def rows(seed: object) -> np.ndarray:
            slopes = (slopes_of(values[name]).get(seed, 0.0) for name in residuals)
            return np.array([np.broadcast_to(each, nodes) for each in slopes])

        jacobian = np.stack([rows(each) for each in held], axis=1)
        shifts = {seed: -solve_blocks(jacobian, rows(seed)) for seed in seeds}
        found: Values = {}
        for name in of:
            slopes = slopes_of(values[name])
            coupled = [(index, slopes[x]) for index, x in enumerate(held) if x in slopes]
            totals = {}
            for seed in seeds if coupled else slopes:
                shift = shifts[seed] if nodes > 1 else shifts[seed][:, 0]
                totals[seed] = slopes.get(seed, 0.0) + sum(x * shift[i] for i, x in coupled)
            found[name] = Dual(plain(values[name]), totals) if totals else plain(values[name])
    return found
