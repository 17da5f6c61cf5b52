"""Case files of earlier formats, brought to the present one as they are read."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import product

from otec_mdao.case.case import FORMAT, Case
from otec_mdao.case.entries import Entry
from otec_mdao.case.price_names import ADDITIONAL, item_resembled
from otec_mdao.case.stored_map import series_of_map
from otec_mdao.case.values import read_quantity
from otec_mdao.components.cost.money import us_cpi
from otec_mdao.components.cost.prices import CABLES, DOLLAR_YEAR, PUBLISHED_SETS, SITINGS
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.core.units import lacks_percent, split_quantity
from otec_mdao.core.variable import Variable
from otec_mdao.plants.money import INDEX, MEANINGS, read_money

BASIS, MODEL, PRICES = "plant.basis", "cost.model", "cost.prices"
_IDEAL = (
    "This case is in format 1, so its plant is the ideal one: its tube walls are not sized against "
    "collapse, and it has no screens, headers, discharge pipes, spray pump, vapour losses or house "
    "load, which flatters its cost. To upgrade it, run it with plant.basis set to engineered, and "
    "keep the case.yaml that is written. To keep it as it is, add `plant.basis: ideal`."
)
_OWN_SUM = re.compile(r"(?<=cost\.items\.)\w+|(?<=cost\.running\.)(?P<yearly>\w+)")
_UNUSED = re.compile(r"\w+\.tube_rows|turbine\.part_load_loss")
"""Every plant had these inputs, even one whose laws do not read them."""
_EXCHANGERS = (
    f"This case is in a format before 3 and names no {MODEL}, so only its exchangers are costed. "
    f"Set {MODEL} to plant for the whole plant's cost."
)


def format_of(entries: dict[str, Entry]) -> int:
    """The format that a case states; the present one if it states none."""
    version = entries.get("format")
    if version and version.text() not in map(str, range(1, FORMAT + 1)):
        raise version.error(
            f"this is case format {shorten(version.typed)}, and this release reads formats 1 to "
            f"{FORMAT}. Upgrade otec_mdao"
        )
    return int(version.text()) if version else FORMAT


def read_format(case: Case, entries: dict[str, Entry]) -> None:
    """Take `format` out of the entries, and give the case the choices that its format implies."""
    version = format_of(entries)
    entries.pop("format", None)
    if version == 1 and BASIS not in entries:
        case.choices[BASIS] = "ideal"
        case.warnings.append(_IDEAL)
    if version < 3 and MODEL not in entries:
        case.choices[MODEL] = "exchangers"
        case.notes.append(_EXCHANGERS)
    case.warnings += [
        f"{key} is added to our own price, which may already cover it. If so, give it as a quote."
        for key in entries
        if version < 3
        and key.startswith((f"cost.items.{ADDITIONAL}", f"cost.running.{ADDITIONAL}"))
    ]


def mark_additions(entries: dict[str, Entry]) -> dict[str, Entry]:
    """Before format 3, a sum of any name was added to the cost. Now its name may have to say so."""

    def marked(name: re.Match[str]) -> str:
        is_ambiguous = item_resembled(name[0], bool(name["yearly"]))
        return f"{ADDITIONAL}_{name[0]}" if is_ambiguous else name[0]

    renamed = (replace(each, key=_OWN_SUM.sub(marked, each.key)) for each in entries.values())
    return {each.key: each for each in renamed}


def keep_pipe_counts(entries: dict[str, Entry]) -> dict[str, Entry]:
    """Before format 3, a count's adjustment was to the pipes that give 2 m2 for each MW."""
    sections = {
        key.replace("count_adjustment", "section_per_power"): entry
        for key, entry in entries.items()
        if key.endswith(".count_adjustment")
    }
    added = (replace(x, key=k, typed="2 m**2/MW", implied=True) for k, x in sections.items())
    return {each.key: each for each in added} | entries


def migrate_written(case: Case) -> dict[str, Entry]:
    """The entries of a case that was written in format 1 or 2, and so spells out every default."""
    repeated, entries = _repeated_prices(case), {}
    for key, entry in case.entries.items():
        # It has every rate as a fraction, even one that would now be taken for a percentage.
        if (each := case.layout.inputs.get(key)) and each.percent_from:
            with suppress(TypeError, ValueError):
                if lacks_percent(number := float(entry.typed), each):
                    entry = replace(entry, typed=f"{100 * number!r}%")
        if key not in repeated and not _is_unused(case, entry):
            entries[key] = replace(entry, recorded="plant.properties" in case.entries)
    if (profile := entries.get("site.profile")) and profile.typed and "site.series" not in entries:
        # Its figures were those of the mean sea.
        entries["site.series"] = replace(profile, key="site.series", typed="mean")
    return entries | series_of_map(case)


def _is_unused(case: Case, entry: Entry) -> bool:
    if entry.key.endswith("turbine.design_isentropic_drop"):
        return split_quantity(entry.text())[0] == 0  # it stood for an unknown drop
    name = _UNUSED.search(entry.key)
    return name is not None and name[0] not in case.layout.inputs


def _repeated_prices(case: Case) -> set[str]:
    """The prices that it only repeats from a published set.

    Its user may since have edited the set, the siting, the cable or the year, so each is tried.
    """
    entries, money = case.entries, read_money(case.choices)
    # A written case has 15 digits; what is typed from the manual has fewer.
    years = {us_cpi()[each] / us_cpi()[DOLLAR_YEAR]: 1e-12 for each in us_cpi()}
    years |= {1.0: 1e-5, money.escalation(DOLLAR_YEAR): 1e-5}
    years |= {us_cpi()[each] / us_cpi()[1977]: 1e-12 for each in us_cpi() if each != 1977}

    def repeats(key: str, published: Variable) -> bool:
        factors = years if published.is_money else {1.0: 1e-9}
        with suppress(InputError):
            typed = read_quantity(entries[key], replace(published, currency=money.currency))
            return any(abs(typed - x * published.default) <= y * typed for x, y in factors.items())
        return False

    found = set[str]()
    for inputs in _published_inputs(case):
        prices = {k for k, x in inputs.items() if x.is_money and x.default > 0}
        shares = {f"cost.{x}" for x in ("extras_share", "operating_share", "pipe_density")}
        shares.add("cost.equipment_price")
        for key in (prices | shares) & entries.keys() & inputs.keys():
            if repeats(key, inputs[key]):
                scaling = (key.replace("_price", x) for x in ("_reference", "_exponent"))
                scaled = [x for x in scaling if x != key and x in entries and x in inputs]
                found |= {key, *(x for x in scaled if repeats(x, inputs[x]))}
    return found


def _published_inputs(case: Case) -> list[dict[str, Variable]]:
    """The inputs of the case's plant at each set of published prices, in their own years."""
    choices = {k: x for k, x in case.choices.items() if k not in MEANINGS and INDEX not in k}
    if choices[MODEL] != "plant":
        return [replace(case, choices=choices).layout.inputs]
    given = {each for each in case.given if not each.endswith("_price")}
    kinds = [(SITINGS[0], each) for each in CABLES] + [(SITINGS[1], CABLES[0])]
    tried = (
        {PRICES: prices, "cost.siting": siting, "cost.cable_current": current}
        for prices, (siting, current) in product(PUBLISHED_SETS, kinds)
    )
    return [replace(case, choices=choices | each, given=given).layout.inputs for each in tried]


def is_written_title(comment: str) -> bool:
    """Whether an earlier release wrote a case's opening comment, and not the user."""
    return bool(re.fullmatch(r"The case .*, as `otec \w+` left it\.", comment.strip()))
