"""Newton's method for an assembly, node by node where it can be."""

from typing import Any

import openmdao.api as om

from otec_mdao.mdao.model.component import collapse


class NodewiseNewton(om.NewtonSolver):
    """Solves each node by itself, so that a bad one leaves the others untouched.

    That needs every system in the group to be a `NodalComponent`. With any other, this is the stock solver.
    """

    SOLVER = "NL: Nodewise Newton"

    def __init__(self, **options: Any) -> None:
        stock = {"solve_subsystems": True, "max_sub_solves": 50, "maxiter": 30, "iprint": -1}
        super().__init__(**stock | {"atol": 1e-11, "rtol": 1e-13} | options)

    def use_relevance(self) -> bool:
        """Every part runs every time, so that the status and the record are never stale."""
        return False

    def solve(self) -> None:
        assembly = self._system()
        if not assembly.is_nodewise():
            super().solve()
            return
        if not assembly.pathname:
            assembly._transfer("nonlinear", "fwd")  # a root has no parent to pass its inputs in
        inputs, outputs = assembly._inputs, assembly._outputs
        given = {
            name: collapse(inputs._abs_get_val(path)) for name, path in assembly.input_paths.items()
        }
        values = assembly.network.solve(given, self.options["maxiter"])
        for name, path in assembly.output_paths.items():
            outputs._abs_get_val(path)[:] = values[name]
        assembly._transfer("nonlinear", "fwd")
        self._iter_count = assembly.network.iterations
        assembly.status_output._solve_nonlinear()
        if self.options["err_on_non_converge"] and assembly.status_output.unconverged():
            raise om.AnalysisError(f"{assembly.msginfo}: the balances did not converge.")
