"""The hanging pipe's closed form against simulations in time by MoorDyn 2.7."""

from typing import NamedTuple

from otec_mdao.correlations.hanging_pipe import HangingPipe
from otec_mdao.correlations.waves import KONA, Storm, storm_of
from otec_mdao.validation.checks import Validation, compare


class Simulated(NamedTuple):
    """A pipe in a storm, and MoorDyn's greatest strain in it, from `tools/simulate_pipe.py`."""

    pipe: HangingPipe
    storm: Storm
    strain: float
    """In percent."""


def _pipe(bore: float, length: float) -> HangingPipe:
    return HangingPipe(bore, bore / 16, length)


_REFERENCE = "3 m by 1,000 m, in waves of 15 m"
SIMULATED = {
    _REFERENCE: Simulated(_pipe(3.0, 1000.0), Storm(None, 15.0, 15.0, 2.0), 0.721),
    "the default optimum": Simulated(_pipe(3.407, 1000.0), KONA, 0.907),
    "the default optimum of 50 MW": Simulated(_pipe(7.13, 1000.0), KONA, 1.088),
    "the optimum off Guam": Simulated(_pipe(2.824, 1327.0), storm_of(64.3, 16.0), 1.042),
}
_BENDING, _TENSION = 0.28, 0.19
_NOTES = [
    "This is agreement between models: nothing was compared with a measurement.",
    "The pipes are polyethylene, with walls of a sixteenth of their bores. MoorDyn had 3% of axial "
    "damping. The three optima are near axial resonance, beyond which the closed form fails.",
    "The tolerances are the worst of five pipes that are clear of resonance: bending was from 28% "
    "under MoorDyn's to 25% over, and peak tension 4 to 19% under. Strain has that of bending.",
]


def validate() -> Validation:
    """Bending and peak tension of one pipe, and the strain of each."""
    loads = {x: pipe.loads(sea, pipe.clump_mass(sea)) for x, (pipe, sea, _) in SIMULATED.items()}
    first = loads[_REFERENCE]
    peak = (first.top_tension + first.heave_force) / 1e6
    rows = [
        (f"bending strain [%]: {_REFERENCE}", 0.318, 100 * first.bending_strain, _BENDING),
        (f"peak tension [MN]: {_REFERENCE}", 7.94, peak, _TENSION),
        *(
            (f"strain [%]: {x}", SIMULATED[x].strain, 100 * loads[x].strain, _BENDING)
            for x in loads
        ),
    ]
    checks = [compare(name, x, ours, relative=y, source="MoorDyn 2.7") for name, x, ours, y in rows]
    title = "A hanging pipe in a storm against MoorDyn: agreement between models"
    return Validation(title, checks, notes=_NOTES)
