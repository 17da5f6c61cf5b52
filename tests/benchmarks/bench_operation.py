"""Off design against TESPy, a year against otex, and ten years against one."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from peers import cpu_seconds, report

import otec_mdao
from otec_mdao.plants.names import COLD, WARM
from otec_mdao.search.infeasible import sized_plant
from otec_mdao.studies.operation.schedule import rated_plant
from otec_mdao.studies.operation.steps import cut_chunks, run_steps

SEAS = [(warm, cold) for cold in (4.5, 3.5, 6) for warm in (26, 28, 30, 24, 22, 20)]


def hourly_sea(years):
    """Seasons and days at the surface, and a tide at depth, in degC."""
    turn = 2 * np.pi * np.arange(8760 * years)
    return 26 + 2 * np.sin(turn / 8760) + 0.2 * np.sin(turn / 24), 4.5 + 0.2 * np.sin(turn / 12.42)


def tespy_shaft_power(sized):
    """TESPy's plant, designed to the same temperatures and power, in each of the `SEAS`.

    The feed enters a drum, so that the evaporator's fluid is at one temperature, as ours is.
    """
    from tespy.components import CycleCloser, Drum, HeatExchanger, Pump, Sink, Source, Turbine
    from tespy.connections import Connection
    from tespy.networks import Network
    from tespy.tools.characteristics import CharLine

    evaporator, condenser, drum = (
        HeatExchanger("evaporator"),
        HeatExchanger("condenser"),
        Drum("drum"),
    )
    turbine, pump, closer = Turbine("turbine"), Pump("pump"), CycleCloser("closer")
    vapour, liquid = (
        Connection(closer, "out1", turbine, "in1"),
        Connection(condenser, "out1", pump, "in1"),
    )
    riser = Connection(evaporator, "out2", drum, "in2")
    warm = Connection(Source("warm"), "out1", evaporator, "in1")
    warm_out = Connection(evaporator, "out1", Sink("warm out"), "in1")
    cold = Connection(Source("cold"), "out1", condenser, "in2")
    cold_out = Connection(condenser, "out2", Sink("cold out"), "in1")
    network = Network(iterinfo=False)
    network.add_conns(
        *(vapour, liquid, riser, warm, warm_out, cold, cold_out),
        Connection(drum, "out2", closer, "in1"),
        Connection(turbine, "out1", condenser, "in1"),
        Connection(pump, "out1", drum, "in1"),
        Connection(drum, "out1", evaporator, "in2"),
    )
    loads = np.linspace(0.3, 1.7, 281)
    curve = CharLine(loads, 1 / (1 + sized["turbine.part_load_loss"] * (loads - 1) ** 2))
    turbine.set_attr(eta_s=sized["turbine.efficiency"], P=-sized["turbine.power"])
    turbine.set_attr(eta_s_char={"char_func": curve})
    turbine.set_attr(design=["P", "eta_s"], offdesign=["cone", "eta_s_char"])
    pump.set_attr(eta_s=sized["feed_pump.efficiency"])
    evaporator.set_attr(pr1=1, offdesign=["UA"])
    condenser.set_attr(pr1=1, pr2=1, offdesign=["UA"])
    riser.set_attr(x=0.5, p0=sized["evaporator.saturation_pressure"])
    vapour.set_attr(fluid={"Ammonia": 1}, p=sized["evaporator.saturation_pressure"], design=["p"])
    liquid.set_attr(T=sized["condenser.saturation_temperature"], x=0, design=["T"])
    for inlet, outlet, side, role in (
        (warm, warm_out, WARM, "evaporator"),
        (cold, cold_out, COLD, "condenser"),
    ):
        inlet.set_attr(
            fluid={"INCOMP::MITSW[0.035]|mass": 1}, T=sized[side], p=1e5, offdesign=["m"]
        )
        outlet.set_attr(T=sized[f"{role}.seawater_outlet_temperature"], design=["T"])
    network.solve("design", print_results=False)
    network.assert_convergence()
    design, powers = network.save(as_dict=True), []
    for warm_celsius, cold_celsius in SEAS:
        warm.set_attr(T=273.15 + warm_celsius)
        cold.set_attr(T=273.15 + cold_celsius)
        network.solve("offdesign", design_path=design, print_results=False)
        network.assert_convergence()
        powers.append(-turbine.P.val_SI)
    return np.array(powers)


def against_tespy():
    case = otec_mdao.load_case(
        None, {"plant.basis": "ideal", "evaporator.type": "fixed", "condenser.type": "fixed"}
    )
    sized, (warm, cold) = sized_plant(case).scalars(), 273.15 + np.array(SEAS).T
    ours = rated_plant(case).run(sized, {WARM: warm, COLD: cold}).values["turbine.power"]
    worst = np.abs(ours / tespy_shaft_power(sized) - 1).max()
    report(
        f"Off-design shaft power against TESPy, worst of {len(SEAS)} seas", f"{worst:.5%}", "0.1%"
    )


def otex_year_seconds():
    from otex.config import parameters_and_constants
    from otex.economics.costs import capex_opex_lcoe
    from otex.plant.operation import otec_operation
    from otex.plant.sizing import otec_sizing

    inputs = parameters_and_constants(p_gross=-14000)
    inputs["eff_trans"], inputs["dist_shore"] = np.array([0.978]), np.array([10.0])
    plant = otec_sizing(np.array([26.0]), np.array([4.5]), 3, 3, inputs, "low_cost")
    _, plant["CAPEX"], plant["OPEX"], _ = capex_opex_lcoe(plant, inputs)
    warm, cold = hourly_sea(1)
    return cpu_seconds(lambda: otec_operation(plant, warm[:, None], cold[:, None], inputs))


def solve_seconds(years):
    case = otec_mdao.load_case(None, {"cost.model": "plant"})
    sized, (warm, cold) = sized_plant(case).scalars(), hourly_sea(years)
    chunks = cut_chunks({WARM: 273.15 + warm, COLD: 273.15 + cold})
    return cpu_seconds(lambda: [run_steps(case, sized, each) for each in chunks])


def command_cost(years):
    """The CPU seconds and the peak megabytes of the whole command, files included."""
    warm, cold = hourly_sea(years)
    times = np.datetime64("2010-01-01T00:00") + np.arange(len(warm)).astype("m8[h]")
    lines = [f"{t},{w:.3f},{c:.3f}" for t, w, c in zip(times, warm, cold, strict=True)]
    with tempfile.TemporaryDirectory() as folder:
        heading = "time,warm_temperature [degC],cold_temperature [degC]"
        Path(folder, "series.csv").write_text("\n".join([heading, *lines]))
        arguments = ["operate", "--series", "series.csv", "--set", "cost.model=plant"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        child = subprocess.Popen(
            [sys.executable, "-m", "otec_mdao", *arguments], cwd=folder, **quiet
        )
        _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    # A child's peak memory starts from its parent's, so these come before the peers are loaded.
    (one, _), (ten, megabytes) = command_cost(1), command_cost(10)
    report("otec operate, ten years of hours over one, files included", f"{ten / one:.1f}", "12")
    report("Its peak memory for ten years", f"{megabytes:.0f} MB", "2000 MB")
    year = solve_seconds(1)
    report("Solving ten years of hours over one", f"{solve_seconds(10) / year:.1f}", "12")
    ratio = year / otex_year_seconds()
    report("Solving 8,760 hours over otex's rule-based year", f"{ratio:.2f}", "1 (aim 0.33)")
    against_tespy()


if __name__ == "__main__":
    main()
