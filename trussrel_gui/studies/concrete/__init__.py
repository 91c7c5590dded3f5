"""Post-tensioned concrete sections that lose tendon area."""

TITLE = "Concrete girders"
TYPES = ("tendon_loss", "section_capacity", "girder_loads", "section_parameters", "section_monte_carlo")
