"""What a profile says of the sea round the pipes: beside the cold one, and above each outfall."""

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.sea_inputs import OUTFALLS, SHARE, sea_inputs
from otec_mdao.core.errors import KeyedError
from otec_mdao.plants.names import COLD_DEPTH


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """A profile takes the place of the thermocline that is otherwise assumed."""
    if case.site.water:
        case.given.update(OUTFALLS)


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the profile, for each of those inputs that the plant has and the case does not give."""
    if case.site.water is None:
        return
    profile, values = case.site.water.mean, case.values
    for key in OUTFALLS.values():
        if values.get(key, 0) > profile.depth[-1]:
            reason = f"is below the profile, which ends at {profile.depth[-1]:.0f} m."
            raise KeyedError(key, f"{key} {reason}")
    names = ({SHARE, *OUTFALLS} & values.keys()) - case.entries.keys()
    water = profile.depth, profile.temperature, profile.salinity
    found = sea_inputs(names, values, water, values[COLD_DEPTH])
    values |= {name: float(each) for name, each in found.items()}
    case.derived |= names
