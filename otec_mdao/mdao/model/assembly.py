"""The base class of every plant: a Group made from a layout, with its Newton solver."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import openmdao.api as om

from otec_mdao.core.errors import InputError, suggest
from otec_mdao.core.validity import Excursion, describe_excursions
from otec_mdao.mdao.model.balance import Balance
from otec_mdao.mdao.model.component import NodalComponent
from otec_mdao.mdao.model.layout import Layout
from otec_mdao.mdao.model.network import Link, Network
from otec_mdao.mdao.model.status import StatusOutput
from otec_mdao.mdao.model.warn_once import WarnOnce
from otec_mdao.mdao.solvers.newton import NodewiseNewton


class Assembly(om.Group):
    """Parts wired by dotted name. A subclass lays them out in `plan`.

    Every variable is promoted to its dotted name. The subsystems are called `<name>_part`, because
    OpenMDAO's set-up never ends when a shared promoted name is also a real path.
    """

    status_name = "plant.status"

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.nonlinear_solver = NodewiseNewton()
        self.linear_solver = om.DirectSolver()

    def initialize(self) -> None:
        declare = self.options.declare
        declare("num_nodes", default=1, types=int, lower=1, desc="Number of points")
        declare("choices", default={}, types=dict, desc="Structural choices by dotted name")
        declare("given", default=(), types=(tuple, list), desc="Estimates to make inputs instead")
        declare(
            "defaults", default={}, types=dict, recordable=False, desc="Values of inputs, in SI"
        )
        declare(
            "parts",
            default={},
            types=dict,
            recordable=False,
            desc="Your own components, by the name of the part that each replaces",
        )

    def plan(self) -> Layout:
        """The layout for the present options. This needs no set-up."""
        raise NotImplementedError

    def setup(self) -> None:
        self.layout = layout = self.plan()
        _refuse_unknown("choice", self.options["choices"], layout.choices)
        _refuse_unknown("estimate", self.options["given"], layout.estimates)
        _refuse_unknown("part", self.options["parts"], [link.name for link in layout.links])
        self.network = Network(layout.links, layout.unknowns)
        self._warn_once, self._cautioned = WarnOnce(), False
        nodes = self.options["num_nodes"]
        unknowns = {name.removeprefix("balance."): each for name, each in layout.unknowns.items()}
        self.add_subsystem(
            "balance_part",
            Balance(num_nodes=nodes, unknowns=unknowns),
            promotes_inputs=[
                (f"{name}_residual", each.residual) for name, each in unknowns.items()
            ],
            promotes_outputs=[(name, f"balance.{name}") for name in unknowns],
        )
        for link in layout.links:
            self.add_subsystem(f"{link.name}_part", self._own(link) or link.part)
        self.status_output = StatusOutput(num_nodes=nodes)
        self.add_subsystem("status_part", self.status_output)

    def _own(self, link: Link) -> Any:
        """The user's component in this link's place, if it is not a `NodalComponent`."""
        own = self.options["parts"].get(link.name)
        return None if isinstance(own, NodalComponent) else own

    def configure(self) -> None:
        layout, present = self.layout, set(self.layout.unknowns)
        needed: set[str] = set()
        for link in layout.links:
            inputs, outputs = link.inputs, link.outputs
            if own := self._own(link):
                inputs, outputs = (_wire_own(own, link, side) for side in ("input", "output"))
                self._check_own(own, link, inputs, outputs)
            else:
                link.part.warn_once = None
            self.promotes(
                f"{link.name}_part", inputs=list(inputs.items()), outputs=list(outputs.items())
            )
            needed.update(inputs.values())
            present.update(outputs.values())
        if missing := sorted(needed & set(layout.outputs) - present):
            raise InputError(
                f"Your component must compute {', '.join(missing)}, which other parts need."
            )
        for name, each in layout.inputs.items():
            if name in needed:
                default = np.full(
                    self.options["num_nodes"],
                    self.options["defaults"].get(name, each.default),
                    float,
                )
                self.set_input_defaults(name, default, units=each.units)
        self.status_output.watch(
            [each for each in layout.requirements if each.name in present | needed]
        )
        watched = [(local, name) for name, local in self.status_output.watched.items()]
        self.promotes("status_part", inputs=watched, outputs=[("status", self.status_name)])
        self._nodewise: bool | None = None

    def _check_own(
        self, own: Any, link: Link, inputs: dict[str, str], outputs: dict[str, str]
    ) -> None:
        """Refuse a user's component that would be wired wrongly, in the user's own names."""
        layout, nodes = self.layout, self.options["num_nodes"]
        for other in layout.links:
            clashes = set(outputs.values()) & set(other.outputs.values())
            if clashes and other is not link and not self._own(other):
                raise InputError(
                    f"Your {link.name} computes {min(clashes)}, and so does the part {other.name}. "
                    "Rename your output, or replace that part too."
                )
        declared = {**layout.inputs, **layout.outputs}
        for meta in own.get_io_metadata(metadata_keys=["units", "size"]).values():
            name = meta["prom_name"]
            if not (ours := declared.get((inputs | outputs)[name])):
                continue
            if meta["units"] is None and ours.units != "unitless":
                raise InputError(f"{name} in your {link.name} needs units, such as '{ours.units}'.")
            if meta["size"] and meta["size"] != nodes:
                raise InputError(
                    f"{name} in your {link.name} has size {meta['size']}, and needs num_nodes, {nodes}."
                )

    def is_nodewise(self) -> bool:
        """Whether the group holds its layout and no more, so that its network can stand for it."""
        if self._nodewise is None:
            self.input_paths: dict[str, str] = {}
            self.output_paths: dict[str, str] = {}
            inside = f"{self.pathname}." if self.pathname else ""
            for name in self.layout.unknowns:
                self.output_paths[name] = f"{inside}{name.replace('.', '_part.', 1)}"
            for link in self.layout.links:
                path = f"{inside}{link.name}_part"
                self.output_paths |= {
                    name: f"{path}.{local}" for local, name in link.outputs.items()
                }
                self.input_paths |= {
                    name: f"{path}.{local}"
                    for local, name in link.inputs.items()
                    if name in self.layout.inputs
                }
            sources = self._conn_global_abs_in2out
            computed = set(self.output_paths.values())
            added = {name for name in self._subsystems_allprocs if name != "_auto_ivc"}
            self._nodewise = (
                len(added) == len(self.layout.links) + 2
                and not any(self._own(link) for link in self.layout.links)
                and not any(sources.get(path) in computed for path in self.input_paths.values())
                and not self._has_output_scaling
            )
        return self._nodewise

    def guess_nonlinear(self, inputs: Any, outputs: Any, residuals: Any) -> None:
        """Start a stock solver afresh: reset the unknowns, and run the parts from them."""
        for name, unknown in self.layout.unknowns.items():
            outputs[name] = unknown.guess
        for subsystem in self._subsystems_myproc:
            self._transfer("nonlinear", "fwd", subsystem.name)
            subsystem._solve_nonlinear()

    def _solve_nonlinear(self) -> None:
        super()._solve_nonlinear()
        if self.status_output.judged and not self.under_approx:
            self._warn()

    def reasons(self) -> list[str]:
        """For each node of the last run, `ok` or why it is no result."""
        return self.status_output.node_status.reasons()

    def range_warnings(self) -> list[str]:
        """The correlations that the good nodes of the last run use out of range, once each."""
        return describe_excursions(self._excursions(), self.status_output.status == 0)

    def _excursions(self) -> list[tuple[str, Excursion]]:
        links = (link for link in self.layout.links if not self._own(link))
        return [(link.name, each) for link in links for each in link.part.excursions]

    def left_at_default(self, names: Iterable[str]) -> list[str]:
        """Those of the free inputs that nothing feeds, and that still have their declared default."""
        return [
            name
            for name in names
            if self.get_source(name).startswith("_auto_ivc.")
            and (self.get_val(name) == self.layout.inputs[name].default).all()
        ]

    def cautions(self) -> dict[str, str]:
        """What the first run warns of, by subject."""
        return {}

    def _warn(self) -> None:
        if not self._cautioned:
            self._cautioned = True
            for subject, message in self.cautions().items():
                self._warn_once.warn(self.name or "plant", subject, message)
        good = self.status_output.status == 0
        for part, excursion in self._excursions():
            self._warn_once.of_excursions(part, [excursion], good)
        if fault := self.status_output.node_status.first_fault():
            self._warn_once.warn(
                self.name or "plant",
                "status",
                f"{(~good).sum()} of {good.size} nodes are no result: check {self.status_name}. "
                f"At node {fault[0]}, {fault[1]}.",
            )


def _wire_own(component: Any, link: Link, side: str) -> dict[str, str]:
    """The dotted names of a user's component: the replaced part's, and new ones for the rest."""
    names = link.inputs | link.outputs
    found = component.get_io_metadata(iotypes=side, metadata_keys=[]).values()
    return {
        each["prom_name"]: names.get(each["prom_name"], f"{link.name}.{each['prom_name']}")
        for each in found
    }


def _refuse_unknown(kind: str, names: Iterable[str], known: Iterable[str]) -> None:
    known = list(known)
    for name in names:
        if name not in known:
            raise InputError(f"This plant has no {kind} {name}. {suggest(name, known)}")
