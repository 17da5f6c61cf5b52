"""The peer that the benchmarks are timed against, and how they are timed and printed."""

import time
from statistics import median


def cpu_seconds(work, repeats=5):
    """The median CPU time of `work()`, after one call that warms it up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return median(times)


def report(what, figure, target):
    print(f"{what:<64} {figure:>14}   target: {target}")


class TespyCycle:
    """The same closed ammonia cycle in TESPy: 26/4.5 degC water, boiling at 21, condensing at 10."""

    def __init__(self):
        from tespy.components import CycleCloser, HeatExchanger, Pump, Sink, Source, Turbine
        from tespy.connections import Connection
        from tespy.networks import Network

        self.network = Network(iterinfo=False)
        self.evaporator, self.condenser = HeatExchanger("evaporator"), HeatExchanger("condenser")
        self.turbine, self.pump, closer = Turbine("turbine"), Pump("pump"), CycleCloser("closer")
        self.vapour = Connection(self.evaporator, "out2", closer, "in1")
        self.liquid = Connection(self.condenser, "out1", self.pump, "in1")
        self.warm = Connection(Source("warm"), "out1", self.evaporator, "in1")
        self.warm_out = Connection(self.evaporator, "out1", Sink("warm out"), "in1")
        self.cold = Connection(Source("cold"), "out1", self.condenser, "in2")
        self.cold_out = Connection(self.condenser, "out2", Sink("cold out"), "in1")
        self.network.add_conns(
            self.vapour,
            Connection(closer, "out1", self.turbine, "in1"),
            Connection(self.turbine, "out1", self.condenser, "in1"),
            self.liquid,
            Connection(self.pump, "out1", self.evaporator, "in2"),
            self.warm,
            self.warm_out,
            self.cold,
            self.cold_out,
        )
        for exchanger in (self.evaporator, self.condenser):
            exchanger.set_attr(pr1=1, pr2=1, offdesign=["UA"])
        self.turbine.set_attr(eta_s=0.85, P=-14e6, design=["P"], offdesign=["cone"])
        self.pump.set_attr(eta_s=0.9)
        self.vapour.set_attr(fluid={"Ammonia": 1}, T=294.15, x=1, design=["T"])
        self.liquid.set_attr(T=283.15, x=0, design=["T"])
        self.warm.set_attr(fluid={"Water": 1}, T=299.15, p=1e5, offdesign=["m"])
        self.cold.set_attr(fluid={"Water": 1}, T=277.65, p=1e5, offdesign=["m"])
        self.warm_out.set_attr(T=296.35, design=["T"])
        self.cold_out.set_attr(T=281.05, design=["T"])

    def design(self):
        self.network.solve("design", print_results=False)
        self.network.assert_convergence()

    def rate(self, warm_temperature, design):
        self.warm.set_attr(T=warm_temperature)
        self.network.solve("offdesign", design_path=design, print_results=False)
        self.network.assert_convergence()


def tespy_design_seconds():
    """The CPU time of one design solve of a network already built: the benchmarks' yardstick."""
    cycles = [TespyCycle() for _ in range(10)]
    return cpu_seconds(lambda: cycles.pop().design(), repeats=9)
