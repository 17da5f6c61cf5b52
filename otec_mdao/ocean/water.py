"""The water that a plant draws from a site: the mean of its profiles, at the two intakes."""

import math
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from otec_mdao.core.constants import ZERO_CELSIUS
from otec_mdao.core.errors import InputError, ShallowProfileError, shorten
from otec_mdao.core.text import file_version
from otec_mdao.ocean import atlas, column
from otec_mdao.ocean.geodesy import Position, centre, is_known
from otec_mdao.ocean.position import how_to_place, write_position
from otec_mdao.ocean.profile import Profile, mean_profile
from otec_mdao.ocean.selection import Selection, list_stations, spread
from otec_mdao.ocean.survey import Source, Survey, read_source

_MOST_LEVELS = 50


@dataclass(frozen=True)
class Water:
    """A site's water at two depths. Temperatures are potential ones, in K."""

    survey: Survey
    profiles: list[Profile]
    """Those that reach both intakes."""
    mean: Profile
    warm_depth: float
    cold_depth: float

    @property
    def warm_temperature(self) -> float:
        """As the warm water reaches the plant."""
        return self.mean.temperature_at(self.warm_depth)

    @property
    def cold_temperature(self) -> float:
        """As the cold water reaches the plant."""
        return self.mean.temperature_at(self.cold_depth)

    @property
    def density_head(self) -> float:
        """Of the cold pipe, in Pa."""
        return self.mean.density_head(self.cold_depth)

    @property
    def position(self) -> Position:
        """The centre of the profiles used."""
        return centre(each.cast.position for each in self.profiles)

    def by_month(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Levels, and the mean temperature and salinity as `[level, month]` in each month that has any.

        A finely sampled cast is read at fewer levels, since its noise is no stratification.
        """
        levels = self.mean.depth
        if len(levels) > _MOST_LEVELS:
            levels = np.geomspace(levels[0] + 100, levels[-1] + 100, _MOST_LEVELS) - 100
        months: dict[int, list[Profile]] = {}
        for each in self.profiles:
            month = 0 if np.isnat(each.cast.time) else int(str(each.cast.time)[5:7])
            months.setdefault(month, []).append(each)
        means = [mean_profile(months[month]) for month in sorted(months)]
        # A month with no salinity has that of the others.
        salted = [each if each.has_salinity else self.mean for each in means]
        temperature = [np.interp(levels, x.depth, x.temperature) for x in means]
        salinity = [np.interp(levels, x.depth, x.salinity) for x in salted]
        return levels, np.transpose(temperature), np.transpose(salinity)

    def origin(self) -> str:
        """Which profiles were used, where and when."""
        survey, count = self.survey, len(self.profiles)
        words = [f"the mean of {count} profiles" if count > 1 else "one profile"]
        stations = list_stations([each.cast for each in self.profiles])
        if stations and (count == 1 or not survey.drifting):
            words.append(f"{'cycle' if survey.drifting else 'station'} {stations}")
        if is_known(self.position):
            words.append(f"at {write_position(self.position)}")
        dates = sorted(
            str(each.cast.time)[:10] for each in self.profiles if not np.isnat(each.cast.time)
        )
        if dates and not survey.climatology:
            words.append(" to ".join(dict.fromkeys([dates[0], dates[-1]])))
        return ", ".join(words)

    def notes(self) -> list[str]:
        """Where the water came from, and what was assumed."""
        survey = self.survey
        return [
            f"Water from {Path(survey.source).name} ({survey.format}): {self.origin()}. "
            "Temperatures are potential ones, and the density head is integrated by TEOS-10.",
            *assumptions(survey, self.profiles),
        ]

    def warnings(self) -> list[str]:
        """What about this water needs care."""
        survey, found = (
            self.survey,
            cautions(self.survey, self.profiles, self.warm_depth, self.cold_depth),
        )
        if left_out := len(survey.profiles) - len(self.profiles):
            faults = (each.fault(self.warm_depth, self.cold_depth) for each in survey.profiles)
            found.append(
                f"{survey.source}: {left_out} of {len(survey.profiles)} profiles are left out of the "
                f"mean. The first {next(filter(None, faults))}."
            )
        casts = [each.cast for each in self.profiles]
        if not survey.drifting and (apart := spread(casts)) > 1e3:
            found.append(
                f"{survey.source}: this is the mean of stations up to {apart / 1e3:.0f} km from their "
                f"centre. Choose one with site.station, or with {how_to_place()}."
            )
        return found


def read_water(source: Source, warm_depth: float, cold_depth: float, selection: Selection) -> Water:
    """The water at two depths, or an error that says why the source has none."""
    return _read_water(source, file_version(Path(source)), warm_depth, cold_depth, selection)


# A case is resolved several times as it loads, and a sweep loads many.
@lru_cache(maxsize=8)
def _read_water(
    source: Source, version: object, warm_depth: float, cold_depth: float, selection: Selection
) -> Water:
    survey = read_source(source, selection, cold_depth)
    if not isinstance(survey, Survey):
        raise InputError(
            f"{source} is a table of the two temperatures, not a profile against depth. "
            "Give it to `otec operate --series` or `otec map --sites`."
        )
    profiles = reaching(survey, warm_depth, cold_depth)
    return Water(
        survey, profiles, mean_profile(profiles, warm_depth, cold_depth), warm_depth, cold_depth
    )


def reaching(survey: Survey, warm_depth: float, cold_depth: float) -> list[Profile]:
    """The profiles that give both intakes' water. That none does is an error."""
    if profiles := [each for each in survey.profiles if not each.fault(warm_depth, cold_depth)]:
        return profiles
    best = max(survey.profiles, key=lambda each: (each.depth[-1:].sum(), len(each.rejected)))
    error = InputError
    if not len(best.depth):
        remedy = "Use another profile."
    elif best.depth[-1] < cold_depth:
        error = ShallowProfileError
        remedy = f"Set site.cold_depth to {math.floor(best.depth[-1])} m or less, or use a deeper profile."
    elif best.depth[0] > warm_depth:
        remedy = (
            f"Set site.warm_depth to {math.ceil(best.depth[0])} m or more, or use another profile."
        )
    else:
        remedy = "Move that intake, or use another profile."
    count = len(survey.profiles)
    which = f"none of its {count} profiles will do. The deepest" if count > 1 else "it"
    message = (
        f"{survey.source}: {which} {best.fault(warm_depth, cold_depth)}. {remedy} {survey.advice}"
    )
    raise error(message.strip())


def assumptions(survey: Survey, profiles: list[Profile]) -> list[str]:
    """What was assumed in reading these profiles."""
    lacking = sum(not each.has_salinity for each in profiles)
    which = (
        "The profile has" if len(profiles) == 1 else f"{lacking} of {len(profiles)} profiles have"
    )
    salinity = (
        f"{which} no usable salinity: {column.USUAL_SALINITY:g} is assumed, "
        "which can overstate the density head by half or more."
    )
    return [*survey.log.assumed, salinity] if lacking else [*survey.log.assumed]


def cautions(
    survey: Survey, profiles: list[Profile], warm_depth: float, cold_depth: float
) -> list[str]:
    """The warnings of the reader and of these profiles. Only the first few profiles are named."""
    found = []
    # The atlas gives its own warnings, and has no file to check.
    for profile in () if survey.source == atlas.NAME else profiles:
        cast, several = profile.cast, len(survey.profiles) > 1
        when = "" if np.isnat(cast.time) else str(cast.time)[:10]
        label = " ".join(filter(None, [shorten(cast.station), when]))
        where = f"{survey.source}, profile {label}" if several and label else survey.source
        warnings = (*profile.warnings, *_intake_warnings(profile, warm_depth, cold_depth))
        found += [f"{where}: {each}." for each in warnings]
    if len(found) > 3:
        found[3:] = [f"{survey.source}: {len(found) - 3} more warnings are like those."]
    return [*survey.log.warnings, *found]


def _intake_warnings(profile: Profile, warm_depth: float, cold_depth: float) -> list[str]:
    warnings = [
        f"the water at {depth:g} m is interpolated between samples as far apart as {gap[0]:.0f} "
        f"and {gap[1]:.0f} m"
        for depth in (warm_depth, cold_depth)
        if (gap := profile.gap(depth))
    ]
    levels = np.r_[profile.depth[profile.depth < cold_depth], cold_depth]
    if np.diff(levels).max(initial=0) > max(250, 0.45 * cold_depth):
        warnings.append(
            "the density head is uncertain, since the samples are too few to show the thermocline"
        )
    celsius = profile.temperature - ZERO_CELSIUS
    warm, cold = np.interp([warm_depth, cold_depth], profile.depth, celsius)
    above = celsius[profile.depth <= cold_depth]
    if warm > 15 and (
        cold > above.min(initial=cold) + 1
        or (cold < 1.5 and cold_depth < 2000)
        or (cold > 15 and cold_depth >= 900)
    ):
        warnings.append(
            f"{cold:.2f} degC is implausible at {cold_depth:g} m in the open ocean, given the water "
            "above it. Check the file's values and units"
        )
    if warm > 34 or above.max(initial=warm) > warm + 5 + warm_depth / 5:
        warnings.append(
            f"{warm:.2f} degC is implausible at {warm_depth:g} m. Check the file's values"
        )
    return warnings
