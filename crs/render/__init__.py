"""Results made fit to read: as text for a terminal, and as markup for notebooks and papers."""
