"""Connections and gusset plates: their strengths, and the failure modes that they add to members."""
