"""A group whose inputs of cold water keep up with its intake's depth."""

from typing import Any

import numpy as np

from otec_mdao.mdao.model.assembly import Assembly
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.intake import (
    OVERREACH,
    READ_AT,
    as_profiles,
    followed,
    from_profile,
    is_profiles,
)
from otec_mdao.plants.names import COLD, COLD_DEPTH


class FollowsProfile(Assembly):
    """Where its flowsheet has a profile, `site.cold_temperature` reads as the water that was drawn.

    It stays an input, since a rating's user sets it for each season.
    """

    layout: Flowsheet

    def has_own_water(self) -> bool:
        """Whether the cold water follows a profile, and is not one that the user has set."""
        return followed(COLD) in self.layout.outputs and bool(np.all(self._follows(COLD)))

    def default_of(self, name: str) -> Any:
        return as_profiles(self.layout, name, super().default_of(name))

    def after_solve(self) -> None:
        if READ_AT in self.present and not self.under_approx:
            self._catch_up()
        super().after_solve()

    def _follows(self, name: str) -> Any:
        return is_profiles(self.layout, name, self.value(name), self.value(READ_AT))

    def _catch_up(self) -> None:
        """Give the inputs their values at the depth that was run, where no other system reads them."""
        read_at = self.value(READ_AT)
        depth = np.where(self.value(OVERREACH) == 0, self.value(COLD_DEPTH), read_at)
        names = [name for name in self.layout.inputs if followed(name) in self.layout.outputs]
        if (depth == read_at).all() or any(map(self.is_shared, names)):
            return
        for name in names:
            moved = from_profile(self.layout, name, depth)
            self._give(name, np.where(self._follows(name), moved, self.value(name)))
        self._give(READ_AT, depth)

    def _give(self, name: str, value: np.ndarray) -> None:
        self.set_val(self._path(name), value, units=self.layout.inputs[name].units)
