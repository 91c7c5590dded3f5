"""The wizard that sets up any `Study`."""
