"""The editor of concrete sections."""
