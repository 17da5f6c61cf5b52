"""The few sentences with which the terminal and the report open."""

from otec_mdao.components.cost.prices import DOLLAR_YEAR
from otec_mdao.report.render.terminal import binding_sentences, format_units, format_value
from otec_mdao.results.result import Result


def answer_sentences(result: Result, system: str) -> list[str]:
    """One plant's power, its cost with its range, and what binds its optimum."""
    values = result.values
    if "plant.net_power" not in values or "map" in result.details:
        return []

    def said(name: str, with_units: bool = True) -> str:
        value, units = result.shown(name, system)
        number = format_value(value, result.variables[name])
        if result.variables[name].units == "USD" and abs(value) >= 1e6:
            number = f"{format_value(value / 1e6, result.variables[name])} million"
        return f"{number} {format_units(units)}" if with_units else number

    def with_range(name: str) -> str:
        # A result that was stored before there was a range has only the published sets.
        ends = ("p10", "p90") if f"{name}_p10" in values else ("low", "high")
        low, high = (said(f"{name}_{end}", with_units=False) for end in ends)
        if ends[0] == "low":
            return f"{said(name)}; the low prices give {low}, and the high {high}"
        return said(name) if low == high else f"{said(name)}, in a range from {low} to {high}"

    operated = "operation.annual_energy" in values
    power = f"Net power is {said('plant.net_power')}, of {said('plant.gross_power')} gross"
    sentences = [power + " at the design point" * operated + "."]
    if "equipment.net_power" in values:
        sentences.append(
            f"In whole numbers and standard gauges it is {said('equipment.net_power')}."
        )
    if "cost.lcoe" in values:
        sentences.append(f"LCOE is {with_range('cost.lcoe')}.")
    is_whole = result.choices.get("cost.model") == "plant"
    year = (result.choices.get("cost.year") or str(DOLLAR_YEAR if is_whole else 1977))[:4]
    if is_whole:
        sentences.append(f"In the money of {year}, the plant costs {with_range('cost.total')}.")
    elif "cost.total" in values:
        sentences.append(
            f"The exchangers alone cost {said('cost.total')} of {year}, so WPD is {said('cost.wpd')}."
        )
    if "search" in result.details:
        binding = "; ".join(binding_sentences(result, system))
        sentences.append(
            f"Limits that bind: {binding or 'none; the optimum lies inside every bound and limit'}."
        )
    return sentences
