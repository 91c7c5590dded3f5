"""Twin box girders: their dimensions, and the moment-curvature laws of a grillage's sections."""
