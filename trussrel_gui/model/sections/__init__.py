"""Steel cross-sections, from their dimensions or from the makers' tables, and steel grades. Units are kN, m and kPa."""
