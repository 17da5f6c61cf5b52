"""What a command prints without `--all`, and how a result is titled."""

import re

import pytest

import otec_mdao
from otec_mdao.report.titles import title_of
from otec_mdao.report.view import View

QUICK = ["--set", "optimize.vary=[evaporator.velocity]"]
KEY = re.compile(r"\b[a-z]+(_[a-z]+)*\.[a-z]+(_[a-z]+)*\b|\b[a-z]+_[a-z]+\b")


@pytest.mark.slow_except("run", "sweep")
@pytest.mark.parametrize(
    "command",
    [
        pytest.param(["run", "island"], id="run"),
        pytest.param(["sweep", "site.warm_temperature=22:28:60 degC"], id="sweep"),
        pytest.param(["optimize", "open"], id="optimize"),
        pytest.param(["operate", "kona"], id="operate"),
        pytest.param(["uncertainty", "--set", "uncertainty.samples=64"], id="uncertainty"),
        pytest.param(["compare", "--cycles", "closed,kalina", *QUICK], id="compare"),
        pytest.param(["assess", "island", *QUICK], id="assess"),
        pytest.param(["map", "--box", "13,14,144,145"], id="map"),
    ],
)
def test_a_command_keeps_to_one_screen_and_all_prints_more(otec, command):
    brief, whole = otec(*command).out, otec(*command, "--all").out
    assert len(brief.splitlines()) <= 40 and "Add --all" in brief and "Add --all" not in whole
    assert len(whole) > len(brief) and "default" not in brief.splitlines()[0]


@pytest.mark.parametrize(
    ("case", "keys", "units", "title"),
    [
        (None, {}, "si", "10 MW floating plant in seas of 26 and 4.5 °C"),
        (None, {"cost.model": "exchangers"}, "us", "10 MW plant in seas of 78.8 and 40.1 °F"),
        ("nauru", {"plant.rated_power": "2.5 MW"}, "si", "2.5 MW floating plant off Nauru"),
        (
            "island",
            {"plant.rated_power": "500 kW"},
            "si",
            "500 kW shore plant at Keahole Point, Hawaii",
        ),
    ],
)
def test_a_result_is_titled_by_its_size_and_place(case, keys, units, title):
    assert title_of(View(otec_mdao.run(case, overrides=keys), units)) == title


def test_a_sweeps_title_leaves_out_what_is_swept():
    swept = otec_mdao.sweep(None, {"plant.rated_power": "5,10 MW"})
    assert title_of(View(swept)) == "Floating plant in seas of 26 and 4.5 °C"


def test_what_binds_is_said_in_words_and_kept_as_keys_for_programs(otec):
    bounds = ["--set", "optimize.vary.evaporator.velocity=[2 m/s, 2.5 m/s]"]
    (line,) = (x for x in otec("optimize", *bounds).out.splitlines() if x.startswith("Limits"))
    assert "the evaporator velocity is at its lower bound, 2 m/s" in line and not KEY.search(line)
    assert (
        "evaporator.velocity is at its lower bound"
        in otec("optimize", *bounds, "--json").json["binding"][0]
    )


def test_a_sweep_shows_what_is_asked_for_with_the_range_and_no_keys(otec):
    axes = {"site.warm_temperature": "24,26 degC", "evaporator.material": "titanium,aluminium"}
    result = otec_mdao.sweep(None, axes, show="exergy.efficiency")
    charts = result.figures()
    assert list(charts)[:2] == ["LCOE", "Exergy efficiency"]
    (band,) = (each for each in charts["LCOE"].data if each.name == "P10 to P90")
    assert (
        band.fill == "toself" and charts["LCOE"].layout.legend.title.text == "Evaporator material"
    )
    alone = otec_mdao.run().values["exergy.efficiency"]
    assert result.to_pandas().filter(like="exergy.efficiency").iloc[2, 0] == pytest.approx(alone)
    refused = otec("sweep", "turbine.efficiency=0.8,0.9", "--show", "evaporator.aera")
    assert refused.status == 2 and "evaporator.area" in refused.err


def test_a_page_sets_keys_as_words_and_leaves_a_files_name():
    view = View(otec_mdao.run(), on_page=True)
    message = "cold_pipe_wall: see cold_pipe.diameter in my_cast.csv or data/old_cast."
    assert (
        view.plainly(message)
        == "Cold pipe wall: see cold pipe diameter in my_cast.csv or data/old_cast."
    )
    reason = "It failed. evaporator.area is 9 m**2 at 5 degC: optimize.subject_to.cost.total.max."
    assert view.plainly(reason) == (
        "It failed. Evaporator area is 9 m² at 5 °C: most capital cost allowed."
    )
    assert View(view.result).plainly(message) == message
