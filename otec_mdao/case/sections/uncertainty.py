"""The `uncertainty` section: which inputs are uncertain, and how they are sampled."""

import math

from otec_mdao.case.case import Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.settings import Uncertainty
from otec_mdao.case.values import Default, read_quantity
from otec_mdao.core.distributions import PARAMETERS, Distribution, parameter_variables
from otec_mdao.core.errors import shorten, suggest
from otec_mdao.core.units import write_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.mdao.model.layout import Layout
from otec_mdao.plants.names import COLD, COLD_DEPTH, MEAN_POWER, NEED_PRICE, PRICE, WARM, WARM_DEPTH

KEYS = {
    "uncertainty.inputs.*": "For each uncertain input, {normal: [mean, standard deviation]}, "
    "{uniform: [low, high]}, {triangular: [low, most likely, high]}, {lognormal: [median, factor]} or "
    "{percentiles: [P10, P50, P90]}",
    "uncertainty.outputs": "The results to study; by default net power, the costs and the finance",
    "uncertainty.samples": "Samples, rounded up to a power of two; each uncertain input adds as many",
    "uncertainty.seed": "The same seed gives the same samples",
}
_INPUTS = "uncertainty.inputs"
_READ_AT = {WARM_DEPTH: WARM, COLD_DEPTH: COLD}
_OUTPUTS = ("plant.net_power", "cost.wpd", "cost.lcoe")
_FINANCE = ("npv", "irr", "payback", "minimum_dscr", "break_even_price")
_SAMPLES = Variable("unitless", "Samples", 2048, limits=(1, 2**20))
_SEED = Variable("unitless", "Seed", 0, limits=(0, 2**32 - 1))


def override(entries: dict[str, Entry], overrides: dict[str, Entry]) -> None:
    """A distribution that is set replaces the file's for that input, of whatever kind."""
    names = {key.rpartition(".")[0] for key in overrides if key.startswith(f"{_INPUTS}.")}
    for key in [key for key in entries if key.rpartition(".")[0] in names]:
        del entries[key]


def after_layout(case: Case, entries: dict[str, Entry]) -> None:
    """Read the section."""
    if not any(key.startswith("uncertainty.") for key in entries):
        return
    layout = case.unchecked_plant(1, "rating").plan()
    study = case.uncertainty = Uncertainty(
        _pop_whole(entries, "uncertainty.samples", _SAMPLES),
        _pop_whole(entries, "uncertainty.seed", _SEED),
        _read_outputs(entries.pop("uncertainty.outputs", None), case, layout),
    )
    for key in [key for key in entries if f"{key}.".startswith(f"{_INPUTS}.")]:
        entry = entries.pop(key)
        if key != _INPUTS or entry.typed is not None:
            name, kind = _name_and_kind(entry, case, layout)
            if name in study.inputs:
                raise entry.error(f"{name} already has a distribution")
            study.inputs[name] = _read_distribution(entry, kind, layout.inputs[name])


def usual_study(case: Case, layout: Layout) -> Uncertainty:
    """The section with nothing given."""
    return Uncertainty(int(_SAMPLES.default), int(_SEED.default), _read_outputs(None, case, layout))


def _pop_whole(entries: dict[str, Entry], key: str, variable: Variable) -> int:
    entry = entries.pop(key, None)
    value = read_quantity(entry, variable) if entry else variable.default
    if entry and value % 1:
        raise entry.error("needs a whole number")
    return int(value)


def _read_outputs(entry: Entry | None, case: Case, layout: Layout) -> list[str]:
    if entry is None or not entry.typed:
        capital = ["cost.total"] if "cost.lcoe" in layout.outputs else []
        usual = (*_OUTPUTS, *capital, *(f"finance.{name}" for name in _FINANCE))
        absent = NEED_PRICE if math.isnan(case.values.get(PRICE, 0.0)) else ()
        return [name for name in usual if name in layout.outputs and name not in absent]
    typed = entry.typed.split(",") if isinstance(entry.typed, str) else entry.typed
    names = [str(each).strip().lower() for each in typed]
    for name in names:
        is_yearly = name == MEAN_POWER and case.operation.has_series
        if not is_yearly and (name not in layout.outputs or name in layout.unknowns):
            raise entry.error(
                f"{shorten(name)} is not a result of the fixed plant. {suggest(name, layout.outputs)}"
            )
    return list(dict.fromkeys(names))


def _name_and_kind(entry: Entry, case: Case, layout: Layout) -> tuple[str, str]:
    whole = entry.key.removeprefix(f"{_INPUTS}.")
    name, _, kind = whole.rpartition(".")
    example = "{normal: [mean, standard deviation]} or {uniform: [low, high]}"
    if (inner := name.rpartition("."))[0] in layout.inputs and inner[2] in PARAMETERS:
        raise entry.error(f"{inner[2]} needs [{', '.join(PARAMETERS[inner[2]])}], as a list")
    if entry.key == _INPUTS or whole in layout.inputs:
        raise entry.error(f"an uncertain input needs a distribution, as in {example}")
    if name in layout.outputs or (name in case.layout.variables and name not in layout.inputs):
        raise entry.error(f"{name} is not an input of the plant once it is built")
    if name not in layout.inputs:
        wrong = name if kind in PARAMETERS else whole
        raise entry.error(f"this plant has no input {wrong}. {suggest(wrong, layout.inputs)}")
    if (instead := _READ_AT.get(name)) and case.site.source:
        raise entry.error(f"a sample does not read the profile again; make {instead} uncertain")
    if kind not in PARAMETERS:
        raise entry.error(f"no distribution is called {kind}. {suggest(kind, PARAMETERS)}")
    return name, kind


def _read_distribution(entry: Entry, kind: str, variable: Variable) -> Distribution:
    if not isinstance(entry.typed, tuple) or len(entry.typed) != len(PARAMETERS[kind]):
        raise entry.error(f"needs [{', '.join(PARAMETERS[kind])}]")
    if kind in ("lognormal", "percentiles") and variable.units == "K" and not variable.difference:
        raise entry.error("a factor on a temperature has no one meaning; use normal")
    declared = parameter_variables(kind, variable)
    numbers = tuple(read_quantity(entry, *pair) for pair in zip(declared, entry.typed, strict=True))
    if kind == "normal" and numbers[1] <= 0:
        raise entry.error("the standard deviation must be above zero")
    if kind == "lognormal" and (numbers[0] <= 0 or numbers[1] <= 1):
        raise entry.error("the median must be above zero, and the factor above 1")
    if not kind.endswith("normal") and (list(numbers) != sorted(numbers) or len({*numbers}) < 2):
        raise entry.error(f"needs [{', '.join(PARAMETERS[kind])}] in rising order")
    if kind == "percentiles" and not 0 < numbers[0] < numbers[1] < numbers[2]:
        raise entry.error("each percentile must be above the one before, and the first above zero")
    distribution = Distribution(kind, numbers, variable.limits)
    if distribution.cut_share > 0.75:
        raise entry.error("is so wide that most of it lies outside the values allowed")
    return distribution


def write(case: Case) -> dict[str, object]:
    """The section as a case file has it, if the case has one."""
    if not (study := case.uncertainty).samples:
        return {}
    rows: dict[str, object] = {
        "uncertainty.samples": study.samples,
        "uncertainty.seed": study.seed,
        "uncertainty.outputs": study.outputs,
    }
    rows = {key: value if key in case.entries else Default(value) for key, value in rows.items()}
    inputs = case.unchecked_plant(1, "rating").plan().inputs
    for name, each in study.inputs.items():
        pairs = zip(each.parameters, parameter_variables(each.kind, inputs[name]), strict=True)
        texts = [write_quantity(*pair, 6 if study.assumed else 15) for pair in pairs]
        rows[f"{_INPUTS}.{name}.{each.kind}"] = Default(texts) if study.assumed else texts
    return rows
