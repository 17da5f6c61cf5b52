"""What would keep a hanging pipe from resonating in its storm."""

import numpy as np

from otec_mdao.components.part import Given
from otec_mdao.components.seawater.hanging import Clump
from otec_mdao.correlations.hanging_pipe import RESONANT
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.results.result import Result


def add_resonance(sheet: Flowsheet, result: Result) -> None:
    """Add `details["resonance"]`: the greatest length and the least modulus that avoid it."""
    if not result.values.get("cold_pipe.period_ratio", 0.0) > RESONANT:
        return
    given = {x: y for z in sheet.links_of(Clump) for x, y in z.given(result.values).items()}
    lengths = np.arange(10 * np.floor(given["length"] / 10), 0, -10.0)
    moduli = 1e8 * np.ceil(given["short_term_modulus"] / 1e8 * np.geomspace(1, 1e3, 300))
    found = result.details["resonance"] = {}
    for name, trials in (("length", lengths), ("short_term_modulus", moduli)):
        changed = Given(**given | {name: trials})
        pipe, storm = Clump.pipe(changed), Clump.storm(changed)
        is_clear = pipe.loads(storm, pipe.clump_mass(storm)).period_ratio < RESONANT
        if is_clear.any():
            found[name] = float(trials[is_clear][0])
