"""The incremental load factor that stands for a progressive collapse index, and the everyday check against it."""

TITLE = "Load factor against progressive collapse"
CHECK, CALIBRATION = "load_factor_check", "load_factor_calibration"
TYPES: tuple[str, ...] = (CHECK, CALIBRATION)
