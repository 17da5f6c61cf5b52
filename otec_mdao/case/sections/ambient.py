"""What a profile says of the sea round the pipes: beside the cold one, and above each outfall."""

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.core.errors import KeyedError
from otec_mdao.plants.names import COLD_DEPTH, WARM_DEPTH

SHARE = "cold_pipe.ambient_share"
_OUTFALLS = {"warm_discharge": WARM_DEPTH, "cold_discharge": COLD_DEPTH}


def before_layout(case: Case, entries: dict[str, Entry]) -> None:
    """A profile takes the place of the thermocline that is otherwise assumed."""
    if case.site.water:
        case.given |= {f"{name}.ambient_density" for name in _OUTFALLS}


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the profile, for each of those inputs that the plant has and the case does not give."""
    if case.site.water is None:
        return
    from otec_mdao.ocean import ambient

    profile, values, found = case.site.water.mean, case.values, {}
    if SHARE in values:
        found[SHARE] = ambient.excess_share(profile, values[WARM_DEPTH], values[COLD_DEPTH])
    for name, intake in _OUTFALLS.items():
        if (depth := values.get(f"{name}.depth")) is None:
            continue
        if depth > profile.depth[-1]:
            reason = f"is below the profile, which ends at {profile.depth[-1]:.0f} m."
            raise KeyedError(f"{name}.depth", f"{name}.depth {reason}")
        found[f"{name}.ambient_density"] = ambient.density_excess(profile, values[intake], depth)
    for name in (found.keys() & values.keys()) - case.entries.keys():
        values[name] = found[name]
        case.derived.add(name)
