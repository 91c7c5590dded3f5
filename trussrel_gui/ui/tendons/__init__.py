"""Adding tendons, and working out their losses."""
