"""The report's figures, a module for each topic.

A module has a generator `figures(record)` of `Chart`, `Drawing` and `Table`. It is called for every
record, and yields nothing where its data is absent.
"""

TOPICS = (
    "headline",
    "measurements",
    "comparison",
    "map",
    "uncertainty",
    "finance",
    "operation",
    "flowsheet",
    "mixture_cycles",
    "states",
    "shares",
    "losses",
    "exergy",
    "equipment",
    "water_column",
    "seabed",
    "benton",
    "heater_and_boiler",
    "reduction",
    "sweep",
    "search",
    "coordination",
    "validation",
    "summary",
)
"""In the order of the page. A study's figures come before those of its design point."""
