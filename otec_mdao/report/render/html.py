"""One HTML file, with all it needs inside, from a folder of results."""

import itertools
import json
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from otec_mdao import __version__
from otec_mdao.core.errors import InputError, shorten
from otec_mdao.report.answer import answer_sentences
from otec_mdao.report.section import DAMAGE, Chart, Item, Medium, Table, items_of, sections_for
from otec_mdao.report.style import TEMPLATE
from otec_mdao.report.view import View

_NUMBER = re.compile(r"([+−-]?[\d.,]+(e[+-]?\d+)?%?|-)?")


def report_items(view: View) -> tuple[list[Item], list[str]]:
    """The page's content, and a warning for each section whose data could not be drawn."""
    return items_of(view, sections_for(Medium.PAGE))


def report_html(view: View) -> tuple[str, list[str]]:
    """The page, and the warnings of `report_items`."""
    if "assessment" in view.details:
        return _assessment_html(view), []
    content, faults = report_items(view)
    with _page("otec_mdao.report.render", view) as page:
        items = list(map(_prepared, content))
        html = page.render(
            result=view.result,
            answer=answer_sentences(view.result, view.system),
            warnings=[*view.result.warnings, *faults],
            items=items,
            plotly=get_plotlyjs() if any("figure" in each for each in items) else "",
        )
    return html, faults


def _assessment_html(view: View) -> str:
    from otec_mdao.report.appraisal.document import chapters, key_figures

    with _page("otec_mdao.report.appraisal", view) as page:
        return page.render(
            title=view.details["assessment"]["title"],
            key_figures=key_figures(view),
            chapters={name: list(map(_prepared, x)) for name, x in chapters(view).items()},
            plotly=get_plotlyjs(),
        )


@contextmanager
def _page(package: str, view: View) -> Iterator[jinja2.Template]:
    """A package's page, which escapes what it is given. A record that cannot fill it is refused."""
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    text = files(package).joinpath("page.html").read_text("utf-8")
    page = environment.from_string(text, {"template": TEMPLATE, "version": __version__})
    try:
        yield page
    except (jinja2.TemplateError, *DAMAGE) as error:
        raise InputError(
            f"{view.result.folder} is not a whole otec result: {shorten(error)}."
        ) from None


def _prepared(item: Any) -> dict[str, Any]:
    fields = dict(vars(item))
    if isinstance(item, Chart):
        fields["figure"] = _as_text(json.loads(item.figure.to_json()))
    elif isinstance(item, Table):
        columns = itertools.zip_longest(*item.rows, fillvalue="")
        fields["numeric"] = [all(_NUMBER.fullmatch(str(x)) for x in each) for each in columns]
    return fields


def standalone_figure(chart: Chart) -> go.Figure:
    """A chart as the page would show it, with its title, for a notebook."""
    figure = go.Figure(_as_text(json.loads(chart.figure.to_json())))
    title = {"title": {"text": escape(chart.title, quote=False)}, "margin": {"t": 70}}
    return figure.update_layout(template=TEMPLATE, **title)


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


def write_report(html: str, folder: Path) -> Path:
    """Save the page as `report.html`, or under the next free name if that holds another."""
    content = html.encode("utf-8", errors="replace")
    for path in _names(folder):
        if path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content:
            break
        if not path.exists() and not path.is_symlink():
            return save_page(html, path)
    return path


def save_page(html: str, path: Path) -> Path:
    """Write the page whole, or not at all."""
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=path.parent) as draft:
        Path(draft, path.name).write_bytes(html.encode("utf-8", errors="replace"))
        Path(draft, path.name).replace(path)
    return path


def _names(folder: Path) -> Iterator[Path]:
    yield folder / "report.html"
    yield from (folder / f"report-{number}.html" for number in itertools.count(2))
