"""A case's plant, solved with no study around it."""

import numpy as np

from otec_mdao.search.infeasible import sized_plant
from otec_mdao.search.sea import ProfileSea
from otec_mdao.studies.design.points import points_of


def solve_design(case, values=None):
    """Every variable, whatever the plant's status. No default follows the `values`."""
    return case.model.solve(case.values | (values or {})).values


def sized_values(case):
    return sized_plant(case).scalars()


def rated_points(case, values, nodes):
    """The plant in rating mode, with its hardware among the `values`."""
    return points_of(case.model.rating, case.model.rating.solve(values, nodes))


def water_at(case, depths):
    return ProfileSea(case).water(np.zeros(len(depths), int), depths)
