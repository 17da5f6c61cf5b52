"""Simulate hanging pipes in MoorDyn, and compare the closed form's loads and allowable motions.

    pip install moordyn==2.7.2
    python tools/simulate_pipe.py > /dev/null

The table goes to standard error, since MoorDyn fills standard output. It takes about 15 minutes.
"""

import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import moordyn
import numpy as np
import pandas as pd

from otec_mdao.core.constants import GRAVITY
from otec_mdao.correlations.hanging_pipe import NEAR_RESONANCE, RESONANT, HangingPipe
from otec_mdao.correlations.hull_motions import ALLOWED_STRAIN, allowable_motions, peak_tension
from otec_mdao.correlations.waves import SEAWATER_DENSITY, STEEL_DENSITY, Storm, storm_of
from otec_mdao.validation.sources.pipe import SIMULATED

GIMBAL, SEGMENT, DAMPING = 20.0, 10.0, 0.03
WAVES, RAMP, KEPT, STEPS = 16, 5, 5, 400
"""The waves in all, those over which the sea builds up, the last ones that count; steps in each."""
RANDOM, WIDE = 60, 5.0


def input_file(pipe: HangingPipe, storm: Storm, clump: float) -> str:
    """A line as thick as the wall alone floats rightly. Its coefficients add the water inside."""
    loads, outer, count = pipe.loads(storm, clump), pipe.bore + 2 * pipe.wall, _segments(pipe)
    solid = np.sqrt(4 * pipe.section / np.pi)
    added = np.pi / 4 * (pipe.bore**2 + outer**2) / pipe.section
    bending = pipe.modulus * np.pi / 64 * (outer**4 - pipe.bore**4)
    lag, speed = DAMPING * loads.axial_period / np.pi, np.sqrt(pipe.modulus / pipe.density)
    crossing = pipe.length / count / speed
    at_foot = clump * GRAVITY * (1 - SEAWATER_DENSITY / STEEL_DENSITY)
    foot = -GIMBAL - pipe.length * (1 + (loads.top_tension + at_foot) / 2 / pipe.stiffness)
    line = (solid, pipe.density * pipe.section, pipe.stiffness, lag * pipe.stiffness, bending)
    return f"""--- MoorDyn Input File ---
A hanging pipe
--- LINE TYPES ---
Name Diam Mass EA BA EI Cd Ca CdAx CaAx
(-) (m) (kg/m) (N) (Ns) (Nm2) (-) (-) (-) (-)
pipe {" ".join(map(str, line))} {outer / solid} {added} 0 0
--- POINTS ---
ID Attachment X Y Z Mass Volume CdA Ca
(#) (-) (m) (m) (m) (kg) (m3) (m2) (-)
1 Free 0 0 {foot} {clump} {clump / STEEL_DENSITY} 0 0
2 Coupled 0 0 {-GIMBAL} 0 0 0 0
--- LINES ---
ID LineType AttachA AttachB UnstrLen NumSegs Outputs
(#) (name) (#) (#) (m) (-) (-)
1 pipe 1 2 {pipe.length} {count} -
--- OPTIONS ---
{min(0.35 * crossing**2 / lag, 0.4 * crossing)} dtM
{GRAVITY} g
{SEAWATER_DENSITY} rho
4000 WtrDpth
0 TmaxIC
1 WaveKin
1 disableOutput
1 disableOutTime
--- end ---
"""


def _segments(pipe: HangingPipe) -> int:
    return round(pipe.length / SEGMENT)


def simulate(pipe: HangingPipe, storm: Storm, clump: float) -> np.ndarray:
    """The greatest strain, bending strain and tension at the gimbal, and the deepest slack.

    The highest wave repeats, and the hull moves in step with the water.
    """
    frequency, count = storm.frequency, _segments(pipe)
    step, segment, seen = 2 * np.pi / frequency / STEPS, pipe.length / count, []

    def grown(i: int) -> float:
        share = min(i / (RAMP * STEPS), 1)
        return share**2 * (3 - 2 * share)

    def gimbal(i: int) -> np.ndarray:
        phase = 2 * np.pi * i / STEPS
        orbit = np.array([pipe.surge * np.sin(phase), 0, pipe.heave * np.cos(phase)])
        return grown(i) * storm.amplitude * orbit - [0, 0, GIMBAL]

    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "pipe.txt")).write_text(input_file(pipe, storm, clump))
        system = moordyn.Create(str(path))
        moordyn.Init(system, list(gimbal(0)), [0, 0, 0])
        moordyn.ExternalWaveKinInit(system)
        line = moordyn.GetLine(system, 1)
        for i in range(WAVES * STEPS):
            z = np.reshape(moordyn.ExternalWaveKinGetCoordinates(system), (-1, 3))[:, 2:].clip(
                max=0
            )
            speed = grown(i) * storm.amplitude * frequency * np.exp(frequency**2 / GRAVITY * z)
            current = grown(i) * (0.3 + storm.storm_current * np.exp(z / 50)) * [1, 0, 0]
            sine, cosine = np.sin(2 * np.pi * i / STEPS), np.cos(2 * np.pi * i / STEPS)
            flow = current + speed * [cosine, 0, -sine], speed * frequency * [-sine, 0, -cosine]
            moordyn.ExternalWaveKinSet(system, *(each.tolist() for each in flow), i * step)
            motion = gimbal(i), (gimbal(i + 1) - gimbal(i)) / step
            moordyn.Step(system, *map(list, motion), i * step, step)
            if i >= (WAVES - KEPT) * STEPS and i % 4 == 0:
                chords = np.diff(
                    [moordyn.GetLineNodePos(line, n) for n in range(count + 1)], axis=0
                )
                turns = np.abs(np.diff(np.arctan2(chords[:, 0], chords[:, 2])))
                bending = turns / segment * (pipe.bore / 2 + pipe.wall)
                stretch = np.linalg.norm(chords, axis=1) / segment - 1
                strain = bending + (stretch[1:] + stretch[:-1]) / 2
                seen.append(
                    [strain.max(), bending.max(), stretch[-1] * pipe.stiffness, -stretch.min()]
                )
        moordyn.Close(system)
    return np.max(seen, axis=0)


def random_pipes() -> Iterator[tuple[HangingPipe, Storm]]:
    """Bores of 1 to 8 m, lengths of 600 to 1,400 m and waves of 4 to 17 m, short of resonance."""
    generator, found = np.random.default_rng(1), 0
    while found < RANDOM:
        bore, length, waves = generator.uniform([0, 600, 4], [1, 1400, 17])
        pipe, storm = HangingPipe(8**bore, 8**bore / 16, length), storm_of(3.8 * waves, waves)
        if pipe.loads(storm, pipe.clump_mass(storm)).period_ratio <= RESONANT:
            found += 1
            yield pipe, storm


def frozen_figures(name: str) -> str:
    """A pipe of `otec validate pipe` on its own hull, and then on ever livelier ones until it fails."""
    pipe, storm = SIMULATED[name][:2]
    clump, stood = float(pipe.clump_mass(storm)), 0.0
    for share in np.arange(0.4, 2, 0.05):
        hull = replace(pipe, heave=share * pipe.heave, surge=min(share, 1) * pipe.surge)
        strain, _, _, slack = simulate(hull, storm, clump)
        if strain > ALLOWED_STRAIN or slack > 0:
            break
        stood = hull.heave * storm.amplitude
    strain, bending, tension, _ = simulate(pipe, storm, clump)
    figures = f"{strain:.3%} strain, {bending:.3%} bending, {tension / 1e6:.2f} MN"
    return f"{name}: {figures}; it stands {stood:.2f} m of heave"


def compared(pipe: HangingPipe, storm: Storm) -> dict[str, float]:
    """A pipe on its own hull, and on one with the allowable motions."""
    clump = float(pipe.clump_mass(storm))
    ours, allowed = pipe.loads(storm, clump), allowable_motions(pipe, storm, clump, ALLOWED_STRAIN)
    heave, surge = np.divide(allowed, storm.amplitude)
    strain, _, tension, slack = simulate(pipe, storm, clump)
    limit = simulate(replace(pipe, heave=heave, surge=surge), storm, clump)
    peak = peak_tension(pipe, ours, max(heave / pipe.heave, 1))
    return {
        "near resonance": ours.period_ratio > NEAR_RESONANCE,
        "wide": pipe.bore > WIDE,
        "our strain over MoorDyn's": ours.strain / strain,
        "our peak tension over MoorDyn's": peak / max(tension, limit[2]),
        "fails": strain > ALLOWED_STRAIN or slack > 0,
        "allowable heave over the hull's": heave / pipe.heave,
        "strain there, %": 100 * limit[0],
        "fails there": limit[0] > ALLOWED_STRAIN or limit[3] > 0,
    }


def main() -> None:
    """The figures that `otec validate pipe` has frozen, and then the spread over random pipes."""
    with ProcessPoolExecutor() as pool:
        frozen = pool.map(frozen_figures, SIMULATED)
        rows = pool.map(compared, *zip(*random_pipes(), strict=True))
        print(*frozen, sep="\n", file=sys.stderr)
        groups = pd.DataFrame(rows).groupby(["near resonance", "wide"])
    spread = groups.agg(["count", "sum", "median", "min", "max"]).T.astype(float)
    print(spread.round(2).to_string(), file=sys.stderr)


if __name__ == "__main__":
    main()
