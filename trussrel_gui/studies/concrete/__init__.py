"""Post-tensioned concrete sections that lose tendon area."""

TITLE = "Concrete girders"
TYPES: tuple[str, ...] = ()
