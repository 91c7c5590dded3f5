"""The twin box girder template."""
