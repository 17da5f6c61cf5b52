"""How the optimum was found, what holds it, and what moves it."""

from collections.abc import Iterator

import numpy as np

from otec_mdao.core.units import write_quantity
from otec_mdao.report import style
from otec_mdao.report.section import Chart, Data, Item, Medium, Table, section
from otec_mdao.report.view import View
from otec_mdao.report.words import in_words


@section(210, Medium.PAGE, "search")
def figures(view: View) -> Iterator[Item]:
    """The history, the sensitivities, and the design beside its bounds."""
    search = view.details["search"]
    if not view.has(search["objective"]):
        return
    if any(each is not None for each in search.get("history", ())):
        yield _history(view)
    if view.details.get("sensitivities"):
        yield _sensitivities(view)
    bounds = dict(search["bounds"])
    if "depth_search" in view.details:
        bounds["site.cold_depth"] = view.details["depth_search"]["bounds"]
    rows = [
        [in_words(name), *(view.text(name, each) for each in (low, view.values[name], high))]
        for name, (low, high) in bounds.items()
        if view.has(name)
    ]
    binding = "; ".join(binding_words(view)) or "none"
    header = ["", "lower bound", "found", "upper bound"]
    yield Table("Design variables", header, rows, f"Limits that bind: {binding}.", wide=True)


@section(250, Medium.BRIEF, "sensitivities")
def sensitivity_table(view: View) -> Iterator[Item]:
    """The objective's change for each input."""
    if view.brief:
        return
    rows = [[name, f"{change:+.3f}", f"% per {per}"] for name, change, per in _changes(view)]
    yield Table(f"What moves {in_words(view.details['search']['objective'])} most", [], rows)


@section(210, Medium.JSON, "search")
def members(view: View) -> Iterator[Item]:
    """The design variables that were held, and the limits that bind."""
    yield Data({"held": view.details["search"]["held"], "binding": _binding_keys(view)})


def binding_words(view: View) -> list[str]:
    """The limits on which an optimum rests, in plain words."""
    found = []
    for each in view.details.get("search", {}).get("binding", ()):
        name, words = each["name"], in_words(each["name"], capital=False)
        if each["kind"] != "margin":
            shown = float(f"{view.shown(name, each['limit']):.4g}")
            found.append(
                f"the {words} is at its {each['kind']}, {shown:,.12g} {view.units(name)}".strip()
            )
        elif each.get("words"):
            found.append(
                f"the {in_words(name.rpartition('.')[0], capital=False)}'s {each['words']}"
            )
        else:
            found.append(f"the {words} is zero ({view.variable(name).desc})")
    return found


def _binding_keys(view: View) -> list[str]:
    """The same by their keys, for programs."""
    sentences = []
    for each in view.details.get("search", {}).get("binding", ()):
        variable = view.variable(each["name"])
        if each["kind"] == "margin":
            sentences.append(f"{each['name']} is zero ({variable.desc})")
        else:
            limit = write_quantity(each["limit"], variable, 4, view.system)
            sentences.append(f"{each['name']} is at its {each['kind']}, {limit}")
    return sentences


def _changes(view: View) -> Iterator[tuple[str, float, str]]:
    """Each input, the objective's change in percent, and what that change is per."""
    for each in view.details["sensitivities"]:
        if each["per"] == "K" and view.system == "us":
            yield each["name"], each["change"] / 1.8, "°F"
        else:
            yield each["name"], each["change"], each["per"]


def _history(view: View) -> Chart:
    search = view.details["search"]
    objective, history = search["objective"], np.array(search["history"], float)
    figure = style.new_figure("Evaluation (count)", view.axis(objective), showlegend=False)
    figure.add_scatter(
        x=np.arange(1, history.size + 1),
        y=view.shown(objective, history),
        mode="lines+markers" if history.size <= 300 else "markers",
        marker_size=6 if history.size <= 300 else 3,
    )
    figure.add_hline(view.shown(objective), line={"color": style.GREY, "dash": "dot", "width": 1})
    method = in_words(search["method"], capital=False)
    caption = f"The method is {method}. The dotted line is the result, {view.text(objective)}."
    if failed := int(np.isnan(history).sum()):
        caption += f" Infeasible trials, which are not drawn: {failed}."
    return Chart("The optimiser's history", figure, caption)


def _sensitivities(view: View) -> Chart:
    names, changes, pers = zip(*_changes(view), strict=True)
    objective, numbers = in_words(view.details["search"]["objective"]), np.array(changes, float)
    units = ["" if per == "%" else f" per {per}" for per in pers]
    texts = [f"{x:+.3g}{each}" for x, each in zip(numbers, units, strict=True)]
    colours = [style.COLD if each > 0 else style.WARM for each in numbers]
    title = f"Change in {objective} (%)"
    figure = style.bar_figure(
        list(map(in_words, names)), list(np.abs(numbers)), title, texts, colours
    )
    caption = (
        "For one percent more of each input, or one degree more of a temperature, from exact "
        f"derivatives. Blue raises {objective}, and red lowers it."
    )
    return Chart(f"What moves {objective} most", figure, caption)
