import pickle
from pathlib import Path

import pytest

from otec_mdao import InputError, load_case
from otec_mdao.case.builtin import builtin_cases
from otec_mdao.case.write import case_text

CLEAN = "site:\n  warm_temperature: 27 degC\n  cold_temperature: 5 degC\nplant:\n  fluid: propane\n"


def load(text, overrides=None):
    Path("plant.yaml").write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_case("plant.yaml", overrides)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("degC", "°C").encode("latin-1"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("  ", "\t"),
        CLEAN.replace(" degC", "\u00a0degC"),
        CLEAN.upper().replace("DEGC", "C"),
        CLEAN.replace("warm_temperature", "Warm Temperature"),
        f"---\n# A title\n\n{CLEAN}turbine:\n...\n",
        "site.warm_temperature: 27 degC\nsite.cold_temperature: '41 F'\nplant: {fluid: R290}",
    ],
)
def test_a_file_as_people_save_it_is_the_clean_one(text):
    clean, case = load(CLEAN), load(text)
    assert (
        case.values == pytest.approx(clean.values, nan_ok=True)
        and case.plant_options == clean.plant_options
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "evaporator:\n  tube_lenght: 3 m",
            "plant.yaml:2: unknown key evaporator.tube_lenght. Did you mean evaporator.tube_length?",
        ),
        ("warm_temperature: 26 degC", "Did you mean site.warm_temperature?"),
        ("site:\n  warm_depth: 1 m\n  warm_depth: 2 m", "plant.yaml:3: warm_depth is repeated"),
        (
            "site:\n  warm_depth: 1 m\nsite.warm_depth: 2 m",
            "plant.yaml:3: site.warm_depth is repeated",
        ),
        ("site:\n  warm_temperature: 26", "needs a unit, as in '26 degC'"),
        ("site:\n  warm_temperature: 26 m", "use a unit such as degC or degF"),
        ("site:\n  warm_temperature: 79 degC", "allowed: -2 degC to 40 degC"),
        ("site:\n  warm_temperature:", "needs one value"),
        ("site:\n  salinity: 0.035 g/kg", "Did you mean 35 g/kg?"),
        ("turbine:\n  efficiency: 85", "Did you mean 0.85?"),
        ("site:\n  warm_temperature: 4 degC\n  cold_temperature: 26 degC", "swapped"),
        (
            "evaporator.saturation_temperature: 9 C\ncondenser.saturation_temperature: 20 C",
            "swapped",
        ),
        (
            "plant:\n  fluid: amonia",
            "plant.yaml:2: plant.fluid: unknown fluid 'amonia'. Did you mean ammonia?",
        ),
        ("plant.fluid: ethane\nsite.warm_temperature: 33 degC", "critical point at 32.2 degC"),
        ("plant.fluid: R32\nplant.properties: polynomial", "cover ammonia, propane, ethane"),
        (
            "evaporator:\n  type: sprey",
            "plant.yaml:2: evaporator.type cannot be 'sprey'. Did you mean spray?",
        ),
        ("evaporator:\n  area: 3 m2", "is a result"),
        ("site: 26", "is a section"),
        ("optimize:\n  vary:\n    evaporator.velocity: [3 m/s, 1 m/s]", "lower bound comes first"),
        ("optimize:\n  vary:\n    evaporator.velocty:", "Did you mean evaporator.velocity?"),
        ("optimize:\n  subject_to:\n    cold_pipe.diameter: 5 m", "min, max or both"),
        (
            "optimize:\n  subject_to:\n    cold_pipe.diametre: {max: 5 m}",
            "Did you mean cold_pipe.diameter?",
        ),
        ("optimize:\n  objectiv: wpd", "Did you mean optimize.objective?"),
        ("format: 99", "case format 99"),
        ("site: [", "not valid YAML"),
        ("- 1\n- 2", "a case is a set of"),
        ("a: !!python/object/apply:os.mkdir [made]", "tag"),
        ("a: &a [*a]", "anchor"),
        ("a: " + "[" * 50 + "]" * 50, "nested more than 12"),
        pytest.param("a: " + "[" * 40_000, "brackets", id="deep"),
        pytest.param("a: " + "[\n" * 40_000, "nested more than 12", id="deep lines"),
        pytest.param("# " + "x" * 200_000, "larger than the limit", id="large"),
        pytest.param(
            "a0: &a0 [1, 1]\n"
            + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(9)),
            "aliases expanded",
            id="aliases",
        ),
        pytest.param(b"\x89PNG\0\0\x01\x02" + bytes(range(256)), "not a text file", id="binary"),
    ],
)
def test_bad_input_names_its_cause(text, message):
    with pytest.raises(InputError) as error:
        load(text)
    assert message in str(error.value) and "\n" not in str(error.value)
    assert not Path("made").exists()


def test_an_alias_shares_a_section():
    case = load(
        "evaporator: &tubes\n  tube_length: 9 m\ncondenser:\n  <<: *tubes\n  velocity: 1 m/s"
    )
    assert case.values["condenser.tube_length"] == 9 and case.values["condenser.velocity"] == 1


@pytest.mark.parametrize(
    "text",
    ["", "evaporator.saturation_temperature: 4 degC", "condenser.saturation_temperature: 14 degC"],
)
def test_saturation_temperatures_left_out_follow_the_site(text):
    values = load(f"site.warm_temperature: 16 degC\nsite.cold_temperature: 2 degC\n{text}").values
    ladder = [
        "site.cold_temperature",
        "condenser.saturation_temperature",
        "evaporator.saturation_temperature",
        "site.warm_temperature",
    ]
    assert sorted(ladder, key=values.get) == ladder


def test_an_override_wins_and_holds_a_design_variable():
    case = load(
        "evaporator:\n  velocity: 1 m/s\n  tube_length: 9 m", {"evaporator.velocity": "2.5 m/s"}
    )
    search = case.search
    assert case.values["evaporator.velocity"] == 2.5 and search.held == ["evaporator.velocity"]
    assert "evaporator.tube_length" in search.bounds and "evaporator.velocity" not in search.bounds


@pytest.mark.parametrize(
    "choice",
    [
        {"evaporator.type": "pool"},
        {"condenser.material": "aluminium"},
        {"evaporator.type": "plate"},
        {"cost.model": "exchangers"},
    ],
)
def test_another_choice_brings_its_own_defaults(choice):
    whole = case_text(load(CLEAN), "Whole")
    assert load(whole, choice).values == pytest.approx(load(CLEAN, choice).values, nan_ok=True)


@pytest.mark.slow_except("puerto-rico")
@pytest.mark.parametrize("name", builtin_cases())
def test_a_written_case_loads_as_itself(name):
    case = pickle.loads(pickle.dumps(load_case(name)))
    again = load(case_text(case, "Title"))
    assert (
        again.values == pytest.approx(case.values, rel=1e-13, nan_ok=True)
        and again.choices == case.choices
    )
    assert again.search.bounds.keys() == case.search.bounds.keys()


def test_an_unknown_objective_is_not_taken_for_the_break_even_price():
    with pytest.raises(InputError, match="wpd") as refusal:
        load_case({"cost.model": "exchangers", "optimize.objective": "revenue"})
    assert "cost.model" not in str(refusal.value)


def test_like_cases_share_a_plan_and_none_changes_anothers():
    first, second = (load_case({"plant.rated_power": f"{x} MW"}) for x in (2, 3))
    assert first.layout.links[0].part is second.layout.links[0].part
    first.layout.amend("turbine.efficiency", search=(0.5, 0.9))
    assert (
        load_case({"plant.rated_power": "4 MW"}).layout.inputs["turbine.efficiency"].search is None
    )
    for kind in ("plate", "pool", "plate"):
        assert load_case({"evaporator.type": kind}).choices["evaporator.type"] == kind
    for year in (2022, 2023):
        assert str(year) in load_case({"cost.year": year}).layout.outputs["cost.total"].desc
