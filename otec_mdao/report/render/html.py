"""Items as one HTML page, with all that it needs inside."""

import json
import re
from html import escape
from importlib.resources import files
from typing import Any

import jinja2
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from otec_mdao.core.errors import InputError, shorten
from otec_mdao.report.section import DAMAGE, Chart, Item, Medium, intact_items, sections_for
from otec_mdao.report.style import TEMPLATE
from otec_mdao.report.view import View


def report_items(view: View) -> tuple[list[Item], list[str]]:
    """The page's content, and a warning for each section whose data could not be drawn."""
    view = View(view.result, view.system, on_page=True)
    return intact_items(view, sections_for(view, Medium.PAGE))


def report_html(view: View) -> tuple[str, list[str]]:
    """The page, and the warnings of `report_items`."""
    items, faults = report_items(view)
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["figure"] = _figure
    page = environment.from_string(files(__package__).joinpath("page.html").read_text("utf-8"))
    plotly = get_plotlyjs() if any(isinstance(each, Chart) for each in items) else ""
    try:
        return page.render(items=items, faults=faults, template=TEMPLATE, plotly=plotly), faults
    except (jinja2.TemplateError, *DAMAGE) as error:
        where = view.result.folder
        raise InputError(f"{where} is not a whole otec result: {shorten(error)}.") from None


def standalone_figure(chart: Chart) -> go.Figure:
    """A chart as the page would show it, with its title, for a notebook."""
    title = {"title": {"text": escape(chart.title, quote=False)}, "margin": {"t": 70}}
    return go.Figure(_figure(chart)).update_layout(template=TEMPLATE, **title)


def _figure(chart: Chart) -> Any:
    return _as_text(json.loads(chart.figure.to_json()))


def _as_text(data: Any, key: str = "") -> Any:
    """Plotly reads tags and links in any text, so none may reach it."""
    if isinstance(data, dict):
        return {name: _as_text(each, name) for name, each in data.items() if name != "template"}
    if isinstance(data, list):
        return [_as_text(each, key) for each in data]
    if not isinstance(data, str):
        return data
    text = escape(data, quote=False).replace("\n", "<br>")
    return re.sub("&lt;(/?extra)&gt;", r"<\1>", text) if key == "hovertemplate" else text
