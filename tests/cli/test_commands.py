import json
import os
import resource
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from openmdao.utils.units import convert_units

import otec_mdao

PROGRAM = [sys.executable, "-m", "otec_mdao"]
EXCHANGER = "heat_rate area tube_count overall_coefficient seawater_flow pressure_drop"
PROMISED = [f"{part}.{name}" for part in ("evaporator", "condenser") for name in EXCHANGER.split()]
PROMISED += [
    "plant.gross_power",
    "plant.thermal_efficiency",
    "turbine.flow",
    "cold_pipe.density_head",
    "cost.total",
]


def test_json_in_us_units_is_the_same_plant(otec):
    si, us = (otec("run", "--json", "--units", units).json for units in ("si", "us"))
    assert (si["format"], si["status"]) == (1, "ok")
    assert {x.partition(":")[0] for x in si["warnings"]} == {"cold_pipe_wall", "hanging_pipe"}
    assert si["values"]["plant.net_power"] == {"value": pytest.approx(10000), "units": "kW"}
    assert us["values"]["site.warm_temperature"] == {"value": pytest.approx(78.8), "units": "degF"}
    for name in [*PROMISED, "evaporator.pinch"]:
        first, second = si["values"][name], us["values"][name]
        assert convert_units(first["value"], first["units"], second["units"]) == pytest.approx(
            second["value"], rel=1e-6
        )


def test_the_table_says_what_it_assumes(otec):
    outcome = otec("optimize", "--all")
    for words in (
        "Power balance",
        "condenser",
        "WPD",
        "Limits that bind",
        "whole floating plant",
        "2021",
        "thermocline",
    ):
        assert words in outcome.out


def test_a_run_outside_the_plants_limits_warns(otec):
    outcome = otec("run", "--json", set={"evaporator.velocity": "3.2 m/s"})
    assert "evaporator.velocity_margin" in " ".join(outcome.json["warnings"])
    assert "Warning" in outcome.err


def test_no_result_is_overwritten(otec):
    assert otec("run").status == otec("run").status == 0
    assert sorted(each.name for each in Path().iterdir()) == [
        "default-results",
        "default-results-2",
    ]
    before = Path("default-results/cases.sql").read_bytes()
    refused = otec("optimize", "--out", "default-results")
    assert refused.status == 2 and "never overwritten" in refused.err
    assert Path("default-results/cases.sql").read_bytes() == before
    assert "a file has that name" in otec("run", "--out", "default-results/case.yaml").err


def test_a_new_case_runs_as_the_built_in_one_and_is_not_overwritten(otec):
    assert "default" in otec("cases").out and otec("new", "default").status == 0
    assert otec("run", "default.yaml", "--json")["cost.wpd"] == otec("run", "--json")["cost.wpd"]
    assert otec("new", "default").status == 2
    assert "Did you mean default?" in otec("new", "defualt").err


@pytest.mark.parametrize(
    "arguments",
    [
        ["missing.yaml"],
        ["--set", "turbine.efficiency"],
        ["--set", "a=1", "--set", "a=2"],
        ["--set", "plant.fluid="],
    ],
)
def test_bad_input_is_one_line_and_exit_2(otec, arguments):
    outcome = otec("run", "--json", *arguments)
    assert outcome.status == 2 and len(outcome.err.splitlines()) == 1
    assert json.loads(outcome.out)["values"] == {} and not list(Path().iterdir())


def test_a_word_of_an_option_takes_any_letter_case_and_no_other_word(otec):
    assert "°F" in otec("site", "kona", "--units", "US").out
    for arguments in (["site", "--units", "imperial"], ["operate", "kona", "--pumps", "slow"]):
        outcome = otec(*arguments)
        assert outcome.status == 2 and arguments[-2] in outcome.err


def test_properties_are_compared_with_coolprop(otec):
    ammonia = otec("properties", "NH3", "--json")
    assert ammonia["coolprop.latent_heat"] == pytest.approx(1186.3, abs=0.05)
    assert abs(ammonia["polynomial_difference.liquid_viscosity"]) == pytest.approx(0.135, abs=0.002)
    assert 0 < abs(ammonia["polynomial.wpd"] / ammonia["coolprop.wpd"] - 1) < 0.1
    assert "no WPD to compare" in otec("properties", "R32").out


def test_a_newer_or_damaged_record_is_refused_by_name(otec):
    otec("run", "--out", "run")
    with closing(sqlite3.connect("run/cases.sql")) as connection, connection:
        connection.execute("UPDATE otec_result SET format = 7")
    with pytest.raises(otec_mdao.InputError, match="result format 7"):
        otec_mdao.read_result("run")
    os.truncate("run/cases.sql", 5000)
    with pytest.raises(otec_mdao.InputError, match="not a whole otec result"):
        otec_mdao.read_result("run")


def failure_lines(errors):
    return [line for line in errors.splitlines() if not line.startswith("Optimising")]


def test_an_interrupt_ends_with_one_line_and_no_result():
    with subprocess.Popen(
        [*PROGRAM, "optimize", "--set", "optimize.method=sumt"],
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        running.stderr.readline()
        running.send_signal(signal.SIGINT)
        errors = running.stderr.read()
    assert running.returncode == 130 and failure_lines(errors) == [
        "Interrupted. No finished result was changed."
    ]
    assert not list(Path().iterdir())


@pytest.mark.parametrize("room", [20_000, pytest.param(150_000, marks=pytest.mark.slow)])
def test_a_full_disk_ends_with_one_line_and_no_result(room):
    done = subprocess.run(
        [*PROGRAM, "optimize"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert (
        done.returncode == 2
        and len(failure_lines(done.stderr)) == 1
        and "Cannot finish" in done.stderr
    )
    assert not done.stdout and not list(Path().iterdir())


def test_a_folder_that_cannot_be_written_ends_with_one_line(otec, monkeypatch):
    def refuse(*arguments, **keywords):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(os, "mkdir", refuse)
    outcome = otec("run", "--out", ".")
    assert (
        outcome.status == 2 and outcome.err.count("\n") == 1 and "Permission denied" in outcome.err
    )


@pytest.mark.slow
def test_a_closed_pipe_leaves_the_result_whole():
    with subprocess.Popen(
        [*PROGRAM, "run", "--out", "run"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as running:
        running.stdout.close()
        errors = running.stderr.read()
    assert running.returncode == 2 and len(errors.splitlines()) == 1 and "closed" in errors
    assert otec_mdao.read_result("run").values["plant.status"] == 0
