"""Starting a project from a template."""
