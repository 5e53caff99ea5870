"""Gold data: `readers` and `sheets` read it, and `evaluation` scores against it."""
