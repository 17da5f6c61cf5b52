"""The site's temperature against depth, with both intakes."""

from collections.abc import Iterator

import numpy as np

from otec_mdao.report import style
from otec_mdao.report.section import Chart, Item, Medium, section
from otec_mdao.report.view import LENGTH, TEMPERATURE, View


@section(150, Medium.PAGE)
def figures(view: View) -> Iterator[Item]:
    """The profile, if the case has one, and the search for the cold intake's depth."""
    if "profile" in view.details:
        yield _profile(view)
    if "depth_search" in view.details and "search" in view.details:
        yield _depth_search(view)


def _depth_search(view: View) -> Chart:
    search, objective = view.details["depth_search"], view.details["search"]["objective"]
    figure = style.new_figure(view.axis(LENGTH, "Cold intake's depth"), view.axis(objective))
    figure.add_scatter(
        x=view.shown(LENGTH, np.array(search["depth"])),
        y=view.shown(objective, np.array(search["objective"], float)),
        name="Best plant at each depth",
        mode="lines+markers",
    )
    figure.add_scatter(
        x=[view.shown("site.cold_depth")],
        y=[view.shown(objective)],
        name="Result",
        mode="markers",
        marker={"symbol": "star", "size": 14},
    )
    caption = (
        "The plant is optimised afresh at each depth, in the mean sea. The result may lie off the "
        "curve, since its counts of pipes, its outfalls and its year are settled afterwards."
    )
    return Chart("How deep to go", figure, caption)


def _profile(view: View) -> Chart:
    profile = view.details["profile"]
    figure = style.new_figure(
        view.axis(TEMPERATURE, "Potential temperature"), view.axis(LENGTH, "Depth")
    )
    depth = view.shown(LENGTH, np.array(profile["depth"], float))
    several = "least" in profile
    if several:
        edge = np.array([*profile["least"], *profile["most"][::-1]], float)
        known = np.isfinite(edge)
        figure.add_scatter(
            x=view.shown(TEMPERATURE, edge[known]),
            y=np.r_[depth, depth[::-1]][known],
            name="Range",
            mode="none",
            fill="toself",
            fillcolor="#d5dae0",
        )
    figure.add_scatter(
        x=view.shown(TEMPERATURE, np.array(profile["temperature"], float)),
        y=depth,
        name="Mean" if several else "Profile",
        mode="lines",
        line_color=style.INK,
    )
    words, levels = [], []
    best = view.details.get("sweep", {}).get("best")
    for side, colour in (("warm", style.WARM), ("cold", style.COLD)):
        temperature, level = profile[side]["temperature"], profile[side]["depth"]
        if best is not None:
            # Each point may have chosen a depth of its own.
            temperature, level = (
                view.points.values[f"site.{side}_{name}"][best] for name in ("temperature", "depth")
            )
        levels.append(level)
        figure.add_scatter(
            x=[view.shown(TEMPERATURE, temperature)],
            y=[view.shown(LENGTH, level)],
            name=f"{side.capitalize()} intake",
            mode="markers",
            marker={"color": colour, "size": 12},
            cliponaxis=False,
        )
        words.append(f"{view.text(TEMPERATURE, temperature)} at {view.text(LENGTH, level)}")
    bottom = min(1.5 * max(levels), view.values.get("mooring.depth", np.inf))
    deepest = min(np.nanmax(depth), view.shown(LENGTH, max(bottom, *levels)))
    figure.update_yaxes(range=[1.02 * deepest, 0])
    whose = "The" if best is None else "The best point's"
    caption = f"{whose} intakes draw {' and '.join(words)}. Source: {profile['source']}"
    return Chart("The sea and the intakes", figure, f"{caption.rstrip('.')}.")
