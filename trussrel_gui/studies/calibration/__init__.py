"""The incremental load factor that stands for a progressive collapse index, and the everyday check against it."""

TITLE = "Load factor against progressive collapse"
TYPES: tuple[str, ...] = ("load_factor_check", "load_factor_calibration")
