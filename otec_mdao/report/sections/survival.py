"""A few sentences on how a plant stands its storm, and on where its discharges go."""

from otec_mdao.report.view import View
from otec_mdao.report.words import format_rounded

_TRAP = "cold_discharge.trap_depth"


def leading_warnings(view: View) -> list[str]:
    """Those that come before the figures, since they say that the plant cannot run as it is shown."""
    return list(view.details.get("plumes", {}).get("warnings", ()))


def sea_sentences(view: View) -> list[str]:
    """Each says that it is from a screen."""
    return [each for each in (_storm(view), _plumes(view)) if each]


def _storm(view: View) -> str:
    if not view.has("site.wave_height"):
        return ""
    start = f"By a first screen, in 100-year waves of {view.rounded('site.wave_height')} the"
    if view.has("cold_pipe.burial_depth"):
        buried, anchored = (view.rounded(f"cold_pipe.{x}_depth") for x in ("burial", "anchoring"))
        return f"{start} pipes must be buried to a depth of {buried}, and anchored to {anchored}."
    if (cures := view.details.get("resonance")) is not None:
        forms = {
            "length": "a length of at most",
            "short_term_modulus": "a short-term modulus of at least",
        }
        ways = [f"{forms[name]} {view.span(f'cold_pipe.{name}', x)}" for name, x in cures.items()]
        cure = f" To avoid that, it needs {' or '.join(ways)}." if ways else ""
        return f"{start} cold pipe resonates, so its strain and the hull's heave are unknown.{cure}"
    if view.values["cold_pipe.allowable_heave"] > 0:
        heave, surge = (view.rounded(f"cold_pipe.allowable_{x}") for x in ("heave", "surge"))
        return (
            f"{start} cold pipe survives only if the hull heaves less than {heave} up and down, "
            f"and surges less than {surge} to and fro."
        )
    allowed = format_rounded(100 * view.values["cold_pipe.allowed_strain"], 2)
    return (
        f"{start} cold pipe goes slack, or is strained by over {allowed}%, however calm the hull."
    )


def _plumes(view: View) -> str:
    if not view.has("plant.recirculation_ratio"):
        return ""
    warm, cold = (view.rounded(f"{side}_discharge.trap_depth") for side in ("warm", "cold"))
    clear = "clear" if view.values["plant.recirculation_ratio"] < 1 else "not clear"
    text = f"By a first screen, the warm discharge settles at {warm} and the cold at {cold}"
    if not (plumes := view.details.get("plumes")):
        return f"{text}, {clear} of the warm intake."
    worst = {side: plumes[side]["worst"]["trap_depth"] for side in ("warm", "cold")}
    least = " and ".join(view.span(_TRAP, each) for each in worst.values())
    text += f"; in the worst current, at {least}. They are {clear} of the warm intake."
    if permit := plumes["minimum_trap_depth"]:
        verdict = "meets" if worst["cold"] >= permit else "does not meet"
        text += (
            f" With its outfall at {view.rounded('cold_discharge.depth')}, the cold one {verdict} the "
            f"permit's {view.span(_TRAP, permit)}, to within the screen's {view.span(_TRAP, 15.0)}."
        )
    return text
