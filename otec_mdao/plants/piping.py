"""A plant's seawater pipes, and what the cost model changes about them."""

from otec_mdao.components.charge import Charge
from otec_mdao.components.pipe import Pipe
from otec_mdao.components.pipe_wall import PipeCount, PipeWall
from otec_mdao.mdao.layout import Layout

# Assumed. Tahiti's cooling pipe runs 3800 m to reach 900 m; the shelf is flatter near the shore.
_SHORE_LENGTH_PER_DEPTH = {"warm_pipe": 10.0, "cold_pipe": 4.0}
VELOCITIES = (0.5, 4.0)


def add_pipe(layout: Layout, name: str, **wires: str) -> None:
    """Add a pipe. A design finds its bore from its velocity, unless the bore is given."""
    fixed_bore = False
    if layout.shared["mode"] == "design":
        layout.estimates.add(f"{name}.diameter")
        fixed_bore = f"{name}.diameter" in layout.given
        if choose_model(layout) == "plant":
            rating = "plant.rated_power"
            layout.add_estimate(f"{name}_count", PipeCount(), f"{name}.count", rated_power=rating)
    layout.add(name, Pipe(fixed_bore=fixed_bore), **wires)


def choose_model(layout: Layout) -> str:
    """The choice `cost.model`."""
    return layout.choose("cost.model", ["exchangers", "plant"], "What is costed")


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
            layout.amend(f"{link.name}.velocity", search=VELOCITIES)
            charges.append(Charge("pipes", f"{link.name}.wall_volume"))
    return charges
