"""Gold data: `readers` stream treebanks and tables, and `evaluation` scores against them."""
