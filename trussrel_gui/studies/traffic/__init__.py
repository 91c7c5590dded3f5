"""Moving vehicles, load rating and weigh-in-motion records."""

TITLE = "Traffic and rating"
TYPES = ("rating", "envelope", "influence_lines", "combinations", "traffic")
