"""The base class of every plant: a Group made from a layout, with its Newton solver."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import openmdao.api as om
from openmdao.utils.units import convert_units, is_compatible

from otec_mdao.core.dual import Array
from otec_mdao.core.errors import InputError, suggest
from otec_mdao.core.validity import Excursion, describe_excursions
from otec_mdao.mdao import compat
from otec_mdao.mdao.model.balance import Balance
from otec_mdao.mdao.model.component import FEASIBLE, NodalComponent, collapse
from otec_mdao.mdao.model.layout import Layout
from otec_mdao.mdao.model.links import Link
from otec_mdao.mdao.model.network import Network
from otec_mdao.mdao.model.part_options import options_by_part, planned_options, refuse_late_options
from otec_mdao.mdao.model.status import StatusOutput
from otec_mdao.mdao.model.warn_once import WarnOnce, is_muted
from otec_mdao.mdao.solvers.newton import NodewiseNewton


class Assembly(compat.Group):
    """Parts wired by dotted name. A subclass lays them out in `lay_out`.

    Every variable is promoted to its dotted name. Each part is `<section>.<name>_part`, because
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
        declare(
            "err_on_no_plant",
            default=False,
            types=bool,
            desc="Raise om.AnalysisError after a run in which any node has a status",
        )

    def lay_out(self) -> Layout:
        """The layout for the present options, with new parts. This needs no set-up."""
        raise NotImplementedError

    def setup(self) -> None:
        self.layout = layout = self._plan_with_model_options()
        self._planned = planned_options(layout)
        changes = options_by_part(layout, self.pathname, compat.model_options(self))
        for link in layout.links:
            link.part.options.update(changes.get(link.name, {}))
        _refuse_unknown("choice", self.options["choices"], layout.choices)
        _refuse_unknown("estimate", self.options["given"], layout.estimates)
        _refuse_unknown("part", self.options["parts"], [link.name for link in layout.links])
        self.network = Network(layout.links, layout.unknowns)
        self._warn_once, self._cautioned = WarnOnce(), False
        self._standing: set[str] = set()
        self._constrained: set[str] | None = None
        nodes = self.options["num_nodes"]
        unknowns = {name.removeprefix("balance."): each for name, each in layout.unknowns.items()}
        balance = self.add_subsystem(
            "balance_part",
            Balance(num_nodes=nodes, unknowns=unknowns),
            promotes_inputs=[
                (f"{name}_residual", each.residual) for name, each in unknowns.items()
            ],
            promotes_outputs=[(name, f"balance.{name}") for name in unknowns],
        )
        self.sections: dict[str, om.Group] = {}
        parts = [self._add_part(link) for link in layout.links]
        self.status_output = self.add_subsystem("status_part", StatusOutput(num_nodes=nodes))
        self.subsystems = [balance, *self.sections.values(), *parts, self.status_output]

    def _add_part(self, link: Link) -> Any:
        if link.section not in self.sections:
            self.sections[link.section] = self.add_subsystem(
                link.section, om.Group(), promotes=["*"]
            )
        section, name = self.sections[link.section], f"{link.name}_part"
        if own := self._own(link):
            return section.add_subsystem(name, own)
        link.part.settings = {x: self.layout.inputs.get(y) for x, y in link.inputs.items()}
        promoted = {"promotes_inputs": link.inputs, "promotes_outputs": link.outputs}
        return section.add_subsystem(
            name, link.part, **{k: list(x.items()) for k, x in promoted.items()}
        )

    def _plan_with_model_options(self) -> Layout:
        """OpenMDAO gives the parts their `model_options` too late for a plan, so look ahead."""
        layout, chosen = self.lay_out(), dict(self.options["choices"])
        changes = options_by_part(layout, self.pathname, compat.model_options(self))
        for link in layout.links:
            for option, value in changes.get(link.name, {}).items():
                if key := layout.option_choices.get((link.part, option)):
                    chosen[key] = value
                elif link.part is self.options["parts"].get(link.name):
                    link.part.options[option] = value
        if not changes:
            return layout
        with self.options.temporary(choices=chosen):
            return self.lay_out()

    def _own(self, link: Link) -> Any:
        """The user's component in this link's place, if it is not a `NodalComponent`."""
        own = self.options["parts"].get(link.name)
        return None if isinstance(own, NodalComponent) else own

    def configure(self) -> None:
        layout, present = self.layout, set(self.layout.unknowns)
        refuse_late_options(layout, self._planned)
        needed: set[str] = set()
        self._unmatched: dict[str, str] = {}
        for link in layout.links:
            inputs, outputs = link.inputs, link.outputs
            if own := self._own(link):
                inputs, outputs = (wire_own(own, link, side) for side in ("input", "output"))
                self._check_own(own, link, inputs, outputs)
                self._unmatched |= _misnamed_inputs(own, link, inputs)
                self.sections[link.section].promotes(
                    f"{link.name}_part", inputs=list(inputs.items()), outputs=list(outputs.items())
                )
            else:
                link.part.warn_once = None
            needed.update(inputs.values())
            present.update(outputs.values())
        if missing := sorted(needed & set(layout.outputs) - present):
            raise InputError(
                f"Your component must compute {', '.join(missing)}, which other parts need."
            )
        self._needed, self.present = needed, needed | present
        """The variables that are in the model, less those that a user's component leaves out."""
        for name in layout.inputs:
            if name in needed:
                self._set_default(name)
        self.status_output.watch(
            [each for each in layout.requirements if each.name in present | needed]
        )
        watched = [(local, name) for name, local in self.status_output.watched.items()]
        self.promotes("status_part", inputs=watched, outputs=[("status", self.status_name)])
        self._nodewise: bool | None = None
        self._find_paths()

    def _set_default(self, name: str) -> None:
        """By `set_input_defaults`, or else by the option `defaults`, or else as declared."""
        variable, own = self.layout.inputs[name], compat.take_input_defaults(self, name)
        units, value = own.get("units") or variable.units, own.get("val")
        if value is None:
            value = self.default_of(name)
            value = (
                value if units == variable.units else convert_units(value, variable.units, units)
            )
        self.set_input_defaults(name, np.full(self.options["num_nodes"], value, float), units=units)

    def default_of(self, name: str) -> Any:
        """What an input holds until it is set."""
        return self.options["defaults"].get(name, self.layout.inputs[name].default)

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

    def _find_paths(self) -> None:
        """Where each variable of the layout is in the model, but for users' own components."""
        self.input_paths: dict[str, str] = {}
        self.output_paths: dict[str, str] = {}
        inside = f"{self.pathname}." if self.pathname else ""
        for name in self.layout.unknowns:
            self.output_paths[name] = f"{inside}{name.replace('.', '_part.', 1)}"
        for link in (link for link in self.layout.links if not self._own(link)):
            path = f"{inside}{link.path}"
            self.output_paths |= {name: f"{path}.{local}" for local, name in link.outputs.items()}
            self.input_paths |= {
                name: f"{path}.{local}"
                for local, name in link.inputs.items()
                if name in self.layout.inputs
            }

    def is_nodewise(self) -> bool:
        """Whether the group holds its layout and no more, so that its network can stand for it."""
        if self._nodewise is None:
            try:
                access = compat.GroupAccess(self)
            except compat.MissingNameError:
                return False
            computed = set(self.output_paths.values())
            added = [each for each in self.system_iter() if each.name != "_auto_ivc"]
            self._nodewise = (
                not any(self._own(link) or not link.part.is_evaluated for link in self.layout.links)
                and len(added) == len(self.subsystems)
                and not any(
                    access.sources.get(each) in computed for each in self.input_paths.values()
                )
                and not access.scales_outputs
            )
        return self._nodewise

    def given(self, access: compat.GroupAccess) -> dict[str, Array]:
        """The free inputs of a node-wise group, as its solver has them."""
        return {name: collapse(access.input(path)) for name, path in self.input_paths.items()}

    def state(self) -> dict[str, Array]:
        """The free inputs and the unknowns of a node-wise group's last run."""
        access, paths = compat.GroupAccess(self), self.output_paths
        unknowns = {name: collapse(access.output(paths[name])) for name in self.layout.unknowns}
        return self.given(access) | unknowns

    def _path(self, name: str) -> str:
        """OpenMDAO would take `plant.x`, inside a group called `plant`, for a whole path."""
        return f"{self.pathname}.{name}" if self.pathname else name

    def value(self, name: str) -> np.ndarray:
        """A variable as it stands, in its own units."""
        return self.get_val(self._path(name), units=self.layout.variables[name].units)  # type: ignore[no-any-return]

    def is_free(self, name: str) -> bool:
        """Whether an input is in the model, and nothing feeds it."""
        return name in self._needed and self.get_source(name).startswith("_auto_ivc.")

    def is_shared(self, name: str) -> bool:
        """Whether anything outside feeds an input, or reads it."""
        inside = f"{self.pathname}.".lstrip(".")
        return not self.is_free(name) or not all(
            each.startswith(inside) for each in compat.readers(self, self.get_source(name))
        )

    def is_driven(self) -> bool:
        """Whether a driver is running the model."""
        return compat.is_driven(self)

    def free_inputs(self) -> dict[str, np.ndarray]:
        """Each free input as it is set, whether or not the group has run since."""
        return {
            name: self.value(name).copy() if name in self._needed else np.array([each.default])
            for name, each in self.layout.inputs.items()
        }

    def feeds(self, model: compat.GroupAccess) -> dict[str, list[str]]:
        """For each output of the whole `model` that is a variable of the layout, its names there."""
        found = {path: [name] for name, path in self.output_paths.items()}
        for name, path in self.input_paths.items():
            found.setdefault(model.sources[path], []).append(name)
        return found

    def guess_nonlinear(self, inputs: Any, outputs: Any, residuals: Any) -> None:
        """Start a stock solver afresh: reset the unknowns, and run the parts from them."""
        for name, unknown in self.layout.unknowns.items():
            outputs[name] = unknown.guess
        # Our own solver also runs the parts by its option `solve_subsystems`.
        with suppress(compat.MissingNameError):
            access = compat.GroupAccess(self)
            for subsystem in self.system_iter(recurse=False):
                access.transfer(subsystem.name)
                access.run(subsystem)

    def after_solve(self) -> None:
        if not self.status_output.judged or self.under_approx:
            return
        fault = self.status_output.node_status.first_fault()
        if fault and self.options["err_on_no_plant"]:
            raise om.AnalysisError(f"{self.name or 'plant'}: at node {fault[0]}, {fault[1]}.")
        self._warn()

    def reasons(self) -> list[str]:
        """For each node of the last run, `ok` or why it is infeasible or did not converge."""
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
            if self.is_free(name)
            and (self.get_val(self._path(name)) == self._declared_default(name)).all()
        ]

    def _declared_default(self, name: str) -> Any:
        return self.layout.inputs[name].default if name in self.layout.inputs else 1.0

    def cautions(self) -> dict[str, str]:
        """What the first run warns of, by subject."""
        found = {name: self._unmatched[name] for name in self.left_at_default(self._unmatched)}
        for name in self.options["defaults"].keys() - self.layout.inputs.keys():
            cause = "is computed" if name in self.layout.outputs else "is no input of this plant"
            advice = "" if name in self.layout.outputs else suggest(name, self.layout.inputs)
            found[name] = (
                f"{name}, in defaults, {cause}, so its value is not used. {advice}".strip()
            )
        return found

    def notices(self) -> dict[str, str]:
        """What the last run warns of, by subject: each margin that a good node breaks."""
        good, found = self.status_output.status == 0, {}
        for name in (name for name in self.layout.margins if name in self.present):
            least = self.value(name).min(where=good, initial=np.inf)
            if least < -FEASIBLE and not (self.is_driven() and self._is_constrained(name)):
                found[name] = (
                    f"{name} is {least:.3g}, below zero ({self.layout.outputs[name].desc}). A search "
                    "must keep every margin at zero or above, as case.plant(search=True) declares."
                )
        return found

    def _is_constrained(self, name: str) -> bool:
        if self._constrained is None:
            declared = compat.whole_model(self).get_constraints(get_sizes=False).values()
            self._constrained = {each["source"] for each in declared}
        return self.get_source(name) in self._constrained

    def _warn(self) -> None:
        if is_muted():
            return
        found, good = self.notices(), self.status_output.status == 0
        if fault := self.status_output.node_status.first_fault():
            found["status"] = (
                f"{(~good).sum()} of {good.size} nodes failed: check {self.status_name}. "
                f"At node {fault[0]}, {fault[1]}."
            )
        if not self.is_driven():
            # A fault that was mended and comes back is news; among a driver's trials it is not.
            self._warn_once.forget(self.name or "plant", self._standing - found.keys())
        self._standing |= found.keys()
        if not self._cautioned:
            self._cautioned = True
            for subject, message in self.cautions().items():
                self._warn_once.warn(self.name or "plant", subject, message)
        for part, excursion in self._excursions():
            self._warn_once.of_excursions(part, [excursion], good)
        for subject, message in found.items():
            self._warn_once.warn(self.name or "plant", subject, message)


def wire_own(component: Any, link: Link, side: str) -> dict[str, str]:
    """The dotted names of a user's component: the replaced part's, and new ones for the rest."""
    names = link.inputs | link.outputs
    found = component.get_io_metadata(iotypes=side, metadata_keys=[]).values()
    return {
        each["prom_name"]: names.get(each["prom_name"], f"{link.name}.{each['prom_name']}")
        for each in found
    }


def _misnamed_inputs(component: Any, link: Link, inputs: dict[str, str]) -> dict[str, str]:
    """A warning for each new input of a user's component that has only OpenMDAO's default, 1."""
    wired = {local for local, name in link.inputs.items() if name != f"{link.name}.{local}"}
    found = {}
    for local in inputs.keys() - link.inputs.keys() - link.outputs.keys():
        meta, *_ = component.get_io_metadata("input", ["units", "val"], includes=local).values()
        if np.any(meta["val"] != 1):
            continue
        units = meta["units"] or "unitless"
        left_out = sorted(link.inputs.keys() - inputs.keys(), key=lambda x: (x not in wired, x))
        alike = [each for each in left_out if is_compatible(link.sheet.inputs[each].units, units)]
        hint = f" Is it the {alike[0]} that {type(component).__name__} leaves out?" if alike else ""
        found[inputs[local]] = (
            f"{inputs[local]} matches nothing in the plant, and has no value of its own.{hint}"
        )
    return found


def _refuse_unknown(kind: str, names: Iterable[str], known: Iterable[str]) -> None:
    known = list(known)
    for name in names:
        if name not in known:
            raise InputError(f"This plant has no {kind} {name}. {suggest(name, known)}")
