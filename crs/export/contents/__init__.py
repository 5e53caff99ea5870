"""What an export holds, in any format: a `selection` of lemmas, their `entries` and grids."""
