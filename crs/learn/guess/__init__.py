"""Entries for unknown `forms` and `patterns` for unknown lemmas, by the known words' `endings`
and their other `views`."""
