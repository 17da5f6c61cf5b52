"""`PlantModel`: the one way in which a study solves a plant, rates it, or runs its year."""

from collections.abc import Callable, Collection, Mapping, Sequence
from copy import copy
from functools import cached_property

import numpy as np

from otec_mdao.core.dual import Array
from otec_mdao.mdao.model.links import Values, downstream
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.requirement import Requirement
from otec_mdao.plants.annual import cost_at_means, generator_names, product_means, shares_of
from otec_mdao.plants.extensions import Extension
from otec_mdao.plants.flowsheet import Flowsheet
from otec_mdao.plants.limits import Constraint, Ends
from otec_mdao.plants.names import GROSS
from otec_mdao.plants.plant import Plant
from otec_mdao.plants.rated import RatedPlant
from otec_mdao.plants.seasons import Seasons
from otec_mdao.plants.solution import Solution
from otec_mdao.plants.year import Year, run_year


class PlantModel:
    """A plant, planned once. It solves any number of nodes with no OpenMDAO problem.

    `plan_rating` gives the same plant's flowsheet in rating mode, when that is first needed.
    """

    def __init__(
        self, plant: Plant, layout: Flowsheet, plan_rating: Callable[[], Flowsheet] | None = None
    ) -> None:
        self.plant, self.layout, self._plan_rating = plant, layout, plan_rating
        self.network = Network(layout.links, layout.unknowns)
        self.extensions: tuple[Extension, ...] = ()
        self._extended: dict[Extension, PlantModel] = {}
        self._rated: dict[bool, RatedPlant] = {}

    @cached_property
    def _requirements(self) -> list[Requirement]:
        return self.layout.requirements

    def complete(self, values: Mapping[str, Array]) -> Values:
        """Every input. Defaults that follow the site or the size follow each node's."""
        return self.plant.complete(self.layout, values)

    def solve(self, values: Mapping[str, Array], nodes: int = 1) -> Solution:
        """The plant with these inputs, each a scalar or an array over the nodes.

        An input that is left out has its declared default. Values of Newton's unknowns are taken as
        their start, and other names are ignored.
        """
        inputs = {name: values.get(name, each.default) for name, each in self.layout.inputs.items()}
        inputs |= {name: values[name] for name in self.layout.unknowns if name in values}
        return Solution(self.network, self._requirements, inputs, nodes)

    def limits(self, ends: Ends | None = None, guards: bool = False) -> list[Constraint]:
        """The plant's margins and the limits in `ends`; with `guards`, also a search's own."""
        return self.plant.limits(self.layout, ends, guards)

    def extended(self, extension: Extension) -> "PlantModel":
        """The same plant with more parts."""
        if extension not in self._extended:
            extension(layout := copy(self.layout))
            model = self._extended[extension] = PlantModel(self.plant, layout, self._plan_rating)
            model.extensions = (*self.extensions, extension)
        return self._extended[extension]

    @cached_property
    def rating(self) -> "PlantModel":
        """The plant in rating mode, with its costs."""
        assert self._plan_rating
        return PlantModel(self.plant, self._plan_rating())

    def rated(self, limited: bool = True) -> RatedPlant:
        """The plant that takes this one's hardware to other conditions."""
        if limited not in self._rated:
            self._rated[limited] = RatedPlant(self.rating.layout, self.layout, limited)
        return self._rated[limited]

    @property
    def yearly(self) -> "PlantModel":
        """The plant with its costs at the year's means, which `annual_inputs` gives."""
        return self.extended(cost_at_means)

    def reprice(self, sized: Mapping[str, Array], annual: Mapping[str, Array]) -> Values:
        """A solved plant's variables, with all that follows from its `annual_inputs`."""
        found = {**sized, **annual}
        with np.errstate(all="ignore"):
            for link in downstream(self.yearly.layout.links, annual):
                link.run(found)
        return found

    def year(
        self,
        sized: Solution,
        seasons: Seasons,
        limits: Sequence[Constraint] = (),
        start: Mapping[str, Array] | None = None,
    ) -> Year:
        """Each sized plant through its seasons, with the steps of all that the `limits` are on."""
        names: Collection[str] = {x.name for x in limits} & seasons.rated.outputs.keys()
        return run_year(seasons, sized.values, sized.nodes, names, start)

    def annual_inputs(self, sized: Mapping[str, Array], year: Year, limited: bool) -> Values:
        """The inputs that give the `yearly` plant this year.

        A generator that is not `limited` is rated, and so priced, for its strongest step.
        """
        means = {name: year.mean(name) for name in product_means(self.layout)}
        found = shares_of(self.layout, sized, means)
        if not limited and (ratio := generator_names(self.layout)[2]):
            peak = year.greatest(GROSS) / sized[GROSS]
            found[ratio] = np.clip(peak, *self.layout.inputs[ratio].limits)
        return found
