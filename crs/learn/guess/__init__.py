"""Entries for unknown `forms` and `lemmas`, judged by the `endings` of the known ones."""
