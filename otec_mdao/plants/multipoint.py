"""One plant's design, handed to the same plant at other operating points."""

from collections.abc import Collection

import openmdao.api as om

from otec_mdao.core.errors import InputError, suggest
from otec_mdao.plants.plant import Plant


def connect_hardware(
    parent: om.Group, design: str, rating: str, free: Collection[str] = ()
) -> list[str]:
    """Connect all the hardware of a design to a rating plant, before set-up.

    Sizes, geometry, efficiencies, prices and pump flows follow the design, so derivatives pass
    through both plants. The sea and the fouling stay the rating's own inputs. The generator's
    rating is handed over too, and the rating warns if it sheds power.

    Parameters
    ----------
    parent
        The group that holds both plants, the design first, with neither one promoted.
    design, rating
        Their names in that group. The design has one node, or as many as the rating.
    free
        Inputs of the rating to leave unconnected, such as `evaporator.velocity`.

    Returns
    -------
    The names of the rating's inputs that are now connected.
    """
    source, target = _plant(parent, design, "design"), _plant(parent, rating, "rating")
    if list(vars(parent)).index(design) > list(vars(parent)).index(rating):
        raise InputError(f"Add {design} to its group before {rating}, which needs its results.")
    sized, rated = source.plan(), target.plan()
    nodes, points = source.options["num_nodes"], target.options["num_nodes"]
    if nodes not in (1, points):
        raise InputError(f"{design} has {nodes} nodes, and needs 1 or the {points} of {rating}.")
    one, other = (
        {"cycle": plant.cycle, **sheet.shared, "mode": "", "num_nodes": 0, "seabed": None}
        | {"assumptions": None}  # the choice of basis names them
        | {key: each.value for key, each in sheet.choices.items()}
        for plant, sheet in ((source, sized), (target, rated))
    )
    if key := next((key for key in one if one[key] != other.get(key, one[key])), None):
        raise InputError(
            f"{design} and {rating} are different plants: {key} is {one[key]} in one, "
            f"and {other[key]} in the other."
        )
    names = {name: each for name, each in rated.hardware() if each in sized.variables}
    if name := min(set(free) - rated.inputs.keys(), default=None):
        raise InputError(f"free: {rating} has no input {name}. {suggest(name, names)}")
    names = {name: each for name, each in names.items() if name not in free}

    # OpenMDAO cannot spread an input over more nodes, so the design repeats its own as outputs.
    inputs = [each for each in names.values() if each in sized.inputs]
    source.handed_over = tuple(dict.fromkeys([*source.handed_over, *inputs]))
    target.takes_hardware = "generator.power_limit" in names
    for name, each in names.items():
        output = f"hardware.{each}" if each in inputs else each
        indices = None if nodes == points else [0] * points
        parent.connect(f"{design}.{output}", f"{rating}.{name}", src_indices=indices)
    return list(names)


def _plant(parent: om.Group, name: str, mode: str) -> Plant:
    plants = {key: each for key, each in vars(parent).items() if isinstance(each, Plant)}
    if name not in plants:
        raise InputError(f"The group has no plant called {name}. {suggest(name, plants)}")
    if plants[name].options["mode"] != mode:
        raise InputError(f"{name} must have mode='{mode}'.")
    return plants[name]
