"""Newton's method for an assembly, node by node where it can be."""

import warnings
from contextlib import suppress
from typing import Any

import openmdao.api as om

from otec_mdao.core.errors import OtecWarning
from otec_mdao.mdao import compat


class NodewiseNewton(compat.NewtonSolver):
    """Solves each node by itself, so that a bad one leaves the others untouched.

    That needs a node-wise assembly. For any other this is the stock solver, and so it is while
    someone records or prints its iterations.
    """

    def __init__(self, **options: Any) -> None:
        stock = {"solve_subsystems": True, "max_sub_solves": 50, "maxiter": 30, "iprint": -1}
        super().__init__(**stock | {"atol": 1e-11, "rtol": 1e-13} | options)
        self._fell_back = False

    def use_relevance(self) -> bool:
        """Every part runs every time, so that the status and the record are never stale."""
        return False

    def solve(self) -> None:
        try:
            assembly = self.group()
            access = compat.GroupAccess(assembly)
            watched = self._is_watched(assembly)
        except compat.MissingNameError as missing:
            self._fall_back(missing)
            return
        if not assembly.is_nodewise():
            super().solve()
        elif not (watched and self._solves_as_stock(assembly)):
            self._solve_nodes(assembly, access)

    def _is_watched(self, assembly: Any) -> bool:
        recordable = [self, *filter(None, [self.linesearch]), *assembly.subsystems]
        prints = self.options["iprint"] > 0 or self.options["debug_print"]
        return bool(prints or any(map(compat.has_recorder, recordable)))

    def _solves_as_stock(self, assembly: Any) -> bool:
        """False if a node has a status, which may have spoilt others: watching changes no result."""
        # A singular Jacobian is a RuntimeError, and a non-finite one a ValueError.
        with suppress(om.AnalysisError, RuntimeError, ValueError):
            super().solve()
            return assembly.status_output.judged and not assembly.status_output.status.any()
        return False

    def _solve_nodes(self, assembly: Any, access: compat.GroupAccess) -> None:
        if not assembly.pathname:
            access.transfer()  # a root has no parent to pass its inputs in
        values = assembly.network.solve(assembly.given(access), self.options["maxiter"])
        for name, path in assembly.output_paths.items():
            access.output(path)[:] = values[name]
        for group in (access, *map(compat.GroupAccess, assembly.sections.values())):
            group.transfer()
        self.count_iterations(assembly.network.iterations)
        access.run(assembly.status_output)
        if assembly.status_output.unconverged():
            self.report_failure(f"{assembly.msginfo}: the balances did not converge.")

    def _fall_back(self, missing: compat.MissingNameError) -> None:
        if not self._fell_back:
            self._fell_back = True
            warnings.warn(
                f"{missing}, so the plant falls back to the stock Newton solver. That is slower, "
                "and one bad node can spoil the others: check the status.",
                OtecWarning,
                stacklevel=2,
            )
        super().solve()
