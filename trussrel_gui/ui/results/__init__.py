"""Any `Result` on the screen."""
