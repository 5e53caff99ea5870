"""Tables expanded into quintuples: `layouts`, then `steps`, then `labels`."""
