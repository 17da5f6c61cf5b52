"""The site's temperature against depth, with both intakes."""

from collections.abc import Iterator

import numpy as np

from otec_mdao.report import style
from otec_mdao.report.content import LENGTH, TEMPERATURE, Chart, Item, Record


def figures(record: Record) -> Iterator[Item]:
    """The profile, if the case has one, and the search for the cold intake's depth."""
    if "profile" in record.details:
        yield _profile(record)
    if "depth_search" in record.details and "search" in record.details:
        yield _depth_search(record)


def _depth_search(record: Record) -> Chart:
    search, objective = record.details["depth_search"], record.details["search"]["objective"]
    figure = style.new_figure(record.axis(LENGTH, "Cold intake's depth"), record.axis(objective))
    figure.add_scatter(
        x=record.shown(LENGTH, np.array(search["depth"])),
        y=record.shown(objective, np.array(search["objective"], float)),
        name="Best plant at each depth",
        mode="lines+markers",
    )
    figure.add_scatter(
        x=[record.shown("site.cold_depth")],
        y=[record.shown(objective)],
        name="Result",
        mode="markers",
        marker={"symbol": "star", "size": 14},
    )
    return Chart("How deep to go", figure, "The plant is optimised afresh at each depth.")


def _profile(record: Record) -> Chart:
    profile = record.details["profile"]
    figure = style.new_figure(
        record.axis(TEMPERATURE, "Potential temperature"), record.axis(LENGTH, "Depth")
    )
    depth = record.shown(LENGTH, np.array(profile["depth"], float))
    several = "least" in profile
    if several:
        edge = np.array([*profile["least"], *profile["most"][::-1]], float)
        known = np.isfinite(edge)
        figure.add_scatter(
            x=record.shown(TEMPERATURE, edge[known]),
            y=np.r_[depth, depth[::-1]][known],
            name="Range",
            mode="none",
            fill="toself",
            fillcolor="#d5dae0",
        )
    figure.add_scatter(
        x=record.shown(TEMPERATURE, np.array(profile["temperature"], float)),
        y=depth,
        name="Mean" if several else "Profile",
        mode="lines",
        line_color=style.INK,
    )
    words, levels = [], []
    best = record.details.get("sweep", {}).get("best")
    for side, colour in (("warm", style.WARM), ("cold", style.COLD)):
        temperature, level = profile[side]["temperature"], profile[side]["depth"]
        if best is not None:
            # Each point may have chosen a depth of its own.
            temperature, level = (
                record.points.values[f"site.{side}_{name}"][best]
                for name in ("temperature", "depth")
            )
        levels.append(level)
        figure.add_scatter(
            x=[record.shown(TEMPERATURE, temperature)],
            y=[record.shown(LENGTH, level)],
            name=f"{side.capitalize()} intake",
            mode="markers",
            marker={"color": colour, "size": 12},
            cliponaxis=False,
        )
        words.append(f"{record.text(TEMPERATURE, temperature)} at {record.text(LENGTH, level)}")
    deepest = min(np.nanmax(depth), record.shown(LENGTH, 1.5 * max(levels)))
    figure.update_yaxes(range=[1.02 * deepest, 0])
    whose = "The" if best is None else "The best point's"
    caption = f"{whose} intakes draw {' and '.join(words)}. Source: {profile['source']}"
    return Chart("The sea and the intakes", figure, f"{caption.rstrip('.')}.")
