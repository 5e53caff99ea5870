"""The graph of `labels`, its `layout`, its `svg`, and the `view` that a notebook shows."""
