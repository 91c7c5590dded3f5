"""What the studies do differently on a grillage. It has no types of its own."""
