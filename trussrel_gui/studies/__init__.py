"""One module for each question that a consultant asks, grouped by topic."""
