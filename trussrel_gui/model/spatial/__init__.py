"""A 3D bridge made from a plane truss."""
