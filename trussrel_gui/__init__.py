"""TrussRel: reliability of bridge trusses."""
