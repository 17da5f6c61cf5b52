"""The hanging pipe's closed form against simulations in time by MoorDyn 2.7."""

from typing import NamedTuple

from otec_mdao.correlations.hanging_pipe import HangingPipe
from otec_mdao.correlations.hull_motions import ALLOWED_STRAIN, allowable_motions
from otec_mdao.correlations.waves import KONA, Storm, storm_of
from otec_mdao.validation.checks import Check, Validation, compare


class Simulated(NamedTuple):
    """A pipe in a storm, and MoorDyn's figures for it, from `tools/simulate_pipe.py`."""

    pipe: HangingPipe
    storm: Storm
    strain: float
    """The greatest on the hull assumed, in percent."""
    heave: float
    """The largest at which it stayed taut and within the allowed strain."""


def _pipe(bore: float, length: float) -> HangingPipe:
    return HangingPipe(bore, bore / 16, length)


_REFERENCE = "3 m by 1,000 m, in waves of 15 m"
SIMULATED = {
    _REFERENCE: Simulated(_pipe(3.0, 1000.0), Storm(None, 15.0, 15.0, 2.0), 0.721, 6.98),
    "the default optimum": Simulated(_pipe(3.407, 1000.0), KONA, 0.907, 4.42),
    "the default optimum of 50 MW": Simulated(_pipe(7.13, 1000.0), KONA, 1.088, 2.83),
    "the optimum off Guam": Simulated(_pipe(2.824, 1327.0), storm_of(64.3, 16.0), 1.042, 5.65),
    "8 m by 850 m, in waves of 7.4 m": Simulated(
        _pipe(8.0, 850.0), storm_of(28.1, 7.4), 1.23, 1.79
    ),
}
_SOURCE = "MoorDyn 2.7"
_BENDING, _TENSION = 0.28, 0.19
_NOTES = [
    "This is agreement between models: nothing was compared with a measurement.",
    "The pipes are polyethylene, with walls of a sixteenth of their bores. MoorDyn had 3% of axial "
    "damping. All but the first are near axial resonance, beyond which the closed form fails.",
    "The tolerances are the worst of five pipes that are clear of resonance: bending was from 28% "
    "under MoorDyn's to 25% over, and peak tension 4 to 19% under. Strain has that of bending.",
    "For the allowable heave, MoorDyn's hull was made livelier in steps of 5% until the pipe went "
    "slack or was strained by over 1%. Ours has allowances, and must not be the larger.",
]


def _heave_check(name: str) -> Check:
    pipe, storm, _, stood = SIMULATED[name]
    ours = float(allowable_motions(pipe, storm, pipe.clump_mass(storm), ALLOWED_STRAIN).heave)
    holds = stood / 2 <= ours <= stood
    return Check(f"allowable heave [m]: {name}", stood, ours, holds, "0 to 50% under", _SOURCE)


def validate() -> Validation:
    """Bending and peak tension of one pipe, and the strain and allowable heave of each."""
    loads = {x: pipe.loads(sea, pipe.clump_mass(sea)) for x, (pipe, sea, *_) in SIMULATED.items()}
    first = loads[_REFERENCE]
    peak = (first.top_tension + first.heave_force) / 1e6
    rows = [
        (f"bending strain [%]: {_REFERENCE}", 0.318, 100 * first.bending_strain, _BENDING),
        (f"peak tension with no allowance [MN]: {_REFERENCE}", 7.94, peak, _TENSION),
        *(
            (f"strain [%]: {x}", SIMULATED[x].strain, 100 * loads[x].strain, _BENDING)
            for x in loads
        ),
    ]
    checks = [compare(name, x, ours, relative=y, source=_SOURCE) for name, x, ours, y in rows]
    checks += map(_heave_check, SIMULATED)
    title = "A hanging pipe in a storm against MoorDyn: agreement between models"
    return Validation(title, checks, notes=_NOTES)
