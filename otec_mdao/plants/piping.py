"""What the cost model changes about a plant's seawater pipes."""

from otec_mdao.components.charge import Charge
from otec_mdao.components.pipe import Pipe, PipeWall
from otec_mdao.mdao.layout import Layout

# Assumed. Tahiti's cooling pipe runs 3800 m to reach 900 m; the shelf is flatter near the shore.
_SHORE_LENGTH_PER_DEPTH = {"warm_pipe": 10.0, "cold_pipe": 4.0}
_VELOCITIES = (0.5, 4.0)


def route_from_shore(layout: Layout) -> None:
    """Lay the pipes along the seabed, unless the case says how long they are."""
    for pipe, ratio in _SHORE_LENGTH_PER_DEPTH.items():
        layout.amend(f"{pipe}.length_per_depth", default=ratio)


def add_pipe_walls(layout: Layout) -> list[Charge]:
    """Give each pipe a wall to pay for, and with that a reason to search for its bore."""
    charges = []
    for link in list(layout.links):
        if isinstance(link.part, Pipe):
            layout.add(f"{link.name}_wall", PipeWall(), link.name, **link.inputs | link.outputs)
            layout.amend(f"{link.name}.velocity", search=_VELOCITIES)
            charges.append(Charge("pipes", f"{link.name}.wall_volume"))
    return charges
