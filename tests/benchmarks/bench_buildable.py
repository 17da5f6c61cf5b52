"""200 random optima against their allowed pressures, and 20,000 random plants with no guesses."""

import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from buildable import KINDS, random_optima, random_plants, worst_load

from otec_mdao import Status

for keys in KINDS:
    case, optima = random_optima(keys, 20, seed=1)
    codes = Counter(
        Status(int(x)).name for x in random_plants(keys, 2000, 1)[1].values["plant.status"]
    )
    print(
        keys,
        f"\n  {optima.good.sum()} optima, at most {worst_load(case, optima):.4f} of the allowed",
    )
    print(
        f"  {dict(codes)}",
        *{each for each in optima.status if each != "ok"},
        sep="\n  ",
        flush=True,
    )
