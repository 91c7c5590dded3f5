"""The editor and the tables of connections and gussets."""
