"""A plant in its 100-year storm."""

import math

import numpy as np
import pandas as pd
import pytest

import otec_mdao
from otec_mdao.correlations.waves import KONA
from otec_mdao.ocean.atlas.storms import design_storm
from otec_mdao.validation.sources.pipe import SIMULATED

pytestmark = pytest.mark.filterwarnings("ignore::otec_mdao.OtecWarning")
GUAM, TARAWA = (13.47, 144.6), (1.3, 173.0)
STORM = [f"site.{name}" for name in KONA._fields]


def storm_of(*source, **keys):
    return [otec_mdao.load_case(*source, overrides=keys).values[name] for name in STORM]


def test_a_case_with_no_position_has_konas_storm_and_says_so():
    assert storm_of() == pytest.approx(design_storm(19.72, -156.1), rel=0.005)
    assert any("Kona's, since the case has no position" in x for x in otec_mdao.load_case().notes)


def test_a_built_in_site_has_the_atlass_storm_and_the_users_figures_win():
    assert storm_of("guam")[:2] == pytest.approx([64.6, 16.3], rel=0.03)
    own = storm_of("guam", **{"site.wave_height": "9 m", "site.storm_current": "0.4 m/s"})
    assert own == pytest.approx([storm_of("guam")[0], 9, 3.8 * 3, 0.4])


def test_a_written_case_moves_its_storm_with_it():
    moved = otec_mdao.run(otec_mdao.run(at=GUAM), at=TARAWA)
    assert moved.values["site.wave_height"] == pytest.approx(design_storm(*TARAWA).wave_height)
    assert moved.values["site.wave_period"] == 10


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("site.wave_height", "40 m"),
        ("site.wave_height", "-1 m"),
        ("site.wave_period", "90 s"),
        ("site.wave_period", "5 s"),
        ("site.storm_current", "12 m/s"),
        ("site.current", "9 m/s"),
        ("site.wind_speed", "300 m/s"),
    ],
)
def test_a_sea_that_does_not_exist_is_refused_by_name(otec, key, value):
    outcome = otec("run", "guam", set={key: value})
    assert outcome.status == 2 and key in outcome.err and len(outcome.err.splitlines()) == 1


def test_guams_storm_costs_a_few_percent_over_tarawas():
    calm = design_storm(*TARAWA)
    keys = {
        name: (x, units)
        for name, x, units in zip(STORM, calm, ("m/s", "m", "s", "m/s"), strict=True)
    }
    stormy, mild = otec_mdao.optimize(at=GUAM), otec_mdao.optimize(at=GUAM, overrides=keys)
    for name in ("cost.total", "cost.lcoe"):
        assert 1.02 < stormy.values[name] / mild.values[name] < 1.08


def test_the_plants_pipe_has_the_reference_loads_and_pays_for_its_clump():
    keys = {
        "plant.rated_power": "4 MW",
        "cold_pipe.diameter": "3 m",
        "cold_pipe.safety_factor": 0,
        "cost.pipe_density": "955 kg/m**3",
        "site.wave_height": "15 m",
        "site.wave_period": "15 s",
        "site.storm_current": "2 m/s",
    }
    values = otec_mdao.run(overrides=keys).values
    found = [
        values[f"cold_pipe.{x}"] for x in ("clump_mass", "top_tension", "strain", "axial_period")
    ]
    assert found == pytest.approx([617.4e3, 3.977e6, 0.7367e-2, 5.316], rel=0.005)
    assert values["cold_pipe.peak_tension"] > 7.94e6  # MoorDyn's
    stood = SIMULATED["3 m by 1,000 m, in waves of 15 m"].heave
    assert 0.75 * stood < values["cold_pipe.allowable_heave"] < stood
    free = otec_mdao.run(overrides=keys | {"cost.clump_price": "0 USD/kg"}).values
    assert values["cost.pipes"] - free["cost.pipes"] == pytest.approx(2 * 617.4e3, rel=0.005)
    strict = otec_mdao.run(overrides=keys | {"cold_pipe.allowed_strain": "0.6%"})
    assert (
        0 < strict.values["cold_pipe.allowable_heave"] < 0.8 * values["cold_pipe.allowable_heave"]
    )


@pytest.mark.parametrize(
    ("name", "case"),
    [
        ("the default optimum", {}),
        ("the default optimum of 50 MW", {"overrides": {"plant.rated_power": "50 MW"}}),
        ("the optimum off Guam", {"at": GUAM}),
    ],
)
def test_an_optimum_allows_no_more_heave_than_it_stands_in_moordyn(name, case):
    values, simulated = otec_mdao.optimize(**case).values, SIMULATED[name]
    assert values["cold_pipe.diameter"] == pytest.approx(simulated.pipe.bore, rel=0.01)
    assert values["cold_pipe.length"] == pytest.approx(simulated.pipe.length, rel=0.01)
    assert 0.6 * simulated.heave < values["cold_pipe.allowable_heave"] <= simulated.heave


def test_a_hull_built_to_the_allowable_motions_will_do_with_the_same_clump():
    first = otec_mdao.run()
    heave, surge = (first.values[f"cold_pipe.allowable_{x}"] for x in ("heave", "surge"))
    hull = {
        "heave_ratio": 0.99 * heave / KONA.amplitude,
        "surge_ratio": 0.99 * surge / KONA.amplitude,
    }
    hull["clump_margin"] = 1.2 * 0.4 / hull["heave_ratio"]
    second = otec_mdao.run(overrides={f"cold_pipe.{name}": x for name, x in hull.items()})
    for name in ("cold_pipe.clump_mass", "cost.total"):
        assert second.values[name] == pytest.approx(first.values[name])
    assert second.values["cold_pipe.strain"] < 0.01
    assert [any("calmer hull" in x for x in each.warnings) for each in (first, second)] == [
        True,
        False,
    ]


def test_a_search_pays_for_pipes_that_stand_a_given_heave():
    keys = {"plant.rated_power": "50 MW"}
    limit = {"optimize.subject_to.cold_pipe.allowable_heave.min": "2.5 m"}
    free, held = (otec_mdao.optimize(overrides=x).values for x in (keys, keys | limit))
    assert free["cold_pipe.allowable_heave"] < 2.499 < held["cold_pipe.allowable_heave"]
    assert held["cold_pipe.count"] > free["cold_pipe.count"]
    assert held["cost.lcoe"] > free["cost.lcoe"]


def test_the_summary_gives_both_motions_or_says_that_no_hull_will_do(otec):
    assert "hull heaves less than" in (usual := otec("run").out) and "surges less than" in usual
    assert "however calm the hull" in otec("run", set={"cold_pipe.allowed_strain": "0.3%"}).out


def test_some_hull_saves_a_pipe_of_any_usual_size_in_any_storm_of_the_atlas():
    axes = {
        "site.wave_height": "4 m:17 m:14",
        "site.cold_depth": "600 m:1400 m:9",
        "plant.rated_power": "1,5,10,20,100 MW",
    }
    values = otec_mdao.sweep(None, axes, overrides={"site.wind_speed": "65 m/s"}).points.values
    heave = values["cold_pipe.allowable_heave"][values["cold_pipe.period_ratio"] <= 0.55]
    assert len(heave) > 300 and values["cold_pipe.diameter"].max() > 7.5
    assert (heave > 0.5).all()


def test_a_pipe_that_resonates_has_no_strain_and_its_cures_work(otec):
    keys = {"site.wave_height": "4 m", "site.cold_depth": "1500 m"}
    result = otec_mdao.run(overrides=keys)
    assert all(math.isnan(result.values[f"cold_pipe.{x}"]) for x in ("strain", "allowable_heave"))
    assert result.values["cold_pipe.clump_mass"] > 0
    length, modulus = result.details["resonance"].values()
    summary = otec("run", set=keys).out.split("\n\n")[1]
    assert "cold pipe resonates" in summary and f"at most {length:,.0f} m" in summary
    assert otec("run", "--json", set=keys)["cold_pipe.strain"] is None
    for cure in (
        {"site.cold_depth": (length, "m")},
        {"cold_pipe.short_term_modulus": (modulus, "Pa")},
    ):
        cured = otec_mdao.run(overrides=keys | cure).values
        assert 0.52 < cured["cold_pipe.period_ratio"] < 0.55 and cured["cold_pipe.strain"] > 0


def test_a_shore_plant_buries_its_pipes_to_the_breakers_and_pays_for_it():
    heights = np.array([4.2, 16.3])
    axes, keys = {"site.wave_height": (heights, "m")}, {"cost.siting": "shore"}
    values = otec_mdao.sweep(None, axes, overrides=keys).points.values
    assert values["cold_pipe.burial_depth"] == pytest.approx([10, 39], abs=0.5)
    assert (values["cold_pipe.anchoring_depth"] > values["cold_pipe.burial_depth"]).all()
    pipes = [f"{side}_{end}" for side in ("warm", "cold") for end in ("pipe", "discharge")]
    buried = values["cold_pipe.buried_length"]
    assert buried[0] == pytest.approx(10 * values["cold_pipe.burial_depth"][0])
    section = sum(
        values[f"{x}.count"] * values[f"{x}.diameter"] * np.minimum(values[f"{x}.length"], buried)
        for x in pipes
    )
    assert np.diff(values["cost.deployment"]) == pytest.approx(5800 * np.diff(section))


def test_a_tables_sites_have_the_storms_of_their_positions():
    columns = {"warm_temperature [degC]": 28, "cold_temperature [degC]": 4.5}
    sites = pd.DataFrame({"latitude": [13.47, 1.3, 50.0], "longitude": [144.6, 173, 0]} | columns)
    values = otec_mdao.map_sites(sites=sites).points.values
    expected = [
        design_storm(*GUAM).wave_height,
        design_storm(*TARAWA).wave_height,
        KONA.wave_height,
    ]
    assert values["site.wave_height"] == pytest.approx(expected)
    assert values["cost.lcoe"][1] < values["cost.lcoe"][2] < values["cost.lcoe"][0]
