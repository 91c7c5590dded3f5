"""Forces, displacements and capacities. No probability."""
